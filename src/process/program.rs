//! The program behind a target.

use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::child::Child;
use super::launcher::Launcher;
use super::mistake::Mistake;
use super::session::ProgramSession;
use crate::error::Error;
use crate::subject::{Backend, Closing, Declaration, Location, Session, Target};
use crate::sync::lock;

struct Program {
    launcher: Arc<Launcher>,
    declaration: Declaration,
    /// The copy that gave the declaration. It serves the first session, as a start may be slow.
    first: Mutex<Option<Child>>,
}

/// If `preamble_end` is given, all that the program prints up to that line is passed over.
pub(crate) fn start(
    command: Command,
    start_timeout: Duration,
    preamble_end: Option<&'static str>,
) -> Result<Target, Error> {
    let launcher = Arc::new(Launcher::new(command, start_timeout, preamble_end));
    let (child, declaration) = launcher.launch()?;
    let program = Program {
        launcher,
        declaration: declaration.clone(),
        first: Mutex::new(Some(child)),
    };
    Ok(Target::new(declaration, Location::OtherProcess, program))
}

impl Backend for Program {
    fn open(&self) -> Result<Box<dyn Session>, Error> {
        let first = lock(&self.first).take();
        let child = match first {
            Some(child) => child,
            None => {
                let (mut child, declaration) = self.launcher.launch()?;
                if !declaration.allows_the_same_as(&self.declaration) {
                    let mistake = Mistake::new("changed its answer to `hello` when started again");
                    return Err(self.launcher.blame(mistake, &mut child));
                }
                child
            }
        };
        let (launcher, declared) = (self.launcher.clone(), self.declaration.clone());
        Ok(Box::new(ProgramSession::new(launcher, child, declared)))
    }

    fn closing(&self) -> Result<Closing, Error> {
        std::mem::replace(&mut self.launcher.closing(), Ok(Closing::default()))
    }
}
