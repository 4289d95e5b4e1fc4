//! Starting a copy of the program, and greeting it.

use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock};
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
    /// A bit for each event whose reply need not be suspected of sitting in a buffer.
    flushed_events: AtomicU32,
    closing: Mutex<Result<Closing, Error>>,
    /// How the program ends after `hello` alone, if badly. It is tried after the first bad end.
    bad_end_after_hello: OnceLock<Option<String>>,
}

impl Launcher {
    pub(super) fn new(command: Command, start_timeout: Duration) -> Self {
        let words = std::iter::once(command.get_program()).chain(command.get_args());
        Self {
            label: excerpt(&joined(words.map(|word| word.to_string_lossy()), " "), 120),
            command: Mutex::new(command),
            start_timeout,
            flushed_events: AtomicU32::new(0),
            closing: Mutex::new(Ok(Closing::default())),
            bad_end_after_hello: OnceLock::new(),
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
        let limit = line_limit(0);
        let no_reply = match child.line(&mut TimeLimit::of(self.start_timeout), limit) {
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

    /// Whether the program ends badly with no set at all, so that its exit says nothing of one.
    pub(super) fn always_ends_badly(&self) -> bool {
        let try_it = || {
            let (mut child, _) = self.launch().ok()?;
            child.close_input();
            child.bad_exit()
        };
        self.bad_end_after_hello.get_or_init(try_it).is_some()
    }

    pub(super) fn warning(&self) -> Option<String> {
        let ending = self.bad_end_after_hello.get()?.as_ref()?;
        Some(format!(
            "At the end of its input the program {ending}, even after `hello` alone. Until it exits \
             with 0 there, a leak or a crash at its exit goes unreported."
        ))
    }
}
