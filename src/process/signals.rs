//! Ending every descendant before a signal ends the command line.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::{group, orphans};

/// How many signals are left to another handler.
static SPARED: AtomicUsize = AtomicUsize::new(0);

/// The first `spared` signals are left to another handler. A later call can only spare more.
pub(crate) fn kill_descendants_on_signal(spared: usize) {
    SPARED.fetch_max(spared, Relaxed);
    if !orphans::adopt() {
        return;
    }
    let fatal = [SIGINT, SIGTERM, SIGHUP, SIGQUIT];
    let Ok(mut signals) = Signals::new(fatal.into_iter().filter(|&signal| !is_ignored(signal)))
    else {
        return;
    };
    thread::spawn(move || {
        let is_fatal = |&(count, signal): &_| count >= SPARED.load(Relaxed) || signal == SIGQUIT;
        if let Some((_, signal)) = signals.forever().enumerate().find(is_fatal) {
            // Held to the end, so that no worker gets to report the killing as a crash.
            let living = group::living();
            living.iter().copied().for_each(group::kill_group);
            orphans::kill_all();
            let _ = emulate_default_handler(signal);
        }
    });
}

/// A handler would undo `nohup`.
pub(crate) fn is_ignored(signal: i32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    (status.lines())
        .find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok())
        .is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
