//! Itineraries for a set that starts empty. Its faults lie in the order and the distance of the
//! keys that it is given, and in what it reuses.

use fastrand::Rng;

use super::tour::{Intent, Leg};
use super::value_pick::ValuePick::{self, *};
use super::value_pick::below;
use crate::event::{Event, Events};
use crate::subject::Declaration;

const GROW: Events = Events::GROWING;

/// Ascending, descending and scattered.
const ORDERS: [ValuePick; 4] = [NextUp, NextDown, AnyRemoved, AnyRemoved];

/// The members that a tour starts each leg with.
const A_FEW: Leg = &[
    (GROW, UniverseHi),
    (GROW, UniverseLo),
    (GROW, PageEdge),
    (GROW, AnyRemoved),
];

const FAR_KEYS: Leg = &[
    (GROW, UniverseLo),
    (Events::REMOVALS, Least),
    (GROW, UniverseHi),
    (Events::EMPTY_STARTS, AnyMember),
    (GROW, NextUp),
    (GROW, NextUp),
    (GROW, Leap),
    (Events::QUESTIONS, Leap),
    (GROW, PageEdge),
    (Events::QUESTIONS, SameCellOtherPage),
    (GROW, SameCellOtherPage),
    (GROW, UniverseHi),
    (Events::PUTS, Greatest),
    (Events::REMOVALS, FirstSlot),
    (Events::QUESTIONS, NewestRemoved),
    (Events::SORTS, AnyMember),
    (Events::CLEARS, AnyMember),
    (GROW, UniverseHi),
    (GROW, NextDown),
    (GROW, UniverseLo),
];

/// What is done with a set between fillings.
const USES: Leg = &[
    (GROW, Leap),
    (GROW, PageEdge),
    (GROW, SameCellOtherPage),
    (GROW, NewestRemoved),
    (GROW, UniverseHi),
    (Events::PUTS, AnyMember),
    (Events::REMOVALS, AnyMember),
    (Events::REMOVALS, FirstSlot),
    (Events::REMOVALS, LastSlot),
    (Events::REMOVALS, Greatest),
    (Events::REMOVALS, SameCellOtherPage),
    (Events::QUESTIONS, AnyMember),
    (Events::QUESTIONS, NewestRemoved),
    (Events::QUESTIONS, SameCellOtherPage),
    (Events::QUESTIONS, Leap),
    (Events::SORTS, AnyMember),
    (Events::SORTS, AnyMember),
    (Events::CLEARS, AnyMember),
];

/// One declared event for each stop, where a tour would take them all.
fn one_each(
    stops: impl IntoIterator<Item = (Events, ValuePick)>,
    declaration: &Declaration,
    rng: &mut Rng,
) -> Vec<Intent> {
    let stop = |(class, pick)| Some((any_of(declaration.events_in(class), rng)?, pick));
    stops.into_iter().filter_map(stop).collect()
}

/// It draws no number if there is no choice.
pub(super) fn any_of(mut events: Events, rng: &mut Rng) -> Option<Event> {
    match events.count() {
        ..=1 => events.first(),
        count => events.nth(below(count, rng)),
    }
}

pub(super) fn a_few(declaration: &Declaration, rng: &mut Rng) -> Vec<Intent> {
    one_each(A_FEW.iter().copied(), declaration, rng)
}

/// `count` keys, in one order.
pub(super) fn fill(count: usize, declaration: &Declaration, rng: &mut Rng) -> Vec<Intent> {
    let order = ORDERS[below(ORDERS.len(), rng)];
    one_each(vec![(GROW, order); count], declaration, rng)
}

/// Far keys at each turn of a set's life, then a climb over every power of two below `n`.
pub(super) fn far_keys(n: usize, declaration: &Declaration, rng: &mut Rng) -> Vec<Intent> {
    let time_by_size = vec![(GROW, NextPowerOfTwo); 2 * n.ilog2() as usize + 1];
    let stops = [
        FAR_KEYS,
        &[(Events::EMPTY_STARTS, AnyMember)],
        &time_by_size,
    ]
    .concat();
    one_each(stops, declaration, rng)
}

/// The steps of [`sorting`] beside those that fill the set, with its start.
pub(super) const SORTING_STEPS: u64 = 6;

/// Sorts `count` keys that are out of order, and then as many that nearly are in order.
pub(super) fn sorting(count: usize, declaration: &Declaration, rng: &mut Rng) -> Vec<Intent> {
    let order = [NextDown, AnyRemoved, AnyRemoved][below(3, rng)];
    let (sort, removal) = ((Events::SORTS, AnyMember), (Events::REMOVALS, FirstSlot));
    let mut stops = vec![(GROW, order); count];
    stops.extend([sort, removal, (GROW, AnyRemoved), sort, removal]);
    one_each(stops, declaration, rng)
}

/// Fillings of all sizes, with a few uses after each.
pub(super) fn fill_and_use(length: usize, declaration: &Declaration, rng: &mut Rng) -> Vec<Intent> {
    let mut intents = Vec::new();
    for _ in 0..length {
        if intents.len() < length {
            let most = 1 << rng.u32(..=(length / 4).clamp(1, 256).ilog2());
            intents.extend(fill(below(most + 1, rng), declaration, rng));
            let uses = Vec::from_iter((0..rng.u8(1..8)).map(|_| USES[below(USES.len(), rng)]));
            intents.extend(one_each(uses, declaration, rng));
        }
    }
    intents
}
