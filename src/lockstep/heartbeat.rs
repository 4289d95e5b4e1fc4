//! What a watchdog on another thread can see of a run.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

/// Only the running thread beats, so a beat is a plain store. Each heartbeat has a cache line of its
/// own, or parallel jobs would slow each other down.
#[derive(Default)]
#[repr(align(128))]
pub(crate) struct Heartbeat {
    /// Twice the steps taken, less one while the subject has control.
    beats: AtomicU64,
    allowed_micros: AtomicU64,
    cancelled: AtomicBool,
}

impl Heartbeat {
    #[inline]
    pub(super) fn enter_subject(&self) {
        self.beats.store(self.beats.load(Relaxed) + 1, Relaxed);
    }

    #[inline]
    pub(super) fn leave_subject(&self) {
        self.enter_subject();
    }

    /// Gives the subject control again within the step that it has left.
    #[inline]
    pub(super) fn reenter_subject(&self) {
        self.beats.store(self.beats.load(Relaxed) - 1, Relaxed);
    }

    pub(super) fn allow(&self, timeout: Duration) {
        self.allowed_micros
            .store(timeout.as_micros().try_into().unwrap_or(u64::MAX), Relaxed);
    }

    #[inline]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Ends the run before its next step.
    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// How many steps have begun.
    pub(crate) fn steps(&self) -> u64 {
        self.beats.load(Relaxed).div_ceil(2)
    }

    /// If the subject has control: in which step, from 1, and how long it may keep it.
    pub(crate) fn in_subject(&self) -> Option<(u64, Duration)> {
        let beats = self.beats.load(Relaxed);
        (beats % 2 == 1).then(|| {
            (
                beats.div_ceil(2),
                Duration::from_micros(self.allowed_micros.load(Relaxed)),
            )
        })
    }
}
