//! A checkpoint that the borrow checker keeps in order.

use core::ops::Deref;
use core::{fmt, mem};

use super::{Snapshot, SparseSet};

/// A set that is narrowed for a while, and gets its members back when this is dropped.
///
/// It borrows the set and lends no `&mut SparseSet`, so nothing can be inserted or restored behind
/// its back. That leaves nothing to check or to allocate. It derefs to the set, for reading.
///
/// ```
/// use sparsecheck::SparseSet;
///
/// let mut set = SparseSet::new(1..=3)?;
/// {
///     let mut outer = set.scope();
///     outer.remove(2);
///     outer.scope().bind(3);
///     assert_eq!((outer.len(), outer.removed()), (2, &[2][..]));
/// }
/// assert_eq!(set.len(), 3);
/// # Ok::<(), sparsecheck::SetError>(())
/// ```
///
/// Scopes close in order, or the program does not compile:
///
/// ```compile_fail,E0505
/// let mut set = sparsecheck::SparseSet::new(1..=3).unwrap();
/// let mut outer = set.scope();
/// let inner = outer.scope();
/// drop(outer);
/// ```
#[must_use = "a scope ends as soon as it is dropped"]
pub struct Scope<'a> {
    set: &'a mut SparseSet,
    saved: Snapshot,
}

impl SparseSet {
    /// Opens a [`Scope`]: the fastest way to save and restore.
    #[inline]
    pub fn scope(&mut self) -> Scope<'_> {
        Scope {
            saved: self.snapshot(),
            set: self,
        }
    }
}

impl Scope<'_> {
    /// Opens a scope inside this one.
    #[inline]
    pub fn scope(&mut self) -> Scope<'_> {
        self.set.scope()
    }

    /// Ends the scope, and keeps the set as it is.
    #[inline]
    pub fn commit(self) {
        mem::forget(self);
    }

    /// The values removed in this scope, later removals first.
    #[inline]
    pub fn removed(&self) -> &[i32] {
        self.set.removed_after(&self.saved)
    }

    /// [`SparseSet::remove`].
    #[inline]
    pub fn remove(&mut self, value: i32) -> bool {
        self.set.remove(value)
    }

    /// [`SparseSet::bind`].
    #[inline]
    pub fn bind(&mut self, value: i32) -> bool {
        self.set.bind(value)
    }

    /// [`SparseSet::clear`].
    #[inline]
    pub fn clear(&mut self) -> bool {
        self.set.clear()
    }

    /// [`SparseSet::remove_below`].
    #[inline]
    pub fn remove_below(&mut self, bound: i32) -> bool {
        self.set.remove_below(bound)
    }

    /// [`SparseSet::remove_above`].
    #[inline]
    pub fn remove_above(&mut self, bound: i32) -> bool {
        self.set.remove_above(bound)
    }

    /// [`SparseSet::intersect`].
    pub fn intersect(&mut self, values: impl IntoIterator<Item = i32>) -> bool {
        self.set.intersect(values)
    }

    /// [`SparseSet::retain`].
    pub fn retain(&mut self, keep: impl FnMut(i32) -> bool) -> bool {
        self.set.retain(keep)
    }
}

impl Drop for Scope<'_> {
    #[inline]
    fn drop(&mut self) {
        self.set.revert(self.saved.clone());
    }
}

impl Deref for Scope<'_> {
    type Target = SparseSet;

    #[inline]
    fn deref(&self) -> &SparseSet {
        self.set
    }
}

impl fmt::Debug for Scope<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.fmt(formatter)
    }
}
