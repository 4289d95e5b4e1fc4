//! Faults of a slot map, whose old handles must find nothing.

use super::Design::Slots;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::slots::{Parts, SLOT_MAP, SlotMap};
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("breaks-invariant", Invariant, ANY_VIEW, "`drain` frees no slot, which only the map's own invariant can see.", Slots(Parts {
        drain: |map| {
            let (free, names) = (map.free.len(), map.drain());
            map.free.truncate(free);
            names
        },
        ..SLOT_MAP
    })),
    fault("drain-skips-the-last", Iteration, ANY_VIEW, "`drain` removes the last member without yielding it.", Slots(Parts {
        drain: |map| {
            let mut names = map.drain();
            names.pop();
            names
        },
        ..SLOT_MAP
    })),
    fault("returns-the-new-payload", Payload, ANY_VIEW, "`replace` hands back the payload that it was given.", Slots(Parts {
        replace: |map, key, payload| (SLOT_MAP.replace)(map, key, payload).and(Some(payload)),
        ..SLOT_MAP
    })),
    fault("generation-stays", Gluing, ANY_VIEW, "A removal leaves the slot's generation as it was.", Slots(Parts {
        next_generation: |generation| generation,
        ..SLOT_MAP
    })),
    fault("generation-in-u8", Gluing, ANY_VIEW, "Keeps generations in 8 bits, so an old handle finds the 256th user of its slot.", Slots(Parts {
        next_generation: |generation| (generation + 1) % 256,
        ..SLOT_MAP
    })),
    fault("generation-in-12-bits", Gluing, ANY_VIEW, "Keeps generations in 12 bits, so an old handle finds the 4,096th user of its slot.", Slots(Parts {
        next_generation: |generation| (generation + 1) % 4096,
        ..SLOT_MAP
    })),
    fault("shrink-forgets-generations", Gluing, ANY_VIEW, "`shrink_to_fit` drops the vacant slots at the end, whose generations then start again.", Slots(Parts {
        shrink_to_fit: SlotMap::drop_vacant_end,
        ..SLOT_MAP
    })),
    fault("stale-handle-removes", Gluing, ANY_VIEW, "A removal does not compare generations, though a lookup does.", Slots(Parts {
        remove: |map, (index, _)| Some(map.vacate(map.slots[index].position?)),
        ..SLOT_MAP
    })),
];
