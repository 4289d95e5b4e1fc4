//! The log of what the domains were before they changed.

use alloc::vec::Vec;
use core::iter;

use crate::set::Snapshot;

struct SavedState {
    variable: usize,
    before: Snapshot,
    /// What `latest[variable]` was before this entry.
    previous: usize,
}

/// A mark is a length that the trail had. A variable gets one entry after the latest mark, however
/// often it is narrowed.
#[derive(Default)]
pub(super) struct Trail {
    entries: Vec<SavedState>,
    /// For each variable, the trail's length just after its latest entry, or 0 if it has none. So
    /// it has an entry since a mark exactly when this exceeds the mark.
    latest: Vec<usize>,
}

impl Trail {
    pub(super) fn push_variable(&mut self) {
        self.latest.push(0);
    }

    /// Also makes room for an entry for each variable, so that `record` never allocates.
    #[inline]
    pub(super) fn mark(&mut self) -> usize {
        self.entries.reserve(self.latest.len());
        self.entries.len()
    }

    #[inline]
    pub(super) fn record(&mut self, mark: usize, variable: usize, before: Snapshot) {
        let previous = self.latest[variable];
        if previous <= mark {
            self.entries.push(SavedState {
                variable,
                before,
                previous,
            });
            self.latest[variable] = self.entries.len();
        }
    }

    /// Takes off the entries since `mark` and hands them to `each`, latest first.
    #[inline]
    pub(super) fn undo(&mut self, mark: usize, mut each: impl FnMut(usize, Snapshot)) {
        for entry in self.entries.drain(mark..).rev() {
            self.latest[entry.variable] = entry.previous;
            each(entry.variable, entry.before);
        }
    }

    /// The variables with an entry since `mark`, once each.
    pub(super) fn changed_since(&self, mark: usize) -> impl Iterator<Item = usize> + Clone {
        self.entries[mark..]
            .iter()
            .filter(move |entry| entry.previous <= mark)
            .map(|entry| entry.variable)
    }

    /// What `variable` was at `mark`, if it has changed since.
    pub(super) fn state_at(&self, mark: usize, variable: usize) -> Option<&Snapshot> {
        let entry_ending_at = |end: usize| self.entries[mark..end.max(mark)].last();
        iter::successors(entry_ending_at(self.latest[variable]), |entry| {
            entry_ending_at(entry.previous)
        })
        .last()
        .map(|entry| &entry.before)
    }
}
