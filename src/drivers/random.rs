//! The random driver: which walks to take, on which universes.

use std::ops::RangeInclusive;

use super::style::Kind;
use super::walk::Series;
use super::{Placement, Plan, case_seed};
use crate::lockstep::{Rigor, SIZE_BOUNDARIES};
use crate::subject::{Declaration, Reach};
use crate::text::grouped;

/// Above this N a walk is too dear to be long.
const LARGE_N: usize = 2000;
/// No walk is longer, so that any failure fits a trace file.
const LONGEST_WALK: u64 = 250_000;
const TOUR_STEPS: u64 = 60;
const FIRST_LEG_STEPS: u64 = 9;

/// With neither `n` nor `steps`, the default programme; otherwise exactly `steps` steps.
pub(crate) fn plan(
    declaration: &Declaration,
    reach: Reach,
    seed: u64,
    n: Option<usize>,
    steps: Option<u64>,
) -> Plan {
    let declaration = declaration.clone();
    let (series, expected_steps, scope): (Box<dyn Iterator<Item = Series> + Send>, _, _) =
        match (n, steps) {
            (None, None) => {
                let programme = default_programme(&declaration, reach);
                let largest = programme
                    .iter()
                    .map(|series| *series.sizes.end())
                    .max()
                    .unwrap_or(1);
                let steps = programme.iter().map(|series| series.steps).sum();
                (
                    Box::new(programme.into_iter()),
                    steps,
                    format!(
                        "N from 1 to {}",
                        grouped(largest.min(declaration.largest_n()))
                    ),
                )
            }
            _ => {
                let steps = steps.unwrap_or_else(|| affordable_steps(n.unwrap_or(1), reach));
                let scope = n.map_or("N of all sizes".into(), |n| format!("N = {}", grouped(n)));
                (
                    Box::new(counted_programme(&declaration, seed, n, steps)),
                    steps,
                    scope,
                )
            }
        };
    let cases = series
        .zip(0..)
        .map(move |(series, index)| series.case(&declaration, case_seed(seed, index)));
    Plan {
        cases: Box::new(cases),
        rigor: Rigor::Paced,
        expected_steps,
        scope: vec![scope],
    }
}

fn one_walk(n: usize, placement: Option<Placement>, kind: Kind, steps: u64) -> Series {
    Series {
        sizes: n..=n,
        placement,
        kind: Some(kind),
        lengths: steps..=steps,
        steps,
        single: true,
    }
}

fn many_walks(sizes: RangeInclusive<usize>, lengths: RangeInclusive<u64>, steps: u64) -> Series {
    Series {
        sizes,
        placement: None,
        kind: None,
        lengths,
        steps,
        single: false,
    }
}

fn around(boundaries: &[usize]) -> impl Iterator<Item = usize> {
    boundaries
        .iter()
        .flat_map(|&boundary| boundary - 1..=boundary + 1)
}

/// Cheap walks first, so that a fault that shows on a small universe is found there.
fn default_programme(declaration: &Declaration, reach: Reach) -> Vec<Series> {
    let cheap = reach == Reach::InProcess;
    let largest = declaration.largest_n();
    let mut sizes: Vec<usize> = around(&SIZE_BOUNDARIES).chain([129, 1025]).collect();
    if cheap {
        sizes.extend(around(&[32, 128, 512, 1024, 4096]).chain([100_003]));
    }
    // The subject's own limit is a boundary too.
    sizes.extend(Some(largest).filter(|&n| n <= if cheap { 1 << 18 } else { 100_000 }));
    sizes.retain(|&n| n <= largest);
    sizes.sort_unstable();
    sizes.dedup();

    let tours = |n: usize| {
        let universes = Placement::landmarks(n, declaration);
        let elsewhere = universes
            .get(1 + n % (universes.len() - 1).max(1))
            .filter(|_| cheap);
        let chosen = if n <= if cheap { LARGE_N } else { 65 } {
            universes.clone()
        } else {
            [universes[0]]
                .into_iter()
                .chain(elsewhere.copied())
                .collect()
        };
        chosen.into_iter().map(move |universe| {
            one_walk(
                n,
                Some(Placement::From(universe.lo())),
                Kind::Tour,
                TOUR_STEPS,
            )
        })
    };
    let (medium, large): (Vec<usize>, Vec<usize>) = sizes.into_iter().partition(|&n| n <= LARGE_N);

    let mut programme = vec![one_walk(
        3,
        Some(Placement::ZERO),
        Kind::RollCall,
        TOUR_STEPS,
    )];
    programme.extend((1..=9).flat_map(tours));
    let (small_series, small_steps) = if cheap { (24, 10_000) } else { (6, 1500) };
    programme.extend((0..small_series).map(|_| many_walks(1..=20, 8..=256, small_steps)));
    programme.extend(medium.iter().copied().flat_map(tours));
    for &n in &medium {
        let kinds: &[Kind] = match (cheap, n) {
            (true, _) => &[
                Kind::Drain,
                Kind::Drain,
                Kind::Drain,
                Kind::Nest,
                Kind::Search,
                Kind::Mixed,
                Kind::Mixed,
                Kind::Mixed,
            ],
            (false, ..=300) => &[Kind::Drain, Kind::Nest, Kind::Search],
            (false, _) => &[Kind::Drain],
        };
        let steps = if cheap { 3 * n + 400 } else { n.max(250) + 50 } as u64;
        programme.extend(kinds.iter().map(|&kind| one_walk(n, None, kind, steps)));
    }
    let (medium_series, medium_steps) = if cheap { (8, 8000) } else { (2, 1000) };
    programme.extend(
        (0..medium_series)
            .map(|_| many_walks(21..=if cheap { 600 } else { 200 }, 64..=1024, medium_steps)),
    );
    programme.push(one_walk(40, None, Kind::Nest, 1500));
    programme.push(one_walk(
        12,
        None,
        Kind::Search,
        if cheap { 20_000 } else { 2500 },
    ));
    for &n in &large {
        // Over the protocol a step costs N, and what overflows at a boundary does so just past it.
        let whole = cheap || n == largest || SIZE_BOUNDARIES.contains(&(n - 1));
        let steps = if whole { TOUR_STEPS } else { FIRST_LEG_STEPS };
        programme.extend(tours(n).map(|tour| Series { steps, ..tour }));
        if cheap {
            programme.extend(
                [Kind::Search, Kind::Mixed, Kind::Nest].map(|kind| one_walk(n, None, kind, 50)),
            );
        }
    }
    if cheap {
        // Enough checkpoints on one set to wrap a 16-bit stamp.
        programme.push(one_walk(6, None, Kind::Search, LONGEST_WALK));
    }
    programme
}

/// About a second's worth in process, and a few over the protocol.
fn affordable_steps(n: usize, reach: Reach) -> u64 {
    let n = n as u64;
    match reach {
        Reach::InProcess => 1_000_000 / (1 + n / 256),
        Reach::OtherProcess => 30_000 / (1 + n / 256),
    }
    .max(TOUR_STEPS)
}

/// A roll call, then series of equal length for the jobs to share, `steps` steps in all.
fn counted_programme(
    declaration: &Declaration,
    seed: u64,
    n: Option<usize>,
    steps: u64,
) -> impl Iterator<Item = Series> + use<> {
    let mut roll_call = one_walk(
        n.unwrap_or(3),
        Some(Placement::ZERO),
        Kind::RollCall,
        steps.min(TOUR_STEPS),
    );
    roll_call.steps = roll_call
        .clone()
        .case(declaration, case_seed(seed, 0))
        .steps()
        .count() as u64;
    let left = steps - roll_call.steps;
    // Without `n` there are more series, each on its own sizes.
    let share = match n {
        Some(_) => (left / 16).clamp(2000, LONGEST_WALK),
        None => (left / 64).clamp(500, LONGEST_WALK),
    };
    let series = (0..left.div_ceil(share)).map(move |index| {
        let steps = share.min(left - index * share);
        let sizes = n.map_or_else(|| varied_sizes(index), |n| n..=n);
        // Starting a large set costs as much as many steps on it, so its walks are not short.
        let shortest = (*sizes.start() as u64).clamp(8, 256).min(steps);
        let mut series = many_walks(sizes, shortest..=steps, steps);
        if index % 4 == 0 {
            series.lengths = steps..=steps;
        }
        series
    });
    std::iter::once(roll_call).chain(series)
}

fn varied_sizes(index: u64) -> RangeInclusive<usize> {
    match index % 32 {
        15 => 32_767..=32_769,
        31 => 65_535..=65_537,
        turn => [21..=600, 1..=8, 63..=65, 1..=20, 255..=257][turn as usize % 5].clone(),
    }
}
