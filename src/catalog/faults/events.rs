//! Slips in one event or query, which show on a small universe.

use super::Design::Domain;
use super::{ANY_VIEW, BY_ASKING, BY_ITERATING, Entry, fault};
use crate::catalog::parts::{PAPER, PLAIN};
use crate::catalog::set::Parts;
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("swaps-with-array-end", Tail, ANY_VIEW, "Swaps a removed value with the array's end, not with the last member.", Domain(Parts {
        remove: |set, value| {
            if let Some(slot) = set.member_slot(value) {
                set.swap(slot, set.n() - 1);
                set.size -= 1;
            }
        },
        ..PAPER
    })),
    fault("bind-overwrites", Inverse, ANY_VIEW, "Binds by writing the value over the first slot, whose own value is lost.", Domain(Parts {
        bind: |set, value| {
            set.put(0, value);
            set.size = 1;
        },
        ..PAPER
    })),
    fault("contains-off-by-one", Gluing, BY_ASKING, "`contains` takes the first removed value for a member.", Domain(Parts {
        contains: |set, value| set.slot(value).is_some_and(|slot| slot <= set.size),
        ..PLAIN
    })),
    fault("iterates-once-when-empty", Gluing, BY_ITERATING, "The iterator yields a value before it looks at the size.", Domain(Parts {
        iterate: |set| &set.dom[..set.size.max(1)],
        ..PLAIN
    })),
    fault("inserts-behind-tail", Gluing, ANY_VIEW, "Swaps an inserted value to the array's end, not to the first free slot.", Domain(Parts {
        insert: |set, value| {
            if let Some(slot) = set.slot(value).filter(|&slot| slot >= set.size) {
                set.widen_bounds(value);
                set.swap(slot, set.n() - 1);
                set.size += 1;
            }
        },
        ..PLAIN
    })),
    fault("insert-forgets-map", Inverse, ANY_VIEW, "Inserts by swapping in `dom` alone.", Domain(Parts {
        insert: |set, value| {
            if let Some(slot) = set.slot(value).filter(|&slot| slot >= set.size) {
                set.widen_bounds(value);
                set.dom.swap(slot, set.size);
                set.size += 1;
            }
        },
        ..PLAIN
    })),
    fault("skips-while-walking", Gluing, ANY_VIEW, "`intersect` removes as it walks forward, and skips what each removal swaps in.", Domain(Parts {
        intersect: |set, values| {
            let mut slot = 0;
            while slot < set.size {
                if !values.contains(&set.dom[slot]) {
                    set.take_out(slot);
                }
                slot += 1;
            }
        },
        ..PLAIN
    })),
    fault("ignores-list-order", Inverse, ANY_VIEW, "`init_with` fills `dom` in the order given, and `map` as if that were ascending.", Domain(Parts {
        init_with: |set, values| {
            let mut sorted = values.to_vec();
            sorted.sort_unstable();
            set.intersect(&sorted);
            set.dom[..values.len()].copy_from_slice(values);
        },
        ..PLAIN
    })),
    fault("ignores-empty-list", Gluing, ANY_VIEW, "`intersect` with no values does nothing.", Domain(Parts {
        intersect: |set, values| if !values.is_empty() { set.intersect(values) },
        ..PLAIN
    })),
    fault("remove-below-takes-the-bound", Gluing, ANY_VIEW, "`remove_below` removes the bound too.", Domain(Parts {
        remove_below: |set, bound| set.retain(|value| value > bound),
        ..PLAIN
    })),
    fault("stops-at-a-hole", Gluing, ANY_VIEW, "`remove_below` walks up from the least member, and stops at the first hole.", Domain(Parts {
        remove_below: |set, bound| {
            for value in set.bounds.0..bound {
                let Some(slot) = set.member_slot(value) else { break };
                set.take_out(slot);
            }
        },
        ..PLAIN
    })),
    fault("clear-resets-arrays", Tail, ANY_VIEW, "`clear` puts the arrays back in ascending order.", Domain(Parts {
        clear: |set| {
            set.rearrange(0..set.n(), <[i32]>::sort);
            set.clear();
        },
        ..PLAIN
    })),
];
