//! What a set or a store can refuse.

use core::fmt;

use super::SparseSet;

/// Why a set or a store refused a call. A refused call changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetError {
    /// The universe would have more than [`SparseSet::MAX_UNIVERSE`] values.
    UniverseTooLarge {
        /// How many it would have.
        values: u64,
    },
    /// The allocator refused the memory for the universe.
    OutOfMemory {
        /// How many values the universe would have.
        values: u64,
    },
    /// The value to insert lies outside the universe.
    OutsideUniverse {
        /// That value.
        value: i32,
    },
    /// Nothing can be added while a checkpoint is open.
    CheckpointOpen {
        /// How many are open.
        open: usize,
    },
    /// The checkpoint is open, but is not the latest.
    OutOfOrder {
        /// How many later ones are open.
        later: usize,
    },
    /// The checkpoint has been restored, committed or unwound already.
    ClosedCheckpoint,
    /// The checkpoint is of another set or store. A clone is another one.
    ForeignCheckpoint,
}

impl fmt::Display for SetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UniverseTooLarge { values } => write!(
                f,
                "a universe of {values} values is too large: the limit is {}",
                SparseSet::MAX_UNIVERSE
            ),
            Self::OutOfMemory { values } => {
                write!(f, "out of memory for a universe of {values} values")
            }
            Self::OutsideUniverse { value } => {
                write!(f, "cannot insert {value}: it is outside the set's universe")
            }
            Self::CheckpointOpen { open } => write!(
                f,
                "cannot add anything under a checkpoint ({open} open): restoring would go wrong"
            ),
            Self::OutOfOrder { later } => write!(
                f,
                "the checkpoint is not the latest ({later} later still open): \
                 close the latest first, or call `unwind`"
            ),
            Self::ClosedCheckpoint => f.write_str("the checkpoint is already closed"),
            Self::ForeignCheckpoint => {
                f.write_str("the checkpoint belongs to another set or store")
            }
        }
    }
}

impl core::error::Error for SetError {}
