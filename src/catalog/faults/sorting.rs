//! Sorts that lose the order, the index or the payloads.

use super::Design::Classic;
use super::{ANY_VIEW, BY_ITERATING, Entry, fault};
use crate::catalog::map::{CLASSIC, Map, Parts};
use crate::lockstep::Property::*;

fn sort_all_but_the_index(map: &mut Map) {
    let stale = map.pages.clone();
    map.sort();
    map.pages = stale;
}

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("breaks-order", Order, BY_ITERATING, "Its sort stops before the last member.", Classic(Parts {
        sort: |map| map.rearrange(|entries| if let [rest @ .., _] = entries { rest.sort_unstable() }),
        ..CLASSIC
    })),
    fault("sorts-as-text", Order, BY_ITERATING, "Sorts its keys as text, so that 10 comes before 2.", Classic(Parts {
        sort: |map| map.rearrange(|entries| entries.sort_by_cached_key(|entry| entry.0.to_string())),
        ..CLASSIC
    })),
    fault("sort-leaves-the-index", Inverse, ANY_VIEW, "Sorts its keys and payloads, and leaves the index stale.", Classic(Parts {
        sort: sort_all_but_the_index,
        ..CLASSIC
    })),
    fault("sort-leaves-the-payloads", Payload, ANY_VIEW, "Sorts its keys, and leaves the payloads where they were.", Classic(Parts {
        sort: |map| {
            let stale = map.payloads.clone();
            map.sort();
            map.payloads = stale;
        },
        ..CLASSIC
    })),
    fault("long-sort-leaves-the-index", Inverse, ANY_VIEW, "Above 32 members it sorts by another algorithm, which leaves the index stale.", Classic(Parts {
        sort: |map| if map.size > 32 { sort_all_but_the_index(map) } else { map.sort() },
        ..CLASSIC
    })),
    fault("thinks-it-is-sorted", Order, BY_ITERATING, "Skips a sort if no key came since the last one, though a removal may have moved one.", Classic(Parts {
        append: |map, key, payload| {
            map.append(key, payload);
            map.memo = 1;
        },
        sort: |map| if std::mem::take(&mut map.memo) == 1 { map.sort() },
        ..CLASSIC
    })),
];
