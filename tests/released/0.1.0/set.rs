//! A user's solver code, over the set, the store and the model's crate.

use sparsecheck::{Checkpoint, SetError, SparseSet, Store};
use sparsecheck_model::{domain, formula, ref1, ref2};

#[test]
fn the_set_narrows_and_backtracks() -> Result<(), SetError> {
    let mut set = SparseSet::new(1..=9)?;
    let outer: Checkpoint = set.save();
    assert!(set.remove(5) && set.remove_below(2) && set.remove_above(8));
    assert!(set.intersect([2, 3, 4, 5, 6]) && set.retain(|value| value != 3));
    assert_eq!((set.len(), set.min(), set.max()), (3, Some(2), Some(6)));
    assert_eq!(set.removed_since(outer)?.len(), 6);
    let inner = set.save();
    assert_eq!(set.latest_checkpoint(), Some(inner));
    assert_eq!(set.restore(outer), Err(SetError::OutOfOrder { later: 1 }));
    assert_eq!(set.insert(5), Err(SetError::CheckpointOpen { open: 2 }));
    assert!(set.bind(4) && set.value() == Some(4) && set.as_slice() == [4]);
    set.commit(inner)?;
    assert!(set.clear() && set.is_empty());
    set.unwind(outer)?;
    assert!(set.iter().all(|value| set.contains(value)) && set.universe() == (1..=9));
    assert_eq!((set.dom().len(), set.map().len()), (9, 9));
    assert_eq!(
        SparseSet::from_values(&[3, 1])?,
        [1, 3].into_iter().collect()
    );
    Ok(())
}

#[test]
fn the_store_narrows_and_labels() -> Result<(), SetError> {
    let mut store = Store::new();
    let (x, y) = (
        store.add((0..4).try_into()?)?,
        store.add(SparseSet::new(0..2)?)?,
    );
    let checkpoint = store.save();
    assert!(store.remove(x, 1) && store.remove_above(x, 2) && store.remove_below(x, 1));
    assert!(store.changed_since(checkpoint)?.eq([x]) && store.unfixed().eq([y]));
    assert_eq!(store.removed_since(x, checkpoint)?.len(), 3);
    assert!(store.bind(y, 1) && store.clear(x) && store.is_failed());
    store.restore(checkpoint)?;
    assert_eq!(
        (store.first_unfixed(), store.smallest_unfixed()),
        (Some(x), Some(y))
    );
    assert!(store.intersect(x, [0, 1, 2]) && store.retain(x, |value| value > 0));
    assert_eq!((store.domains().len(), store[x].len()), (2, 2));
    let solutions = Vec::from_iter(store.label(|_: &mut Store, _| true, Store::first_unfixed));
    assert_eq!(solutions, [[1, 0], [1, 1], [2, 0], [2, 1]]);
    Ok(())
}

#[test]
fn the_machines_can_be_called() {
    let (d, before) = (
        domain::initialisation::act1(3),
        ref1::initialisation::state(3),
    );
    let after = ref2::remove::step(&before, 0).unwrap();
    assert!(ref1::remove::act1(3, &before, 0, &after));
    assert!(ref1::inv6(
        &after.dom_d,
        after.size_d,
        &domain::remove::act1(&d, 0)
    ));
    assert_eq!(formula(ref1::NAME, "inv6"), Some("domD[0‥sizeD−1] = D"));
}
