//! Descendants that leave their process group. Adopting them is a setting of the whole process, so
//! only the command line does it.

use std::fs;
use std::sync::OnceLock;

use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions, WaitOptions};

/// The children that were there before any subject, such as a shell's `>(tee log)`.
static INHERITED: OnceLock<Vec<Pid>> = OnceLock::new();

/// Makes this process adopt the orphans among its descendants.
pub(super) fn adopt() {
    INHERITED.get_or_init(children);
    // Where it is refused, each process group's guard still ends it.
    let _ = process::set_child_subreaper(Some(process::getpid()));
}

/// Kills and reaps this process's children, then theirs as it adopts them.
pub(super) fn kill_all() {
    let Some(inherited) = INHERITED.get() else {
        return;
    };
    loop {
        let mut killed = children();
        killed.retain(|&child| {
            !inherited.contains(&child) && process::kill_process(child, Signal::KILL).is_ok()
        });
        if killed.is_empty() {
            return;
        }
        for child in killed {
            let _ = process::waitpid(Some(child), WaitOptions::empty());
        }
    }
}

fn children() -> Vec<Pid> {
    let peek = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    if process::waitid(WaitId::All, peek).is_err() {
        return Vec::new();
    }
    let own = process::getpid();
    (fs::read_dir("/proc").into_iter().flatten().flatten())
        .filter_map(|entry| Pid::from_raw(entry.file_name().to_str()?.parse().ok()?))
        .filter(|&process| parent(process) == Some(own))
        .collect()
}

fn parent(process: Pid) -> Option<Pid> {
    let stat = fs::read(format!("/proc/{}/stat", process.as_raw_pid())).ok()?;
    let stat = String::from_utf8_lossy(&stat);
    // The name, in parentheses, may hold anything. The state and the parent follow it.
    let (_, fields) = stat.rsplit_once(')')?;
    Pid::from_raw(fields.split_whitespace().nth(1)?.parse().ok()?)
}
