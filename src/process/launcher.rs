//! Starting a copy of the program, and greeting it.

use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use super::child::{Child, EXIT_GRACE, NoReply, TimeLimit, ending, line_limit};
use super::hello;
use super::mistake::Mistake;
use crate::error::Error;
use crate::event::Event;
use crate::subject::{Closing, Declaration};
use crate::sync::lock;
use crate::text::{excerpt, joined};

/// What all copies of the program share.
pub(super) struct Launcher {
    /// The command, safe to print.
    label: String,
    command: Mutex<Command>,
    start_timeout: Duration,
    preamble_end: Option<&'static str>,
    /// A bit for each event whose reply need not be suspected of sitting in a buffer.
    flushed_events: AtomicU32,
    closing: Mutex<Result<Closing, Error>>,
    /// It is tried after the first exit with a failure.
    exits_well_after_hello: AtomicBool,
}

impl Launcher {
    pub(super) fn new(
        command: Command,
        start_timeout: Duration,
        preamble_end: Option<&'static str>,
    ) -> Self {
        let words = std::iter::once(command.get_program()).chain(command.get_args());
        Self {
            label: excerpt(&joined(words.map(|word| word.to_string_lossy()), " "), 120),
            command: Mutex::new(command),
            start_timeout,
            preamble_end,
            flushed_events: AtomicU32::new(0),
            closing: Mutex::new(Ok(Closing::default())),
            exits_well_after_hello: AtomicBool::new(false),
        }
    }

    pub(super) fn launch(&self) -> Result<(Child, Declaration), Error> {
        let mut child = {
            let mut command = lock(&self.command);
            Child::start(&mut command)
                .map_err(|error| Mistake::cannot_start(&command, &error).by(&self.label, &[]))?
        };
        match self.greet(&mut child) {
            Ok(declaration) => Ok((child, declaration)),
            Err(mistake) => Err(self.blame(mistake, &mut child)),
        }
    }

    fn greet(&self, child: &mut Child) -> Result<Declaration, Mistake> {
        child.send("hello\n");
        let (limit, mut time_limit) = (line_limit(0), TimeLimit::of(self.start_timeout));
        if let Some(end) = self.preamble_end {
            while child
                .line(&mut time_limit, limit)
                .is_ok_and(|line| line != end)
            {}
        }
        let no_reply = match child.line(&mut time_limit, limit) {
            Ok(line) => return hello::parse(&line, &self.label),
            Err(no_reply) => no_reply,
        };
        Err(match (no_reply, child.unfinished_line()) {
            (NoReply::TooLong, start) => {
                Mistake::too_long("hello", &start.unwrap_or_default(), limit)
            }
            (_, Some(line)) => (hello::parse(&line, &self.label).err())
                .unwrap_or_else(|| Mistake::unended("hello", &line)),
            (NoReply::Ended, None) => {
                let ending = ending(child.wait(EXIT_GRACE));
                Mistake::new(format!("{ending} before it answered `hello`")).likely(
                    "it fails as it starts, or it does not read requests from standard input",
                )
            }
            (NoReply::TimedOut, None) => self.explain_timeout(child),
        })
    }

    /// A reply that sits in a buffer comes out when the program exits.
    fn explain_timeout(&self, child: &mut Child) -> Mistake {
        child.close_input();
        if let Ok(line) = child.line(&mut TimeLimit::of(EXIT_GRACE), line_limit(0)) {
            return Mistake::unflushed("hello", &line);
        }
        let seconds = self.start_timeout.as_secs_f64();
        Mistake::new(format!("did not answer `hello` within {seconds} s")).likely(
            "it does not read standard input, does not flush standard output, or needs a longer --start-timeout",
        )
    }

    pub(super) fn blame(&self, mistake: Mistake, child: &mut Child) -> Error {
        mistake.by(&self.label, &child.stderr_tail())
    }

    /// Notes that `event` is not under suspicion from now on, and says whether it was until now.
    pub(super) fn note_flushed(&self, event: Event) -> bool {
        let bit = 1 << event as u32;
        self.flushed_events.fetch_or(bit, Ordering::Relaxed) & bit == 0
    }

    /// See [`crate::subject::Backend::closing`].
    pub(super) fn closing(&self) -> MutexGuard<'_, Result<Closing, Error>> {
        lock(&self.closing)
    }

    /// It is an error if the program ends badly with no set at all, as its exit then hides any leak.
    pub(super) fn check_the_exit(&self) -> Result<(), Error> {
        if self.exits_well_after_hello.load(Ordering::Relaxed) {
            return Ok(());
        }
        let (mut child, _) = self.launch()?;
        child.close_input();
        if let Some(ending) = child.bad_exit() {
            let deed = format!("{ending} at the end of its input, even after `hello` alone");
            let cause = "it takes the end of input for an error; it must exit with 0 there, or no leak can be seen";
            return Err(self.blame(Mistake::new(deed).likely(cause), &mut child));
        }
        self.exits_well_after_hello.store(true, Ordering::Relaxed);
        Ok(())
    }
}
