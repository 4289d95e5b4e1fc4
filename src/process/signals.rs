//! Ctrl-C and its kin, on the command line. A signal that ends it first ends every descendant.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static SPARES_THE_FIRST: AtomicBool = AtomicBool::new(false);
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Relaxed)
}

/// From now on the first signal only asks the command to end, as it has something to report.
pub(crate) fn spare_the_first_signal() {
    SPARES_THE_FIRST.store(true, Relaxed);
    listen();
}

/// Without a handler there is no summary, but each process group's guard still ends it.
#[cfg(unix)]
pub(crate) fn listen() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    static IS_LISTENING: AtomicBool = AtomicBool::new(false);
    if IS_LISTENING.swap(true, Relaxed) {
        return;
    }
    #[cfg(target_os = "linux")]
    super::orphans::adopt();
    // A handler would undo `nohup`. Only Linux says which signals are ignored.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = |line: &str| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok();
    let ignored = status.lines().find_map(mask).unwrap_or(1 << (SIGHUP - 1));
    let mut wanted = vec![SIGINT, SIGTERM, SIGHUP, SIGQUIT];
    wanted.retain(|&signal| signal != SIGHUP || ignored >> (SIGHUP - 1) & 1 == 0);
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            if signal == SIGQUIT
                || !SPARES_THE_FIRST.load(Relaxed)
                || IS_INTERRUPTED.swap(true, Relaxed)
            {
                // Held to the end, so that no worker gets to report the killing as a crash.
                let living = super::group::living();
                living.iter().copied().for_each(super::group::kill_group);
                #[cfg(target_os = "linux")]
                super::orphans::kill_all();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    });
}

#[cfg(not(unix))]
pub(crate) fn listen() {}
