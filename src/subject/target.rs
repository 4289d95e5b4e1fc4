//! What the harness holds of a subject, wherever that runs.

use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Declaration, View};
use crate::error::Error;
use crate::event::Call;

/// Something to check: a [`Subject`](super::Subject) in this process, or a program.
#[derive(Clone)]
pub struct Target {
    declaration: Arc<Declaration>,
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

    /// What the sessions dropped since the last call have left to say: an error if their
    /// observations cannot be trusted.
    fn closing(&self) -> Result<Closing, Error> {
        Ok(Closing::default())
    }
}

/// What came to light as a program's processes ended.
#[derive(Default)]
pub(crate) struct Closing {
    /// What the very last reply needs said about it.
    pub(crate) remark: Option<String>,
    pub(crate) bad_end: Option<BadEnd>,
}

/// How a program crashed or hung in disposing of its last set, or exited with a failure.
pub(crate) struct BadEnd {
    pub(crate) message: String,
    pub(crate) is_a_hang: bool,
}

/// Runs one trace after another. It is dropped, and another opened, after any [`Stop`].
pub(crate) trait Session {
    /// Applies the step, and gives `view` its answer. Unless it is quiet, it then shows the set,
    /// its size included.
    fn step(&mut self, call: &Call, timeout: Duration, view: &mut View<'_>) -> Result<(), Stop>;

    /// Drops a Rust subject's set. A program disposes of its own at the next start.
    fn drop_set(&mut self) -> Result<(), Stop> {
        Ok(())
    }

    /// Says which steps come next, so that they can be sent before their turn.
    fn send_ahead(&mut self, _: Box<dyn Iterator<Item = Call>>) {}

    /// Passes over the replies to steps sent ahead, which are not to be judged after all. Says
    /// whether the session can go on.
    fn cancel_ahead(&mut self) -> bool {
        true
    }
}

/// Why a step gave no observation. The texts are the subject's own and are escaped when shown.
#[derive(Debug)]
pub(crate) enum Stop {
    Crash(String),
    /// The step returned, and then showing the set crashed.
    Unreadable(String),
    /// A payload leaked, or was dropped or read when the set no longer owned it.
    Ownership(String),
    /// A table of handles found a handle wrong.
    Handle(String),
    /// Only a program's session times its own steps.
    #[cfg(feature = "harness")]
    Hang(String),
    Error(Error),
}
