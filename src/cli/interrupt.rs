//! Ctrl-C and its kin, for a command that has something to report before it ends.

use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static SIGNALS: AtomicUsize = AtomicUsize::new(0);

pub(super) fn happened() -> bool {
    SIGNALS.load(Relaxed) > 0
}

pub(super) fn happened_twice() -> bool {
    SIGNALS.load(Relaxed) > 1
}

/// From now on the first signal only asks the command to end. On Linux the second ends it at once.
pub(super) fn spare_the_first_signal() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        listen();
        #[cfg(target_os = "linux")]
        crate::process::kill_descendants_on_signal(1);
    });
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
