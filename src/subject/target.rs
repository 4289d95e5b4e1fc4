//! What the harness holds of a subject, wherever that runs.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::in_process::InProcess;
use super::{Declaration, Subject, View};
use crate::Error;
use crate::trace::Step;

/// Something to check: a [`Subject`] in this process, or a program.
#[derive(Clone)]
pub struct Target {
    backend: Arc<dyn Backend>,
}

impl Target {
    /// The Rust type `S`.
    pub fn of<S: Subject>() -> Self {
        Self::declaring::<S>(S::declare())
    }

    /// The Rust type `S` under another declaration than its own: a narrower one, say, to look
    /// past a known fault.
    pub fn declaring<S: Subject>(declaration: Declaration) -> Self {
        Self::made_by(declaration, |step| match step {
            Step::InitWith(values) => S::init_with(values),
            _ => S::init(step.universe().expect("the step starts a set")),
        })
    }

    /// Sets that `make` builds from an `init` or `init_with` step, for subjects chosen at run time.
    pub(crate) fn made_by<S: Subject>(
        declaration: Declaration,
        make: impl Fn(&Step) -> S + Send + Sync + 'static,
    ) -> Self {
        Self::new(InProcess::new(declaration, make))
    }

    pub(crate) fn new(backend: impl Backend + 'static) -> Self {
        Self {
            backend: Arc::new(backend),
        }
    }

    /// What the subject says that it can do.
    pub fn declaration(&self) -> &Declaration {
        self.backend.declaration()
    }

    pub(crate) fn backend(&self) -> &dyn Backend {
        &*self.backend
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("Target")
            .field(self.declaration())
            .finish()
    }
}

/// Where a subject runs, which decides what a step costs and who notices a hang.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Steps are cheap, and the runner's watchdog times them.
    InProcess,
    /// Steps are dear, and the session times them itself.
    OtherProcess,
}

pub(crate) trait Backend: Send + Sync {
    fn declaration(&self) -> &Declaration;

    fn reach(&self) -> Reach;

    /// A session that shares nothing with earlier ones. It is called on the thread that will use it.
    fn open(&self) -> Result<Box<dyn Session>, Error>;

    /// What the sessions dropped since the last call have left to say: an error if their
    /// observations cannot be trusted, or else a remark on the very last one.
    fn afterword(&self) -> Result<Option<String>, Error> {
        Ok(None)
    }
}

/// Runs one trace after another. It is dropped, and another opened, after any [`Stop`].
pub(crate) trait Session {
    /// Applies `step`, then shows the set to `view`, its size included.
    fn step(&mut self, step: &Step, timeout: Duration, view: &mut View<'_>) -> Result<(), Stop>;
}

/// Why a step gave no observation. The texts are the subject's own and are escaped when shown.
#[derive(Debug)]
pub(crate) enum Stop {
    Crash(String),
    Hang(String),
    Error(Error),
}
