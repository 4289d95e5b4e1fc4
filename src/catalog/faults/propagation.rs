//! What a propagator meets: deltas, iterators and wipe-outs.

use super::Design::Store;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::store::{Domain, Parts};
use crate::catalog::store_parts::{TRAILING, narrow};
use crate::event::Step;
use crate::lockstep::Property::*;

/// Walks upward. After the removal it looks at the same slot again if `steps_back` says so, given
/// the cursor and the removed value's slot.
fn walk_up(
    set: &mut Domain,
    at: i32,
    value: i32,
    steps_back: fn(usize, usize) -> bool,
) -> Vec<i32> {
    let (mut visited, mut cursor) = (Vec::new(), 0);
    while cursor < set.size {
        let (yielded, slot) = (set.dom[cursor], set.slot(value));
        visited.push(yielded);
        let removes = yielded == at && set.contains(value);
        if removes {
            set.take_out(slot);
        }
        cursor += usize::from(!(removes && steps_back(cursor, slot)));
    }
    visited
}

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("breaks-delta", Delta, ANY_VIEW, "Reports what was lost since the first open checkpoint, not the latest.", Store(Parts {
        removed: |store, _| (TRAILING.removed)(store, &store.levels[0]),
        ..TRAILING
    })),
    fault("delta-skips-the-newest", Delta, ANY_VIEW, "Reads the delta from one cell behind the size.", Store(Parts {
        removed: |store, level| (TRAILING.removed)(store, level).into_iter().skip(1).collect(),
        ..TRAILING
    })),
    fault("delta-of-another-set", Delta, ANY_VIEW, "Takes its old size from the level's first trail entry, whichever set that is for.", Store(Parts {
        removed: |store, level| store.behind(level, |_| true),
        ..TRAILING
    })),
    fault("breaks-iteration", Iteration, ANY_VIEW, "Its iterator walks upward, and passes over what a removal swaps in.", Store(Parts {
        iterate_remove: |set, at, value| walk_up(set, at, value, |_, _| false),
        ..TRAILING
    })),
    fault("iterator-minds-only-its-slot", Iteration, ANY_VIEW, "Its iterator steps back if its own value goes, but not if an earlier one does.", Store(Parts {
        iterate_remove: |set, at, value| walk_up(set, at, value, |cursor, slot| cursor == slot),
        ..TRAILING
    })),
    fault("iterator-always-steps-back", Iteration, ANY_VIEW, "Its iterator steps back at any removal, and so yields a value twice.", Store(Parts {
        iterate_remove: |set, at, value| walk_up(set, at, value, |_, _| true),
        ..TRAILING
    })),
    fault("breaks-wipeout", Wipeout, ANY_VIEW, "`remove_above` empties the set without a failure.", Store(Parts {
        narrow: |store, step, keep| narrow(store, keep) && !matches!(step, Step::RemoveAbove(_)),
        ..TRAILING
    })),
    fault("fails-when-fixed", Wipeout, ANY_VIEW, "`remove` fails on a set of one member, whichever value is asked for.", Store(Parts {
        narrow: |store, step, keep| matches!(step, Step::Remove(_)) && store.set().size == 1 || narrow(store, keep),
        ..TRAILING
    })),
    fault("failure-skips-the-trail", Gluing, ANY_VIEW, "A wipe-out sets the size to 0 without trailing it.", Store(Parts {
        narrow: |store, _, keep| {
            let is_wiped_out = !store.set().members().iter().any(|&value| keep(value));
            store.set_mut().size *= usize::from(!is_wiped_out);
            is_wiped_out || narrow(store, keep)
        },
        ..TRAILING
    })),
];
