//! Ctrl-C and its kin. The first signal ends a night's search, and the second the shrinking too.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static SIGNALS: AtomicUsize = AtomicUsize::new(0);

pub(super) fn happened() -> bool {
    SIGNALS.load(Relaxed) > 0
}

pub(super) fn happened_twice() -> bool {
    SIGNALS.load(Relaxed) > 1
}

#[cfg(unix)]
pub(super) fn listen() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // A night is often started under `nohup`, which a handler would undo.
    #[cfg(target_os = "linux")]
    let hang_up = !crate::process::is_ignored(SIGHUP);
    #[cfg(not(target_os = "linux"))]
    let hang_up = false;
    let wanted = [SIGINT, SIGTERM]
        .into_iter()
        .chain(hang_up.then_some(SIGHUP));
    // Without a handler there is no summary, but the children still end and the files stay.
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
        std::thread::spawn(move || {
            for _ in signals.forever() {
                SIGNALS.fetch_add(1, Relaxed);
            }
        });
    }
}

#[cfg(not(unix))]
pub(super) fn listen() {}
