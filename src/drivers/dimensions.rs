//! The dimensions along which sets go wrong, and walks that cross every two of them.

use fastrand::Rng;

use super::pairs::{Cost, Cover, Draft, cover};
use super::pairwise_case::{Order, PairwiseCase, Values};
use super::quiet_policy::QuietPolicy;
use super::{Budget, Placement, SizeLimits};
use crate::event::{Event, Events, Operation};
use crate::subject::Declaration;
use crate::text::grouped;

const DIMENSIONS: usize = 11;

/// Where an integer type ends, or a double stops being exact.
const TYPE_EDGES: [i64; 10] = [
    1 << 7,
    -1 << 7,
    1 << 8,
    1 << 15,
    -1 << 15,
    1 << 16,
    1 << 31,
    -1 << 31,
    1 << 32,
    1 << 53,
];

/// The levels of each dimension that a subject allows. The cheapest of each dimension comes first.
struct Dimensions {
    powers: Vec<usize>,
    offsets: Vec<Placement>,
    /// Just above a power of two, at it, or just below: for the size, and for a list's length.
    sides: Vec<isize>,
    starts: Vec<Operation>,
    /// 0 is no list, and the largest number all of the universe.
    lengths: Vec<usize>,
    orders: Vec<Order>,
    values: Vec<Values>,
    depths: Vec<usize>,
    histories: Vec<usize>,
    quiet_policies: Vec<QuietPolicy>,
    endings: Vec<Option<Operation>>,
}

/// The first of `levels`, and the others if `all`.
fn some<T: Copy>(levels: &[T], all: bool) -> Vec<T> {
    levels[..if all { levels.len() } else { 1 }].to_vec()
}

impl Dimensions {
    fn of(subject: &Declaration) -> Self {
        let sizes = subject.smallest_n()..=subject.largest_n();
        let mut powers = Vec::from_iter(
            (1..=16)
                .map(|power| 1 << power)
                .filter(|n| sizes.contains(n)),
        );
        powers.extend(powers.is_empty().then_some(*sizes.start()));
        let mut offsets: Vec<Placement> = Vec::new();
        for offset in Placement::LANDMARKS
            .into_iter()
            .chain(TYPE_EDGES.map(Placement::Across))
        {
            let same =
                |other: &Placement| other.universe(2, subject) == offset.universe(2, subject);
            offsets.extend((!offsets.iter().any(same)).then_some(offset));
        }
        let lists = subject.has_any(Events::ON_A_LIST.with(Event::InitEmpty))
            || subject.batches().next().is_some();
        let mut values = vec![Values::Few, Values::PowersInside];
        values.extend(
            Values::takers_outside(subject)
                .next()
                .map(|_| Values::PowersOutside),
        );
        let mut depths = some(&[0, 1, 3, 33, 257], subject.backtracks());
        depths
            .iter_mut()
            .for_each(|depth| *depth = subject.depth_limit().min(*depth));
        depths.dedup();
        let mut endings = Vec::from_iter(
            subject
                .all_operations()
                .filter(|it| !it.is(Events::STARTS.or(Events::CHECKPOINTS)))
                .map(Some),
        );
        endings.extend(endings.is_empty().then_some(None));
        Self {
            powers,
            offsets,
            sides: vec![1, 0, -1],
            starts: subject.operations_in(Events::STARTS).collect(),
            lengths: some(&[0, 4, 32, 256, 4096, usize::MAX], lists),
            orders: some(
                &[Order::Ascending, Order::Descending, Order::Scattered],
                lists,
            ),
            values,
            depths,
            histories: vec![0, 20, 300],
            quiet_policies: match subject.takes_quiet() {
                true => vec![QuietPolicy::Long, QuietPolicy::Short, QuietPolicy::None],
                false => vec![QuietPolicy::None],
            },
            endings,
        }
    }

    fn levels(&self) -> [usize; DIMENSIONS] {
        [
            self.powers.len(),
            self.offsets.len(),
            self.sides.len(),
            self.starts.len(),
            self.lengths.len(),
            self.orders.len(),
            self.values.len(),
            self.depths.len(),
            self.histories.len(),
            self.quiet_policies.len(),
            self.endings.len(),
        ]
    }

    /// The cheapest walk that has the levels of `draft`, unless they do not go together.
    fn pairwise_case(
        &self,
        draft: &Draft<DIMENSIONS>,
        subject: &Declaration,
    ) -> Option<PairwiseCase> {
        let [
            _,
            offset,
            side,
            start,
            length,
            order,
            values,
            depth,
            history,
            quiet_policy,
            ending,
        ] = draft.map(Option::unwrap_or_default);
        let length = self.lengths[length];
        // At the offset 0, a universe crosses the nearer edges anyway.
        let edge = match self.offsets[offset] {
            Placement::Across(edge) if edge != 0 && subject.starts(1).0 <= 0 => edge.unsigned_abs(),
            _ => u64::MAX,
        };
        let holds_it =
            |&&power: &&usize| (length <= power || length == usize::MAX) && (power as u64) < edge;
        let powers = draft[0].map_or(&self.powers[..], |power| &self.powers[power..=power]);
        let beside = |power: usize| power.saturating_add_signed(self.sides[side]);
        let universe =
            self.offsets[offset].universe(beside(*powers.iter().find(holds_it)?), subject);
        Some(PairwiseCase {
            universe,
            start: self.starts[start].clone(),
            length: if length == 0 {
                0
            } else {
                beside(length).min(universe.n())
            },
            order: self.orders[order],
            values: self.values[values],
            depth: self.depths[depth],
            history: self.histories[history],
            quiet_policy: self.quiet_policies[quiet_policy],
            ending: self.endings[ending].clone(),
        })
    }
}

/// A look costs about N, so a large set gets few, and fewer in a brief run.
fn cost(pairwise_case: &PairwiseCase, subject: &Declaration, budget: Budget) -> Cost {
    let (n, steps) = (pairwise_case.universe.n(), pairwise_case.steps(subject));
    let looks = match pairwise_case.quiet_policy {
        QuietPolicy::None => steps,
        QuietPolicy::Short => steps.div_ceil(2),
        QuietPolicy::Long => {
            2 + usize::from(pairwise_case.hides_its_work()) + usize::from(pairwise_case.depth > 0)
        }
    };
    let work = looks * (n + 16) + 8 * steps + pairwise_case.length;
    let [cheap, costly] = match budget {
        Budget::Full => [100_000.max(8 * n), 24_000_000.max(64 * n)],
        Budget::Brief => [4000.max(2 * n + n / 2), 400_000.max(16 * n)],
    };
    match work {
        _ if work <= cheap => Cost::Cheap,
        _ if work <= costly => Cost::Costly,
        _ => Cost::TooCostly,
    }
}

fn exceeds(case: &PairwiseCase, limits: SizeLimits) -> bool {
    let as_costly_a_list = case.length.saturating_mul(case.universe.n()).isqrt();
    let members = if case.start.event() == Event::InitEmpty {
        case.length
    } else {
        0
    };
    (limits.longest_list).is_some_and(|longest| as_costly_a_list > longest)
        || limits.most_members.is_some_and(|most| members > most)
}

/// The walks, and what they cover in a few words.
pub(super) fn pairwise_cases(
    subject: &Declaration,
    budget: Budget,
    seed: u64,
    limits: SizeLimits,
) -> (Vec<PairwiseCase>, String) {
    let dimensions = Dimensions::of(subject);
    let cheapest = |draft: &_| match dimensions.pairwise_case(draft, subject) {
        None => Cost::Impossible,
        Some(it) if exceeds(&it, limits) => Cost::TooCostly,
        Some(it) => cost(&it, subject, budget),
    };
    let Cover {
        rows,
        pairs,
        too_costly,
    } = cover(dimensions.levels(), cheapest, &mut Rng::with_seed(seed));
    let mut pairwise_cases = Vec::from_iter(
        rows.iter()
            .filter_map(|row| dimensions.pairwise_case(&row.map(Some), subject)),
    );
    pairwise_cases.sort_by_key(|pairwise_case| pairwise_case.universe.n());
    let scope = match too_costly {
        0 => format!("all {} pairs of corners", grouped(pairs)),
        _ => format!(
            "{} of {} pairs of corners",
            grouped(pairs),
            grouped(pairs + too_costly)
        ),
    };
    (pairwise_cases, scope)
}

/// For each way to start and each batch, a walk with a list of all `n` values, if the subject takes lists or keys.
pub(super) fn list_probes(subject: &Declaration, n: usize) -> Vec<PairwiseCase> {
    let dimensions = Dimensions::of(subject);
    let cheapest = dimensions.pairwise_case(&[None; DIMENSIONS], subject);
    let (cheapest, universe) = (
        cheapest.filter(|_| dimensions.lengths.len() > 1),
        Placement::ZERO.universe(n, subject),
    );
    let probe = |(start, ending): (&Operation, Option<Operation>)| {
        let cheapest = cheapest.clone()?;
        Some(PairwiseCase {
            universe,
            start: start.clone(),
            length: universe.n(),
            ending: ending.or(cheapest.ending),
            ..cheapest
        })
    };
    let endings = || [None].into_iter().chain(subject.batches().map(Some));
    let is_affordable = |it: &PairwiseCase| {
        it.quiet_policy == QuietPolicy::Long || it.start.event() != Event::InitEmpty
    };
    dimensions
        .starts
        .iter()
        .flat_map(|start| endings().map(move |ending| (start, ending)))
        .filter_map(probe)
        .filter(is_affordable)
        .collect()
}

/// Small universes across every other power of two that the range holds, on both sides of 0.
pub(super) fn other_edges(subject: &Declaration) -> impl Iterator<Item = Placement> {
    let (least, greatest) = subject.offset_range().unwrap_or_default();
    let edges = (2..63).flat_map(|power| [1 << power, -1 << power]);
    edges
        .filter(move |edge| (least..=greatest).contains(edge))
        .map(Placement::Across)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::drivers::random;
    use crate::event::{Call, InPlaceModel};

    /// Read from the steps that a program is sent, and not from the rows.
    #[test]
    fn every_size_meets_every_far_offset_a_deep_nest_a_whole_list_and_a_long_history() {
        let subject = Declaration::new("wide", Event::ALL)
            .unguarded(Event::ALL)
            .range(i64::MIN..=i64::MAX);
        let plan = random::plan(&subject, Budget::Brief, 0, None, None);
        assert!(plan.scope[0].contains("; all "), "{:?}", plan.scope);
        let (mut model, mut steps, mut met, mut sizes) =
            (InPlaceModel::default(), 0, BTreeSet::new(), BTreeSet::new());
        for Call { step, quiet } in plan.cases.flat_map(|case| case.calls()) {
            model.apply(&step);
            steps = if step.event().starts() { 0 } else { steps + 1 };
            let (universe, n) = (model.universe(), model.universe().n());
            let across = |edge: i64| universe.lo() < edge && edge <= universe.hi();
            let corners = [
                across(1 << 31),
                across(-1 << 31),
                across(1 << 32),
                model.depth() > 256,
                step.values().count() + 1 >= n,
                steps > 300,
                quiet,
            ];
            let power = (n + 1).ilog2();
            met.extend(
                (0..corners.len())
                    .filter(|&it| corners[it])
                    .map(|it| (power, it)),
            );
            sizes.insert(n);
        }
        for power in 3..=16 {
            assert!(
                (0..7).all(|corner| met.contains(&(power, corner))),
                "2^{power}: {met:?}"
            );
            assert!(((1 << power) - 1..=(1 << power) + 1).all(|n| sizes.contains(&n)));
        }
    }

    #[test]
    fn a_program_that_is_always_looked_at_is_told_how_many_pairs_it_got() {
        let subject = Declaration::new("paper", Event::CORE).quiet(false);
        let (walks, scope) = pairwise_cases(&subject, Budget::Brief, 0, SizeLimits::default());
        assert!(scope.contains(" of ") && !scope.contains("all"), "{scope}");
        assert!(
            walks
                .iter()
                .any(|it| it.universe.n() > 65_000 && it.depth > 1)
        );
    }
}
