//! Several sets on one trail, and checkpoints that undo growth.

use super::{Entry, store_fault};
use crate::catalog::store::{Domain, Parts};
use crate::catalog::store_parts::{COPYING, GROWING, TRAILING};
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    store_fault("restore-keeps-the-stamp", Delta, "A restore does not renew the stamp, so a set that was trailed before it is not trailed again.", Parts {
        restore: |store| {
            store.unwind(|_| true);
            store.stamp -= 1;
        },
        ..TRAILING
    }),
    store_fault("one-stamp-for-all", Delta, "Its sets share one stamp, so only the first to change at a level is trailed.", Parts {
        touch: |store| {
            (TRAILING.touch)(store);
            let stamp = store.set().stamp;
            store.sets.iter_mut().for_each(|set| set.stamp = stamp);
        },
        ..TRAILING
    }),
    store_fault("restores-the-current-set", Gluing, "A restore brings back only the set that is current.", Parts {
        restore: |store| {
            let current = store.current;
            store.unwind(|set| set == current);
        },
        ..TRAILING
    }),
    store_fault("restore-keeps-new-sets", Gluing, "A restore drops no set, so the next one gets another number.", Parts {
        restore: |store| {
            let later = store.sets[store.levels[store.levels.len() - 1].count..].to_vec();
            store.unwind(|_| true);
            store.sets.extend(later);
        },
        ..TRAILING
    }),
    store_fault("new-set-gets-old-cells", Inverse, "A new set takes the index of one that a restore dropped, as it was left.", Parts {
        new: |store| match store.pool.pop() {
            Some(Domain { map, .. }) => Domain { map, ..store.first.clone() },
            None => store.first.clone(),
        },
        ..TRAILING
    }),
    store_fault("new-set-follows-the-first", Gluing, "A new set starts as set 0 is now, not as it started.", Parts {
        new: |store| Domain { stamp: 0, ..store.sets[0].clone() },
        ..TRAILING
    }),
    store_fault("copy-loses-its-index", Inverse, "A copy has the values and the size, and a fresh index.", Parts {
        copy: |set| Domain { map: (0..set.map.len() as u32).collect(), ..set.clone() },
        ..COPYING
    }),
    store_fault("copy-loses-its-payloads", Payload, "A copy has the keys alone.", Parts {
        copy: |set| Domain { payloads: vec![0; set.map.len()], ..set.clone() },
        ..COPYING
    }),
    store_fault("subtracts-by-position", Gluing, "`subtract` takes out the slots that the other set uses, not its values.", Parts {
        subtract: |store, other| {
            let slots = store.sets[other].size.min(store.set().size);
            (0..slots).rev().for_each(|slot| store.touched().take_out(slot));
            store.set().size == 0
        },
        ..TRAILING
    }),
    store_fault("growth-is-not-trailed", Gluing, "`insert` does not trail the size, so a restore undoes nothing.", Parts {
        touch: |_| {},
        ..GROWING
    }),
    store_fault("inserts-in-front", Tail, "`insert` puts the new member first, where a smaller size will keep it.", Parts {
        insert: |store, value| {
            (GROWING.insert)(store, value);
            let set = store.set_mut();
            set.swap(0, set.size - 1);
        },
        ..GROWING
    }),
    store_fault("undoes-both-by-size", Gluing, "Takes insertions and removals under one checkpoint, and restores only the size and payloads.", Parts {
        restore: |store| {
            let copies = store.unwind(|_| true).copies;
            for (set, saved) in store.sets.iter_mut().zip(copies) {
                (set.size, set.payloads) = (saved.size, saved.payloads);
            }
        },
        ..COPYING
    }),
    store_fault("restore-keeps-payloads", Payload, "A restore brings back the keys, and leaves the payloads as they are.", Parts {
        restore: |store| {
            let later = store.sets.clone();
            (COPYING.restore)(store);
            store.sets.iter_mut().zip(later).for_each(|(set, later)| set.payloads = later.payloads);
        },
        ..COPYING
    }),
];
