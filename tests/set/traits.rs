//! The standard traits.

use std::hash::{BuildHasher, RandomState};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::thread;

use sparsecheck::SparseSet;

use crate::{set_of, sorted};

#[test]
fn equality_hash_and_debug_see_only_the_members() {
    let listed = set_of(&[3, -1, 2]);
    let mut narrowed = SparseSet::new(-5..5).unwrap();
    let _open = narrowed.save();
    narrowed.intersect([2, 3, -1]);
    let hasher = RandomState::new();
    assert_eq!(listed, narrowed);
    assert_eq!(hasher.hash_one(&listed), hasher.hash_one(&narrowed));
    assert_eq!(format!("{listed:?} {narrowed:?}"), "{-1, 2, 3} {-1, 2, 3}");
    for other in [set_of(&[3, -1, 1]), set_of(&[3, -1, 2, 0]), set_of(&[])] {
        assert_ne!(listed, other);
        assert_ne!(other, listed);
        assert_ne!(hasher.hash_one(&listed), hasher.hash_one(&other));
    }
}

#[test]
fn conversions_keep_the_members() {
    assert_eq!(sorted(SparseSet::try_from(1..3).unwrap()), [1, 2]);
    assert_eq!(sorted(SparseSet::try_from(1..=3).unwrap()), [1, 2, 3]);
    assert_eq!(sorted(SparseSet::try_from(&[5, 2][..]).unwrap()), [2, 5]);
    assert_eq!(sorted(SparseSet::from_iter([5, 2, 5])), [2, 5]);
    assert_eq!(set_of(&[5, 2]).as_ref(), [5, 2]);
}

#[test]
#[should_panic(expected = "too large")]
fn collecting_too_wide_a_spread_panics_with_the_cause() {
    SparseSet::from_iter([i32::MIN, i32::MAX]);
}

#[test]
fn threads_can_share_a_set_and_ask_for_its_bounds() {
    fn shareable<T: Send + Sync + UnwindSafe + RefUnwindSafe>(value: T) -> T {
        value
    }
    let mut set = shareable(SparseSet::new(0..1000).unwrap());
    set.retain(|value| (100..900).contains(&value));
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!((set.min(), set.max()), (Some(100), Some(899))));
        }
    });
}
