//! Shows the cached bounds to the proof. A snapshot's are private, so the copy of the crate has
//! this module inside `src/set/backtrack.rs`.

use core::ops::Range;

use crate::set::{Snapshot, SparseSet};

impl Snapshot {
    pub(crate) fn window_field(&self) -> &Range<u32> {
        &self.window
    }
}

#[unsafe(no_mangle)]
pub fn set_start(set: &SparseSet) -> u32 {
    set.window.get().start
}

#[unsafe(no_mangle)]
pub fn set_end(set: &SparseSet) -> u32 {
    set.window.get().end
}
