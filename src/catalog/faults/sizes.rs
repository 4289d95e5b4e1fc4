//! Narrow index types, and fast paths that start at some size.

use super::Design::Domain;
use super::{ANY_VIEW, BY_ASKING, Entry, fault};
use crate::catalog::parts::{PAPER, PLAIN};
use crate::catalog::set::{Parts, Set};
use crate::lockstep::Property::*;

/// Saves a size of which only the bits of `mask` survive.
fn save_masked(set: &mut Set, mask: usize) {
    let mut saved = set.saved();
    saved.size &= mask;
    set.trail.push(saved);
}

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("slots-in-u8", Inverse, ANY_VIEW, "A swap writes its slots to `map` in 8 bits.", Domain(Parts {
        exchange: |set, first, second| {
            set.exchange(first, second);
            for slot in [first, second] {
                let offset = set.offset(set.dom[slot]);
                set.map[offset] = u32::from(slot as u8);
            }
        },
        ..PAPER
    })),
    fault("slots-in-i16", Gluing, ANY_VIEW, "`remove` reads a slot as an `i16`, and takes a negative one for absent.", Domain(Parts {
        remove: |set, value| {
            if let Some(slot) = set.member_slot(value).filter(|&slot| slot as i16 >= 0) {
                set.take_out(slot);
            }
        },
        ..PLAIN
    })),
    fault("saved-size-in-u8", Gluing, ANY_VIEW, "The trail holds sizes in 8 bits.", Domain(Parts {
        save: |set| save_masked(set, 0xff),
        ..PLAIN
    })),
    fault("saved-size-in-u16", Gluing, ANY_VIEW, "The trail holds sizes in 16 bits.", Domain(Parts {
        save: |set| save_masked(set, 0xffff),
        ..PLAIN
    })),
    fault("contains-in-u16", Gluing, BY_ASKING, "`contains` reads a slot in 16 bits, so a removed value far back is a member again.", Domain(Parts {
        contains: |set, value| set.slot(value).is_some_and(|slot| usize::from(slot as u16) < set.size),
        ..PAPER
    })),
    fault("word-mask-at-64", Gluing, ANY_VIEW, "Up to N = 64 `intersect` works on one word, whose mask (1 << N) − 1 wraps to 0 at 64.", Domain(Parts {
        intersect: |set, values| match set.n() {
            n @ ..=64 if 1u64.wrapping_shl(n as u32) - 1 == 0 => set.clear(),
            _ => set.intersect(values),
        },
        ..PLAIN
    })),
    fault("long-lists-must-be-sorted", Gluing, ANY_VIEW, "From 16 values on, `intersect` searches its list by bisection without sorting it.", Domain(Parts {
        intersect: |set, values| match values.len() {
            ..16 => set.intersect(values),
            _ => set.retain(|value| values.binary_search(&value).is_ok()),
        },
        ..PLAIN
    })),
    fault("bulk-cut-rebuilds", Tail, ANY_VIEW, "A `remove_above` that takes out 100 members or more sorts all the removed values.", Domain(Parts {
        remove_above: |set, bound| {
            let before = set.size;
            set.remove_above(bound);
            if before - set.size >= 100 {
                set.rearrange(set.size..set.n(), <[i32]>::sort);
            }
        },
        ..PLAIN
    })),
    fault("sparse-path-skips-one", Gluing, ANY_VIEW, "With N of 1,000 or more and under a tenth left, `remove_below` scans the members but for the first.", Domain(Parts {
        remove_below: |set, bound| {
            let sparse = set.n() >= 1000 && set.size < set.n() / 10;
            let spared = set.members().first().copied().filter(|_| sparse);
            set.retain(|value| value >= bound || Some(value) == spared);
        },
        ..PLAIN
    })),
    fault("middling-path-skips-the-swap", Gluing, ANY_VIEW, "From N = 4,096 to 20,000, `remove` only lowers the size.", Domain(Parts {
        remove: |set, value| if (4096..=20_000).contains(&set.n()) { set.size -= 1 } else { set.remove(value) },
        ..PAPER
    })),
    fault("large-path-forgets-the-offset", Gluing, ANY_VIEW, "From N = 5,000 on, `remove` takes its value for an offset.", Domain(Parts {
        remove: |set, value| match value.checked_add(if set.n() < 5000 { 0 } else { set.lo }) {
            Some(value) => set.remove(value),
            None => set.clear(),
        },
        ..PLAIN
    })),
    fault("large-sets-keep-one-checkpoint", Gluing, ANY_VIEW, "Above N = 2,048, a save overwrites the checkpoint before it too.", Domain(Parts {
        save: |set| {
            let (saved, is_large) = (set.saved(), set.n() > 2048);
            set.trail.last_mut().filter(|_| is_large).into_iter().for_each(|earlier| *earlier = saved);
            set.save();
        },
        ..PAPER
    })),
    fault("bulk-start-drops-one", Gluing, ANY_VIEW, "A list of more than 2,100 values starts the set without its last.", Domain(Parts {
        init_with: |set, values| set.intersect(&values[..values.len() - usize::from(values.len() > 2100)]),
        ..PLAIN
    })),
];
