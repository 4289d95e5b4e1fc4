//! Counts that outgrow a narrow field or a fixed array, far beyond where a mix of calls gets by chance.

use super::Design::{Classic, Domain, Store};
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::map::{self, CLASSIC};
use crate::catalog::parts::PAPER;
use crate::catalog::set::Parts;
use crate::catalog::store;
use crate::catalog::store_parts::TRAILING;
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("slots-in-u16", Inverse, ANY_VIEW, "Writes a new key's slot in 16 bits.", Classic(map::Parts {
        append: |map, key, payload| {
            map.append(key, payload);
            *map.cell_mut(key) &= 0xffff;
        },
        ..CLASSIC
    })),
    fault("trail-of-4096", Gluing, ANY_VIEW, "The trail has room for 4,096 checkpoints, and deeper ones restore nothing.", Domain(Parts {
        restore: |set| if set.trail.len() > 4096 { set.trail.pop(); } else { set.restore() },
        ..PAPER
    })),
    fault("change-log-of-4096", Gluing, ANY_VIEW, "Logs the members removed since the last restore, and ignores a removal once 4,096 fill the log.", Domain(Parts {
        remove: |set, value| if set.count() <= 4096 { set.remove(value) },
        restore: |set| {
            set.restore();
            set.memo = 0;
        },
        ..PAPER
    })),
    fault("set-numbers-in-12-bits", Delta, ANY_VIEW, "The trail holds the number of a set in 12 bits.", Store(store::Parts {
        touch: |store| {
            (TRAILING.touch)(store);
            store.trail.iter_mut().rev().take(1).for_each(|entry| entry.0 &= 0xfff);
        },
        ..TRAILING
    })),
];
