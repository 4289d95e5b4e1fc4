//! The random driver's default programme.

use super::dimensions::{crossings, other_edges};
use super::filling::SORTING_STEPS;
use super::hush::Hush;
use super::style::Gait::{self, *};
use super::tour::{TOUR_STEPS, store_tour};
use super::walk::{Series, many_walks, one_walk};
use super::{Budget, Placement, step_cost};
use crate::event::{Events, Universe};
use crate::lockstep::SIZE_BOUNDARIES;
use crate::subject::Declaration;

/// Above this N a walk is too dear to be long.
const LARGE_N: usize = 2000;
const FIRST_LEG_STEPS: u64 = 9;
/// A start, a checkpoint and a step that narrows.
const FEWEST_STEPS: u64 = 3;
/// Enough of one event on one set to wrap a 16-bit counter.
const ROUNDS: u64 = 66_000;

/// A little of every kind of walk comes first, cheapest first, so that a fault is found early and
/// on a small universe if it shows there. The bulk follows, with a look after every step, and
/// then the quiet walks and the crossings. It comes with what those cover, in a few words.
pub(super) fn default(
    declaration: &Declaration,
    budget: Budget,
    seed: u64,
    longest_list: usize,
) -> (Vec<Series>, String) {
    let (mut programme, smallest) = (from_one(declaration, budget), declaration.smallest_n());
    programme.extend(other_edges(declaration).map(|it| one_walk(4, Some(it), Tour, TOUR_STEPS)));
    programme.extend(
        quiet_walks(budget)
            .into_iter()
            .filter(|_| declaration.takes_quiet()),
    );
    // Walks meant for small universes get the smallest that there is, where steps are dearer.
    for series in programme.iter_mut().filter(|it| *it.sizes.end() < smallest) {
        series.sizes = smallest..=smallest;
        series.steps =
            (series.steps / step_cost(smallest) as u64).max(series.steps.min(TOUR_STEPS));
    }
    let (crossings, scope) = crossings(declaration, budget, seed, longest_list);
    programme.extend(
        crossings
            .into_iter()
            .map(|it| Series::crossing(it, declaration)),
    );
    (programme, scope)
}

/// The largest universe of the programme. No crossing has a larger one.
pub(crate) fn largest_n(declaration: &Declaration, budget: Budget) -> usize {
    let programme = from_one(declaration, budget);
    let largest = programme.iter().map(|series| *series.sizes.end()).max();
    largest
        .unwrap_or(1)
        .clamp(declaration.smallest_n(), declaration.largest_n())
}

fn quiet_walks(budget: Budget) -> Vec<Series> {
    let steps = if budget == Budget::Full { 10_000 } else { 2000 };
    let walks = [
        many_walks(1..=8, 8..=64, steps),
        many_walks(1..=20, 8..=256, steps),
        many_walks(21..=300, 64..=1024, steps / 2),
    ];
    let hushed = |hush| walks.clone().map(|series| series.hushed(hush));
    [Hush::Short, Hush::Long]
        .into_iter()
        .flat_map(hushed)
        .collect()
}

/// What a subject takes over a walk on some N, in seconds.
pub(crate) struct Price {
    /// For starting the set and for the last look at it.
    pub(crate) walk: f64,
    pub(crate) step: f64,
}

/// Shortens the dearest series until all fit in `seconds`, as far as they can. Says whether it had to.
pub(super) fn fit(programme: &mut [Series], price: &dyn Fn(usize) -> Price, seconds: f64) -> bool {
    let cost = |series: &Series| {
        let Price { walk, step } = price(*series.sizes.end());
        // A tour starts its set anew between legs, unless it can restore it.
        let length = if matches!(series.gait, Some(Tour | StoreTour)) {
            8
        } else {
            *series.lengths.start()
        };
        series.steps.div_ceil(length) as f64 * walk + series.steps as f64 * step
    };
    let costs = Vec::from_iter(programme.iter().map(cost));
    let mut cap = seconds;
    while costs.iter().map(|cost| cost.min(cap)).sum::<f64>() > seconds {
        cap *= 0.9;
    }
    for (series, cost) in programme.iter_mut().zip(&costs).filter(|it| *it.1 > cap) {
        series.steps = ((series.steps as f64 * cap / cost) as u64).max(FEWEST_STEPS);
    }
    costs.iter().any(|&cost| cost > cap)
}

fn from_one(declaration: &Declaration, budget: Budget) -> Vec<Series> {
    let cheap = budget == Budget::Full;
    let (medium, large): (Vec<usize>, Vec<usize>) = sizes(declaration, cheap)
        .into_iter()
        .partition(|&n| n <= LARGE_N);
    let tours = |n| tours(n, declaration, cheap);
    let (small_series, small_steps) = if cheap { (24, 10_000) } else { (6, 1500) };
    let small_walks = many_walks(1..=20, 8..=256, small_steps);
    let (medium_series, medium_walks) = match cheap {
        true => (8, many_walks(21..=600, 64..=1024, 8000)),
        false => (2, many_walks(21..=200, 64..=1024, 1000)),
    };

    let mut programme = vec![one_walk(3, Some(Placement::ZERO), RollCall, TOUR_STEPS)];
    programme.extend((1..=9).flat_map(tours));
    programme.push(small_walks.clone());
    programme.extend(from_empty(declaration, cheap));
    programme.extend(medium.iter().copied().flat_map(tours));
    programme.push(one_walk(40, None, Nest, 1500));
    let search_steps = if cheap { 20_000 } else { 2500 };
    programme.push(one_walk(12, None, Search, search_steps));
    programme.push(medium_walks.clone());
    if cheap {
        programme.extend(large.iter().copied().flat_map(tours));
    }

    programme.extend(vec![small_walks; small_series - 1]);
    programme.extend(medium.iter().flat_map(|&n| long_walks(n, cheap)));
    programme.extend(vec![medium_walks; medium_series - 1]);
    if !cheap {
        programme.extend(large.iter().copied().flat_map(tours));
        let unwatched = rounds(declaration).filter(|_| declaration.takes_quiet());
        programme.extend(unwatched.map(|series| series.hushed(Hush::Long)));
        return programme;
    }
    programme.extend(rounds(declaration));
    for &n in &large {
        programme.extend([Search, Mixed, Nest].map(|gait| one_walk(n, None, gait, 50)));
    }
    programme
}

/// Walks that wrap a set's counters.
fn rounds(declaration: &Declaration) -> impl Iterator<Item = Series> {
    let toggles = declaration.has_any(Events::GROWING) && declaration.has_any(Events::REMOVALS);
    let churn = (declaration.backtracks()).then(|| one_walk(3, None, Churn, 3 * ROUNDS));
    (churn.into_iter()).chain(toggles.then(|| one_walk(3, None, Toggle, 2 * ROUNDS)))
}

/// For a set that starts empty, by ascending N. Large universes cost it little, unless it has to
/// write out its index.
fn from_empty(declaration: &Declaration, cheap: bool) -> Vec<Series> {
    if !declaration.has_any(Events::EMPTY_STARTS) {
        return Vec::new();
    }
    // Sorts change their algorithm at all manner of small sizes, and indices their type at 256.
    let mut counts = vec![129, 257, 300, 1025];
    if declaration.has_any(Events::SORTS) {
        counts.extend((2..=66).chain([100, 127, 128, 255, 256]));
    }
    counts.extend([2049, 4097].into_iter().filter(|_| cheap));
    let sorting = |count: usize| {
        let n = (count + count / 4 + 1).min(declaration.largest_n());
        one_walk(n, None, Sorting, count.min(n) as u64 + SORTING_STEPS)
    };
    let mut programme = Vec::from_iter(counts.into_iter().map(sorting));

    // Two pages and a cell of a third, for each size of page.
    let mut sizes = vec![300, 2049, 4097, 8193, 16_385, 32_769];
    sizes.extend([65_537, (1 << 20) + 1].into_iter().filter(|_| cheap));
    sizes
        .iter_mut()
        .for_each(|n| *n = declaration.largest_n().min(*n));
    sizes.dedup();
    for n in sizes {
        // A step still costs N if the set shows all of an array.
        let steps = if cheap {
            (200_000_000 / n as u64).min(1500)
        } else {
            (600_000 / n as u64).min(300)
        };
        let mut lives = many_walks(n..=n, 16..=256, steps);
        lives.gait = Some(Life);
        programme.extend([
            one_walk(n, Some(Placement::ZERO), FarTour, 2 * TOUR_STEPS),
            lives,
        ]);
    }
    programme.sort_by_key(|series| *series.sizes.end());
    programme
}

/// The sizes that get walks of their own, ascending.
fn sizes(declaration: &Declaration, cheap: bool) -> Vec<usize> {
    let around = |boundary: usize| boundary - 1..=boundary + 1;
    let largest = declaration.largest_n();
    let mut sizes = vec![129, 1025];
    sizes.extend(SIZE_BOUNDARIES.into_iter().flat_map(around));
    if cheap {
        sizes.extend([32, 128, 512, 1024, 4096].into_iter().flat_map(around));
        sizes.push(100_003);
    }
    // The subject's own limit is a boundary too.
    sizes.extend(Some(largest).filter(|&n| n <= if cheap { 1 << 18 } else { 100_000 }));
    sizes.retain(|n| (declaration.smallest_n()..=largest).contains(n));
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

/// A tour at each landmark of the range, or at fewer where steps are dear.
fn tours(n: usize, declaration: &Declaration, cheap: bool) -> Vec<Series> {
    let mut universes = Placement::landmarks(n, declaration);
    if n > if cheap { LARGE_N } else { 65 } {
        let elsewhere = universes.get(1 + n % (universes.len() - 1).max(1)).copied();
        universes.truncate(1);
        universes.extend(elsewhere.filter(|_| cheap));
    }
    // A step costs N, and what overflows at a boundary does so just past it.
    let whole =
        cheap || n <= LARGE_N || n == declaration.largest_n() || SIZE_BOUNDARIES.contains(&(n - 1));
    let steps = if whole { TOUR_STEPS } else { FIRST_LEG_STEPS };
    let mut gaits = vec![(Tour, steps)];
    if whole && !store_tour(declaration.start(universes[0]).event(), declaration).is_empty() {
        gaits.push((
            StoreTour,
            if cheap || n <= LARGE_N {
                2 * TOUR_STEPS
            } else {
                TOUR_STEPS / 2
            },
        ));
    }
    let tours = |universe: &Universe| {
        let placement = Some(Placement::From(universe.lo()));
        gaits
            .iter()
            .map(move |&(gait, steps)| one_walk(n, placement, gait, steps))
    };
    universes.iter().flat_map(tours).collect()
}

/// Walks long enough to drain a set of `n` values.
fn long_walks(n: usize, cheap: bool) -> impl Iterator<Item = Series> {
    let gaits: &[Gait] = match (cheap, n) {
        (true, _) => &[Drain, Drain, Drain, Nest, Search, Mixed, Mixed, Mixed],
        (false, ..=300) => &[Drain, Nest, Search],
        (false, _) => &[Drain],
    };
    let steps = if cheap { 3 * n + 400 } else { n.max(250) + 50 } as u64;
    gaits
        .iter()
        .map(move |&gait| one_walk(n, None, gait, steps))
}
