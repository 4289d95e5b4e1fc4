//! A child and all that it starts, ended together.

use std::io;
use std::process::{self, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard};

use crate::sync::lock;

/// The leaders of the process groups that are alive.
static LIVING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// No process group starts or ends while this is held.
pub(super) fn living() -> MutexGuard<'static, Vec<u32>> {
    lock(&LIVING)
}

/// On Unix, a process group. Elsewhere, the child alone.
pub(crate) struct ProcessGroup {
    pub(crate) leader: process::Child,
    guard: Option<process::Child>,
}

impl ProcessGroup {
    pub(crate) fn start(command: &mut Command) -> io::Result<Self> {
        let mut living = living();
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let leader = command.spawn()?;
        living.push(leader.id());
        Ok(Self {
            guard: start_guard(leader.id()),
            leader,
        })
    }

    pub(crate) fn exit_status(&mut self) -> Option<ExitStatus> {
        self.leader.try_wait().ok().flatten()
    }

    pub(crate) fn kill(&mut self) {
        kill_group(self.leader.id());
        let _ = self.leader.kill();
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        let mut living = living();
        kill_group(self.leader.id());
        for child in [&mut self.leader].into_iter().chain(&mut self.guard) {
            // One that cannot be killed, because it runs as another user, might never end.
            let _ = child.kill().and_then(|()| child.wait());
        }
        living.retain(|&leader| leader != self.leader.id());
        #[cfg(all(feature = "cli", target_os = "linux"))]
        if living.is_empty() {
            super::orphans::kill_all();
        }
    }
}

/// A process that kills the group when its own input ends, which it does however this process
/// dies: no handler sees SIGKILL, and a library should install none for the other signals.
#[cfg(unix)]
fn start_guard(group: u32) -> Option<process::Child> {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;

    const SCRIPT: &str = r#"trap '' HUP INT TERM; read -r line; kill -s KILL -- "-$1""#;
    // Without a shell the group still ends on every exit that runs destructors.
    Command::new("/bin/sh")
        .args(["-c", SCRIPT, "guard", &group.to_string()])
        .env_clear()
        .process_group(0)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .ok()
}

#[cfg(unix)]
pub(super) fn kill_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};

    if let Some(group) = Pid::from_raw(leader as i32) {
        // It fails if they have all gone already.
        let _ = kill_process_group(group, Signal::KILL);
    }
}

#[cfg(not(unix))]
fn start_guard(_: u32) -> Option<process::Child> {
    None
}

#[cfg(not(unix))]
fn kill_group(_: u32) {}
