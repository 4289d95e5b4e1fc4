//! The faulty sets, a file for each kind of mistake.

mod algebra;
mod arguments;
mod bounds;
mod constants;
mod counts;
mod events;
mod handles;
mod histories;
mod index;
mod maps;
mod operations;
mod propagation;
mod properties;
mod sizes;
mod sorting;
mod stores;
mod trailing;

use super::{Design, Entry, Exposure};
use crate::lockstep::Property;

pub(super) static KINDS: [&[Entry]; 17] = [
    properties::ENTRIES,
    events::ENTRIES,
    arguments::ENTRIES,
    bounds::ENTRIES,
    trailing::ENTRIES,
    sizes::ENTRIES,
    histories::ENTRIES,
    maps::ENTRIES,
    index::ENTRIES,
    sorting::ENTRIES,
    propagation::ENTRIES,
    stores::ENTRIES,
    operations::ENTRIES,
    handles::ENTRIES,
    algebra::ENTRIES,
    counts::ENTRIES,
    constants::ENTRIES,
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
    design: Design,
) -> Entry {
    Entry {
        name,
        description,
        breaks: Some(breaks),
        views,
        needs_a_fuzzer: false,
        design,
    }
}
