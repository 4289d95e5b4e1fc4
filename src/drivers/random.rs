//! The random driver: which walks to take, on which universes.

use std::iter;
use std::ops::RangeInclusive;

use super::quiet_policy::QuietPolicy;
pub(crate) use super::schedule::largest_n;
use super::tours::{self, TOUR_STEPS};
use super::walk_batch::{WalkBatch, many_walks, one_walk};
use super::walk_kind::{EVERY_EVENT, WalkKind};
use super::{Budget, Placement, SizeLimits, TimeCost, Workload, case_seed};
use super::{dimensions, schedule};
use crate::event::{Call, Event};
use crate::lockstep::{Case, MembershipQueries};
use crate::subject::Declaration;
use crate::text::grouped;

/// No walk is longer, so that any failure fits a trace file.
const LONGEST_WALK: u64 = 250_000;

/// How long a subject whose steps grow costly may take over the default schedule, in seconds.
const SLOW_SUBJECT_SECONDS: f64 = 15.0;

/// With neither `n` nor `steps`, the default schedule; otherwise exactly `steps` steps.
pub(crate) fn plan(
    declaration: &Declaration,
    budget: Budget,
    seed: u64,
    n: Option<usize>,
    steps: Option<u64>,
) -> Workload {
    if n.is_none() && steps.is_none() {
        return default_plan(declaration, budget, seed, None, SizeLimits::default()).0;
    }
    let scope = n.map_or("N of all sizes".into(), |n| format!("N = {}", grouped(n)));
    let steps = steps.unwrap_or_else(|| affordable_steps(n.unwrap_or(1), budget));
    let batch = counted_schedule(declaration, seed, n, steps);
    plan_of(batch, declaration, seed, steps, scope)
}

/// The default schedule, shortened if it is too costly at `time_cost`, and whether it was.
pub(crate) fn default_plan(
    declaration: &Declaration,
    budget: Budget,
    seed: u64,
    time_cost: Option<&dyn Fn(usize) -> TimeCost>,
    limits: SizeLimits,
) -> (Workload, bool) {
    let (mut schedule, pairs) = schedule::default(declaration, budget, seed, limits);
    let (smallest, largest) = (declaration.smallest_n(), largest_n(declaration, budget));
    let mut scope = format!("N from {} to {}", grouped(smallest), grouped(largest));
    let is_shortened = time_cost
        .is_some_and(|time_cost| schedule::fit(&mut schedule, time_cost, SLOW_SUBJECT_SECONDS));
    if is_shortened {
        scope += "; shorter walks where the set is slow";
    } else {
        scope += &format!("; {pairs}");
    }
    let steps = schedule.iter().map(|batch| batch.steps).sum();
    let plan = plan_of(schedule.into_iter(), declaration, seed, steps, scope);
    (plan, is_shortened)
}

/// A short walk on `n` values, to time a subject by.
pub(crate) fn probe(declaration: &Declaration, n: usize, seed: u64) -> Case {
    one_walk(
        n,
        Some(Placement::ZERO),
        WalkKind::Planned(tours::probe),
        TOUR_STEPS,
    )
    .case(declaration, seed)
}

/// Walks with a list of all `n` values, to time a subject by.
pub(crate) fn list_probes(declaration: &Declaration, n: usize) -> Vec<Case> {
    let case = |pairwise_case| WalkBatch::pairwise(pairwise_case, declaration).case(declaration, 0);
    dimensions::list_probes(declaration, n)
        .into_iter()
        .map(case)
        .collect()
}

/// Walks that give an empty set so many `keys`, to time a subject by. Keys side by side and keys
/// at a stride make hashes collide, and descending ones are the worst for a sorted array.
pub(crate) fn filling_probes(declaration: &Declaration, keys: usize) -> Vec<Case> {
    let universe = Placement::ZERO.universe(16 * keys, declaration);
    let start = declaration.operations_in(Event::InitEmpty.into()).next();
    let (Some(start), Some(adder)) = (start, declaration.key_adder()) else {
        return Vec::new();
    };
    let filling = |stride: usize| {
        let add = |index: usize| adder.at(universe.value(index * stride));
        let steps = iter::once(start.over(universe)).chain((0..keys).rev().map(add));
        let calls = steps.map(|step| Call::from(step).with_quiet(declaration.takes_quiet()));
        let calls = Vec::from_iter(calls);
        Case::new(move || calls.clone().into_iter())
    };
    vec![filling(1), filling((universe.n() / keys).min(16))]
}

fn plan_of(
    batch: impl Iterator<Item = WalkBatch> + Send + 'static,
    declaration: &Declaration,
    seed: u64,
    expected_steps: u64,
    scope: String,
) -> Workload {
    let declaration = declaration.clone();
    let case =
        move |(batch, index): (WalkBatch, _)| batch.case(&declaration, case_seed(seed, index));
    Workload {
        cases: Box::new(batch.zip(0..).map(case)),
        queries: MembershipQueries::Sampled,
        expected_steps,
        scope: vec![scope],
    }
}

/// About a second's worth, or a few over the protocol.
fn affordable_steps(n: usize, budget: Budget) -> u64 {
    let n = n as u64;
    match budget {
        Budget::Full => 1_000_000 / (1 + n / 256),
        Budget::Brief => 30_000 / (1 + n / 256),
    }
    .max(TOUR_STEPS)
}

/// A walk with every event, then batches of equal length for the jobs to share, `steps` steps in all.
fn counted_schedule(
    declaration: &Declaration,
    seed: u64,
    n: Option<usize>,
    steps: u64,
) -> impl Iterator<Item = WalkBatch> + use<> {
    let (least_n, most) = tours::room_for_every_event(declaration);
    let mut every_event = one_walk(
        n.unwrap_or(least_n),
        Some(Placement::ZERO),
        EVERY_EVENT,
        steps.min(most),
    );
    let taken = every_event.clone().case(declaration, case_seed(seed, 0));
    every_event.steps = taken.calls().count() as u64;
    let left = steps - every_event.steps;
    // Without `n` there are more batches, each on its own sizes.
    let share = match n {
        Some(_) => (left / 16).clamp(2000, LONGEST_WALK),
        None => (left / 64).clamp(500, LONGEST_WALK),
    };
    let takes_quiet = declaration.takes_quiet();
    let batch = (0..left.div_ceil(share)).map(move |index| {
        let steps = share.min(left - index * share);
        let sizes = n.map_or_else(|| varied_sizes(index), |n| n..=n);
        // Starting a large set costs as much as many steps on it, so its walks are not short.
        let shortest = (*sizes.start() as u64).clamp(8, 256).min(steps);
        let mut batch = many_walks(sizes, shortest..=steps, steps);
        if index % 4 == 0 {
            batch.lengths = steps..=steps;
        }
        match index % 7 {
            2 if takes_quiet => batch.with_quiet_policy(QuietPolicy::Short),
            5 if takes_quiet => batch.with_quiet_policy(QuietPolicy::Long),
            _ => batch,
        }
    });
    iter::once(every_event).chain(batch)
}

fn varied_sizes(index: u64) -> RangeInclusive<usize> {
    match index % 32 {
        15 => 32_767..=32_769,
        31 => 65_535..=65_537,
        turn => [21..=600, 1..=8, 63..=65, 1..=20, 255..=257][turn as usize % 5].clone(),
    }
}
