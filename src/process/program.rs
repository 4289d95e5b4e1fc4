//! The program behind a target: starting a copy of it, and greeting that.

use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::child::{Child, EXIT_GRACE, NoReply, TimeLimit, ending, line_limit};
use super::hello;
use super::mistake::Mistake;
use crate::error::Error;
use crate::event::Event;
use crate::subject::{Declaration, Location, Target, UncleanExit};
use crate::sync::lock;
use crate::text::{excerpt, joined};

/// What all copies of the program share.
pub(super) struct Program {
    /// The command, safe to print.
    label: String,
    command: Mutex<Command>,
    start_timeout: Duration,
    preamble_end: Option<&'static str>,
    /// The copy that gave the declaration. It serves the first session, as a start may be slow.
    pub(super) first: Mutex<Option<Child>>,
    /// A bit for each event whose reply need not be suspected of sitting in a buffer.
    flushed_events: AtomicU32,
    /// It is tried after the first exit with a failure.
    exits_well_after_hello: AtomicBool,
    /// How the latest copy that was ended did so, until the runner asks.
    pub(super) exit: Mutex<Result<Option<UncleanExit>, Error>>,
}

/// If `preamble_end` is given, all that the program prints up to that line is passed over.
pub(crate) fn start(
    command: Command,
    start_timeout: Duration,
    preamble_end: Option<&'static str>,
) -> Result<Target, Error> {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let program = Program {
        label: excerpt(&joined(words.map(|word| word.to_string_lossy()), " "), 120),
        command: command.into(),
        start_timeout,
        preamble_end,
        first: None.into(),
        flushed_events: 0.into(),
        exits_well_after_hello: false.into(),
        exit: Ok(None).into(),
    };
    let (child, declaration) = program.launch()?;
    *lock(&program.first) = Some(child);
    let backend = (Arc::new(program), declaration.clone());
    Ok(Target::new(declaration, Location::OtherProcess, backend))
}

impl Program {
    pub(super) fn launch(&self) -> Result<(Child, Declaration), Error> {
        let started = Child::start(&mut lock(&self.command));
        let mut child = started.map_err(|error| {
            Mistake::cannot_start(&lock(&self.command), &error).by(&self.label, &[])
        })?;
        match self.greet(&mut child) {
            Ok(declaration) => Ok((child, declaration)),
            Err(mistake) => Err(self.blame(mistake, &mut child)),
        }
    }

    fn greet(&self, child: &mut Child) -> Result<Declaration, Mistake> {
        child.send("hello\n");
        let (limit, time_limit) = (line_limit(0), &mut TimeLimit::of(self.start_timeout));
        if let Some(end) = self.preamble_end {
            while child.line(time_limit, limit).is_ok_and(|line| line != end) {}
        }
        let no_reply = match child.line(time_limit, limit) {
            Ok(line) => return hello::parse(&line, &self.label),
            Err(no_reply) => no_reply,
        };
        // A reply that sits in a buffer comes out when the program exits.
        child.close_input();
        Err(match (no_reply, child.unfinished_line()) {
            (NoReply::TooLong, start) => Mistake::too_long("hello", start, limit),
            (_, Some(line)) => (hello::parse(&line, &self.label).err()).unwrap_or_else(|| Mistake::unended("hello", &line)),
            (NoReply::Ended, None) => {
                let ending = ending(child.wait(EXIT_GRACE));
                Mistake::new(format!("{ending} before it answered `hello`")).likely(
                    "it fails as it starts, or it does not read requests from standard input",
                )
            }
            (NoReply::TimedOut, None) => match child.line(&mut TimeLimit::of(EXIT_GRACE), limit) {
                Ok(line) => Mistake::unflushed("hello", &line),
                Err(_) => Mistake::new(format!("did not answer `hello` within {} s", self.start_timeout.as_secs_f64())).likely(
                    "it does not read standard input, does not flush standard output, or needs a longer --start-timeout",
                ),
            },
        })
    }

    pub(super) fn blame(&self, mistake: Mistake, child: &mut Child) -> Error {
        mistake.by(&self.label, &child.last_words())
    }

    /// Notes that `event` is not under suspicion from now on, and says whether it was until now.
    pub(super) fn note_flushed(&self, event: Event) -> bool {
        let bit = 1 << event as u32;
        self.flushed_events.fetch_or(bit, Relaxed) & bit == 0
    }

    /// It is an error if the program exits with a failure with no set at all, as that hides any leak.
    pub(super) fn check_the_exit(&self) -> Result<(), Error> {
        if self.exits_well_after_hello.load(Relaxed) {
            return Ok(());
        }
        let (mut child, _) = self.launch()?;
        child.close_input();
        if let Some(ending) = child.failing_exit() {
            let deed = format!("{ending} at the end of its input, even after `hello` alone");
            let cause = "it takes the end of input for an error; it must exit with 0 there, or no leak can be seen";
            return Err(self.blame(Mistake::new(deed).likely(cause), &mut child));
        }
        self.exits_well_after_hello.store(true, Relaxed);
        Ok(())
    }
}
