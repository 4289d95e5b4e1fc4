//! Faults in queries, and in calls that state their own effect.

use super::{ANY_VIEW, Entry, faulty};
use crate::catalog::Design;
use crate::catalog::keys::{KEYS, Parts};
use crate::lockstep::Property::{self, *};

const fn fault(
    name: &'static str,
    breaks: Property,
    description: &'static str,
    parts: Parts,
) -> Entry {
    faulty(name, breaks, ANY_VIEW, description, Design::Algebra(parts))
}

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("breaks-query", Query, "`is_empty` says yes of a set with one member.", Parts {
        is_empty: |set| set.dense.len() <= 1,
        ..KEYS
    }),
    fault("breaks-effect", Effect, "`pop` of an empty set gives 0.", Parts {
        pop: |set| (KEYS.pop)(set).or(Some(0)),
        ..KEYS
    }),
    fault("next-above-takes-the-bound", Query, "`next_above` of a member gives that member.", Parts {
        next_above: |set, bound| (KEYS.next_above)(set, bound - 1),
        ..KEYS
    }),
    fault("equals-accepts-a-subset", Query, "`equals` does not compare the sizes.", Parts {
        equals: |set, other| set.is_subset(other),
        ..KEYS
    }),
    fault("hash-minds-the-order", Query, "Hashes its array in order, so equal sets can have different hashes.", Parts {
        hash: |set| set.dense.iter().fold(0, |hash, &key| hash.wrapping_mul(31).wrapping_add(key.into())),
        ..KEYS
    }),
    fault("pop-leaks-a-cell", Query, "`pop` does not give the member's cell back to the pool.", Parts {
        pop: |set| (KEYS.pop)(set).inspect(|_| set.cells_in_use += 1),
        ..KEYS
    }),
    fault("pops-in-u8", Gluing, "Counts its pops in 8 bits, and the one that wraps the count leaves its key in the set.", Parts {
        pop: |set| {
            set.pops = set.pops.wrapping_add(1);
            if set.pops == 0 { set.dense.last().copied() } else { (KEYS.pop)(set) }
        },
        ..KEYS
    }),
    fault("listeners-hear-of-nothing", Result, "`keep_least` signals a change on a set that has one member already.", Parts {
        keep_least: |set| (KEYS.keep_least)(set) || !set.dense.is_empty(),
        ..KEYS
    }),
    fault("range-stops-at-the-word", Gluing, "`remove_range` goes no further than the 64 keys that share a word with its first.", Parts {
        remove_range: |set, first, last| (KEYS.remove_range)(set, first, last.min(first | 63)),
        ..KEYS
    }),
    fault("xor-with-itself", Gluing, "`xor_with` leaves a set as it is if that is its own operand.", Parts {
        xor_with: |set, other| other.into_iter().for_each(|other| (KEYS.xor_with)(set, Some(other))),
        ..KEYS
    }),
    fault("union-overwrites-its-operand", Gluing, "`assign_union` overwrites its target with the first operand, though that target may be the second.", Parts {
        assign_union: |set, [first, second]| (KEYS.assign_union)(set, [first, second.or(first)]),
        ..KEYS
    }),
    fault("insert-at-loses-a-member", Inverse, "`insert_at` does not tell the index where the displaced member went.", Parts {
        insert_at: |set, key, slot| {
            (KEYS.insert_at)(set, key, slot);
            let last = set.dense.len() - 1;
            set.sparse[set.dense[last] as usize] = slot.min(last) as u32;
        },
        ..KEYS
    }),
    fault("older-version-wins", Payload, "`put_version` replaces a newer version too.", Parts {
        put_version: |set, key, version| {
            set.insert(key);
            set.versions[key as usize] = version;
        },
        ..KEYS
    }),
    fault("mark-outlives-its-key", Effect, "A removal leaves the key's mark, so the next sweep reports the key again.", Parts {
        unmark: |_, _| {},
        ..KEYS
    }),
    fault("second-removal-repeats-a-key", Iteration, "Only the first removal at a point of an iteration minds the cursor.", Parts {
        remove_during: |set, [first, second], cursor| {
            (KEYS.remove_during)(set, [first, first], cursor);
            set.remove(second);
            *cursor = set.dense.len().min(*cursor);
        },
        ..KEYS
    }),
];
