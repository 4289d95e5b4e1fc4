//! Checkpoints, and the stack that tells an open one from a closed or foreign one.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::SetError;

/// Names a state that a set or a store can go back to.
///
/// It borrows nothing, so it can be kept anywhere. Its owner checks it at each use, and refuses
/// one that is closed or not its own. Dropping it does not close it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use = "a checkpoint stays open until it is restored"]
pub struct Checkpoint {
    owner: usize,
    /// Its place in the stack.
    depth: usize,
    /// Tells it from the checkpoints that had that place before and after.
    serial: u64,
}

/// The open checkpoints of one owner, oldest first, each with the state saved there.
///
/// The state stays here and not in the `Checkpoint`, so that no checkpoint can bring in a size
/// that the owner never had.
pub(crate) struct CheckpointStack<State> {
    owner: usize,
    next_serial: u64,
    frames: Vec<(u64, State)>,
}

impl<State> Default for CheckpointStack<State> {
    fn default() -> Self {
        // An address would not do: a new set can be given the memory of a dropped one.
        static NEXT_OWNER: AtomicUsize = AtomicUsize::new(0);
        Self {
            owner: NEXT_OWNER.fetch_add(1, Relaxed),
            next_serial: 0,
            frames: Vec::new(),
        }
    }
}

impl<State: Clone> CheckpointStack<State> {
    #[inline]
    pub(crate) fn open(&mut self, state: State) -> Checkpoint {
        let checkpoint = Checkpoint {
            owner: self.owner,
            depth: self.frames.len(),
            serial: self.next_serial,
        };
        self.next_serial += 1;
        self.frames.push((checkpoint.serial, state));
        checkpoint
    }

    pub(crate) fn latest(&self) -> Option<Checkpoint> {
        self.frames.last().map(|&(serial, _)| Checkpoint {
            owner: self.owner,
            depth: self.frames.len() - 1,
            serial,
        })
    }

    #[inline]
    pub(crate) fn latest_state(&self) -> Option<&State> {
        self.frames.last().map(|(_, state)| state)
    }

    pub(crate) fn require_none_open(&self) -> Result<(), SetError> {
        match self.frames.len() {
            0 => Ok(()),
            open => Err(SetError::CheckpointOpen { open }),
        }
    }

    #[inline]
    pub(crate) fn get(&self, checkpoint: Checkpoint) -> Result<&State, SetError> {
        if checkpoint.owner != self.owner {
            return Err(SetError::ForeignCheckpoint);
        }
        match self.frames.get(checkpoint.depth) {
            Some((serial, state)) if *serial == checkpoint.serial => Ok(state),
            _ => Err(SetError::ClosedCheckpoint),
        }
    }

    #[inline]
    pub(crate) fn close_latest(&mut self, checkpoint: Checkpoint) -> Result<State, SetError> {
        self.get(checkpoint)?;
        match self.frames.len() - 1 - checkpoint.depth {
            0 => self.close_through(checkpoint),
            later => Err(SetError::OutOfOrder { later }),
        }
    }

    #[inline]
    pub(crate) fn close_through(&mut self, checkpoint: Checkpoint) -> Result<State, SetError> {
        let state = self.get(checkpoint)?.clone();
        self.frames.truncate(checkpoint.depth);
        Ok(state)
    }
}
