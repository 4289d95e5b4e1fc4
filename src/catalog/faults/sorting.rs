//! Sorts that lose the order, the index or the payloads.

use super::{ANY_VIEW, BY_ITERATING, Entry, map_fault};
use crate::catalog::map::{CLASSIC, Map, Parts};
use crate::lockstep::Property::*;

fn sort_all_but_the_index(map: &mut Map) {
    let stale = map.pages.clone();
    map.sort();
    map.pages = stale;
}

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    map_fault("breaks-order", Order, BY_ITERATING, "Its sort stops before the last member.", Parts {
        sort: |map| map.rearrange(|entries| if let [rest @ .., _] = entries { rest.sort_unstable() }),
        ..CLASSIC
    }),
    map_fault("sorts-as-text", Order, BY_ITERATING, "Sorts its keys as text, so that 10 comes before 2.", Parts {
        sort: |map| map.rearrange(|entries| entries.sort_by_cached_key(|entry| entry.0.to_string())),
        ..CLASSIC
    }),
    map_fault("sort-leaves-the-index", Inverse, ANY_VIEW, "Sorts its keys and payloads, and leaves the index stale.", Parts {
        sort: sort_all_but_the_index,
        ..CLASSIC
    }),
    map_fault("sort-leaves-the-payloads", Payload, ANY_VIEW, "Sorts its keys, and leaves the payloads where they were.", Parts {
        sort: |map| {
            let stale = map.payloads.clone();
            map.sort();
            map.payloads = stale;
        },
        ..CLASSIC
    }),
    map_fault("long-sort-leaves-the-index", Inverse, ANY_VIEW, "Above 32 members it sorts by another algorithm, which leaves the index stale.", Parts {
        sort: |map| if map.size > 32 { sort_all_but_the_index(map) } else { map.sort() },
        ..CLASSIC
    }),
    map_fault("thinks-it-is-sorted", Order, BY_ITERATING, "Skips a sort if no key came since the last one, though a removal may have moved one.", Parts {
        append: |map, key, payload| {
            map.append(key, payload);
            map.memo = 1;
        },
        sort: |map| if std::mem::take(&mut map.memo) == 1 { map.sort() },
        ..CLASSIC
    }),
];
