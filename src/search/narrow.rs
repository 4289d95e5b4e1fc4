//! Narrowing a domain of the store. Callers never get `&mut SparseSet`, with which they could
//! insert or restore behind the trail's back.

use super::Store;
use crate::set::{Snapshot, SparseSet};

/// Reports to the store when dropped, so that what `retain` removes is trailed even if its closure
/// panics.
struct Narrowing<'a> {
    store: &'a mut Store,
    variable: usize,
    before: Snapshot,
}

impl Drop for Narrowing<'_> {
    #[inline]
    fn drop(&mut self) {
        self.store
            .note_narrowing(self.variable, self.before.clone());
    }
}

impl Store {
    /// [`SparseSet::remove`] on the domain of `variable`.
    #[inline]
    pub fn remove(&mut self, variable: usize, value: i32) -> bool {
        // Propagators mostly remove what is already gone; that needs no snapshot.
        let domain = &mut self.domains[variable];
        let Some(index) = domain.member_index(value) else {
            return false;
        };
        let before = domain.snapshot();
        domain.remove_member(value, index);
        self.note_change(variable, before.len() - 1, before);
        true
    }

    /// [`SparseSet::bind`] on the domain of `variable`.
    #[inline]
    pub fn bind(&mut self, variable: usize, value: i32) -> bool {
        self.narrow(variable, |domain| domain.bind(value))
    }

    /// [`SparseSet::clear`] on the domain of `variable`.
    pub fn clear(&mut self, variable: usize) -> bool {
        self.narrow(variable, SparseSet::clear)
    }

    /// [`SparseSet::remove_below`] on the domain of `variable`.
    pub fn remove_below(&mut self, variable: usize, bound: i32) -> bool {
        self.narrow(variable, |domain| domain.remove_below(bound))
    }

    /// [`SparseSet::remove_above`] on the domain of `variable`.
    pub fn remove_above(&mut self, variable: usize, bound: i32) -> bool {
        self.narrow(variable, |domain| domain.remove_above(bound))
    }

    /// [`SparseSet::intersect`] on the domain of `variable`.
    pub fn intersect(&mut self, variable: usize, values: impl IntoIterator<Item = i32>) -> bool {
        self.narrow(variable, |domain| domain.intersect(values))
    }

    /// [`SparseSet::retain`] on the domain of `variable`.
    pub fn retain(&mut self, variable: usize, keep: impl FnMut(i32) -> bool) -> bool {
        let narrowing = Narrowing {
            before: self[variable].snapshot(),
            store: self,
            variable,
        };
        narrowing.store.domains[variable].retain(keep)
    }

    /// `operation` must remove nothing if it panics.
    #[inline]
    fn narrow(&mut self, variable: usize, operation: impl FnOnce(&mut SparseSet) -> bool) -> bool {
        let before = self[variable].snapshot();
        let changed = operation(&mut self.domains[variable]);
        self.note_narrowing(variable, before);
        changed
    }
}
