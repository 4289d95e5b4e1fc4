//! Every kind of walk: what it does, and what it needs of a fresh set first.

use super::filling::{self, A_FEW_KEYS};
use super::plan::{Planner, any};
use super::random_walks::{self, Chooser};
use super::tours;
use super::value_pick::any_among;
use crate::event::{Event, Events};
use crate::subject::Undoes;

#[derive(Clone, Copy)]
pub(super) enum WalkKind {
    /// On a set that is full, or has been given a few keys.
    Planned(fn(&mut Planner)),
    /// On a set that starts empty.
    FromEmpty(fn(&mut Planner)),
    /// The first function makes what chooses each step. The second prepares each fresh set for it.
    Random(fn(&mut Planner) -> Chooser, fn(&mut Planner)),
}

pub(super) const EVERY_EVENT: WalkKind = WalkKind::Planned(tours::every_event);
pub(super) const CORNER_TOUR: WalkKind = WalkKind::Planned(tours::corner_tour);
pub(super) const STORE_TOUR: WalkKind = WalkKind::Planned(tours::store_tour);
pub(super) const MIXED: WalkKind = WalkKind::Random(random_walks::mixed, fill_partly);
pub(super) const SEARCH: WalkKind = WalkKind::Random(random_walks::search, prepare_for_checkpoints);
pub(super) const NEST: WalkKind = WalkKind::Random(random_walks::nest, prepare_for_checkpoints);
pub(super) const DRAIN: WalkKind = WalkKind::Random(random_walks::drain, fill);

impl WalkKind {
    /// Plans what comes first on a fresh set.
    pub(super) fn prepare(self, plan: &mut Planner) {
        match self {
            Self::Planned(_) if plan.start == Event::InitEmpty => plan.add(A_FEW_KEYS),
            Self::Planned(_) | Self::FromEmpty(_) => {}
            Self::Random(_, prepare) => {
                prepare(plan);
                add_sets(plan);
            }
        }
    }
}

/// How many steps a walk can spare to prepare its set.
fn spare_steps(plan: &Planner) -> usize {
    plan.universe.n().min(plan.length / 3).max(1)
}

fn fill(plan: &mut Planner) {
    if plan.start == Event::InitEmpty {
        filling::fill(plan, spare_steps(plan));
    }
}

fn fill_partly(plan: &mut Planner) {
    if plan.start == Event::InitEmpty {
        let most = spare_steps(plan);
        let count = (most >> plan.rng.u32(..=most.ilog2())).max(1);
        filling::fill(plan, count);
    }
}

/// A checkpoint that undoes growth needs room to grow into.
fn prepare_for_checkpoints(plan: &mut Planner) {
    if plan.subject.undo_policy() == Undoes::Growth && plan.start != Event::InitEmpty {
        plan.repeat(
            spare_steps(plan).min(plan.universe.n() - 1),
            &[any(Event::Remove)],
        );
    }
    fill_partly(plan);
}

fn add_sets(plan: &mut Planner) {
    let ways = plan.subject.events_in(Events::ADDING_A_SET);
    let count = if ways.is_empty() { 0 } else { plan.rng.u8(..4) };
    for _ in 0..count {
        let event = any_among(ways, plan.rng);
        plan.add(event.map(any).as_slice());
    }
}
