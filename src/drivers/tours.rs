//! Fixed walks that reach many corners in few steps, for universes where steps are costly.

use super::plan::{Arguments, PlannedStep, Planner, any, at, call};
use super::value_pick::ValuePick::*;
use super::value_pick::*;
use crate::event::Event::*;
use crate::event::{Events, Kind};
use crate::subject::{Declaration, Undoes, Wipeout};

/// A tour ends here at the latest.
pub(super) const TOUR_STEPS: u64 = 60;

type Segment = &'static [PlannedStep];

#[rustfmt::skip]
const EVERY_EVENT: Segment = &[
    any(Contains), any(Sort), any(IterateRemove), any(New), any(Copy), at(Use, NextSet),
    at(RemoveBelow, LEAST), at(RemoveAbove, GREATEST),
    any(Bind), any(Remove), any(Intersect), any(Clear),
    any(Insert), any(Put), any(Save), any(Restore),
    any(InitWith), any(Insert), any(Put), any(InitEmpty),
];

/// After a start, for a subject that has several sets.
#[rustfmt::skip]
const SUBTRACTION: Segment = &[
    any(New), any(Copy), at(Remove, FIRST_MEMBER), at(Remove, GREATEST),
    at(Use, NextSet), any(Insert), any(Put), at(Subtract, NextSet),
];

#[rustfmt::skip]
const ITERATION: Segment =
    &[at(IterateRemove, FIRST_MEMBER), any(IterateRemove), at(IterateRemove, LAST_MEMBER)];

#[rustfmt::skip]
const SHARED_TRAIL: Segment = &[
    any(New), at(Remove, FIRST_MEMBER),
    any(Save), at(Remove, GREATEST), at(Use, NextSet), at(Remove, LEAST), any(New), any(Remove),
    any(Restore), at(Use, NextSet), any(New), at(Remove, LAST_MEMBER), at(Subtract, NextSet),
];

#[rustfmt::skip]
const UNDONE_GROWTH: Segment = &[
    at(Remove, FIRST_MEMBER), at(Remove, GREATEST),
    any(Save), at(Insert, OLDEST_REMOVED), at(Put, OLDEST_REMOVED), at(Remove, LEAST),
    any(Save), at(Insert, NEWEST_REMOVED), at(Put, NEWEST_REMOVED), at(Put, AnyMember),
    any(Restore), any(Restore),
];

/// Each starts from a full set, or from a few members if the set starts empty.
#[rustfmt::skip]
const NARROWING: &[Segment] = &[
    &[
        at(Remove, FIRST_MEMBER), at(Remove, LAST_MEMBER), at(Remove, GREATEST), any(Remove),
        at(Bind, LAST_MEMBER), at(Remove, FIRST_MEMBER),
    ],
    &[at(Remove, LAST_MEMBER), at(Remove, LEAST), any(Bind)],
    &[at(Bind, GREATEST), at(Bind, FIRST_MEMBER)],
    &[at(RemoveBelow, DropFew), at(RemoveAbove, DropFew), any(RemoveAbove), any(RemoveBelow)],
    &[at(Intersect, GREATEST), any(Clear)],
    // A few members of a large universe, where a set may switch to another algorithm.
    &[at(RemoveAbove, KeepFew), at(RemoveBelow, DropFew), at(Intersect, DropFew)],
    &[at(RemoveBelow, KeepFew), at(RemoveAbove, DropFew)],
];

/// Only unguarded events take these values.
#[rustfmt::skip]
const UNGUARDED: Segment = &[
    at(Contains, RANGE_END), at(Contains, RANGE_START), at(Contains, ABOVE_UNIVERSE),
    at(Remove, RANGE_END), at(Remove, RANGE_START), at(Remove, ABOVE_UNIVERSE),
    at(RemoveAbove, RANGE_END), at(RemoveBelow, RANGE_START), at(Bind, BELOW_UNIVERSE),
];

#[rustfmt::skip]
const READING: Segment =
    &[at(Remove, FIRST_MEMBER), at(Contains, NEWEST_REMOVED), any(Sort), at(Contains, GREATEST)];

#[rustfmt::skip]
const GROWING: Segment = &[
    at(Remove, GREATEST), at(Remove, LEAST),
    at(Insert, OLDEST_REMOVED), at(Put, OLDEST_REMOVED),
    at(Insert, NEWEST_REMOVED), at(Put, NEWEST_REMOVED),
];

#[rustfmt::skip]
const FROM_A_LIST: Segment =
    &[any(InitWith), at(Remove, GREATEST), any(Insert), any(Put), at(Bind, LAST_MEMBER)];

/// A few steps to time a subject by: most are on a set that is nearly full, where they cost most.
#[rustfmt::skip]
pub(super) fn probe(plan: &mut Planner) {
    plan.add(&[
        at(Remove, FIRST_MEMBER), any(Insert), any(Put), any(Sort), any(Skip),
        any(Save), at(RemoveBelow, DropFew), at(RemoveAbove, DropFew), at(Bind, LAST_MEMBER),
        any(Restore), any(Intersect), any(Clear), any(InitWith),
    ]);
}

/// Every event as early as its guard allows, so that even a very short run is not vacuous.
pub(super) fn every_event(plan: &mut Planner) {
    let stays_nonempty = plan.subject.wipeout_policy() != Wipeout::Empties;
    for step in EVERY_EVENT {
        plan.add(std::slice::from_ref(step));
        // What is left may be too little for the next to be sent.
        if stays_nonempty && plan.subject.has_any(step.events.and(Events::NARROWING)) {
            plan.restart();
        }
    }
    if plan.subject.has(Subtract) {
        plan.restart();
        plan.add(SUBTRACTION);
    }
    if plan.subject.declares_operations() {
        every_operation(plan);
    }
}

/// The universe and the steps that are enough for [`every_event`].
pub(super) fn room_for_every_event(subject: &Declaration) -> (usize, u64) {
    match subject.declares_operations() {
        // A key must still be fresh when the set has been given a few.
        true => (
            6,
            2 * TOUR_STEPS + 10 * subject.all_operations().count() as u64,
        ),
        false => (3, TOUR_STEPS),
    }
}

/// Each on a set of its own, since a step of an event calls only one of those that refine it.
fn every_operation(plan: &mut Planner) {
    let subject = plan.subject;
    for operation in subject.all_operations() {
        let takes = |kind| operation.arguments().contains(&kind);
        match takes(Kind::Fresh) && subject.has(InitEmpty) {
            true => plan.add(&[any(InitEmpty)]),
            false => plan.restart(),
        }
        match operation.event() {
            Restore => plan.add(&[any(Save)]),
            Subtract => plan.add(&SUBTRACTION[..SUBTRACTION.len() - 1]),
            _ if takes(Kind::Stale) || takes(Kind::Absent) => {
                let removal = subject.events_in(Events::NARROWING).first();
                plan.add(removal.map(any).as_slice());
            }
            _ => {}
        }
        plan.add(&[call(&operation, Arguments::Any)]);
    }
}

/// Between segments the set is restored if it can be, or else started anew.
pub(super) fn corner_tour(plan: &mut Planner) {
    let subject = plan.subject;
    let restores = subject.backtracks() && subject.undo_policy() != Undoes::Growth;
    let mut unguarded = UNGUARDED.to_vec();
    unguarded.retain(|step| { step.events }.any(|it| subject.is_unguarded(it)));
    let reading = (subject.has(Contains) || subject.has(Sort)).then_some(READING);
    for segment in NARROWING
        .iter()
        .copied()
        .chain([&unguarded[..]])
        .chain(reading)
    {
        if !plan.has_any(segment) {
            continue;
        } else if restores {
            plan.add(&[&[any(Save)], segment, &[any(Restore)]].concat());
        } else {
            plan.add(segment);
            plan.restart();
        }
    }
    // These need every checkpoint closed, so they come last.
    plan.add(GROWING);
    if subject.has(InitWith) {
        plan.add(FROM_A_LIST);
    }
}

/// Iteration, several sets, and growth under checkpoints.
pub(super) fn store_tour(plan: &mut Planner) {
    for (index, segment) in store_segments(plan.subject).enumerate() {
        if index > 0 {
            plan.restart();
        }
        plan.add(segment);
    }
}

/// A plain domain has none.
pub(super) fn store_segments(subject: &Declaration) -> impl Iterator<Item = Segment> + use<> {
    let segments = [
        subject.has(IterateRemove).then_some(ITERATION),
        subject.has(New).then_some(SHARED_TRAIL),
        subject.has_any(Events::ADDING_A_SET).then_some(SUBTRACTION),
        (subject.undo_policy() != Undoes::Narrowing).then_some(UNDONE_GROWTH),
    ];
    segments.into_iter().flatten()
}
