//! Saving and restoring a set.

use core::ops::Range;

use super::{Checkpoint, SetError, SparseSet};

/// All that it takes to undo narrowing. It is good until an insertion, or until the set goes back
/// to an earlier snapshot; whoever holds one sees to that.
#[derive(Clone)]
pub(crate) struct Snapshot {
    len: usize,
    window: Range<u32>,
}

impl Snapshot {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }
}

impl SparseSet {
    /// Opens a checkpoint. Checkpoints nest.
    ///
    /// It allocates only when they nest deeper than they have before.
    #[inline]
    pub fn save(&mut self) -> Checkpoint {
        self.checkpoints.open(self.snapshot())
    }

    /// Closes `checkpoint`, the latest one open, and brings back the members that the set had there.
    ///
    /// # Errors
    ///
    /// [`SetError::OutOfOrder`], [`SetError::ClosedCheckpoint`] or [`SetError::ForeignCheckpoint`].
    #[inline]
    pub fn restore(&mut self, checkpoint: Checkpoint) -> Result<(), SetError> {
        let snapshot = self.checkpoints.close_latest(checkpoint)?;
        self.revert(snapshot);
        Ok(())
    }

    /// Like [`restore`](Self::restore), but also closes every checkpoint opened after
    /// `checkpoint`: for a backjump, or after an early return that dropped some.
    ///
    /// # Errors
    ///
    /// [`SetError::ClosedCheckpoint`] or [`SetError::ForeignCheckpoint`].
    pub fn unwind(&mut self, checkpoint: Checkpoint) -> Result<(), SetError> {
        let snapshot = self.checkpoints.close_through(checkpoint)?;
        self.revert(snapshot);
        Ok(())
    }

    /// Closes `checkpoint`, the latest one open, and keeps the set as it is.
    ///
    /// # Errors
    ///
    /// As for [`restore`](Self::restore).
    pub fn commit(&mut self, checkpoint: Checkpoint) -> Result<(), SetError> {
        self.checkpoints.close_latest(checkpoint).map(drop)
    }

    /// The latest checkpoint still open, even if what `save` returned has been dropped.
    pub fn latest_checkpoint(&self) -> Option<Checkpoint> {
        self.checkpoints.latest()
    }

    /// The values removed since `checkpoint`, which may be any open one.
    ///
    /// Later removals come first, so a propagator that has seen `k` of them skips the last `k`.
    ///
    /// # Errors
    ///
    /// [`SetError::ClosedCheckpoint`] or [`SetError::ForeignCheckpoint`].
    #[inline]
    pub fn removed_since(&self, checkpoint: Checkpoint) -> Result<&[i32], SetError> {
        Ok(self.removed_after(self.checkpoints.get(checkpoint)?))
    }

    #[inline]
    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot {
            len: self.len,
            window: self.window.get(),
        }
    }

    #[inline]
    pub(crate) fn revert(&mut self, snapshot: Snapshot) {
        self.len = snapshot.len;
        self.window.set(snapshot.window);
    }

    #[inline]
    pub(crate) fn removed_after(&self, snapshot: &Snapshot) -> &[i32] {
        &self.dom[self.len..snapshot.len]
    }
}
