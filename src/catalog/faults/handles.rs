//! Faults of a slot map, whose old handles must find nothing.

use super::{ANY_VIEW, Entry, faulty};
use crate::catalog::Design;
use crate::catalog::slots::{Parts, SLOT_MAP, SlotMap};
use crate::lockstep::Property::{self, *};

const fn fault(
    name: &'static str,
    breaks: Property,
    description: &'static str,
    parts: Parts,
) -> Entry {
    faulty(name, breaks, ANY_VIEW, description, Design::Slots(parts))
}

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("breaks-invariant", Invariant, "`drain` frees no slot, which only the map's own invariant can see.", Parts {
        drain: |map| {
            let (free, names) = (map.free.len(), map.drain());
            map.free.truncate(free);
            names
        },
        ..SLOT_MAP
    }),
    fault("drain-skips-the-last", Iteration, "`drain` removes the last member without yielding it.", Parts {
        drain: |map| {
            let mut names = map.drain();
            names.pop();
            names
        },
        ..SLOT_MAP
    }),
    fault("returns-the-new-payload", Payload, "`replace` hands back the payload that it was given.", Parts {
        replace: |map, key, payload| (SLOT_MAP.replace)(map, key, payload).and(Some(payload)),
        ..SLOT_MAP
    }),
    fault("generation-stays", Gluing, "A removal leaves the slot's generation as it was.", Parts {
        next_generation: |generation| generation,
        ..SLOT_MAP
    }),
    fault("generation-in-u8", Gluing, "Keeps generations in 8 bits, so an old handle finds the 256th user of its slot.", Parts {
        next_generation: |generation| (generation + 1) % 256,
        ..SLOT_MAP
    }),
    fault("generation-in-12-bits", Gluing, "Keeps generations in 12 bits, so an old handle finds the 4,096th user of its slot.", Parts {
        next_generation: |generation| (generation + 1) % 4096,
        ..SLOT_MAP
    }),
    fault("shrink-forgets-generations", Gluing, "`shrink_to_fit` drops the vacant slots at the end, whose generations then start again.", Parts {
        shrink_to_fit: SlotMap::drop_vacant_end,
        ..SLOT_MAP
    }),
    fault("stale-handle-removes", Gluing, "A removal does not compare generations, though a lookup does.", Parts {
        remove: |map, (index, _)| Some(map.vacate(map.slots[index].position?)),
        ..SLOT_MAP
    }),
];
