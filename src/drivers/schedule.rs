//! The random driver's default schedule.

use super::dimensions::{other_edges, pairwise_cases};
use super::filling::{self, SORTING_STEPS};
use super::quiet_policy::QuietPolicy;
use super::tours::{self, TOUR_STEPS};
use super::walk_batch::{WalkBatch, many_walks, one_walk};
use super::walk_kind::WalkKind::{self, FromEmpty, Planned};
use super::walk_kind::{CORNER_TOUR, DRAIN, EVERY_EVENT, MIXED, NEST, SEARCH, STORE_TOUR};
use super::{Budget, Placement, SizeLimits, counts, reuse, step_cost};
use crate::event::{Event, Universe};
use crate::lockstep::SIZE_BOUNDARIES;
use crate::subject::Declaration;

/// Above this N a walk is too costly to be long.
const LARGE_N: usize = 2000;
const FIRST_SEGMENT_STEPS: u64 = 9;
/// A start, a checkpoint and a step that narrows.
const FEWEST_STEPS: u64 = 3;

/// A little of every kind of walk comes first, cheapest first, so that a fault is found early and
/// on a small universe if it shows there. The bulk follows, with a look after every step, and
/// then the quiet walks and the pairwise cases. It comes with what those cover, in a few words.
pub(super) fn default(
    declaration: &Declaration,
    budget: Budget,
    seed: u64,
    limits: SizeLimits,
) -> (Vec<WalkBatch>, String) {
    let (mut schedule, smallest) = (main_walks(declaration, budget), declaration.smallest_n());
    schedule
        .extend(other_edges(declaration).map(|it| one_walk(4, Some(it), CORNER_TOUR, TOUR_STEPS)));
    schedule.extend(
        quiet_walks(budget)
            .into_iter()
            .filter(|_| declaration.takes_quiet()),
    );
    // Walks meant for small universes get the smallest that there is, where steps are costlier.
    for batch in schedule.iter_mut().filter(|it| *it.sizes.end() < smallest) {
        batch.sizes = smallest..=smallest;
        batch.steps = (batch.steps / step_cost(smallest) as u64).max(batch.steps.min(TOUR_STEPS));
    }
    if let Some(most) = limits.most_members {
        // Few steps add more than one member.
        for batch in schedule.iter_mut().filter(|it| *it.sizes.end() > most) {
            batch.steps = batch.steps.min(most as u64);
        }
    }
    let (pairwise_cases, scope) = pairwise_cases(declaration, budget, seed, limits);
    schedule.extend(
        pairwise_cases
            .into_iter()
            .map(|it| WalkBatch::pairwise(it, declaration)),
    );
    (schedule, scope)
}

/// The largest universe of the schedule. No pairwise case has a larger one.
pub(crate) fn largest_n(declaration: &Declaration, budget: Budget) -> usize {
    let schedule = main_walks(declaration, budget);
    let largest = schedule.iter().map(|batch| *batch.sizes.end()).max();
    largest
        .unwrap_or(1)
        .clamp(declaration.smallest_n(), declaration.largest_n())
}

fn quiet_walks(budget: Budget) -> Vec<WalkBatch> {
    let steps = if budget == Budget::Full { 10_000 } else { 2000 };
    let walks = [
        many_walks(1..=8, 8..=64, steps),
        many_walks(1..=20, 8..=256, steps),
        many_walks(21..=300, 64..=1024, steps / 2),
    ];
    let with_quiet_policy = |quiet_policy| {
        walks
            .clone()
            .map(|batch| batch.with_quiet_policy(quiet_policy))
    };
    [QuietPolicy::Short, QuietPolicy::Long]
        .into_iter()
        .flat_map(with_quiet_policy)
        .collect()
}

/// What a subject takes over a walk on some N, in seconds.
pub(crate) struct TimeCost {
    /// For starting the set and for the last look at it.
    pub(crate) walk: f64,
    pub(crate) step: f64,
}

/// Shortens the costliest batches until all fit in `seconds`, as far as they can. Says whether it had to.
pub(super) fn fit(
    schedule: &mut [WalkBatch],
    time_cost: &dyn Fn(usize) -> TimeCost,
    seconds: f64,
) -> bool {
    let cost = |batch: &WalkBatch| {
        let TimeCost { walk, step } = time_cost(*batch.sizes.end());
        // A tour starts its set anew between segments, unless it can restore it.
        let length = if matches!(batch.kind, Some(Planned(_))) && batch.steps <= 2 * TOUR_STEPS {
            8
        } else {
            *batch.lengths.start()
        };
        batch.steps.div_ceil(length) as f64 * walk + batch.steps as f64 * step
    };
    let costs = Vec::from_iter(schedule.iter().map(cost));
    let mut cap = seconds;
    while costs.iter().map(|cost| cost.min(cap)).sum::<f64>() > seconds {
        cap *= 0.9;
    }
    for (batch, cost) in schedule.iter_mut().zip(&costs).filter(|it| *it.1 > cap) {
        batch.steps = ((batch.steps as f64 * cap / cost) as u64).max(FEWEST_STEPS);
    }
    costs.iter().any(|&cost| cost > cap)
}

fn main_walks(declaration: &Declaration, budget: Budget) -> Vec<WalkBatch> {
    let is_full = budget == Budget::Full;
    let (medium, large): (Vec<usize>, Vec<usize>) = sizes(declaration, is_full)
        .into_iter()
        .partition(|&n| n <= LARGE_N);
    let tours_on = |n| tours_on(n, declaration, is_full);
    let (small_batches, small_steps) = if is_full { (24, 10_000) } else { (6, 1500) };
    let small_walks = many_walks(1..=20, 8..=256, small_steps);
    let (medium_batches, medium_walks) = match is_full {
        true => (8, many_walks(21..=600, 64..=1024, 8000)),
        false => (2, many_walks(21..=200, 64..=1024, 1000)),
    };

    let (n, steps) = tours::room_for_every_event(declaration);
    let mut schedule = vec![one_walk(n, Some(Placement::ZERO), EVERY_EVENT, steps)];
    schedule.extend((1..=9).flat_map(tours_on));
    schedule.push(small_walks.clone());
    schedule.extend(from_empty(declaration, is_full));
    schedule.extend(medium.iter().copied().flat_map(tours_on));
    schedule.push(one_walk(40, None, NEST, 1500));
    let search_steps = if is_full { 20_000 } else { 2500 };
    schedule.push(one_walk(12, None, SEARCH, search_steps));
    schedule.push(medium_walks.clone());
    if is_full {
        schedule.extend(large.iter().copied().flat_map(tours_on));
    }
    schedule.extend(counts::walks(declaration, budget));

    schedule.extend(vec![small_walks; small_batches - 1]);
    schedule.extend(medium.iter().flat_map(|&n| long_walks(n, is_full)));
    schedule.extend(vec![medium_walks; medium_batches - 1]);
    schedule.extend(reuse::walks(declaration));
    if !is_full {
        schedule.extend(large.iter().copied().flat_map(tours_on));
    }
    schedule.extend(counts::repetitions(declaration, budget));
    for &n in large.iter().filter(|_| is_full) {
        schedule.extend([SEARCH, MIXED, NEST].map(|kind| one_walk(n, None, kind, 50)));
    }
    schedule
}

/// For a set that starts empty, by ascending N. Large universes cost it little, unless it has to
/// write out its index.
fn from_empty(declaration: &Declaration, is_full: bool) -> Vec<WalkBatch> {
    if !declaration.has(Event::InitEmpty) {
        return Vec::new();
    }
    // Sorts change their algorithm at all manner of small sizes, and indices their type at 256.
    let mut counts = vec![129, 257, 300, 1025];
    if declaration.has(Event::Sort) {
        counts.extend((2..=66).chain([100, 127, 128, 255, 256]));
    }
    counts.extend([2049, 4097].into_iter().filter(|_| is_full));
    let sorting = |count: usize| {
        let n = (count + count / 4 + 1).min(declaration.largest_n());
        one_walk(
            n,
            None,
            FromEmpty(filling::sorting),
            count.min(n) as u64 + SORTING_STEPS as u64,
        )
    };
    let mut schedule = Vec::from_iter(counts.into_iter().map(sorting));

    // Two pages and a cell of a third, for each size of page.
    let mut sizes = vec![300, 2049, 4097, 8193, 16_385, 32_769];
    sizes.extend([65_537, (1 << 20) + 1].into_iter().filter(|_| is_full));
    sizes
        .iter_mut()
        .for_each(|n| *n = declaration.largest_n().min(*n));
    sizes.dedup();
    for n in sizes {
        // A step still costs N if the set shows all of an array.
        let steps = if is_full {
            (200_000_000 / n as u64).min(1500)
        } else {
            (600_000 / n as u64).min(300)
        };
        let mut fillings = many_walks(n..=n, 16..=256, steps);
        fillings.kind = Some(FromEmpty(filling::fill_and_use));
        schedule.extend([
            one_walk(
                n,
                Some(Placement::ZERO),
                FromEmpty(filling::far_keys),
                2 * TOUR_STEPS,
            ),
            fillings,
        ]);
    }
    schedule.sort_by_key(|batch| *batch.sizes.end());
    schedule
}

/// The sizes that get walks of their own, ascending.
fn sizes(declaration: &Declaration, is_full: bool) -> Vec<usize> {
    let around = |boundary: usize| boundary - 1..=boundary + 1;
    let largest = declaration.largest_n();
    let mut sizes = vec![129, 1025];
    sizes.extend(SIZE_BOUNDARIES.into_iter().flat_map(around));
    if is_full {
        sizes.extend([32, 128, 512, 1024, 4096].into_iter().flat_map(around));
        sizes.push(100_003);
    }
    // The subject's own limit is a boundary too.
    sizes.extend(Some(largest).filter(|&n| n <= if is_full { 1 << 18 } else { 100_000 }));
    sizes.retain(|n| (declaration.smallest_n()..=largest).contains(n));
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

/// A tour at each landmark of the range, or at fewer where steps are costly.
fn tours_on(n: usize, declaration: &Declaration, is_full: bool) -> Vec<WalkBatch> {
    let mut universes = Placement::landmarks(n, declaration);
    if n > if is_full { LARGE_N } else { 65 } {
        let elsewhere = universes.get(1 + n % (universes.len() - 1).max(1)).copied();
        universes.truncate(1);
        universes.extend(elsewhere.filter(|_| is_full));
    }
    // A step costs N, and what overflows at a boundary does so just past it.
    let whole = is_full
        || n <= LARGE_N
        || n == declaration.largest_n()
        || SIZE_BOUNDARIES.contains(&(n - 1));
    let steps = if whole {
        TOUR_STEPS
    } else {
        FIRST_SEGMENT_STEPS
    };
    let mut kinds = vec![(CORNER_TOUR, steps)];
    if whole && tours::store_segments(declaration).count() > 0 {
        kinds.push((
            STORE_TOUR,
            if is_full || n <= LARGE_N {
                2 * TOUR_STEPS
            } else {
                TOUR_STEPS / 2
            },
        ));
    }
    let tours_on = |universe: &Universe| {
        let placement = Some(Placement::From(universe.lo()));
        kinds
            .iter()
            .map(move |&(kind, steps)| one_walk(n, placement, kind, steps))
    };
    universes.iter().flat_map(tours_on).collect()
}

/// Walks long enough to drain a set of `n` values.
fn long_walks(n: usize, is_full: bool) -> impl Iterator<Item = WalkBatch> {
    let kinds: &[WalkKind] = match (is_full, n) {
        (true, _) => &[DRAIN, DRAIN, DRAIN, NEST, SEARCH, MIXED, MIXED, MIXED],
        (false, ..=300) => &[DRAIN, NEST, SEARCH],
        (false, _) => &[DRAIN],
    };
    let steps = if is_full {
        3 * n + 400
    } else {
        n.max(250) + 50
    } as u64;
    kinds
        .iter()
        .map(move |&kind| one_walk(n, None, kind, steps))
}
