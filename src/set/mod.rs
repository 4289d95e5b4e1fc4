//! The sparse set: two arrays that are each other's inverse, and a size.

mod backtrack;
mod bounds;
mod checkpoint;
mod error;
mod narrow;
mod scope;
mod traits;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter::Copied;
use core::ops::{Bound, RangeBounds, RangeInclusive};
use core::slice;

pub(crate) use backtrack::Snapshot;
use bounds::Window;
pub use checkpoint::Checkpoint;
pub(crate) use checkpoint::CheckpointStack;
pub use error::SetError;
pub use scope::Scope;

/// A set of `i32` from a fixed universe that shrinks and backtracks in constant time: the domain
/// of a constraint solver's variable.
///
/// ```
/// use sparsecheck::SparseSet;
///
/// let mut set = SparseSet::new(-2..=2)?;
/// let checkpoint = set.save();
/// set.remove(0);
/// set.remove_above(1);
/// assert_eq!(format!("{set:?}"), "{-2, -1, 1}");
/// assert_eq!(set.removed_since(checkpoint)?, [2, 0]);
///
/// set.restore(checkpoint)?;
/// assert_eq!((set.len(), set.max()), (5, Some(2)));
/// # Ok::<(), sparsecheck::SetError>(())
/// ```
///
/// # Guarantees
///
/// - Every method takes every `i32`. A value outside the universe is simply not a member.
/// - Every narrowing method returns whether the set changed.
/// - A call that would spoil backtracking returns a [`SetError`] and changes nothing.
/// - Under `remove`, `bind`, `save` and `restore`, the arrays are those of `SparseSets_ref2` in
///   Maximiliano Cristiá and Catherine Dubois, "Comparing EventB, {log} and Why3 Models of Sparse
///   Sets".
///
/// # Costs
///
/// Each value of the universe takes 8 bytes, member or not. Narrowing and restoring never
/// allocate. A method takes constant time unless it says otherwise.
pub struct SparseSet {
    /// A permutation of the universe, whose first `len` entries are the members. Narrowing moves
    /// no entry behind them, so putting `len` back restores the set.
    dom: Box<[i32]>,
    /// The inverse of `dom`: `dom[map[offset(value)]] == value`.
    map: Box<[u32]>,
    /// At most `dom.len()`.
    len: usize,
    /// The least value of the universe.
    base: i32,
    /// Holds the offset of every member.
    window: Window,
    checkpoints: CheckpointStack<Snapshot>,
}

impl SparseSet {
    /// The most values that a universe may have: 2²⁸, which take 2 GiB.
    ///
    /// The allocator cannot be left to refuse more: a system that overcommits grants the memory,
    /// then kills the process that fills it.
    pub const MAX_UNIVERSE: usize = 1 << 28;

    /// The set of all values in `range`, which is also its universe. O(universe).
    ///
    /// An empty range gives an empty set.
    ///
    /// # Errors
    ///
    /// [`SetError::UniverseTooLarge`] or [`SetError::OutOfMemory`].
    pub fn new(range: impl RangeBounds<i32>) -> Result<Self, SetError> {
        let Some((least, greatest)) = ends(&range) else {
            return Ok(Self::default());
        };
        let values = u64::from(greatest.abs_diff(least)) + 1;
        if values > Self::MAX_UNIVERSE as u64 {
            return Err(SetError::UniverseTooLarge { values });
        }
        let len = values as usize;
        let (mut dom, mut map) = (Vec::new(), Vec::new());
        dom.try_reserve_exact(len)
            .and_then(|()| map.try_reserve_exact(len))
            .map_err(|_| SetError::OutOfMemory { values })?;
        dom.extend(least..=greatest);
        map.extend(0..len as u32);
        Ok(Self {
            dom: dom.into(),
            map: map.into(),
            len,
            base: least,
            window: Window::new(0..len as u32),
            checkpoints: CheckpointStack::default(),
        })
    }

    /// The set of `values`, in the universe from their least to their greatest. O(universe + values).
    ///
    /// They may come in any order and repeat. No values give an empty set.
    ///
    /// # Errors
    ///
    /// [`SetError::UniverseTooLarge`] or [`SetError::OutOfMemory`].
    pub fn from_values(values: &[i32]) -> Result<Self, SetError> {
        let Some((least, greatest)) = values.iter().min().zip(values.iter().max()) else {
            return Ok(Self::default());
        };
        let mut set = Self::new(least..=greatest)?;
        set.intersect(values.iter().copied());
        Ok(set)
    }

    /// The number of members: the paper's `sizeD`.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether `value` is a member.
    #[inline]
    pub fn contains(&self, value: i32) -> bool {
        self.member_index(value).is_some()
    }

    /// The only member, if there is exactly one.
    #[inline]
    pub fn value(&self) -> Option<i32> {
        (self.len == 1).then(|| self.dom[0])
    }

    /// The members, in no particular order. Restoring brings back the members, not their order.
    #[inline]
    pub fn as_slice(&self) -> &[i32] {
        &self.dom[..self.len]
    }

    /// Iterates over [`as_slice`](Self::as_slice).
    #[inline]
    pub fn iter(&self) -> Copied<slice::Iter<'_, i32>> {
        self.as_slice().iter().copied()
    }

    /// The values that the set can hold.
    pub fn universe(&self) -> RangeInclusive<i32> {
        self.base..=self.value_at((self.dom.len() as u32).wrapping_sub(1))
    }

    /// The whole universe, members first: the paper's `domD`.
    #[inline]
    pub fn dom(&self) -> &[i32] {
        &self.dom
    }

    /// The index in [`dom`](Self::dom) of each value of the universe, from the least up: the
    /// paper's `mapD`.
    #[inline]
    pub fn map(&self) -> &[u32] {
        &self.map
    }

    /// Adds `value`, and returns whether it was absent.
    ///
    /// # Errors
    ///
    /// [`SetError::CheckpointOpen`], since reordering the removed values would spoil the restore,
    /// or [`SetError::OutsideUniverse`].
    #[inline]
    pub fn insert(&mut self, value: i32) -> Result<bool, SetError> {
        self.checkpoints.require_none_open()?;
        let offset = self.offset(value);
        let Some(&index) = self.map.get(offset as usize) else {
            return Err(SetError::OutsideUniverse { value });
        };
        let absent = index as usize >= self.len;
        if absent {
            self.swap(value, index as usize, self.len);
            self.len += 1;
            self.window.include(offset);
        }
        Ok(absent)
    }

    /// The distance of `value` from `base`. It wraps, so a value on either side of the universe
    /// lands past the end of `map`, and one bounds check rejects both.
    #[inline]
    fn offset(&self, value: i32) -> u32 {
        value.wrapping_sub(self.base) as u32
    }

    #[inline]
    fn value_at(&self, offset: u32) -> i32 {
        self.base.wrapping_add_unsigned(offset)
    }

    #[inline]
    pub(crate) fn member_index(&self, value: i32) -> Option<usize> {
        let index = *self.map.get(self.offset(value) as usize)? as usize;
        (index < self.len).then_some(index)
    }

    /// Exchanges `value`, which is at index `from` of `dom`, with the entry at index `to`.
    #[inline]
    fn swap(&mut self, value: i32, from: usize, to: usize) {
        let other = self.dom[to];
        let (offset, other_offset) = (self.offset(value), self.offset(other));
        let (dom, map) = (&mut *self.dom, &mut *self.map);
        dom[to] = value;
        dom[from] = other;
        map[other_offset as usize] = from as u32;
        map[offset as usize] = to as u32;
    }
}

/// The least and greatest values of `range`, unless it is empty.
fn ends(range: &impl RangeBounds<i32>) -> Option<(i32, i32)> {
    let least = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start.checked_add(1)?,
        Bound::Unbounded => i32::MIN,
    };
    let greatest = match range.end_bound() {
        Bound::Included(&end) => end,
        Bound::Excluded(&end) => end.checked_sub(1)?,
        Bound::Unbounded => i32::MAX,
    };
    (least <= greatest).then_some((least, greatest))
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/set.md")]
struct Manual;
