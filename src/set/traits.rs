//! The standard traits. Comparing, hashing and printing see the members alone.

use alloc::boxed::Box;
use alloc::vec::{self, Vec};
use core::hash::{Hash, Hasher};
use core::iter::Copied;
use core::ops::{Range, RangeInclusive};
use core::{fmt, slice};

use super::{CheckpointStack, SetError, SparseSet, Window};

impl SparseSet {
    fn sorted(&self) -> Vec<i32> {
        let mut members = self.as_slice().to_vec();
        members.sort_unstable();
        members
    }
}

/// The empty set, with an empty universe.
impl Default for SparseSet {
    fn default() -> Self {
        Self {
            dom: Box::default(),
            map: Box::default(),
            len: 0,
            base: 0,
            window: Window::new(0..0),
            checkpoints: CheckpointStack::default(),
        }
    }
}

/// The clone has the same members and universe, and no checkpoint open.
impl Clone for SparseSet {
    fn clone(&self) -> Self {
        Self {
            dom: self.dom.clone(),
            map: self.map.clone(),
            len: self.len,
            base: self.base,
            window: Window::new(self.window.get()),
            checkpoints: CheckpointStack::default(),
        }
    }
}

/// Prints the members in ascending order: `{1, 2, 5}`.
impl fmt::Debug for SparseSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.sorted()).finish()
    }
}

/// Sets are equal when they have the same members, whatever their universes. O(len).
impl PartialEq for SparseSet {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.iter().all(|value| other.contains(value))
    }
}

impl Eq for SparseSet {}

/// Hashes a sorted copy of the members.
impl Hash for SparseSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.sorted().hash(state);
    }
}

impl AsRef<[i32]> for SparseSet {
    fn as_ref(&self) -> &[i32] {
        self.as_slice()
    }
}

impl<'a> IntoIterator for &'a SparseSet {
    type Item = i32;
    type IntoIter = Copied<slice::Iter<'a, i32>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for SparseSet {
    type Item = i32;
    type IntoIter = vec::IntoIter<i32>;

    fn into_iter(self) -> Self::IntoIter {
        let mut members = self.dom.into_vec();
        members.truncate(self.len);
        members.into_iter()
    }
}

/// # Panics
///
/// Where [`SparseSet::from_values`] returns an error.
impl FromIterator<i32> for SparseSet {
    fn from_iter<I: IntoIterator<Item = i32>>(values: I) -> Self {
        Self::from_values(&Vec::from_iter(values)).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl TryFrom<&[i32]> for SparseSet {
    type Error = SetError;

    fn try_from(values: &[i32]) -> Result<Self, SetError> {
        Self::from_values(values)
    }
}

impl TryFrom<Range<i32>> for SparseSet {
    type Error = SetError;

    fn try_from(range: Range<i32>) -> Result<Self, SetError> {
        Self::new(range)
    }
}

impl TryFrom<RangeInclusive<i32>> for SparseSet {
    type Error = SetError;

    fn try_from(range: RangeInclusive<i32>) -> Result<Self, SetError> {
        Self::new(range)
    }
}
