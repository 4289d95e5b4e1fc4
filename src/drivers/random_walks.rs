//! Walks that draw each step as they go. Each keeps to one bias, since faults that need a long run
//! of one kind of step are out of reach of an even mix.

use std::iter;

use fastrand::Rng;

use super::plan::{Planner, any_event};
use super::value_pick::ValuePick::{self, *};
use super::value_pick::{FIRST_MEMBER, GREATEST, LAST_MEMBER, LEAST, MIX, any_of, below};
use crate::event::Event::{self, *};
use crate::event::{Events, InPlaceModel};
use crate::subject::{Declaration, Undoes, Wipeout};

/// Gives an event that can be generated and its pick, or `None` if the walk has nowhere left to go.
pub(super) type Chooser =
    Box<dyn FnMut(&Declaration, &InPlaceModel, &mut Rng) -> Option<(Event, ValuePick)>>;

/// A walk that leans toward `save` turns back here, or its memory would grow with its length.
const DEEPEST_DRIFT: usize = 4096;

/// Any events, some far more often than others.
pub(super) fn mixed(plan: &mut Planner) -> Chooser {
    let events = weighted_events(plan.subject, || any_of(&[0, 1, 1, 1, 4], plan.rng));
    Box::new(move |subject, model, rng| {
        Some((
            mixed_event(&events, subject, model, rng)?,
            any_of(&MIX, rng),
        ))
    })
}

/// Any events, always under a checkpoint, so that the set never runs out.
pub(super) fn search(plan: &mut Planner) -> Chooser {
    if !plan.subject.backtracks() {
        return mixed(plan);
    }
    let events = weighted_events(plan.subject, || 1);
    Box::new(move |subject, model, rng| {
        let event = match model.depth() {
            0 => first_possible(&[Save], subject, model),
            _ => mixed_event(&events, subject, model, rng),
        };
        Some((event?, any_of(&MIX, rng)))
    })
}

/// Empties the set one value at a time, fills it again, and so on.
pub(super) fn drain(plan: &mut Planner) -> Chooser {
    let subject = plan.subject;
    if !subject.has(Remove) {
        return mixed(plan);
    }
    let refills_by_restore = subject.backtracks()
        && subject.undo_policy() != Undoes::Growth
        && (!subject.has_any(Events::GROWING) || plan.rng.bool());
    let picks = [
        AnyMember,
        AnyMember,
        FIRST_MEMBER,
        LAST_MEMBER,
        LEAST,
        GREATEST,
    ];
    let (pick, mut refilling) = (any_of(&picks, plan.rng), false);
    let fewest = usize::from(subject.wipeout_policy() == Wipeout::Never);
    Box::new(move |subject, model, rng| {
        refilling = model.size() <= fewest || refilling && model.size() < model.universe().n();
        let (events, pick) = match (refilling, refills_by_restore) {
            (false, true) if model.depth() == 0 => (&[Save][..], pick),
            (false, _) => (&[Remove][..], pick),
            (true, true) => (&[Restore][..], pick),
            (true, false) => (&[Insert, Put][..], AnyRemoved),
        };
        refilling &= !refills_by_restore;
        let possible = events
            .iter()
            .copied()
            .filter(|&it| subject.can_generate(it, model));
        Some((any_event(possible.collect(), rng)?, pick))
    })
}

/// Opens checkpoints down to some depth, changing the set a little at each, then closes them.
pub(super) fn nest(plan: &mut Planner) -> Chooser {
    if !plan.subject.backtracks() {
        return mixed(plan);
    }
    // Deep enough to use up about half of the walk on the way down and up again.
    let deepest = (plan.length / 5)
        .clamp(2, 1100)
        .min(plan.subject.depth_limit());
    let (changes_in_four, mut descending) = (plan.rng.u8(1..=2), true);
    Box::new(move |subject, model, rng| {
        let possible = |events: &[Event]| first_possible(events, subject, model);
        let (size, depth) = (model.size(), model.depth());
        descending = depth == 0 || descending && depth < deepest;
        // Spread the members over the levels, or the deep ones would all be empty.
        let has_spare = !descending || below(deepest - depth, rng) < size;
        let preferred = any_of(&[Remove, Remove, RemoveBelow, RemoveAbove], rng);
        let narrowing = possible(&[preferred, Remove, Intersect, Bind])
            .filter(|_| depth > 0 && size > 1 && has_spare && rng.u8(..4) < changes_in_four);
        let growth =
            possible(&[Insert, Put]).filter(|_| depth > 0 && rng.u8(..4) < changes_in_four);
        Some(match (growth, narrowing) {
            (Some(event), _) => (event, AnyRemoved),
            (_, Some(Remove)) => (Remove, any_of(&MIX, rng)),
            (_, Some(event)) => (event, DropFew),
            _ if descending => (possible(&[Save])?, AnyMember),
            _ => (possible(&[Restore])?, AnyMember),
        })
    })
}

#[inline]
pub(super) fn first_possible(
    events: &[Event],
    subject: &Declaration,
    model: &InPlaceModel,
) -> Option<Event> {
    events
        .iter()
        .copied()
        .find(|&it| subject.can_generate(it, model))
}

/// The declared events, each repeated by its usual weight times a `bias`.
pub(super) fn weighted_events(
    subject: &Declaration,
    mut bias: impl FnMut() -> usize,
) -> Vec<Event> {
    let copies = |event: Event| iter::repeat_n(event, event.rule().weight * bias());
    subject.events().flat_map(copies).collect()
}

#[inline]
fn mixed_event(
    events: &[Event],
    subject: &Declaration,
    model: &InPlaceModel,
    rng: &mut Rng,
) -> Option<Event> {
    let possible = |events: &[Event]| first_possible(events, subject, model);
    let (size, depth) = (model.size(), model.depth());
    if size <= 1 && rng.bool() {
        // Little is left to find on a spent set: bring values back, or start another.
        let revival = possible(&[Restore, Insert, Put]);
        if revival.is_some() || size == 0 {
            return revival;
        }
    }
    let tries = if events.is_empty() { 0 } else { 16 };
    let event = (0..tries)
        .map(|_| any_of(events, rng))
        .find(|&it| subject.can_generate(it, model))?;
    if depth >= DEEPEST_DRIFT && event == Save && subject.backtracks() {
        return possible(&[Restore]);
    }
    let ends_the_set = depth == 0 && event.is(Events::NARROWING) && event != Remove;
    if ends_the_set && subject.backtracks() && rng.u8(..4) > 0 {
        return possible(&[Save]);
    }
    Some(event)
}
