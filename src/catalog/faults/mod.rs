//! The faulty sets, a file for each kind of mistake.

mod arguments;
mod bounds;
mod events;
mod histories;
mod properties;
mod sizes;
mod trailing;

use super::set::Parts;
use super::{Entry, Exposure};
use crate::lockstep::Property;

pub(super) static KINDS: [&[Entry]; 7] = [
    properties::ENTRIES,
    events::ENTRIES,
    arguments::ENTRIES,
    bounds::ENTRIES,
    trailing::ENTRIES,
    sizes::ENTRIES,
    histories::ENTRIES,
];

const ANY_VIEW: &[Exposure] = Exposure::ALL;
const WHOLE_ONLY: &[Exposure] = &[Exposure::Whole];
const BY_ITERATING: &[Exposure] = &[Exposure::Whole, Exposure::Live];
const BY_ASKING: &[Exposure] = &[Exposure::Whole, Exposure::Members];

const fn fault(
    name: &'static str,
    breaks: Property,
    views: &'static [Exposure],
    description: &'static str,
    parts: Parts,
) -> Entry {
    Entry {
        name,
        description,
        breaks: Some(breaks),
        views,
        parts,
    }
}
