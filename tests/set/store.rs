//! What the store refuses, and what it survives.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sparsecheck::{SetError, Store};

use crate::set_of;

#[test]
fn a_misused_checkpoint_is_refused_and_changes_nothing() {
    let mut store = Store::from_iter([set_of(&[1, 2, 3])]);
    let closed = store.save();
    store.restore(closed).unwrap();
    let outer = store.save();
    store.remove(0, 1);
    let inner = store.save();
    let mut clone = store.clone();
    assert_eq!(clone.latest_checkpoint(), None);

    assert_eq!(
        store.add(set_of(&[1])),
        Err(SetError::CheckpointOpen { open: 2 })
    );
    assert_eq!(store.restore(outer), Err(SetError::OutOfOrder { later: 1 }));
    assert_eq!(store.commit(outer), Err(SetError::OutOfOrder { later: 1 }));
    for (checkpoint, error) in [
        (closed, SetError::ClosedCheckpoint),
        (clone.save(), SetError::ForeignCheckpoint),
        (set_of(&[1]).save(), SetError::ForeignCheckpoint),
    ] {
        assert_eq!(store.restore(checkpoint), Err(error));
        assert_eq!(store.unwind(checkpoint), Err(error));
        assert_eq!(store.commit(checkpoint), Err(error));
        assert_eq!(store.removed_since(0, checkpoint), Err(error));
        assert_eq!(store.changed_since(checkpoint).err(), Some(error));
    }
    assert_eq!((&store, store.latest_checkpoint()), (&clone, Some(inner)));
    store.unwind(outer).unwrap();
    assert_ne!(store, clone);
    assert_eq!(format!("{store:?}"), "[{1, 2, 3}]");
}

#[test]
fn what_a_panicking_retain_removed_is_restored() {
    let mut store = Store::from_iter([set_of(&[1, 2])]);
    let checkpoint = store.save();
    let mut answers = [false].into_iter();
    let retain = || store.retain(0, |_| answers.next().unwrap());
    assert!(catch_unwind(AssertUnwindSafe(retain)).is_err());
    assert_eq!((store[0].len(), store.first_unfixed()), (1, None));
    store.restore(checkpoint).unwrap();
    assert_eq!((store[0].len(), store.first_unfixed()), (2, Some(0)));
}
