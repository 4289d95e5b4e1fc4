//! The subject's end of the protocol, for a set in this process.

mod hello;
mod output;
mod reply;

use std::io::{self, BufRead, BufWriter, ErrorKind, Read, Write};
use std::path::Path;
use std::time::Duration;
use std::{panic, thread};

use crate::error::Error;
use crate::event::InPlaceModel;
use crate::event::limits::MAX_FILE_BYTES;
use crate::subject::{Fault, Observer, QueriedValues, STACK_BYTES, Session, Stop, Target, View};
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
        let written = if line.trim_start_matches('\u{feff}').trim() == "hello" {
            writeln!(output, "{}", hello::hello(target.declaration()))
        } else {
            match server.answer(&line) {
                Ok(false) => continue,
                Ok(true) => writeln!(output, "{}", reply::state(&server.seen, &server.model)),
                Err(stop) => writeln!(output, "{}", reply::error(&stop)),
            }
        };
        match written.and_then(|()| output.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
            outcome => outcome.map_err(Error::io(name))?,
        }
    }
    match server.session.as_mut().map(|session| session.drop_set()) {
        Some(Err(Stop::Fault(_, message))) => {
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

struct Server<'a> {
    target: &'a Target,
    session: Option<Box<dyn Session>>,
    validator: Validator,
    model: InPlaceModel,
    seen: Observer,
}

impl Server<'_> {
    /// Leaves what the set showed in the observer. It is false for a blank line or a comment.
    fn answer(&mut self, line: &str) -> Result<bool, Stop> {
        let (subject, refuse) = (self.target.declaration(), |cause| {
            Stop::Fault(Fault::Crash, cause)
        });
        let Some(mut call) = parse_line(line)
            .map_err(refuse)?
            .map(|it| subject.resolve(&it))
        else {
            return Ok(false);
        };
        // A refused step changes nothing, but a refused start still ends the set before it.
        if call.event().starts() {
            self.validator = Validator::default();
        }
        let mut validator = self.validator.clone();
        validator.admit(&call).map_err(refuse)?;
        (subject.reason_to_refuse(&call, &self.model)).map_or(Ok(()), |it| Err(refuse(it)))?;

        // The session and the validator are put back only if the step returns.
        self.validator = Validator::default();
        let open = || self.target.backend.open().map_err(Stop::Error);
        let mut session = self.session.take().map_or_else(open, Ok)?;
        if call.event().starts() {
            session.drop_set()?;
        }
        call.attach_model(&self.model);
        if call.states_its_effect() {
            let statement = session.state_effect(&call, Duration::MAX)?;
            // What is wrong with it is for the other end to find in the reply.
            call.attach_effect(
                subject
                    .effect_of(&call, statement, &self.model)
                    .unwrap_or(None),
            );
        }
        self.model.apply(&call);
        call.quiet |= subject.has_ended(&self.model);
        self.seen.begin(&call, &self.model);
        let mut view = View::new(&mut self.seen, &self.model, QueriedValues::All);
        session.step(&call, Duration::MAX, &mut view)?;
        (self.session, self.validator) = (Some(session), validator);
        Ok(true)
    }
}
