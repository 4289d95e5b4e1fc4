//! What the catalogue's sets of every shape have in common.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::ptr;

use super::Exposure;
use crate::event::Step;
use crate::subject::{Answer, View};

/// What a `CatalogSet` asks of a set of any shape.
pub trait Body {
    /// `None` if it lacks the event.
    fn take(&mut self, step: &Step) -> Option<Answer>;
    fn show(&self, view: &mut View<'_>, exposure: Exposure);
    fn values(&self) -> &[i32];
    fn contains(&self, value: i32) -> bool;
    fn size(&self) -> usize {
        self.values().len()
    }
    fn arrays(&self) -> (&[i32], &[u32]) {
        (&[], &[])
    }
    /// The names of its own invariants that do not hold, if it has any.
    fn broken(&self) -> Option<Vec<String>> {
        None
    }
    fn bounds(&self) -> Option<(i32, i32)> {
        let values = || self.values().iter().copied();
        values().min().zip(values().max())
    }
    fn removed(&self) -> Option<Vec<i32>> {
        None
    }
    fn payload(&self, key: i32) -> Option<i32> {
        self.contains(key).then_some(0)
    }
    fn entries(&self) -> Vec<(i32, i32)> {
        self.values().iter().map(|&value| (value, 0)).collect()
    }
    /// A map's iterator and its lookup, as far as `exposure` has them.
    fn show_entries(&self, view: &mut View<'_>, exposure: Exposure) {
        if exposure != Exposure::Members {
            view.entries(self.entries());
        }
        if exposure != Exposure::Live {
            view.lookup(|key| self.payload(key as i32));
        }
    }
}

/// A set's parts. Two sets are in the same state only if they have the very same table.
pub(super) struct Table<T: 'static>(pub(super) &'static T);

impl<T> Clone for Table<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Table<T> {}

impl<T> Deref for Table<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}

impl<T> PartialEq for Table<T> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Table<T> {}

impl<T> Hash for Table<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
