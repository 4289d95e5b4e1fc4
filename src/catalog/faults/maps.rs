//! Slips in one event of a classic map, and payloads that go astray.

use super::Design::Classic;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::map::{CLASSIC, NONE, PAGED, Parts};
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("breaks-payload", Payload, ANY_VIEW, "A removal moves the last key into the gap, and leaves its payload behind.", Classic(Parts {
        vacate: |map, slot| {
            let left_behind = map.payloads[slot];
            map.vacate(slot);
            map.payloads[slot] = left_behind;
        },
        ..CLASSIC
    })),
    fault("breaks-result", Result, ANY_VIEW, "`remove` says that it removed any key that has a cell in the index.", Classic(Parts {
        remove: |map, key| (CLASSIC.remove)(map, key) || map.cell(key).is_some(),
        ..CLASSIC
    })),
    fault("trusts-junk", Result, ANY_VIEW, "`contains` compares a key's slot with the size, and does not look at what is in the slot.", Classic(Parts {
        contains: |map, key| map.cell(key).is_some_and(|slot| (slot as usize) < map.size),
        ..CLASSIC
    })),
    fault("asks-past-the-end", Crash, ANY_VIEW, "`contains` indexes its array of N cells by any key that is not negative.", Classic(Parts {
        init: |map| map.reserve(map.n - 1),
        contains: |map, key| key >= 0 && map.pages[0][key as usize] != NONE && map.slot(key).is_some(),
        ..CLASSIC
    })),
    fault("moved-key-keeps-its-slot", Inverse, ANY_VIEW, "A removal moves the last key, and does not tell the index.", Classic(Parts {
        vacate: |map, slot| {
            let last = map.size - 1;
            map.vacate(slot);
            *map.cell_mut(map.dense[last]) = last as u32;
        },
        ..CLASSIC
    })),
    fault("last-key-moves-onto-itself", Gluing, ANY_VIEW, "Marks a removed key's cell first, so that moving the last key onto itself fills it again.", Classic(Parts {
        vacate: |map, slot| {
            *map.cell_mut(map.dense[slot]) = NONE;
            map.vacate(slot);
        },
        ..PAGED
    })),
    fault("clear-keeps-the-index", Gluing, ANY_VIEW, "`clear` only resets the size, though the index is trusted.", Classic(Parts {
        clear: CLASSIC.clear,
        ..PAGED
    })),
    fault("put-appends-a-member", Gluing, ANY_VIEW, "`put` of a member adds its key a second time.", Classic(Parts {
        put: |map, key, payload| {
            let is_new = map.slot(key).is_none();
            map.append(key, payload);
            is_new
        },
        ..CLASSIC
    })),
    fault("put-keeps-the-old-payload", Payload, ANY_VIEW, "`put` of a member does nothing.", Classic(Parts {
        put: |map, key, payload| map.slot(key).is_none() && map.put(key, payload),
        ..CLASSIC
    })),
    fault("inherits-a-payload", Payload, ANY_VIEW, "`insert` leaves the payload that the slot's last key had.", Classic(Parts {
        insert: |map, key| {
            let stale = map.payloads.get(map.size).copied().unwrap_or(0);
            map.slot(key).is_none() && map.put(key, stale)
        },
        ..CLASSIC
    })),
    fault("payloads-in-f32", Payload, ANY_VIEW, "Keeps payloads as 32-bit floats.", Classic(Parts {
        put: |map, key, payload| map.put(key, payload as f32 as i32),
        ..CLASSIC
    })),
];
