//! Descendants that leave their process group, and signals. Both are settings of the whole
//! process, so only the command line takes charge of them.

use std::sync::OnceLock;
use std::{fs, thread};

use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions, WaitOptions};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::family;

/// The children that were there before any subject, such as a shell's `>(tee log)`.
static INHERITED: OnceLock<Vec<Pid>> = OnceLock::new();

/// Makes this process adopt the orphans among its descendants, and end them all before a signal
/// ends it. Where that is refused, each family's guard still ends its process group.
pub(crate) fn take_charge() {
    if INHERITED.set(children()).is_err() {
        return;
    }
    let _ = process::set_child_subreaper(Some(process::getpid()));
    let fatal = [SIGINT, SIGTERM, SIGHUP, SIGQUIT];
    let Ok(mut signals) = Signals::new(fatal.into_iter().filter(|&signal| !is_ignored(signal)))
    else {
        return;
    };
    thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            // Held to the end, so that no worker gets to report the killing as a crash.
            let living = family::living();
            living.iter().copied().for_each(family::kill_group);
            kill_all();
            let _ = emulate_default_handler(signal);
        }
    });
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

/// A handler would undo `nohup`.
pub(crate) fn is_ignored(signal: i32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    (status.lines())
        .find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok())
        .is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
