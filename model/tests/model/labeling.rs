//! What labeling assumes of its callbacks. `tests/set/proved_labeling.rs` of sparsecheck runs the
//! search itself.

use sparsecheck_model::Set;
use sparsecheck_model::labeling::{chooses, propagates};

#[test]
fn a_reply_of_propagate_narrows_keeps_the_solutions_and_tests_a_fixed_store() {
    let allowed = |before: &[i64], accepted, after: &[i64]| {
        let store = |values: &[i64]| vec![Set::from_iter(values.iter().copied())];
        propagates(&[vec![1]], &store(before), &(accepted, store(after)))
    };
    assert!(allowed(&[0, 1, 2], true, &[1, 2]));
    assert!(allowed(&[0, 1], true, &[1]));
    assert!(allowed(&[0, 2], true, &[]));
    assert!(allowed(&[0, 2], false, &[0]));

    assert!(!allowed(&[0, 1], true, &[0, 1, 2]));
    assert!(!allowed(&[0, 1, 2], true, &[0, 2]));
    assert!(!allowed(&[0, 1], false, &[0, 1]));
    assert!(!allowed(&[0, 2], true, &[0]));
}

#[test]
fn a_reply_of_choose_is_an_unfixed_variable_or_none() {
    let store = [Set::from([3]), Set::from([3, 4])];
    let allowed = [None, Some(0), Some(1), Some(2)].map(|reply| chooses(&store, reply));
    assert_eq!(allowed, [true, false, true, false]);
}
