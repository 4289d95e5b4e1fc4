//! Several sets on one trail, and checkpoints that undo growth.

use super::Design::Store;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::store::{Domain, Parts};
use crate::catalog::store_parts::{COPYING, GROWING, TRAILING};
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("restore-keeps-the-stamp", Delta, ANY_VIEW, "A restore does not renew the stamp, so a set that was trailed before it is not trailed again.", Store(Parts {
        restore: |store| {
            store.unwind(|_| true);
            store.stamp -= 1;
        },
        ..TRAILING
    })),
    fault("one-stamp-for-all", Delta, ANY_VIEW, "Its sets share one stamp, so only the first to change at a level is trailed.", Store(Parts {
        touch: |store| {
            (TRAILING.touch)(store);
            let stamp = store.set().stamp;
            store.sets.iter_mut().for_each(|set| set.stamp = stamp);
        },
        ..TRAILING
    })),
    fault("restores-the-current-set", Gluing, ANY_VIEW, "A restore brings back only the set that is current.", Store(Parts {
        restore: |store| {
            let current = store.current;
            store.unwind(|set| set == current);
        },
        ..TRAILING
    })),
    fault("restore-keeps-new-sets", Gluing, ANY_VIEW, "A restore drops no set, so the next one gets another number.", Store(Parts {
        restore: |store| {
            let later = store.sets[store.levels[store.levels.len() - 1].count..].to_vec();
            store.unwind(|_| true);
            store.sets.extend(later);
        },
        ..TRAILING
    })),
    fault("new-set-gets-old-cells", Inverse, ANY_VIEW, "A new set takes the index of one that a restore dropped, as it was left.", Store(Parts {
        new: |store| match store.pool.pop() {
            Some(Domain { map, .. }) => Domain { map, ..store.first.clone() },
            None => store.first.clone(),
        },
        ..TRAILING
    })),
    fault("new-set-follows-the-first", Gluing, ANY_VIEW, "A new set starts as set 0 is now, not as it started.", Store(Parts {
        new: |store| Domain { stamp: 0, ..store.sets[0].clone() },
        ..TRAILING
    })),
    fault("copy-loses-its-index", Inverse, ANY_VIEW, "A copy has the values and the size, and a fresh index.", Store(Parts {
        copy: |set| Domain { map: (0..set.map.len() as u32).collect(), ..set.clone() },
        ..COPYING
    })),
    fault("copy-loses-its-payloads", Payload, ANY_VIEW, "A copy has the keys alone.", Store(Parts {
        copy: |set| Domain { payloads: vec![0; set.map.len()], ..set.clone() },
        ..COPYING
    })),
    fault("subtracts-by-position", Gluing, ANY_VIEW, "`subtract` takes out the slots that the other set uses, not its values.", Store(Parts {
        subtract: |store, other| {
            let slots = store.sets[other].size.min(store.set().size);
            (0..slots).rev().for_each(|slot| store.touched().take_out(slot));
            store.set().size == 0
        },
        ..TRAILING
    })),
    fault("growth-is-not-trailed", Gluing, ANY_VIEW, "`insert` does not trail the size, so a restore undoes nothing.", Store(Parts {
        touch: |_| {},
        ..GROWING
    })),
    fault("inserts-in-front", Tail, ANY_VIEW, "`insert` puts the new member first, where a smaller size will keep it.", Store(Parts {
        insert: |store, value| {
            (GROWING.insert)(store, value);
            let set = store.set_mut();
            set.swap(0, set.size - 1);
        },
        ..GROWING
    })),
    fault("undoes-both-by-size", Gluing, ANY_VIEW, "Takes insertions and removals under one checkpoint, and restores only the size and payloads.", Store(Parts {
        restore: |store| {
            let copies = store.unwind(|_| true).copies;
            for (set, saved) in store.sets.iter_mut().zip(copies) {
                (set.size, set.payloads) = (saved.size, saved.payloads);
            }
        },
        ..COPYING
    })),
    fault("restore-keeps-payloads", Payload, ANY_VIEW, "A restore brings back the keys, and leaves the payloads as they are.", Store(Parts {
        restore: |store| {
            let later = store.sets.clone();
            (COPYING.restore)(store);
            store.sets.iter_mut().zip(later).for_each(|(set, later)| set.payloads = later.payloads);
        },
        ..COPYING
    })),
];
