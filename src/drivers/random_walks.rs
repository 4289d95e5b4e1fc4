//! Walks that draw each step as they go. Each keeps to one bias, since faults that need a long run
//! of one kind of step are out of reach of an even mix.

use std::iter;

use fastrand::Rng;

use super::plan::Planner;
use super::value_pick::ValuePick::{self, *};
use super::value_pick::{
    FIRST_MEMBER, GREATEST, LAST_MEMBER, LEAST, MIX, any_among, any_of, below,
};
use crate::event::Event::{self, *};
use crate::event::{Events, InPlaceModel, Operation};
use crate::subject::{Declaration, Undoes, Wipeout};

/// Gives an operation that can be generated and its pick, or `None` if the walk has nowhere left to go.
pub(super) type Chooser =
    Box<dyn FnMut(&Declaration, &InPlaceModel, &mut Rng) -> Option<(Operation, ValuePick)>>;

/// A walk that leans toward `save` turns back here, or its memory would grow with its length.
const DEEPEST_DRIFT: usize = 4096;

/// Any events, some far more often than others.
pub(super) fn mixed(plan: &mut Planner) -> Chooser {
    let operations = weighted_operations(plan.subject, || any_of(&[0, 1, 1, 1, 4], plan.rng));
    Box::new(move |subject, model, rng| {
        Some((
            mixed_operation(&operations, subject, model, rng)?,
            any_of(&MIX, rng),
        ))
    })
}

/// Any events, always under a checkpoint, so that the set never runs out.
pub(super) fn search(plan: &mut Planner) -> Chooser {
    if !plan.subject.backtracks() {
        return mixed(plan);
    }
    let operations = weighted_operations(plan.subject, || 1);
    Box::new(move |subject, model, rng| {
        let operation = match model.depth() {
            0 => first_possible(&[Save], subject, model, rng),
            _ => mixed_operation(&operations, subject, model, rng),
        };
        Some((operation?, any_of(&MIX, rng)))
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
        let possible = |class, pick| effective(class, pick, subject, model);
        let has_room = || {
            model.size() < model.universe().n()
                && possible(Events::GROWING, AnyRemoved).next().is_some()
        };
        refilling = model.size() <= fewest || refilling && has_room();
        let (class, pick) = match (refilling, refills_by_restore) {
            (false, true) if model.depth() == 0 => (Save.into(), pick),
            (false, _) => (Remove.into(), pick),
            (true, true) => (Restore.into(), pick),
            (true, false) => (Events::GROWING, AnyRemoved),
        };
        refilling &= !refills_by_restore;
        Some((any_among(possible(class, pick), rng)?, pick))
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
        let possible =
            |events: &[Event], rng: &mut Rng| first_possible(events, subject, model, rng);
        let (size, depth) = (model.size(), model.depth());
        descending = depth == 0 || descending && depth < deepest;
        // Spread the members over the levels, or the deep ones would all be empty.
        let has_spare = !descending || below(deepest - depth, rng) < size;
        let preferred = any_of(&[Remove, Remove, RemoveBelow, RemoveAbove], rng);
        let narrowing = (depth > 0 && size > 1 && has_spare)
            .then(|| possible(&[preferred, Remove, Intersect, Bind], rng))
            .flatten()
            .filter(|_| rng.u8(..4) < changes_in_four);
        let growth =
            possible(&[Insert, Put], rng).filter(|_| depth > 0 && rng.u8(..4) < changes_in_four);
        Some(match (growth, narrowing) {
            (Some(operation), _) => (operation, AnyRemoved),
            (_, Some(remove)) if remove.event() == Remove => (remove, any_of(&MIX, rng)),
            (_, Some(operation)) => (operation, DropFew),
            _ if descending => (possible(&[Save], rng)?, AnyMember),
            _ => (possible(&[Restore], rng)?, AnyMember),
        })
    })
}

/// The operations of `class` that can be generated with such a value as `pick` names.
#[inline]
fn effective(
    class: Events,
    pick: ValuePick,
    subject: &Declaration,
    model: &InPlaceModel,
) -> impl Iterator<Item = Operation> + Clone {
    subject.operations_in(class).filter(move |it| {
        pick.suits(it)
            && subject.can_generate(it, model)
            && (!it.is_batch() || subject.has_arguments_for(it, model))
    })
}

/// An operation for the first of `events` that can have its effect.
#[inline]
pub(super) fn first_possible(
    events: &[Event],
    subject: &Declaration,
    model: &InPlaceModel,
    rng: &mut Rng,
) -> Option<Operation> {
    let ways = |event: Event| effective(event.into(), ValuePick::usual(event), subject, model);
    let mut events = events.iter().filter(|&&it| subject.can_take(it, model));
    events.find_map(|&event| any_among(ways(event), rng))
}

/// The subject's operations, each repeated by its event's usual weight times a `bias`.
pub(super) fn weighted_operations(
    subject: &Declaration,
    mut bias: impl FnMut() -> usize,
) -> Vec<Operation> {
    let copies = |operation: Operation| {
        let count = operation.event().rule().weight * bias();
        iter::repeat_n(operation, count)
    };
    subject.all_operations().flat_map(copies).collect()
}

#[inline]
fn mixed_operation(
    operations: &[Operation],
    subject: &Declaration,
    model: &InPlaceModel,
    rng: &mut Rng,
) -> Option<Operation> {
    let (size, depth) = (model.size(), model.depth());
    if size <= 1 && rng.bool() {
        // Little is left to find on a spent set: bring values back, or start another.
        let revival = first_possible(&[Restore, Insert, Put], subject, model, rng);
        if revival.is_some() || size == 0 {
            return revival;
        }
    }
    let tries = if operations.is_empty() { 0 } else { 16 };
    let operation = (0..tries)
        .map(|_| &operations[below(operations.len(), rng)])
        .find(|it| subject.can_generate(it, model))?;
    let event = operation.event();
    if depth >= DEEPEST_DRIFT && event == Save && subject.backtracks() {
        return first_possible(&[Restore], subject, model, rng);
    }
    let ends_the_set = depth == 0 && event.is(Events::NARROWING) && event != Remove;
    if ends_the_set && subject.backtracks() && rng.u8(..4) > 0 {
        return first_possible(&[Save], subject, model, rng);
    }
    Some(operation.clone())
}
