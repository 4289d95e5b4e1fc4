//! Walks for a set that starts empty. Its faults lie in the order and the distance of the keys that
//! it is given, and in what it reuses.

use super::plan::{PlannedStep, Planner, add_key, any, at};
use super::value_pick::ValuePick::*;
use super::value_pick::*;
use crate::event::Event::*;

/// The members that each segment of a tour starts with.
#[rustfmt::skip]
pub(super) const A_FEW_KEYS: &[PlannedStep] =
    &[add_key(UNIVERSE_END), add_key(UNIVERSE_START), add_key(PageEdge), add_key(AnyRemoved)];

/// What is done with a set between fillings.
#[rustfmt::skip]
const USES: &[PlannedStep] = &[
    add_key(Leap), add_key(PageEdge), add_key(SameCellOtherPage), add_key(NEWEST_REMOVED),
    add_key(UNIVERSE_END), at(Put, AnyMember),
    any(Remove), at(Remove, FIRST_MEMBER), at(Remove, LAST_MEMBER), at(Remove, GREATEST),
    at(Remove, SameCellOtherPage),
    any(Contains), at(Contains, NEWEST_REMOVED), at(Contains, SameCellOtherPage), at(Contains, Leap),
    any(Sort), any(Sort), any(Clear),
];

/// `count` keys: ascending, descending or scattered.
pub(super) fn fill(plan: &mut Planner, count: usize) {
    let order = any_of(&[NextUp, NextDown, AnyRemoved, AnyRemoved], plan.rng);
    plan.repeat(count, &[add_key(order)]);
}

/// Far keys at each turn of a set's life, then a climb over every power of two.
#[rustfmt::skip]
pub(super) fn far_keys(plan: &mut Planner) {
    plan.add(&[
        add_key(UNIVERSE_START), at(Remove, LEAST), add_key(UNIVERSE_END),
        any(InitEmpty), add_key(NextUp), add_key(NextUp), add_key(Leap), at(Contains, Leap),
        add_key(PageEdge), at(Contains, SameCellOtherPage), add_key(SameCellOtherPage),
        add_key(UNIVERSE_END), at(Put, GREATEST),
        at(Remove, FIRST_MEMBER), at(Contains, NEWEST_REMOVED), any(Sort), any(Skip),
        any(Clear), add_key(UNIVERSE_END), add_key(NextDown), add_key(UNIVERSE_START),
        any(InitEmpty),
    ]);
    plan.repeat(2 * plan.universe.n().ilog2() as usize + 1, &[add_key(NextPowerOfTwo)]);
}

/// The steps of [`sorting`] beside those that fill the set, with its start.
pub(super) const SORTING_STEPS: usize = 6;

/// Sorts as many keys as there are steps for, out of order, and then as many that nearly are in order.
pub(super) fn sorting(plan: &mut Planner) {
    let order = any_of(&[NextDown, AnyRemoved, AnyRemoved], plan.rng);
    plan.repeat(plan.length.saturating_sub(SORTING_STEPS), &[add_key(order)]);
    plan.add(&[any(Sort), at(Remove, FIRST_MEMBER), add_key(AnyRemoved)]);
    plan.add(&[any(Sort), at(Remove, FIRST_MEMBER)]);
}

/// Fillings of all sizes, with a few uses after each.
pub(super) fn fill_and_use(plan: &mut Planner) {
    // A subject may have none of these events, so the rounds are counted too.
    for _ in 0..plan.length {
        if plan.steps.len() >= plan.length {
            return;
        }
        let most = 1 << plan.rng.u32(..=(plan.length / 4).clamp(1, 256).ilog2());
        let count = below(most + 1, plan.rng);
        fill(plan, count);
        let uses = (0..plan.rng.u8(1..8)).map(|_| USES[below(USES.len(), plan.rng)].clone());
        for step in Vec::from_iter(uses) {
            plan.add(&[step]);
            plan.add_own_operation();
        }
    }
}
