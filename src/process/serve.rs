//! The subject's end of the protocol, for a set in this process.

use std::io::{self, BufRead, BufWriter, ErrorKind, Read, Write};
use std::path::Path;
use std::time::Duration;

use serde::ser::{SerializeMap, Serializer};
use serde_json::{Value, json};

use super::{NO_BOUND, PROTOCOL};
use crate::error::Error;
use crate::event::limits::{MAX_DEPTH, MAX_FILE_BYTES, MAX_N};
use crate::event::{Call, Event, Events, InPlaceModel, Kind, Signature};
use crate::subject::{
    Bound, Declaration, Field, Observer, QueriedValues, Session, Stop, Target, View,
};
use crate::trace::{Validator, parse_line};

/// Answers each request on standard input with a line on standard output, until either ends.
pub(crate) fn serve(target: &Target) -> Result<(), Error> {
    let output = replies().map_err(Error::io(Path::new("standard output")))?;
    let (mut input, mut output) = (
        io::stdin().lock(),
        BufWriter::with_capacity(1 << 16, output),
    );
    let mut server = Server {
        target,
        session: None,
        validator: Validator::default(),
        model: InPlaceModel::default(),
        seen: Observer::default(),
    };
    while let Some(line) = read_request(&mut input)? {
        let written = match server.answer(&line)? {
            Answer::None => continue,
            Answer::Object(object) => writeln!(output, "{object}"),
            Answer::Observed => server.write_reply(&mut output),
        };
        match written.and_then(|()| output.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
            outcome => outcome.map_err(Error::io(Path::new("standard output")))?,
        }
    }
    match server.session.as_mut().map(|session| session.drop_set()) {
        Some(Err(Stop::Crash(message) | Stop::Ownership(message) | Stop::Handle(message))) => {
            Err(Error::Adapter(format!("as the set was dropped: {message}")))
        }
        _ => Ok(()),
    }
}

/// Keeps standard output for the replies. What the set prints then goes to standard error.
#[cfg(unix)]
fn replies() -> io::Result<impl Write> {
    use std::os::fd::AsFd;

    let replies = io::stdout().as_fd().try_clone_to_owned()?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(std::fs::File::from(replies))
}

#[cfg(not(unix))]
fn replies() -> io::Result<impl Write> {
    Ok(io::stdout())
}

fn read_request(input: &mut impl BufRead) -> Result<Option<String>, Error> {
    let mut line = Vec::new();
    let length = (input.take(MAX_FILE_BYTES + 1).read_until(b'\n', &mut line))
        .map_err(Error::io(Path::new("standard input")))?;
    if length as u64 > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(Error::Usage(format!(
            "standard input has a line of more than {limit} MiB"
        )));
    }
    Ok((length > 0).then(|| String::from_utf8_lossy(&line).into_owned()))
}

enum Answer {
    /// To a blank line or a comment.
    None,
    Object(Value),
    /// What the observer has.
    Observed,
}

impl Answer {
    fn error(message: &str) -> Self {
        Self::Object(json!({ "error": message }))
    }
}

struct Server<'a> {
    target: &'a Target,
    session: Option<Box<dyn Session>>,
    validator: Validator,
    model: InPlaceModel,
    seen: Observer,
}

impl Server<'_> {
    fn answer(&mut self, line: &str) -> Result<Answer, Error> {
        if line.trim_start_matches('\u{feff}').trim() == "hello" {
            return Ok(Answer::Object(hello(self.target.declaration())));
        }
        match parse_line(line) {
            Ok(None) => Ok(Answer::None),
            Ok(Some(mut call)) => {
                self.target.declaration().resolve(&mut call.step);
                match self.admit(&call) {
                    Ok(()) => self.take(&call),
                    Err(refusal) => Ok(Answer::error(&refusal)),
                }
            }
            Err(mistake) => Ok(Answer::error(&mistake)),
        }
    }

    /// A refused step changes nothing, but a refused `init` still ends the set before it.
    fn admit(&mut self, request: &Call) -> Result<(), String> {
        if request.step.event().starts() {
            self.validator = Validator::default();
        }
        let mut validator = self.validator.clone();
        validator.admit(&request.step)?;
        if let Some(objection) = self
            .target
            .declaration()
            .reason_to_refuse(request, &self.model)
        {
            return Err(objection);
        }
        self.validator = validator;
        Ok(())
    }

    fn take(&mut self, request: &Call) -> Result<Answer, Error> {
        let session = match &mut self.session {
            Some(session) => session,
            None => self.session.insert(self.target.backend.open()?),
        };
        self.model.apply(&request.step);
        self.seen.begin(request, &self.model);
        let mut view = View::new(&mut self.seen, &self.model, QueriedValues::All);
        let dropped = match request.step.event().starts() {
            true => session.drop_set(),
            false => Ok(()),
        };
        match dropped.and_then(|()| session.step(request, Duration::MAX, &mut view)) {
            Ok(()) => Ok(Answer::Observed),
            Err(Stop::Crash(message) | Stop::Hang(message)) => {
                Ok(self.give_up(json!({ "error": message })))
            }
            Err(Stop::Unreadable(message)) => {
                Ok(self.give_up(json!({ "error": message, "reading": true })))
            }
            Err(Stop::Ownership(message)) => {
                Ok(self.give_up(json!({ "error": message, "ownership": true })))
            }
            Err(Stop::Handle(message)) => {
                Ok(self.give_up(json!({ "error": message, "handle": true })))
            }
            Err(Stop::Error(error)) => Ok(self.give_up(json!({ "error": [error.to_string()] }))),
        }
    }

    /// It makes no JSON tree, as a list may have millions of entries.
    fn write_reply(&self, output: &mut impl Write) -> io::Result<()> {
        let has_looked = !self.seen.quiet && !self.seen.now.failed;
        let d = self
            .model
            .sorted_offsets(if has_looked { self.model.size() } else { 0 });
        let (state, universe) = (self.seen.after(&d), self.model.universe());
        let value = |offset| Field::Dom.cell(offset, universe);
        let mut serializer = serde_json::Serializer::new(&mut *output);
        let mut reply = serializer.serialize_map(None)?;
        if state.failed {
            reply.serialize_entry("failed", &true)?;
        } else if has_looked {
            reply.serialize_entry("size", &state.size)?;
        }
        for (field, cells) in state.lists() {
            let cells = Vec::from_iter(cells.iter().map(|&cell| field.cell(cell, universe)));
            reply.serialize_entry(field.name(), &cells)?;
        }
        if let Some(sparse) = &state.sparse {
            let length = sparse.iter().map(|cell| cell.0 + 1).max().unwrap_or(0);
            let mut cells = vec![None; length as usize];
            (sparse.iter()).for_each(|&(offset, index)| cells[offset as usize] = Some(index));
            reply.serialize_entry("sparse", &cells)?;
        }
        if let Some(payloads) = &state.payloads {
            let pairs = payloads.iter().map(|&(key, payload)| [value(key), payload]);
            reply.serialize_entry("payloads", &Vec::from_iter(pairs))?;
        }
        if let Some(result) = state.result {
            reply.serialize_entry("result", &result)?;
        }
        if let Some(returned) = &state.returned {
            reply.serialize_entry("returned", returned)?;
        }
        if let Some(broken) = &state.broken {
            reply.serialize_entry("broken", broken)?;
        }
        for (field, bound) in [("min", state.min), ("max", state.max)] {
            match bound {
                Bound::At(offset) => reply.serialize_entry(field, &value(offset))?,
                Bound::None if self.model.size() > 0 => reply.serialize_entry(field, NO_BOUND)?,
                _ => {}
            }
        }
        reply.end()?;
        writeln!(output)
    }

    fn give_up(&mut self, reply: Value) -> Answer {
        (self.session, self.validator) = (None, Validator::default());
        Answer::Object(reply)
    }
}

fn hello(declaration: &Declaration) -> Value {
    let has_one_start = declaration.operations_in(Events::PLAIN_STARTS).count() == 1;
    let events = declaration
        .plain_events()
        .filter(|&it| it != Event::Init || !has_one_start);
    let unguarded = (events.clone())
        .filter(|&event| !event.starts() && declaration.is_unguarded(event))
        .map(Event::name);
    let mut hello = json!({
        "protocol": PROTOCOL,
        "name": declaration.name(),
        "events": Value::from_iter(events.map(Event::name)),
        "unguarded": Value::from_iter(unguarded),
    });
    let unless = |number: usize, default| (number != default).then_some(number);
    let shows = Vec::from_iter(Field::each_in(declaration.promised_fields()).map(Field::name));
    let operations = Vec::from_iter(declaration.own_operations().iter().map(|it| operation(it)));
    let optional = [
        (
            "operations",
            json!((!operations.is_empty()).then_some(operations)),
        ),
        ("range", json!(declaration.value_range())),
        ("starts_at", json!(declaration.fixed_start())),
        ("min_n", json!(unless(declaration.smallest_n(), 1))),
        ("max_n", json!(unless(declaration.largest_n(), MAX_N))),
        (
            "max_depth",
            json!(unless(declaration.depth_limit(), MAX_DEPTH)),
        ),
        ("max_sets", json!(declaration.set_limit())),
        ("undoes", json!(unless_usual(declaration.undo_policy()))),
        ("wipeout", json!(unless_usual(declaration.wipeout_policy()))),
        ("quiet", json!(declaration.takes_quiet().then_some(true))),
        ("shows", json!((!shows.is_empty()).then_some(shows))),
    ];
    for (field, value) in optional.into_iter().filter(|it| !it.1.is_null()) {
        hello[field] = value;
    }
    hello
}

fn operation(signature: &Signature) -> Value {
    let mut operation = json!({ "name": signature.name, Signature::AS: signature.event.name() });
    if signature.arguments != signature.event.arguments() {
        let word = |kind| {
            Kind::DECLARABLE
                .iter()
                .find(|it| it.1 == kind)
                .map(|it| it.0)
        };
        operation["args"] = signature.arguments.iter().copied().map(word).collect();
    }
    if signature.is_batch {
        operation["batch"] = true.into();
    }
    operation
}

fn unless_usual<T: Default + PartialEq + ToString>(choice: T) -> Option<String> {
    (choice != T::default()).then(|| choice.to_string())
}
