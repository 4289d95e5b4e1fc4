//! Correct sets. All the domains but `plain` and `lazy-bounds` have another layout than the paper's.

use fastrand::Rng;

use super::Design::{self, *};
use super::components::COMPONENTS;
use super::keys::KEYS;
use super::map::{self, CLASSIC, IN_PLACE, PAGED};
use super::parts::{LAZY, PLAIN};
use super::set::{Parts, Set};
use super::slots::{SLAB, SLOT_MAP};
use super::store;
use super::store_parts::{COPYING, GROWING, TRAILING, narrow};
use super::{Entry, Exposure};

const fn correct(name: &'static str, description: &'static str, design: Design) -> Entry {
    Entry {
        name,
        description,
        breaks: None,
        views: Exposure::ALL,
        needs_a_fuzzer: false,
        design,
    }
}

/// Shuffles the first `slots` slots, differently each time, but alike on every run.
fn shuffle(set: &mut Set, slots: usize) {
    let mut rng = Rng::with_seed(set.count() as u64);
    set.rearrange(0..slots, |values| rng.shuffle(values));
}

fn remove_in_order(set: &mut Set, value: i32) {
    if let Some(slot) = set.member_slot(value) {
        set.rearrange(slot..set.size, |values| values.rotate_left(1));
        set.size -= 1;
    }
}

#[rustfmt::skip]
pub(super) static ENTRIES: &[Entry] = &[
    correct("plain", "The paper's layout: the set that every other domain differs from.", Domain(PLAIN)),
    correct("reversed-start", "Starts with its values in descending order.", Domain(Parts {
        init: |set| set.rearrange(0..set.n(), <[i32]>::reverse),
        ..PLAIN
    })),
    correct("shuffled-start", "Starts with its values in a random order.", Domain(Parts {
        init: |set| shuffle(set, set.n()),
        ..PLAIN
    })),
    correct("binds-by-removal", "Binds by removing the other members one by one, lowest slot first.", Domain(Parts {
        bind: |set, value| {
            while let Some(slot) = set.members().iter().position(|&member| member != value) {
                set.take_out(slot);
            }
        },
        ..PLAIN
    })),
    correct("keeps-order", "Removes by shifting the later members down, which keeps their order.", Domain(Parts {
        remove: remove_in_order,
        ..PLAIN
    })),
    correct("shuffles-at-save", "Shuffles its members at each save.", Domain(Parts {
        save: |set| {
            shuffle(set, set.size);
            set.save();
        },
        ..PLAIN
    })),
    correct("shuffles-at-restore", "Shuffles its members after each restore.", Domain(Parts {
        restore: |set| {
            set.restore();
            shuffle(set, set.size);
        },
        ..PLAIN
    })),
    correct("offsets-in-dom", "Shows `dom` as offsets from the least value, and starts rotated by one.", Domain(Parts {
        init: |set| set.rearrange(0..set.n(), |values| values.rotate_left(1)),
        show_arrays: |set, view| {
            let offsets: Vec<u32> = set.dom.iter().map(|value| value.abs_diff(set.lo)).collect();
            view.dom_offsets(&offsets).map(&set.map);
        },
        ..PLAIN
    })),
    correct("no-map", "Shows `dom` without `map`, and removes by way of the first slot.", Domain(Parts {
        remove: |set, value| {
            if let Some(slot) = set.member_slot(value) {
                set.swap(slot, 0);
                set.take_out(0);
            }
        },
        show_arrays: |set, view| {
            view.dom(&set.dom);
        },
        ..PLAIN
    })),
    correct("lazy-bounds", "Finds its bounds when it is asked for them, and keeps them until it changes.", Domain(LAZY)),
    correct("classic", "Briggs and Torczon's set with payloads: it starts empty, grows, and leaves junk behind.", Classic(CLASSIC)),
    correct("paged", "A map whose index is in pages of 1,024, allocated when first needed.", Classic(PAGED)),
    correct("tombstones", "A paged map that removes in place, and gives the slot to the next key.", Classic(IN_PLACE)),
    correct("junk-in-fixed-arrays", "A map whose arrays have N entries from the start, all of them junk.", Classic(map::Parts {
        init: |map| {
            // Small numbers, so that much of the junk looks like a key or a slot.
            let (n, mut rng) = (map.n, Rng::with_seed(0));
            let junk = Vec::from_iter((0..64).map(|_| rng.u32(..6))).repeat(n.div_ceil(64));
            map.dense = junk[..n].iter().map(|&cell| 4 - cell as i32).collect();
            (map.payloads, map.pages) = (map.dense.clone(), vec![junk[..n].to_vec()]);
        },
        ..CLASSIC
    })),
    correct("trailing-store", "Domains on one trail of sizes, which fail when emptied.", Store(TRAILING)),
    correct("fails-first", "A trailing store whose domains fail before they change anything.", Store(store::Parts {
        narrow: |store, _, keep| !store.set().members().iter().any(|&value| keep(value)) || narrow(store, keep),
        ..TRAILING
    })),
    correct("copying-store", "Maps that are copied at each checkpoint, and so undo anything.", Store(COPYING)),
    correct("undoes-growth", "A set that grows under its checkpoints, and is undone by its size.", Store(GROWING)),
    correct("slot-map", "A map that issues its keys, each a slot and its generation.", Slots(SLOT_MAP)),
    correct("slab", "A map that issues the indices of its slots as keys, and reuses them at once.", Slots(SLAB)),
    correct("component-store", "A map whose caller makes the keys, each an index and its version.", Components(COMPONENTS)),
    correct("set-algebra", "Classic sets with queries, `pop`, ranges and set algebra, for which the model is the oracle.", Algebra(KEYS)),
];
