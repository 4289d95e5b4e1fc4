//! One of the program's own sets in a copy of this program, where it can abort and leave this one running.

use std::io::Write;
use std::process::Command;
use std::{env, fs};

use super::output;
use crate::check::Abort;
use crate::error::Error;
use crate::subject::Target;
use crate::trace::TraceFile;

/// In the copy: the name of the set.
const SERVE: &str = "SPARSECHECK_CHILD";
/// After a restart: the file with the trace that aborted, and the signal.
const TRACE: &str = "SPARSECHECK_ABORTED_TRACE";
const SIGNAL: &str = "SPARSECHECK_ABORTED_BY";

/// It is there if this process is the copy.
pub(super) fn set_to_serve() -> Option<String> {
    env::var(SERVE).ok()
}

pub(super) fn start(set: &Target) -> Result<Target, Error> {
    let mut child = this_command()?;
    child.env(SERVE, set.declaration().name());
    Target::command(child)
}

/// With the same arguments, since a user's `main` may choose its set by them.
fn this_command() -> Result<Command, Error> {
    let mut command = Command::new(env::current_exe().map_err(Error::io("this program".as_ref()))?);
    command.args(env::args_os().skip(1));
    Ok(command)
}

/// Replaces this process, whose memory cannot be trusted any more. It returns only if it cannot.
pub(super) fn restart(abort: &Abort) {
    let attempt = || -> Result<Error, Error> {
        let folder = env::temp_dir();
        let mut file = tempfile::NamedTempFile::new_in(&folder).map_err(Error::io(&folder))?;
        (file.write_all(abort.trace.to_string().as_bytes())).map_err(Error::io(&folder))?;
        let mut command = this_command()?;
        command.env(TRACE, file.path()).env(SIGNAL, &abort.signal);
        output::note(format_args!(
            "the set ended the process with {}; starting again, with the set in a child process",
            abort.signal
        ));
        Ok(replace_this_process(command))
    };
    let (Ok(error) | Err(error)) = attempt();
    output::error(&error);
}

#[cfg(unix)]
fn replace_this_process(mut command: Command) -> Error {
    use std::os::unix::process::CommandExt;

    command.arg0(env::args_os().next().unwrap_or_default());
    Error::io("this program".as_ref())(command.exec())
}

#[cfg(not(unix))]
fn replace_this_process(_: Command) -> Error {
    unreachable!("only on Unix is an abort noticed")
}

/// The abort that led to the restart, if there was one. It can be taken once.
pub(super) fn take_the_abort() -> Result<Option<Abort>, Error> {
    let (Some(path), Ok(signal)) = (env::var_os(TRACE), env::var(SIGNAL)) else {
        return Ok(None);
    };
    let trace = TraceFile::read(&path)?.trace().clone();
    fs::remove_file(&path).map_err(Error::io(path.as_ref()))?;
    Ok(Some(Abort { trace, signal }))
}
