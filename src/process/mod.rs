//! Subjects in another process, and the line protocol that reaches them.

mod child;
mod group;
mod hello;
mod mistake;
mod number;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod orphans;
mod program;
mod reply;
mod session;
#[cfg(feature = "cli")]
pub(crate) mod signals;
mod tail;
mod transcript;

use std::process::Command;
use std::time::Duration;

pub(crate) use transcript::play_back;
#[cfg(feature = "cli")]
pub(crate) use {group::ProcessGroup, program::start, tail::Tail};

use crate::error::Error;
use crate::subject::Target;

/// How long a program has to start and answer `hello`.
pub(crate) const START_TIMEOUT: Duration = Duration::from_secs(10);

impl Target {
    /// A program that speaks the line protocol of `docs/reference/protocol.md`.
    ///
    /// It is started now, to answer `hello`, and again for each job and after each crash or hang.
    /// Its arguments, folder and environment are those of `command`; its standard streams are
    /// replaced. On Unix it gets a process group of its own, which does not outlive this process.
    ///
    /// ```no_run
    /// use std::process::Command;
    /// use sparsecheck::{Check, Target};
    ///
    /// let mut adapter = Command::new("python3");
    /// adapter.arg("adapter.py");
    /// Check::new(Target::command(adapter)?).assert();
    /// # Ok::<(), sparsecheck::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the program cannot be started, or does not answer `hello` properly within 10 s.
    pub fn command(command: Command) -> Result<Self, Error> {
        program::start(command, START_TIMEOUT, None)
    }
}
