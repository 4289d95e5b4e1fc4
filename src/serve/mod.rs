//! The subject's end of the protocol, for a set in this process.

mod hello;
mod output;
mod reply;

use std::io::{self, BufRead, BufWriter, ErrorKind, Read, Write};
use std::path::Path;
use std::time::Duration;
use std::{panic, thread};

use crate::error::Error;
use crate::event::limits::MAX_FILE_BYTES;
use crate::event::{Call, InPlaceModel};
use crate::subject::{Observer, QueriedValues, STACK_BYTES, Session, Stop, Target, View};
use crate::trace::{Validator, parse_line};

/// The version of the protocol that both ends speak.
pub(crate) const PROTOCOL: i64 = 1;

/// The `min` or `max` of a set that says that it has none.
pub(crate) const NO_BOUND: &str = "none";

/// Answers each request on standard input with a line on standard output, until either ends.
/// The set gets as much stack as it does in a check.
pub(crate) fn serve(target: &Target) -> Result<(), Error> {
    let (thread, target) = (thread::Builder::new(), target.clone());
    let server = (thread.stack_size(STACK_BYTES))
        .spawn(move || answer_requests(&target))
        .map_err(|error| Error::Usage(format!("cannot start a thread: {error}")))?;
    server.join().unwrap_or_else(|it| panic::resume_unwind(it))
}

fn answer_requests(target: &Target) -> Result<(), Error> {
    let name = Path::new("standard output");
    let output = output::take_standard_output().map_err(Error::io(name))?;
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
            Answer::Hello => writeln!(output, "{}", hello::hello(target.declaration())),
            Answer::Observed => writeln!(output, "{}", reply::state(&server.seen, &server.model)),
            Answer::Stopped(stop) => writeln!(output, "{}", reply::error(&stop)),
        };
        match written.and_then(|()| output.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
            outcome => outcome.map_err(Error::io(name))?,
        }
    }
    match server.session.as_mut().map(|session| session.drop_set()) {
        Some(Err(Stop::Crash(message) | Stop::Ownership(message) | Stop::Handle(message))) => {
            Err(Error::Adapter(format!("as the set was dropped: {message}")))
        }
        _ => Ok(()),
    }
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
    Hello,
    /// What the observer has.
    Observed,
    Stopped(Stop),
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
            return Ok(Answer::Hello);
        }
        match parse_line(line) {
            Ok(None) => Ok(Answer::None),
            Ok(Some(mut call)) => {
                self.target.declaration().resolve(&mut call.step);
                match self.admit(&call) {
                    Ok(()) => self.take(&call),
                    Err(refusal) => Ok(Answer::Stopped(Stop::Crash(refusal))),
                }
            }
            Err(mistake) => Ok(Answer::Stopped(Stop::Crash(mistake))),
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
            Err(stop) => {
                (self.session, self.validator) = (None, Validator::default());
                Ok(Answer::Stopped(stop))
            }
        }
    }
}
