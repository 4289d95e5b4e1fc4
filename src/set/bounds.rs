//! `min` and `max`, found on demand so that `remove` and `bind` do no work for them.

use core::ops::Range;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::SparseSet;

/// A range of offsets, with `start <= end`, outside which there is no member.
///
/// Narrowing cannot make that false, so it need not touch the window. `min` and `max` tighten it
/// through `&self`; it is atomic to keep the set `Sync`. Threads that race store the same number,
/// so no ordering is needed.
pub(super) struct Window {
    start: AtomicU32,
    end: AtomicU32,
}

impl Window {
    #[inline]
    pub(super) fn new(offsets: Range<u32>) -> Self {
        Self {
            start: offsets.start.into(),
            end: offsets.end.into(),
        }
    }

    #[inline]
    pub(super) fn get(&self) -> Range<u32> {
        self.start.load(Relaxed)..self.end.load(Relaxed)
    }

    /// Two stores that the compiler may not merge. A wide copy of what `save` has just written
    /// in pieces would stall the processor, for longer than all the rest of a restore takes.
    #[inline]
    pub(super) fn set(&mut self, offsets: Range<u32>) {
        self.start.store(offsets.start, Relaxed);
        self.end.store(offsets.end, Relaxed);
    }

    #[inline]
    pub(super) fn include(&mut self, offset: u32) {
        let Range { start, end } = self.get();
        self.set(start.min(offset)..end.max(offset + 1));
    }
}

impl SparseSet {
    /// The least member, unless the set is empty.
    ///
    /// Takes time in proportion to the distance that the minimum has moved since it was last
    /// asked for, and never more than O(len). So asking again is O(1), and draining the set from
    /// below is O(1) a value. A restore brings back what was known at the `save`.
    #[inline]
    pub fn min(&self) -> Option<i32> {
        let offset = self
            .first_member_among(self.window.get())
            .or_else(|| Some(self.offset(self.iter().min()?)))?;
        self.window.start.store(offset, Relaxed);
        Some(self.value_at(offset))
    }

    /// The greatest member, unless the set is empty. It costs what [`min`](Self::min) does.
    #[inline]
    pub fn max(&self) -> Option<i32> {
        let offset = self
            .first_member_among(self.window.get().rev())
            .or_else(|| Some(self.offset(self.iter().max()?)))?;
        self.window.end.store(offset + 1, Relaxed);
        Some(self.value_at(offset))
    }

    /// Gives up after `len` offsets, since reading all the members is then no dearer.
    #[inline]
    fn first_member_among(&self, offsets: impl Iterator<Item = u32>) -> Option<u32> {
        offsets
            .take(self.len)
            .find(|&offset| self.contains(self.value_at(offset)))
    }
}
