//! Running a child to its end or to an interrupt. Nothing that it starts outlives it.

use std::io::Read;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::log::Log;
use crate::error::Error;
use crate::process::ProcessGroup;
use crate::sync::lock;

const TICK: Duration = Duration::from_millis(10);

/// How long a child has to finish writing, once it is asked to stop or has ended.
const GRACE: Duration = Duration::from_secs(2);

pub(super) struct Ending {
    /// `None` if it was stopped.
    pub(super) status: Option<ExitStatus>,
    /// The end of its standard error, if that is a pipe.
    pub(super) log: Log,
}

impl Ending {
    pub(super) fn succeeded(&self) -> bool {
        self.status.is_some_and(|status| status.success())
    }
}

/// Runs `command` until it ends or `stop` says so.
pub(super) fn run(command: &mut Command, stop: impl Fn() -> bool) -> Result<Ending, Error> {
    command.stdin(Stdio::null()).stdout(Stdio::null());
    let started = ProcessGroup::start(command);
    let mut group = started.map_err(Error::io(Path::new(command.get_program())))?;
    let log = Arc::new(Mutex::new(Log::default()));
    let (reading, read_all) = mpsc::channel::<()>();
    let (pipe, shared) = (group.leader.stderr.take(), log.clone());
    thread::spawn(move || {
        let (_reading, mut buffer) = (reading, [0; 8192]);
        let Some(mut pipe) = pipe else { return };
        while let Ok(length @ 1..) = pipe.read(&mut buffer) {
            lock(&shared).add(&buffer[..length]);
        }
    });

    let status = wait(&mut group, stop);
    if status.is_none() {
        ask_to_stop(&group);
        let asked = Instant::now();
        wait(&mut group, || asked.elapsed() > GRACE);
    }
    drop(group);
    let _ = read_all.recv_timeout(GRACE);
    let log = std::mem::take(&mut *lock(&log));
    Ok(Ending { status, log })
}

fn wait(group: &mut ProcessGroup, stop: impl Fn() -> bool) -> Option<ExitStatus> {
    loop {
        let status = group.exit_status();
        if status.is_some() || stop() {
            return status;
        }
        thread::sleep(TICK);
    }
}

/// On this signal libFuzzer finishes its input, saves it if it crashes, and prints its counts.
#[cfg(unix)]
fn ask_to_stop(group: &ProcessGroup) {
    use rustix::process::{Pid, Signal, kill_process};

    let _ = kill_process(Pid::from_child(&group.leader), Signal::USR1);
}

#[cfg(not(unix))]
fn ask_to_stop(_: &ProcessGroup) {}
