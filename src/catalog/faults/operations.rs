//! Faults in the methods of a component store that no event is named after. The first five were
//! found in published code.

use super::Design::Components;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::components::{COMPONENTS, Parts};
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    // flecs, at commit a90efc492
    fault("shrink-keeps-old-cells", Gluing, ANY_VIEW, "`shrink` leaves the index's cells of removed keys, whose slots later keys take.", Components(Parts {
        shrink: |store| store.truncate(store.size),
        ..COMPONENTS
    })),
    // ecs-swift
    fault("removes-any-version", Gluing, ANY_VIEW, "A removal with an older version takes out the newer entity.", Components(Parts {
        remove: |store, (key, _)| Some(store.vacate(store.slot(key)?)),
        ..COMPONENTS
    })),
    // ecr, before commit a83dbef
    fault("two-versions-live", Gluing, ANY_VIEW, "`make` accepts another version of a key that is a member.", Components(Parts {
        make: |store, entity, payload| {
            let is_another = store.slot(entity.0).is_some_and(|slot| store.versions[slot] != entity.1);
            if is_another {
                store.append(entity, payload);
            }
            is_another || store.make(entity, payload)
        },
        ..COMPONENTS
    })),
    // bevy
    fault("insert-if-new-overwrites", Payload, ANY_VIEW, "`insert_if_new` of a member replaces its payload.", Components(Parts {
        insert_if_new: |store, entity, payload| {
            let is_new = store.slot(entity.0).is_none();
            store.put(entity, payload);
            is_new
        },
        ..COMPONENTS
    })),
    // EnTT, before commit 95b16a0b0
    fault("erases-by-position", Gluing, ANY_VIEW, "`erase` of a range of another set uses the positions that the entities have there.", Components(Parts {
        erase: |store, others| (0..others.len()).rev().for_each(|position| _ = store.vacate(position)),
        ..COMPONENTS
    })),
    fault("batch-repeats-a-key", Gluing, ANY_VIEW, "`put_all` asks which keys are new before it adds any, and so adds a repeated key twice.", Components(Parts {
        put_all: |store, pairs| {
            let (new, old): (Vec<_>, Vec<_>) = pairs.iter().partition(|(entity, _)| store.slot(entity.0).is_none());
            new.into_iter().for_each(|(entity, payload)| store.append(entity, payload));
            (COMPONENTS.put_all)(store, &old);
        },
        ..COMPONENTS
    })),
    fault("make-keeps-the-old-version", Gluing, ANY_VIEW, "`make` of a key that was removed leaves the version that it had then.", Components(Parts {
        make: |store, (key, version), payload| {
            let old = store.sparse.get(key as usize).and_then(|&slot| store.versions.get(slot as usize));
            store.make((key, old.copied().unwrap_or(version)), payload)
        },
        ..COMPONENTS
    })),
    fault("outside-key-wraps", Gluing, ANY_VIEW, "`make` takes a key that is out of bounds modulo N, in place of refusing it.", Components(Parts {
        make: |store, (key, version), payload| store.make((key.rem_euclid(store.sparse.len() as i32), version), payload),
        ..COMPONENTS
    })),
    fault("swap-leaves-the-payloads", Payload, ANY_VIEW, "`swap` exchanges two entities, and not their payloads.", Components(Parts {
        swap: |store, first, second| {
            store.swap(first, second);
            store.payloads.swap(first, second);
        },
        ..COMPONENTS
    })),
    fault("reserve-truncates", Gluing, ANY_VIEW, "`reserve` of less than the size drops the members beyond it.", Components(Parts {
        reserve: |store, count| store.size = store.size.min(count),
        ..COMPONENTS
    })),
    fault("returns-the-moved-payload", Payload, ANY_VIEW, "A removal hands back the payload of the member that it moved into the gap.", Components(Parts {
        remove: |store, entity| {
            let slot = store.slot(entity.0)?;
            (COMPONENTS.remove)(store, entity).map(|_| store.payloads[slot])
        },
        ..COMPONENTS
    })),
];
