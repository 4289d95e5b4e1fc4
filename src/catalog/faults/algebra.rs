//! Faults in queries, and in calls that state their own effect.

use super::Design::Algebra;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::keys::{KEYS, Parts};
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("breaks-query", Query, ANY_VIEW, "`is_empty` says yes of a set with one member.", Algebra(Parts {
        is_empty: |set| set.dense.len() <= 1,
        ..KEYS
    })),
    fault("breaks-effect", Effect, ANY_VIEW, "`pop` of an empty set gives 0.", Algebra(Parts {
        pop: |set| (KEYS.pop)(set).or(Some(0)),
        ..KEYS
    })),
    fault("next-above-takes-the-bound", Query, ANY_VIEW, "`next_above` of a member gives that member.", Algebra(Parts {
        next_above: |set, bound| (KEYS.next_above)(set, bound - 1),
        ..KEYS
    })),
    fault("equals-accepts-a-subset", Query, ANY_VIEW, "`equals` does not compare the sizes.", Algebra(Parts {
        equals: |set, other| set.is_subset(other),
        ..KEYS
    })),
    fault("hash-minds-the-order", Query, ANY_VIEW, "Hashes its array in order, so equal sets can have different hashes.", Algebra(Parts {
        hash: |set| set.dense.iter().fold(0, |hash, &key| hash.wrapping_mul(31).wrapping_add(key.into())),
        ..KEYS
    })),
    fault("pop-leaks-a-cell", Query, ANY_VIEW, "`pop` does not give the member's cell back to the pool.", Algebra(Parts {
        pop: |set| (KEYS.pop)(set).inspect(|_| set.cells_in_use += 1),
        ..KEYS
    })),
    fault("pops-in-u8", Gluing, ANY_VIEW, "Counts its pops in 8 bits, and the one that wraps the count leaves its key in the set.", Algebra(Parts {
        pop: |set| {
            set.pops = set.pops.wrapping_add(1);
            if set.pops == 0 { set.dense.last().copied() } else { (KEYS.pop)(set) }
        },
        ..KEYS
    })),
    fault("listeners-hear-of-nothing", Result, ANY_VIEW, "`keep_least` signals a change on a set that has one member already.", Algebra(Parts {
        keep_least: |set| (KEYS.keep_least)(set) || !set.dense.is_empty(),
        ..KEYS
    })),
    fault("range-stops-at-the-word", Gluing, ANY_VIEW, "`remove_range` goes no further than the 64 keys that share a word with its first.", Algebra(Parts {
        remove_range: |set, first, last| (KEYS.remove_range)(set, first, last.min(first | 63)),
        ..KEYS
    })),
    fault("xor-with-itself", Gluing, ANY_VIEW, "`xor_with` leaves a set as it is if that is its own operand.", Algebra(Parts {
        xor_with: |set, other| other.into_iter().for_each(|other| (KEYS.xor_with)(set, Some(other))),
        ..KEYS
    })),
    fault("union-overwrites-its-operand", Gluing, ANY_VIEW, "`assign_union` overwrites its target with the first operand, though that target may be the second.", Algebra(Parts {
        assign_union: |set, [first, second]| (KEYS.assign_union)(set, [first, second.or(first)]),
        ..KEYS
    })),
    fault("insert-at-loses-a-member", Inverse, ANY_VIEW, "`insert_at` does not tell the index where the displaced member went.", Algebra(Parts {
        insert_at: |set, key, slot| {
            (KEYS.insert_at)(set, key, slot);
            let last = set.dense.len() - 1;
            set.sparse[set.dense[last] as usize] = slot.min(last) as u32;
        },
        ..KEYS
    })),
    fault("older-version-wins", Payload, ANY_VIEW, "`put_version` replaces a newer version too.", Algebra(Parts {
        put_version: |set, key, version| {
            set.insert(key);
            set.versions[key as usize] = version;
        },
        ..KEYS
    })),
    fault("mark-outlives-its-key", Effect, ANY_VIEW, "A removal leaves the key's mark, so the next sweep reports the key again.", Algebra(Parts {
        unmark: |_, _| {},
        ..KEYS
    })),
    fault("second-removal-repeats-a-key", Iteration, ANY_VIEW, "Only the first removal at a point of an iteration minds the cursor.", Algebra(Parts {
        remove_during: |set, [first, second], cursor| {
            (KEYS.remove_during)(set, [first, first], cursor);
            set.remove(second);
            *cursor = set.dense.len().min(*cursor);
        },
        ..KEYS
    })),
];
