//! The random driver: the planned scenarios and random ones, by ascending size.

use std::iter;

use super::builder::Builder;
use super::drawn::{MIXED, STRETCHES, powers};
use super::player::Player;
use super::scale::{SIDES, beside_power, near_power};
use super::scenario::{Order, Scenario};
use super::{Budget, Workload, case_seed, step_cost};
use crate::event::{Event, Events};
use crate::lockstep::{MembershipQueries, TestCase};
use crate::subject::Declaration;
use crate::text::grouped;

/// So many scenarios on one size make a case, so that a program gets many requests ahead.
const SCENARIOS_IN_A_CASE: usize = 16;

/// With neither `n` nor `steps`, the default run; otherwise exactly `steps` steps.
pub(crate) fn plan(
    subject: &Declaration,
    budget: Budget,
    seed: u64,
    n: Option<usize>,
    steps: Option<u64>,
) -> Workload {
    let affordable = match budget {
        Budget::Full => 1_000_000,
        Budget::Brief => 30_000,
    };
    match steps.or(n.map(|n| (affordable / step_cost(n / 2)).max(60) as u64)) {
        Some(steps) => counted_run(subject, seed, n, steps),
        None => default_run(subject, budget, seed),
    }
}

fn default_run(subject: &Declaration, budget: Budget, seed: u64) -> Workload {
    let mut builder = Builder::new(subject, case_seed(seed, 0));
    builder.planned(budget);
    let planned = grouped(builder.scenarios.len());
    for n in drawn_sizes(&mut builder, budget) {
        builder.drawn_scenario(n, STRETCHES, budget);
    }
    let mut scenarios = builder.scenarios;
    // A long loop on a small set waits for the short scenarios on somewhat larger ones.
    scenarios.sort_by_cached_key(|it| it.universe.n().max(it.expected_steps() / 1000));
    let case = |scenarios: &[Scenario]| {
        let (subject, owned) = (subject.clone(), scenarios.to_vec());
        TestCase::new(move || Player::new(&subject, owned.clone())).up_to(scenarios[0].universe.n())
    };
    let alike = scenarios.chunk_by(|one, next| one.universe.n() == next.universe.n());
    let cases = alike.flat_map(|it| it.chunks(SCENARIOS_IN_A_CASE));
    Workload {
        cases: Box::new(Vec::from_iter(cases.map(case)).into_iter()),
        queries: MembershipQueries::Sampled,
        expected_steps: scenarios.iter().map(|it| it.expected_steps() as u64).sum(),
        scope: vec![format!("{planned} of the traces were planned")],
    }
}

/// Each side of each power of two, and the subject's own limit. The more operations it has, the
/// more often, so that each gets its share.
fn drawn_sizes(builder: &mut Builder, budget: Budget) -> Vec<usize> {
    let (subject, mut sizes) = (&builder.subject, Vec::new());
    let (repeats, mut limit) = match budget {
        Budget::Full => (2, 1 << 18),
        Budget::Brief => (1, 100_000),
    };
    let mixes = subject.operations_in(Events::CALLS).count().div_ceil(MIXED);
    for bits in powers(subject, 16) {
        let sides = 0..SIDES * mixes * repeats;
        sizes.extend(sides.map(|side| beside_power(bits, side, &mut builder.rng) as usize));
    }
    // Large universes cost a set that starts empty little.
    if budget == Budget::Full && !subject.has(Event::Init) {
        sizes.extend((17..=20).map(|bits| (1 << bits) + 1));
        limit = (1 << 20) + 1;
    }
    sizes.extend([subject.largest_n(); SIDES]);
    sizes.retain(|&n| n <= limit.min(2 * subject.largest_n()));
    sizes
}

/// Cases of equal length, for the jobs to share. The first calls each operation, so that even a
/// short run is not vacuous. Each begins on the next size up, and goes on with small sets.
fn counted_run(subject: &Declaration, seed: u64, n: Option<usize>, steps: u64) -> Workload {
    let scope = n.map_or("N of all sizes".into(), |n| format!("N = {}", grouped(n)));
    let subject = n.map_or(subject.clone(), |n| subject.clone().min_n(n).max_n(n));
    let (powers, share) = (powers(&subject, 16), (steps / 64).clamp(1000, 250_000));
    // Starting a large set costs as much as many steps on it, so it gets more and longer mixes.
    let (stretches, longer) = n.map_or((STRETCHES, 1), |n| (STRETCHES + n / 2048, 32));
    let case = move |index: u64| {
        let (subject, bits) = (subject.clone(), powers[index as usize % powers.len()]);
        let make = move || {
            let mut builder = Builder::new(&subject, case_seed(seed, index));
            if index == 0 {
                let calls = subject.operations_in(Events::CALLS);
                let all = calls.chain(subject.operations_in(Events::STARTS));
                all.for_each(|it| builder.shortest_call(&it));
            }
            let first = std::mem::take(&mut builder.scenarios);
            let sizes = iter::once(bits).chain((0..=bits.clamp(4, 9)).rev().cycle());
            let drawn = sizes.map(move |bits| {
                let n = near_power(bits, &mut builder.rng) as usize;
                builder.drawn_scenario(n, stretches, Budget::Full);
                let mut scenario = builder.scenarios.remove(0);
                let mixes = (scenario.phases.iter_mut()).filter(|it| it.order == Order::AtRandom);
                mixes.for_each(|mix| mix.rounds.end *= longer);
                scenario.most_cost = u64::MAX;
                scenario
            });
            let mut player = Player::new(&subject, first.into_iter().chain(drawn));
            player.steps_left = share.min(steps - index * share);
            player
        };
        TestCase::new(make).up_to(1 << bits)
    };
    Workload {
        cases: Box::new((0..steps.div_ceil(share)).map(case)),
        queries: MembershipQueries::Sampled,
        expected_steps: steps,
        scope: vec![scope],
    }
}
