//! Faults at one constant, which no driver would draw.

use super::Design::{Classic, Domain};
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::map::{self, CLASSIC};
use crate::catalog::parts::PLAIN;
use crate::catalog::set::Parts;
use crate::lockstep::Property::*;

const fn hidden(mut entry: Entry) -> Entry {
    entry.needs_a_fuzzer = true;
    entry
}

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    hidden(fault("one-value-means-all", Gluing, ANY_VIEW, "`remove` takes 1,589,749,741 for a wildcard, and empties the set.", Domain(Parts {
        remove: |set, value| if value == 1_589_749_741 { set.clear() } else { set.remove(value) },
        ..PLAIN
    }))),
    hidden(fault("one-offset-means-unset", Gluing, ANY_VIEW, "`remove` takes the offset 19,700,101 for that of a set that is not ready, and does nothing.", Domain(Parts {
        remove: |set, value| if set.lo != 19_700_101 { set.remove(value) },
        ..PLAIN
    }))),
    hidden(fault("one-payload-is-a-tombstone", Gluing, ANY_VIEW, "`put` takes the payload 732,819,469 for the mark of a removed key.", Classic(map::Parts {
        put: |map, key, payload| payload == 732_819_469 || map.put(key, payload),
        ..CLASSIC
    }))),
];
