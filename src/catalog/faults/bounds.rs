//! Cached bounds that go stale.

use super::Design::Domain;
use super::{ANY_VIEW, Entry, WHOLE_ONLY, fault};
use crate::catalog::lazy::Cached;
use crate::catalog::parts::{LAZY, PAPER, PLAIN};
use crate::catalog::set::Parts;
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("restore-keeps-bounds", Bounds, WHOLE_ONLY, "Restores the size, but not the bounds.", Domain(Parts {
        restore: |set| {
            let bounds = set.bounds;
            set.restore();
            set.bounds = bounds;
        },
        ..PLAIN
    })),
    fault("max-steps-by-one", Bounds, WHOLE_ONLY, "Removing the greatest member lowers `max` by one, even into a hole.", Domain(Parts {
        remove: |set, value| {
            set.remove(value);
            set.bounds.1 -= i32::from(value == set.bounds.1);
            set.bounds.0 = set.members().iter().copied().min().unwrap_or(value);
        },
        bind: |set, value| {
            set.bind(value);
            set.bounds = (value, value);
        },
        tighten_bounds: |_| {},
        ..PAPER
    })),
    fault("refill-keeps-bounds", Bounds, WHOLE_ONLY, "Inserting into the empty set widens the bounds that it had before.", Domain(Parts {
        insert: |set, value| {
            let (least, greatest) = set.bounds;
            set.insert(value);
            set.bounds = (least.min(value), greatest.max(value));
        },
        ..PLAIN
    })),
    fault("remembers-old-cut", Gluing, ANY_VIEW, "Skips a `remove_below` that goes no further than an earlier one, though values came back since.", Domain(Parts {
        remove_below: |set, bound| {
            let cut = set.offset(bound.max(set.lo));
            if cut > set.memo {
                set.memo = cut;
                set.remove_below(bound);
            }
        },
        ..PLAIN
    })),
    fault("dirty-flag-is-not-saved", Bounds, WHOLE_ONLY, "Saves its lazy bounds without the flag that says that they are stale.", Domain(Parts {
        restore: |set| {
            (LAZY.restore)(set);
            set.cache.set(Cached { fresh: true, ..set.cache.get() });
        },
        ..LAZY
    })),
    fault("insert-trusts-the-cache", Bounds, WHOLE_ONLY, "`insert` widens its lazy bounds and calls them fresh, stale though they were.", Domain(Parts {
        insert: |set, value| {
            let (least, greatest) = if set.size == 0 { (value, value) } else { set.cache.get().bounds };
            set.insert(value);
            set.cache.set(Cached { bounds: (least.min(value), greatest.max(value)), fresh: true });
        },
        ..LAZY
    })),
    fault("minds-only-the-latest-removal", Bounds, WHOLE_ONLY, "Each removal says anew whether its lazy bounds are stale, by whether it took one of them.", Domain(Parts {
        declare: PAPER.declare,
        remove: |set, value| {
            let bounds = set.cache.get().bounds;
            set.remove(value);
            set.cache.set(Cached { bounds, fresh: value != bounds.0 && value != bounds.1 });
        },
        bind: |set, value| {
            set.bind(value);
            set.cache.spoil();
        },
        tighten_bounds: |_| {},
        ..LAZY
    })),
];
