//! Building and narrowing a set: the layout, and the edges of each argument.

use std::ops::Bound::{Excluded, Unbounded};
use std::panic::{AssertUnwindSafe, catch_unwind};

use sparsecheck::{SetError, SparseSet};

use crate::{set_of, sorted};

#[test]
fn the_arrays_are_the_papers() {
    let mut set = SparseSet::new(-1..3).unwrap();
    assert_eq!(set.dom(), [-1, 0, 1, 2]);
    assert_eq!(set.map(), [0, 1, 2, 3]);
    set.remove(-1);
    assert_eq!(set.dom(), [2, 0, 1, -1]);
    assert_eq!(set.map(), [3, 1, 2, 0]);
    set.bind(1);
    assert_eq!(set.dom(), [1, 0, 2, -1]);
    assert_eq!(set.map(), [3, 1, 0, 2]);
    assert_eq!(set.as_slice(), [1]);
}

#[test]
fn every_form_of_range_is_a_universe() {
    let universe = |set: Result<SparseSet, _>| set.unwrap().universe();
    assert_eq!(universe(SparseSet::new(-3..2)), -3..=1);
    assert_eq!(universe(SparseSet::new(7..=7)), 7..=7);
    assert_eq!(universe(SparseSet::new((Excluded(1), Excluded(4)))), 2..=3);
    assert_eq!(universe(SparseSet::new(i32::MAX..)), i32::MAX..=i32::MAX);
    assert_eq!(universe(SparseSet::new(..=i32::MIN)), i32::MIN..=i32::MIN);
}

#[test]
fn no_values_make_an_empty_set_that_takes_every_call() {
    for set in [
        SparseSet::new(5..5),
        SparseSet::new((Excluded(5), Excluded(1))),
        SparseSet::new(..i32::MIN),
        SparseSet::new((Excluded(i32::MAX), Unbounded)),
        SparseSet::from_values(&[]),
    ] {
        let mut set = set.unwrap();
        assert!(set.is_empty() && set.universe().is_empty());
        assert_eq!((set.min(), set.max(), set.value()), (None, None, None));
        for value in [i32::MIN, 0, i32::MAX] {
            assert!(!set.contains(value) && !set.remove(value) && !set.bind(value));
            assert!(!set.remove_below(value) && !set.remove_above(value));
            assert_eq!(set.insert(value), Err(SetError::OutsideUniverse { value }));
        }
    }
}

#[test]
fn a_list_may_repeat_and_come_in_any_order() {
    let set = set_of(&[4, -2, 4, 0, -2]);
    assert_eq!((sorted(&set), set.universe()), (vec![-2, 0, 4], -2..=4));
}

#[test]
fn too_large_a_universe_is_an_error() {
    let too_large = |values| Err(SetError::UniverseTooLarge { values });
    assert_eq!(SparseSet::new(..), too_large(1 << 32));
    assert_eq!(SparseSet::new(0..=1 << 28), too_large((1 << 28) + 1));
    assert_eq!(SparseSet::from_values(&[i32::MAX, 0]), too_large(1 << 31));
}

#[test]
fn retain_sees_each_member_once() {
    let mut set = SparseSet::new(0..7).unwrap();
    let mut seen = Vec::new();
    set.retain(|value| {
        seen.push(value);
        value % 3 == 0
    });
    assert_eq!(sorted(seen), [0, 1, 2, 3, 4, 5, 6]);
    assert_eq!(sorted(&set), [0, 3, 6]);
}

#[test]
fn a_panic_in_retain_removes_only_what_was_rejected() {
    let mut set = SparseSet::new(0..6).unwrap();
    let checkpoint = set.save();
    let mut rejected = Vec::new();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        set.retain(|value| {
            assert!(rejected.len() < 2);
            rejected.push(value);
            false
        })
    }));
    assert!(outcome.is_err());
    assert_eq!(set.len(), 4);
    assert!((0..6).all(|value| set.contains(value) != rejected.contains(&value)));
    set.restore(checkpoint).unwrap();
    assert_eq!(sorted(&set), [0, 1, 2, 3, 4, 5]);
}

#[test]
fn a_panic_in_intersect_loses_nothing() {
    let mut set = SparseSet::new(0..4).unwrap();
    let values = [3, 2, -1].into_iter().inspect(|&value| assert!(value >= 0));
    assert!(catch_unwind(AssertUnwindSafe(|| set.intersect(values))).is_err());
    assert_eq!(set, set_of(&[0, 1, 2, 3]));
}

/// Both walks give the same set; only the order of the removals tells which one ran.
#[test]
fn moving_a_bound_takes_the_shorter_walk() {
    let removed_below_three = |mut set: SparseSet| {
        let checkpoint = set.save();
        set.remove_below(3);
        set.removed_since(checkpoint).unwrap().to_vec()
    };
    let up_the_values = removed_below_three(SparseSet::new(0..100).unwrap());
    let down_the_members = removed_below_three(set_of(&[-100, 1, 2]));
    assert_eq!(up_the_values, [2, 1, 0]);
    assert_eq!(down_the_members, [-100, 1, 2]);
}

/// Reading every member for each bound would take this some 10¹¹ steps.
#[test]
fn a_large_set_drains_from_both_ends() {
    let mut set = SparseSet::new(-500_000..=500_000).unwrap();
    for end in (1..=500_000).rev() {
        assert_eq!((set.min(), set.max()), (Some(-end), Some(end)));
        assert!(set.remove(-end) && set.remove(end));
    }
    assert_eq!(set.value(), Some(0));
}
