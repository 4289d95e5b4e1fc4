//! Faults in saving and restoring.

use super::Design::Domain;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::parts::{PAPER, PLAIN};
use crate::catalog::set::Parts;
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("one-checkpoint", Gluing, ANY_VIEW, "A save overwrites the checkpoint before it.", Domain(Parts {
        save: |set| set.trail = vec![set.saved()],
        ..PLAIN
    })),
    fault("restores-oldest", Gluing, ANY_VIEW, "Restores its checkpoints out of order, oldest first.", Domain(Parts {
        restore: |set| {
            let oldest = set.trail.remove(0);
            set.return_to(oldest);
        },
        ..PLAIN
    })),
    fault("restore-does-not-pop", Gluing, ANY_VIEW, "A restore leaves its checkpoint on the trail.", Domain(Parts {
        restore: |set| set.return_to(set.trail[set.trail.len() - 1]),
        ..PLAIN
    })),
    fault("merges-equal-checkpoints", Gluing, ANY_VIEW, "Skips a save if the size is that of the latest checkpoint, but pops at every restore.", Domain(Parts {
        save: |set| {
            if set.trail.last().is_none_or(|latest| latest.size != set.size) {
                set.save();
            }
        },
        ..PLAIN
    })),
    fault("stays-failed", Gluing, ANY_VIEW, "Once empty, it stays empty across a restore.", Domain(Parts {
        restore: |set| if set.size == 0 { set.trail.pop(); } else { set.restore() },
        ..PLAIN
    })),
    fault("stale-last-slot", Gluing, ANY_VIEW, "Caches how many values follow the last member, and a restore does not refresh that.", Domain(Parts {
        remove: |set, value| {
            let slot = set.member_slot(value).expect("the guard holds");
            let last = set.n().saturating_sub(set.memo + 1);
            set.swap(slot, last);
            set.size -= 1;
            set.memo = set.n() - set.size;
        },
        bind: |set, value| {
            set.bind(value);
            set.memo = set.n() - 1;
        },
        ..PAPER
    })),
    fault("sorts-at-restore", Tail, ANY_VIEW, "A restore sorts the values that stay removed.", Domain(Parts {
        restore: |set| {
            set.restore();
            set.rearrange(set.size..set.n(), <[i32]>::sort);
        },
        ..PAPER
    })),
    fault("trail-of-32", Gluing, ANY_VIEW, "The trail has room for 32 checkpoints, and deeper ones restore nothing.", Domain(Parts {
        restore: |set| if set.trail.len() > 32 { set.trail.pop(); } else { set.restore() },
        ..PLAIN
    })),
    fault("depth-in-u8", Crash, ANY_VIEW, "Counts its open checkpoints in 8 bits.", Domain(Parts {
        save: |set| {
            set.save();
            u8::try_from(set.trail.len()).expect("attempt to add with overflow");
        },
        ..PLAIN
    })),
];
