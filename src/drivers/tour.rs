//! Fixed itineraries that reach many corners in few steps, for universes where steps are dear.

use super::aim::Aim::{self, *};
use crate::subject::Declaration;
use crate::trace::Event::{self, *};

pub(super) type Intent = (Event, Aim);

/// No itinerary is longer.
pub(super) const TOUR_STEPS: u64 = 60;

/// Every event as early as its guard allows, so that even a very short run is not vacuous.
pub(super) const ROLL_CALL: &[Intent] = &[
    (RemoveBelow, Least),
    (RemoveAbove, Greatest),
    (Bind, AnyMember),
    (Remove, AnyMember),
    (Intersect, AnyMember),
    (Clear, AnyMember),
    (Insert, AnyRemoved),
    (Save, AnyMember),
    (Restore, AnyMember),
    (InitWith, AnyMember),
    (Insert, AnyRemoved),
];

/// Each starts from a full set.
const LEGS: &[&[Intent]] = &[
    &[
        (Remove, FirstSlot),
        (Remove, LastSlot),
        (Remove, Greatest),
        (Remove, AnyMember),
        (Bind, LastSlot),
        (Remove, FirstSlot),
    ],
    &[(Remove, LastSlot), (Remove, Least), (Bind, AnyMember)],
    &[(Bind, Greatest), (Bind, FirstSlot)],
    &[
        (RemoveBelow, Gentle),
        (RemoveAbove, Gentle),
        (RemoveAbove, AnyMember),
        (RemoveBelow, AnyMember),
    ],
    &[(Intersect, Greatest), (Clear, AnyMember)],
    // A few members of a large universe, where a set may switch to another algorithm.
    &[
        (RemoveAbove, Harsh),
        (RemoveBelow, Gentle),
        (Intersect, Gentle),
    ],
    &[(RemoveBelow, Harsh), (RemoveAbove, Gentle)],
];

/// Only unguarded events take these values.
const UNGUARDED_LEG: &[Intent] = &[
    (Remove, RangeGreatest),
    (Remove, RangeLeast),
    (Remove, AboveUniverse),
    (RemoveAbove, RangeGreatest),
    (RemoveBelow, RangeLeast),
    (Bind, BelowUniverse),
];

/// These need every checkpoint closed, so they come last.
const INSERT_LEG: &[Intent] = &[
    (Remove, Greatest),
    (Remove, Least),
    (Insert, OldestRemoved),
    (Insert, NewestRemoved),
];
const LIST_LEG: &[Intent] = &[
    (InitWith, AnyMember),
    (Remove, Greatest),
    (Insert, AnyRemoved),
    (Bind, LastSlot),
];

/// What to do after `init`. Between legs the set is restored if it can be, or else started anew.
pub(super) fn grand_tour(declaration: &Declaration) -> Vec<Intent> {
    let backtracks = declaration.has(Save) && declaration.has(Restore);
    let declared = |leg: &[Intent]| -> Vec<Intent> {
        leg.iter()
            .copied()
            .filter(|&(event, _)| declaration.has(event))
            .collect()
    };
    let mut legs: Vec<_> = LEGS.iter().map(|leg| declared(leg)).collect();
    legs.push(
        UNGUARDED_LEG
            .iter()
            .copied()
            .filter(|&(event, _)| declaration.is_unguarded(event))
            .collect(),
    );

    let mut tour = Vec::new();
    for leg in legs.into_iter().filter(|leg| !leg.is_empty()) {
        tour.extend(backtracks.then_some((Save, AnyMember)));
        tour.extend(leg);
        tour.push((if backtracks { Restore } else { Init }, AnyMember));
    }
    tour.extend(declared(INSERT_LEG));
    if declaration.has(InitWith) {
        tour.extend(declared(LIST_LEG));
    }
    tour
}
