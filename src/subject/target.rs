//! What the harness holds of a subject, wherever that runs.

use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Declaration, Statement, View};
use crate::error::Error;
use crate::event::Call;

/// Something to check: a [`Subject`](super::Subject) in this process, or a program.
#[derive(Clone)]
pub struct Target {
    pub(crate) declaration: Arc<Declaration>,
    pub(crate) location: Location,
    pub(crate) backend: Arc<dyn Backend>,
    pub(crate) pipelining: Arc<Mutex<Pipelining>>,
}

impl Target {
    pub(crate) fn new(declaration: Declaration, location: Location, backend: impl Backend) -> Self {
        Self {
            declaration: Arc::new(declaration),
            location,
            backend: Arc::new(backend),
            pipelining: Arc::default(),
        }
    }

    /// What the subject says that it can do.
    pub fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    /// The same subject under another declaration.
    pub(crate) fn redeclared(&self, declaration: Declaration) -> Self {
        let declaration = Arc::new(declaration);
        Self {
            declaration,
            ..self.clone()
        }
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
pub(crate) enum Location {
    /// Steps are cheap, and the runner's watchdog times them.
    InProcess,
    /// Steps are costly, and the session times them itself.
    OtherProcess,
}

/// What is known of how a program takes requests that come before their turn.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Pipelining {
    #[default]
    Untested,
    Works,
    Fails,
}

pub(crate) trait Backend: Send + Sync + 'static {
    /// A session that shares nothing with earlier ones. It is called on the thread that will use it.
    fn open(&self) -> Result<Box<dyn Session>, Error>;

    /// How the sessions that were dropped since the last call ended. It is an error if their
    /// observations cannot be trusted.
    fn unclean_exit(&self) -> Result<Option<UncleanExit>, Error> {
        Ok(None)
    }
}

/// How a program crashed or hung in disposing of its last set, or exited with a failure.
pub(crate) type UncleanExit = (Fault, String);

/// Runs one trace after another. It is dropped, and another opened, after any [`Stop`].
pub(crate) trait Session {
    /// Applies the step, and gives `view` its answer. Unless it is quiet, it then shows the set,
    /// its size included.
    fn step(&mut self, call: &Call, timeout: Duration, view: &mut View<'_>) -> Result<(), Stop>;

    /// Makes a call that states its effect, which the models need before the set can be judged.
    /// The rest of its answer is kept for [`step`](Self::step).
    fn state_effect(&mut self, call: &Call, timeout: Duration) -> Result<Statement, Stop>;

    /// Drops a Rust subject's set. A program disposes of its own at the next start.
    fn drop_set(&mut self) -> Result<(), Stop> {
        Ok(())
    }

    /// Says which steps come next, so that they can be sent before their turn. They run out
    /// after each call that states its effect, and go on once that is known.
    fn send_ahead(&mut self, _: Box<dyn Iterator<Item = Call>>) {}

    /// Passes over the replies to steps sent ahead, which are not to be judged after all. Says
    /// whether the session can go on.
    fn cancel_ahead(&mut self) -> bool {
        true
    }
}

/// Why a step gave no observation.
#[derive(Debug)]
pub(crate) enum Stop {
    /// The text is the subject's own, and is escaped when shown.
    Fault(Fault, String),
    Error(Error),
}

/// The ways to fail that leave no state to judge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Crash,
    Hang,
    /// The step returned, and then showing the set crashed.
    Reading,
    /// A payload leaked, or was dropped or read when the set no longer owned it.
    Ownership,
    /// A table of handles found a handle wrong.
    Handle,
    /// The call stated an effect that the models cannot take.
    Effect,
    /// Disposing of the set went wrong, after a last step that passed.
    CrashInDrop,
    #[cfg_attr(not(feature = "harness"), expect(dead_code))]
    HangInDrop,
}
