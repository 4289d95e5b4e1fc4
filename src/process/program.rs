//! The program behind a target: starting it, and greeting it.

use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::child::{Child, EXIT_GRACE, Patience, Silence, ending, line_limit};
use super::hello::Hello;
use super::mistake::Mistake;
use super::session::Conversation;
use crate::subject::{Backend, Reach, Session};
use crate::text::{excerpt, joined};
use crate::{Declaration, Error, Event};

pub(super) struct Program {
    launcher: Arc<Launcher>,
    declaration: Declaration,
    /// The copy that gave the declaration. It serves the first session, as a start may be slow.
    first: Mutex<Option<Child>>,
}

impl Program {
    pub(super) fn start(command: Command, start_timeout: Duration) -> Result<Self, Error> {
        let words = [command.get_program()]
            .into_iter()
            .chain(command.get_args());
        let label = joined(words.map(|word| word.to_string_lossy()), " ");
        let launcher = Arc::new(Launcher {
            label: excerpt(&label, 120),
            command: Mutex::new(command),
            start_timeout,
            flushed_events: AtomicU32::new(0),
            afterword: Mutex::new(Ok(None)),
        });
        let (child, hello) = launcher.launch()?;
        Ok(Self {
            declaration: hello.declaration(hello.name.as_ref().unwrap_or(&label)),
            launcher,
            first: Mutex::new(Some(child)),
        })
    }
}

impl Backend for Program {
    fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    fn reach(&self) -> Reach {
        Reach::OtherProcess
    }

    fn open(&self) -> Result<Box<dyn Session>, Error> {
        let first = lock(&self.first).take();
        let child = match first {
            Some(child) => child,
            None => {
                let (mut child, hello) = self.launcher.launch()?;
                if !hello.declaration("").allows_the_same_as(&self.declaration) {
                    let mistake = Mistake::new("changed its answer to `hello` when started again");
                    return Err(self.launcher.blame(mistake, &mut child));
                }
                child
            }
        };
        Ok(Box::new(Conversation::new(self.launcher.clone(), child)))
    }

    fn afterword(&self) -> Result<Option<String>, Error> {
        std::mem::replace(&mut self.launcher.afterword(), Ok(None))
    }
}

/// What all copies of the program share.
pub(super) struct Launcher {
    /// The command, safe to print.
    label: String,
    command: Mutex<Command>,
    start_timeout: Duration,
    /// A bit for each event whose reply need not be suspected of sitting in a buffer.
    flushed_events: AtomicU32,
    afterword: Mutex<Result<Option<String>, Error>>,
}

impl Launcher {
    pub(super) fn launch(&self) -> Result<(Child, Hello), Error> {
        let mut child = {
            let mut command = lock(&self.command);
            Child::start(&mut command)
                .map_err(|error| Mistake::cannot_start(&command, &error).by(&self.label, &[]))?
        };
        match self.greet(&mut child) {
            Ok(hello) => Ok((child, hello)),
            Err(mistake) => Err(self.blame(mistake, &mut child)),
        }
    }

    fn greet(&self, child: &mut Child) -> Result<Hello, Mistake> {
        child.send("hello\n");
        let limit = line_limit(0);
        let silence = match child.line(&mut Patience::of(self.start_timeout), limit) {
            Ok(line) => return Hello::parse(&line),
            Err(silence) => silence,
        };
        Err(match (silence, child.unfinished_line()) {
            (Silence::TooLong, start) => {
                Mistake::too_long("hello", &start.unwrap_or_default(), limit)
            }
            (_, Some(line)) => {
                (Hello::parse(&line).err()).unwrap_or_else(|| Mistake::unended("hello", &line))
            }
            (Silence::Ended, None) => {
                let ending = ending(child.wait(EXIT_GRACE));
                Mistake::new(format!("{ending} before it answered `hello`")).likely(
                    "it fails as it starts, or it does not read requests from standard input",
                )
            }
            (Silence::TimedOut, None) => self.explain_silence(child),
        })
    }

    /// A reply that sits in a buffer comes out when the program exits.
    fn explain_silence(&self, child: &mut Child) -> Mistake {
        child.close_input();
        if let Ok(line) = child.line(&mut Patience::of(EXIT_GRACE), line_limit(0)) {
            return Mistake::unflushed("hello", &line);
        }
        let seconds = self.start_timeout.as_secs_f64();
        Mistake::new(format!("did not answer `hello` within {seconds} s")).likely(
            "it does not read standard input, does not flush standard output, or needs a longer --start-timeout",
        )
    }

    pub(super) fn blame(&self, mistake: Mistake, child: &mut Child) -> Error {
        mistake.by(&self.label, &child.last_words())
    }

    /// Notes that `event` is not under suspicion from now on, and says whether it was until now.
    pub(super) fn clear_of_suspicion(&self, event: Event) -> bool {
        let bit = 1 << event as u32;
        self.flushed_events.fetch_or(bit, Ordering::Relaxed) & bit == 0
    }

    /// See [`Backend::afterword`].
    pub(super) fn afterword(&self) -> MutexGuard<'_, Result<Option<String>, Error>> {
        lock(&self.afterword)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
