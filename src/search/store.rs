//! The store: building it, reading it, and backtracking.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Index;

use super::trail::Trail;
use super::unfixed::Unfixed;
use crate::set::{Checkpoint, CheckpointStack, SetError, Snapshot, SparseSet};

/// The domains of many variables, saved and restored together.
///
/// Variables are numbered from 0 in the order they are added, and `store[variable]` is a domain.
///
/// ```
/// use sparsecheck::{SparseSet, Store};
///
/// let mut store = Store::new();
/// let x = store.add(SparseSet::new(1..=3)?)?;
/// let y = store.add(SparseSet::from_values(&[10, 20])?)?;
///
/// let checkpoint = store.save();
/// store.bind(x, 2);
/// assert_eq!(store[x].value(), Some(2));
/// assert!(store.unfixed().eq([y]));
///
/// store.restore(checkpoint)?;
/// assert_eq!(format!("{store:?}"), "[{1, 2, 3}, {10, 20}]");
/// # Ok::<(), sparsecheck::SetError>(())
/// ```
///
/// Checkpoints follow the rules of [`SparseSet`]'s. Narrowing costs what it does on the set, and
/// neither it nor restoring allocates.
///
/// # Panics
///
/// A method given a variable that the store does not have panics, as a slice does.
#[derive(Default)]
pub struct Store {
    pub(super) domains: Vec<SparseSet>,
    /// The variables whose domain has two values or more.
    unfixed: Unfixed,
    /// Whether some domain is empty.
    failed: bool,
    /// Empty while no checkpoint is open.
    trail: Trail,
    checkpoints: CheckpointStack<Level>,
}

/// What the store keeps at a checkpoint.
#[derive(Clone, Copy)]
struct Level {
    trail_mark: usize,
    unfixed_mark: usize,
    failed: bool,
}

impl Store {
    /// A store with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable, and returns its number.
    ///
    /// # Errors
    ///
    /// [`SetError::CheckpointOpen`] if the store has a checkpoint open.
    pub fn add(&mut self, domain: SparseSet) -> Result<usize, SetError> {
        self.checkpoints.require_none_open()?;
        Ok(self.push(domain))
    }

    /// Every variable's domain.
    #[inline]
    pub fn domains(&self) -> &[SparseSet] {
        &self.domains
    }

    /// Whether some domain is empty. O(1).
    #[inline]
    pub fn is_failed(&self) -> bool {
        self.failed
    }

    /// The variables with two values or more, in ascending order. O(1) each.
    #[inline]
    pub fn unfixed(&self) -> impl Iterator<Item = usize> + Clone {
        self.unfixed.iter()
    }

    /// The first unfixed variable, as a choice for [`label`](Self::label). O(1).
    #[inline]
    pub fn first_unfixed(&self) -> Option<usize> {
        self.unfixed().next()
    }

    /// The first unfixed variable with the fewest values, as a choice for [`label`](Self::label).
    /// O(unfixed variables).
    #[inline]
    pub fn smallest_unfixed(&self) -> Option<usize> {
        self.unfixed().min_by_key(|&variable| self[variable].len())
    }

    /// Opens a checkpoint, in amortised O(1) whatever the number of variables.
    #[inline]
    pub fn save(&mut self) -> Checkpoint {
        self.checkpoints.open(Level {
            trail_mark: self.trail.mark(),
            unfixed_mark: self.unfixed.mark(),
            failed: self.failed,
        })
    }

    /// Closes `checkpoint`, the latest one open, and brings back the domains as they were there.
    /// O(domains that changed).
    ///
    /// # Errors
    ///
    /// As for [`SparseSet::restore`].
    #[inline]
    pub fn restore(&mut self, checkpoint: Checkpoint) -> Result<(), SetError> {
        let level = self.checkpoints.close_latest(checkpoint)?;
        self.revert(level);
        Ok(())
    }

    /// Like [`restore`](Self::restore), but also closes every checkpoint opened after `checkpoint`.
    ///
    /// # Errors
    ///
    /// As for [`SparseSet::unwind`].
    pub fn unwind(&mut self, checkpoint: Checkpoint) -> Result<(), SetError> {
        let level = self.checkpoints.close_through(checkpoint)?;
        self.revert(level);
        Ok(())
    }

    /// Closes `checkpoint`, the latest one open, and keeps the domains as they are. Its trail
    /// passes to the checkpoint before it, whose restore then pays for both.
    ///
    /// # Errors
    ///
    /// As for [`SparseSet::commit`].
    pub fn commit(&mut self, checkpoint: Checkpoint) -> Result<(), SetError> {
        self.checkpoints.close_latest(checkpoint)?;
        if self.checkpoints.latest_state().is_none() {
            self.trail.undo(0, |_, _| {});
        }
        Ok(())
    }

    /// The latest checkpoint still open, even if what `save` returned has been dropped.
    #[inline]
    pub fn latest_checkpoint(&self) -> Option<Checkpoint> {
        self.checkpoints.latest()
    }

    /// The variables that have lost a value since `checkpoint`, once each.
    ///
    /// # Errors
    ///
    /// As for [`SparseSet::removed_since`].
    pub fn changed_since(
        &self,
        checkpoint: Checkpoint,
    ) -> Result<impl Iterator<Item = usize> + Clone, SetError> {
        let mark = self.checkpoints.get(checkpoint)?.trail_mark;
        Ok(self.trail.changed_since(mark))
    }

    /// The values that `variable` has lost since `checkpoint`. It takes O(1), and one more step
    /// for each later checkpoint under which the variable changed.
    ///
    /// # Errors
    ///
    /// As for [`SparseSet::removed_since`].
    pub fn removed_since(
        &self,
        variable: usize,
        checkpoint: Checkpoint,
    ) -> Result<&[i32], SetError> {
        let mark = self.checkpoints.get(checkpoint)?.trail_mark;
        let before = self.trail.state_at(mark, variable);
        Ok(before.map_or(&[], |before| self[variable].removed_after(before)))
    }

    /// Accounts for whatever has been taken from `variable` since it was `before`.
    #[inline]
    pub(super) fn note_narrowing(&mut self, variable: usize, before: Snapshot) {
        let len = self[variable].len();
        if len != before.len() {
            self.note_change(variable, len, before);
        }
    }

    /// Likewise, if it is known to have gone down to `len` values.
    #[inline]
    pub(super) fn note_change(&mut self, variable: usize, len: usize, before: Snapshot) {
        if len < 2 {
            if before.len() >= 2 {
                self.unfixed.remove(variable);
            }
            self.failed |= len == 0;
        }
        if let Some(level) = self.checkpoints.latest_state() {
            self.trail.record(level.trail_mark, variable, before);
        }
    }

    fn push(&mut self, domain: SparseSet) -> usize {
        let variable = self.domains.len();
        self.trail.push_variable();
        self.unfixed.push();
        if domain.len() < 2 {
            self.unfixed.remove(variable);
        }
        self.failed |= domain.is_empty();
        self.domains.push(domain);
        variable
    }

    #[inline]
    fn revert(&mut self, level: Level) {
        self.trail.undo(level.trail_mark, |variable, before| {
            self.domains[variable].revert(before);
        });
        self.unfixed.undo(level.unfixed_mark);
        self.failed = level.failed;
    }
}

impl Index<usize> for Store {
    type Output = SparseSet;

    #[inline]
    fn index(&self, variable: usize) -> &SparseSet {
        &self.domains[variable]
    }
}

impl FromIterator<SparseSet> for Store {
    fn from_iter<I: IntoIterator<Item = SparseSet>>(domains: I) -> Self {
        let mut store = Self::new();
        for domain in domains {
            store.push(domain);
        }
        store
    }
}

/// The clone has the same domains, and no checkpoint open.
impl Clone for Store {
    fn clone(&self) -> Self {
        self.domains.iter().cloned().collect()
    }
}

/// Stores are equal when their domains are.
impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        self.domains == other.domains
    }
}

impl Eq for Store {}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.domains.fmt(f)
    }
}
