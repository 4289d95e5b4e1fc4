//! One fault for each property of a domain, named for it.

use super::Design::Domain;
use super::{ANY_VIEW, Entry, WHOLE_ONLY, fault};
use crate::catalog::parts::PAPER;
use crate::catalog::set::Parts;
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("breaks-typing", Typing, ANY_VIEW, "Marks a removed value by writing N into `map`.", Domain(Parts {
        remove: |set, value| {
            set.remove(value);
            let offset = set.offset(value);
            set.map[offset] = set.n() as u32;
        },
        ..PAPER
    })),
    fault("breaks-inverse", Inverse, ANY_VIEW, "A swap updates `map` for only one of its two values.", Domain(Parts {
        exchange: |set, first, second| {
            let leaving = set.dom[first];
            set.dom[first] = set.dom[second];
            set.put(second, leaving);
        },
        ..PAPER
    })),
    fault("breaks-gluing", Gluing, ANY_VIEW, "Removes the last member, whichever was asked for.", Domain(Parts {
        remove: |set, _| set.size -= 1,
        ..PAPER
    })),
    fault("breaks-size", Size, ANY_VIEW, "Swaps the removed value to the last slot, and leaves the size alone.", Domain(Parts {
        remove: |set, value| {
            set.remove(value);
            set.size += 1;
        },
        ..PAPER
    })),
    fault("breaks-tail", Tail, ANY_VIEW, "Keeps the removed values sorted.", Domain(Parts {
        remove: |set, value| {
            set.remove(value);
            set.rearrange(set.size..set.n(), <[i32]>::sort);
        },
        ..PAPER
    })),
    fault("breaks-bounds", Bounds, WHOLE_ONLY, "Never updates its cached bounds as it narrows.", Domain(Parts {
        tighten_bounds: |_| {},
        ..PAPER
    })),
    fault("breaks-layout", Layout, WHOLE_ONLY, "Binds by rotating the value to the front, where the paper swaps.", Domain(Parts {
        bind: |set, value| {
            let slot = set.member_slot(value).expect("the guard holds");
            set.rearrange(0..slot + 1, |values| values.rotate_right(1));
            set.size = 1;
        },
        ..PAPER
    })),
    fault("breaks-crash", Crash, ANY_VIEW, "Looks up the member that fills the gap, though removing the last slot leaves none.", Domain(Parts {
        remove: |set, value| {
            let slot = set.member_slot(value).expect("the guard holds");
            set.take_out(slot);
            set.put(slot, set.members()[slot]);
        },
        ..PAPER
    })),
    fault("breaks-hang", Hang, ANY_VIEW, "Never returns from removing its only member.", Domain(Parts {
        remove: |set, value| {
            while set.members() == [value] {
                std::thread::park();
            }
            set.remove(value);
        },
        ..PAPER
    })),
];
