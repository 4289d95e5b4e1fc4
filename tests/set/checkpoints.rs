//! Every misuse of a checkpoint is an error that changes nothing.

use sparsecheck::{Checkpoint, SetError, SparseSet};

use crate::{set_of, sorted};

fn assert_refused(set: &mut SparseSet, checkpoint: Checkpoint, error: SetError) {
    let before = (set.clone(), set.latest_checkpoint());
    assert_eq!(set.restore(checkpoint), Err(error));
    assert_eq!(set.unwind(checkpoint), Err(error));
    assert_eq!(set.commit(checkpoint), Err(error));
    assert_eq!(set.removed_since(checkpoint), Err(error));
    assert_eq!((set.clone(), set.latest_checkpoint()), before);
}

#[test]
fn restoring_out_of_order_is_refused_and_loses_no_checkpoint() {
    let mut set = SparseSet::new(0..4).unwrap();
    let checkpoints = [0, 1, 2].map(|value| {
        let checkpoint = set.save();
        set.remove(value);
        checkpoint
    });
    let out_of_order = |later| Err(SetError::OutOfOrder { later });
    assert_eq!(set.restore(checkpoints[0]), out_of_order(2));
    assert_eq!(set.commit(checkpoints[1]), out_of_order(1));
    assert_eq!(set.value(), Some(3));
    for checkpoint in checkpoints.into_iter().rev() {
        set.restore(checkpoint).unwrap();
    }
    assert_eq!(sorted(set), [0, 1, 2, 3]);
}

#[test]
fn a_closed_checkpoint_is_refused_even_when_another_has_its_place() {
    let mut set = SparseSet::new(0..4).unwrap();
    let closed = set.save();
    set.restore(closed).unwrap();
    set.remove(1);
    assert_refused(&mut set, closed, SetError::ClosedCheckpoint);
    let _open = set.save();
    set.remove(2);
    assert_refused(&mut set, closed, SetError::ClosedCheckpoint);
}

#[test]
fn unwinding_closes_the_later_checkpoints() {
    let mut set = SparseSet::new(0..4).unwrap();
    let outer = set.save();
    set.remove(0);
    let inner = set.save();
    set.unwind(outer).unwrap();
    assert_eq!(sorted(&set), [0, 1, 2, 3]);
    assert_refused(&mut set, inner, SetError::ClosedCheckpoint);
}

#[test]
fn the_checkpoint_of_another_set_a_clone_or_a_dropped_set_is_refused() {
    let of_dropped = set_of(&[1, 2]).save();
    let mut set = set_of(&[1, 2]);
    let own = set.save();
    set.remove(1);
    let mut clone = set.clone();
    assert_eq!(clone.latest_checkpoint(), None);
    let of_clone = clone.save();
    assert_refused(&mut set, of_dropped, SetError::ForeignCheckpoint);
    assert_refused(&mut set, of_clone, SetError::ForeignCheckpoint);
    assert_refused(&mut clone, own, SetError::ForeignCheckpoint);
}

#[test]
fn a_dropped_checkpoint_blocks_insertion_until_it_is_found_and_closed() {
    let mut set = set_of(&[0, 2]);
    let _ = set.save();
    assert_eq!(set.insert(1), Err(SetError::CheckpointOpen { open: 1 }));
    set.commit(set.latest_checkpoint().unwrap()).unwrap();
    assert_eq!(set.insert(1), Ok(true));
}

#[test]
fn later_removals_come_first() {
    let mut set = SparseSet::new(0..5).unwrap();
    let checkpoint = set.save();
    for value in [1, 4, 0] {
        set.remove(value);
    }
    assert_eq!(set.removed_since(checkpoint).unwrap(), [0, 4, 1]);
}

#[test]
fn each_error_names_its_cause() {
    for (error, cause) in [
        (SetError::UniverseTooLarge { values: 9 }, "9 values is too"),
        (SetError::OutOfMemory { values: 9 }, "out of memory"),
        (SetError::OutsideUniverse { value: 9 }, "9: it is outside"),
        (SetError::CheckpointOpen { open: 9 }, "checkpoint (9 open)"),
        (SetError::OutOfOrder { later: 9 }, "not the latest (9 later"),
        (SetError::ClosedCheckpoint, "already closed"),
        (SetError::ForeignCheckpoint, "another set"),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

/// Takes the same random steps on `scope` and on `twin`, with a checkpoint for each scope.
fn narrow_alike(
    scope: &mut sparsecheck::Scope,
    twin: &mut SparseSet,
    depth: usize,
    rng: &mut fastrand::Rng,
) {
    for _ in 0..8 {
        let value = rng.i32(-2..14);
        let changed = match rng.u8(..24) {
            0 => [scope.clear(), twin.clear()],
            1 => [scope.bind(value), twin.bind(value)],
            2 => [scope.remove_below(value), twin.remove_below(value)],
            3 => [scope.remove_above(value), twin.remove_above(value)],
            4 => [scope.intersect(0..value), twin.intersect(0..value)],
            5 => [
                scope.retain(|it| it % 3 != 0),
                twin.retain(|it| it % 3 != 0),
            ],
            6..14 if depth > 0 => {
                let (mut inner, checkpoint) = (scope.scope(), twin.save());
                narrow_alike(&mut inner, twin, depth - 1, rng);
                assert_eq!(inner.removed(), twin.removed_since(checkpoint).unwrap());
                if rng.u8(..4) == 0 {
                    inner.commit();
                    twin.commit(checkpoint).unwrap();
                } else {
                    twin.restore(checkpoint).unwrap();
                }
                [false; 2]
            }
            _ => [scope.remove(value), twin.remove(value)],
        };
        assert_eq!(changed[0], changed[1]);
        assert_eq!((scope.dom(), scope.len()), (twin.dom(), twin.len()));
        if rng.bool() {
            assert_eq!((scope.min(), scope.max()), (twin.min(), twin.max()));
        }
    }
}

#[test]
fn a_scope_does_what_a_checkpoint_does() {
    for seed in 0..200 {
        let [mut set, mut twin] = [(); 2].map(|()| SparseSet::new(0..12).unwrap());
        narrow_alike(
            &mut set.scope(),
            &mut twin,
            3,
            &mut fastrand::Rng::with_seed(seed),
        );
        assert_eq!((set.len(), set.min(), set.max()), (12, Some(0), Some(11)));
    }
}
