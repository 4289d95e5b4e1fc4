//! Fixed itineraries that reach many corners in few steps, for universes where steps are dear.

use super::value_pick::ValuePick::{self, *};
use crate::event::{Event, Events};
use crate::subject::{Declaration, Undoes, Wipeout};

pub(super) type Intent = (Event, ValuePick);
/// Each stop stands for a step of every declared event of its class.
pub(super) type Leg = &'static [(Events, ValuePick)];

/// A walk along an itinerary ends here at the latest.
pub(super) const TOUR_STEPS: u64 = 60;

const EVERY_EVENT: Leg = &[
    (Events::QUESTIONS, AnyMember),
    (Events::SORTS, AnyMember),
    (Events::ITERATIONS, AnyMember),
    (Events::ADDING_A_SET, AnyMember),
    (Events::SWITCHES, NextSet),
    (Events::LOWER_CUTS, Least),
    (Events::UPPER_CUTS, Greatest),
    (Events::BINDINGS, AnyMember),
    (Events::REMOVALS, AnyMember),
    (Events::FILTERS, AnyMember),
    (Events::CLEARS, AnyMember),
    (Events::GROWING, AnyRemoved),
    (Events::OPENING, AnyMember),
    (Events::CLOSING, AnyMember),
    (Events::LISTED_STARTS, AnyMember),
    (Events::GROWING, AnyRemoved),
    (Events::EMPTY_STARTS, AnyMember),
];

/// After a start, for a subject that has several sets.
const SUBTRACTION: Leg = &[
    (Events::ADDING_A_SET, AnyMember),
    (Events::REMOVALS, FirstSlot),
    (Events::REMOVALS, Greatest),
    (Events::SWITCHES, NextSet),
    (Events::GROWING, AnyRemoved),
    (Events::SUBTRACTIONS, NextSet),
];

/// Each is for a subject that has its first class of events.
const STORE_LEGS: &[Leg] = &[
    &[
        (Events::ITERATIONS, FirstSlot),
        (Events::ITERATIONS, AnyMember),
        (Events::ITERATIONS, LastSlot),
    ],
    &[
        (Events::NEW_SETS, AnyMember),
        (Events::REMOVALS, FirstSlot),
        (Events::OPENING, AnyMember),
        (Events::REMOVALS, Greatest),
        (Events::SWITCHES, NextSet),
        (Events::REMOVALS, Least),
        (Events::NEW_SETS, AnyMember),
        (Events::REMOVALS, AnyMember),
        (Events::CLOSING, AnyMember),
        (Events::SWITCHES, NextSet),
        (Events::NEW_SETS, AnyMember),
        (Events::REMOVALS, LastSlot),
        (Events::SUBTRACTIONS, NextSet),
    ],
];

/// For a subject that undoes growth.
const UNDONE_GROWTH: Leg = &[
    (Events::REMOVALS, FirstSlot),
    (Events::REMOVALS, Greatest),
    (Events::OPENING, AnyMember),
    (Events::GROWING, OldestRemoved),
    (Events::REMOVALS, Least),
    (Events::OPENING, AnyMember),
    (Events::GROWING, NewestRemoved),
    (Events::PUTS, AnyMember),
    (Events::CLOSING, AnyMember),
    (Events::CLOSING, AnyMember),
];

/// Each starts from a full set, or from a few members if the set starts empty.
const LEGS: &[Leg] = &[
    &[
        (Events::REMOVALS, FirstSlot),
        (Events::REMOVALS, LastSlot),
        (Events::REMOVALS, Greatest),
        (Events::REMOVALS, AnyMember),
        (Events::BINDINGS, LastSlot),
        (Events::REMOVALS, FirstSlot),
    ],
    &[
        (Events::REMOVALS, LastSlot),
        (Events::REMOVALS, Least),
        (Events::BINDINGS, AnyMember),
    ],
    &[(Events::BINDINGS, Greatest), (Events::BINDINGS, FirstSlot)],
    &[
        (Events::LOWER_CUTS, DropFew),
        (Events::UPPER_CUTS, DropFew),
        (Events::UPPER_CUTS, AnyMember),
        (Events::LOWER_CUTS, AnyMember),
    ],
    &[(Events::FILTERS, Greatest), (Events::CLEARS, AnyMember)],
    // A few members of a large universe, where a set may switch to another algorithm.
    &[
        (Events::UPPER_CUTS, KeepFew),
        (Events::LOWER_CUTS, DropFew),
        (Events::FILTERS, DropFew),
    ],
    &[(Events::LOWER_CUTS, KeepFew), (Events::UPPER_CUTS, DropFew)],
];

/// For a subject that has either.
const READING_LEG: Leg = &[
    (Events::REMOVALS, FirstSlot),
    (Events::QUESTIONS, NewestRemoved),
    (Events::SORTS, AnyMember),
    (Events::QUESTIONS, Greatest),
];

/// Only unguarded events take these values.
const UNGUARDED_LEG: Leg = &[
    (Events::QUESTIONS, RangeGreatest),
    (Events::QUESTIONS, RangeLeast),
    (Events::QUESTIONS, AboveUniverse),
    (Events::REMOVALS, RangeGreatest),
    (Events::REMOVALS, RangeLeast),
    (Events::REMOVALS, AboveUniverse),
    (Events::UPPER_CUTS, RangeGreatest),
    (Events::LOWER_CUTS, RangeLeast),
    (Events::BINDINGS, BelowUniverse),
];

/// These need every checkpoint closed, so they come last.
const GROWING_LEG: Leg = &[
    (Events::REMOVALS, Greatest),
    (Events::REMOVALS, Least),
    (Events::GROWING, OldestRemoved),
    (Events::GROWING, NewestRemoved),
];
const LIST_LEG: Leg = &[
    (Events::LISTED_STARTS, AnyMember),
    (Events::REMOVALS, Greatest),
    (Events::GROWING, AnyRemoved),
    (Events::BINDINGS, LastSlot),
];

/// Every event, most of them on a set that is still nearly full, where they cost most.
const PROBE: Leg = &[
    (Events::REMOVALS, FirstSlot),
    (Events::GROWING, AnyRemoved),
    (Events::SORTS, AnyMember),
    (Events::OPENING, AnyMember),
    (Events::LOWER_CUTS, DropFew),
    (Events::UPPER_CUTS, DropFew),
    (Events::BINDINGS, LastSlot),
    (Events::CLOSING, AnyMember),
    (Events::FILTERS, AnyMember),
    (Events::CLEARS, AnyMember),
    (Events::LISTED_STARTS, AnyMember),
];

/// A few steps to time a subject by.
pub(super) fn probe(declaration: &Declaration) -> Vec<Intent> {
    declared(PROBE, declaration)
}

fn declared(leg: Leg, declaration: &Declaration) -> Vec<Intent> {
    let stop = |&(class, pick): &(_, ValuePick)| {
        declaration.events_in(class).map(move |event| (event, pick))
    };
    leg.iter().flat_map(stop).collect()
}

/// Every event as early as its guard allows, so that even a very short run is not vacuous.
pub(super) fn every_event(start: Event, declaration: &Declaration) -> Vec<Intent> {
    let mut intents = Vec::new();
    for intent in declared(EVERY_EVENT, declaration) {
        intents.push(intent);
        // What is left may be too little for the next to be sent.
        if declaration.wipeout_policy() != Wipeout::Empties && intent.0.is(Events::NARROWING) {
            intents.push((start, AnyMember));
        }
    }
    if declaration.has_any(Events::SUBTRACTIONS) {
        intents.push((start, AnyMember));
        intents.extend(declared(SUBTRACTION, declaration));
    }
    intents
}

/// What [`corner_tour`] leaves out, or nothing for a plain domain. Each leg follows a `start`.
pub(super) fn store_tour(start: Event, declaration: &Declaration) -> Vec<Intent> {
    let mut legs = Vec::from_iter(
        STORE_LEGS
            .iter()
            .filter(|leg| declaration.has_any(leg[0].0)),
    );
    legs.extend(
        declaration
            .has_any(Events::ADDING_A_SET)
            .then_some(&SUBTRACTION),
    );
    legs.extend((declaration.undo_policy() != Undoes::Narrowing).then_some(&UNDONE_GROWTH));
    let legs = Vec::from_iter(legs.into_iter().map(|leg| declared(leg, declaration)));
    legs.join(&(start, AnyMember))
}

/// What to do after `start`. Between legs the set is restored if it can be, or else started anew.
pub(super) fn corner_tour(start: Event, declaration: &Declaration) -> Vec<Intent> {
    let declared = |leg| declared(leg, declaration);
    let (before, after) =
        match declaration.backtracks() && declaration.undo_policy() != Undoes::Growth {
            true => (
                declared(&[(Events::OPENING, AnyMember)]),
                declared(&[(Events::CLOSING, AnyMember)]),
            ),
            false => (Vec::new(), vec![(start, AnyMember)]),
        };
    let reads = declaration.has_any(Events::QUESTIONS.or(Events::SORTS));
    let mut unguarded = declared(UNGUARDED_LEG);
    unguarded.retain(|&(event, _)| declaration.is_unguarded(event));
    let legs = LEGS
        .iter()
        .copied()
        .map(declared)
        .chain([unguarded])
        .chain(reads.then(|| declared(READING_LEG)));
    let mut tour = Vec::new();
    for leg in legs.filter(|leg| !leg.is_empty()) {
        tour.extend([&before[..], &leg, &after].concat());
    }
    tour.extend(declared(GROWING_LEG));
    if declaration.has_any(Events::LISTED_STARTS) {
        tour.extend(declared(LIST_LEG));
    }
    tour
}
