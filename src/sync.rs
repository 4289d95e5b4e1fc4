//! Locking.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// No holder leaves a value half changed, so one that panicked does not matter.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
