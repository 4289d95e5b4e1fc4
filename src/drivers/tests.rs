//! The drivers' steps, against the model alone.

use std::collections::{BTreeSet, HashSet};

use proptest::test_runner::Config;

use super::{Budget, Workload, exhaustive, random, state_machine};
use crate::catalog::{Exposure, lookup};
use crate::event::{Event, InPlaceModel, Kind, Step, Universe};
use crate::lockstep::{Corner, Level, MembershipQueries, RunOptions, Timeout};
use crate::runner::Runner;
use crate::subject::{Declaration, Undoes, Wipeout};
use crate::trace::Validator;

const BUDGETS: [Budget; 2] = [Budget::Full, Budget::Brief];

const OF_A_MAP: &[Event] = {
    use Event::*;
    &[InitEmpty, Insert, Put, Remove, Clear, Sort, Contains]
};

fn steps_of(plan: Workload) -> impl Iterator<Item = Step> {
    plan.cases
        .flat_map(|case| case.calls())
        .map(|call| call.step)
}

/// Sequences of `events` of the paper's events with backtracking, from `size` members.
fn paper_sequences(events: usize, size: usize, trail: &[usize]) -> usize {
    let Some(left) = events.checked_sub(1) else {
        return 1;
    };
    let narrowed = |new_size| size * paper_sequences(left, new_size, trail);
    let restored = trail
        .split_last()
        .map_or(0, |(&saved, rest)| paper_sequences(left, saved, rest));
    narrowed(size.saturating_sub(1))
        + narrowed(1)
        + restored
        + paper_sequences(left, size, &[trail, &[size]].concat())
}

fn distinct_sequences(n: usize, events: usize, declaration: &Declaration) -> usize {
    let start = Step::Init(Universe::new(n, 0).unwrap());
    let steps: Vec<Step> = exhaustive::sequences(&start, events, declaration, false)
        .calls()
        .map(|call| call.step)
        .collect();
    let traces: Vec<&[Step]> = steps.chunk_by(|_, next| !next.event().starts()).collect();
    assert_eq!(traces.iter().collect::<HashSet<_>>().len(), traces.len());
    traces.len()
}

#[test]
fn the_exhaustive_driver_makes_each_sequence_once() {
    let paper = Declaration::new("paper", Event::CORE);
    let removals = Declaration::new("removals", &[Event::Remove]);
    let unguarded = removals.clone().unguarded(Event::ALL);
    let ranged = unguarded.clone().range(-100..=100);
    for n in 1..=4 {
        for events in 0..=4 {
            let count = |declaration| distinct_sequences(n, events, declaration);
            assert_eq!(count(&paper), paper_sequences(events, n, &[]));
            // A sequence that empties the set early ends there.
            assert_eq!(
                count(&removals),
                (1..=n).rev().take(events).product::<usize>()
            );
            assert_eq!(count(&unguarded), n.pow(events as u32));
            // Two neighbours of the universe, and two ends of the range.
            assert_eq!(count(&ranged), (n + 4).pow(events as u32));
        }
    }
}

#[test]
fn the_exhaustive_driver_takes_the_steps_that_it_announces() {
    for declaration in odd_declarations() {
        let plan = exhaustive::plan(&declaration, Budget::Brief);
        let announced = plan.expected_steps;
        assert_eq!(announced, steps_of(plan).count() as u64);
    }
}

fn odd_declarations() -> Vec<Declaration> {
    let all = || Declaration::new("odd", Event::ALL);
    let mut declarations = vec![
        Declaration::new("odd", &[Event::Remove, Event::Save]),
        all().max_n(1),
        all().range(7..=7),
        all().min_n(2).max_n(2).max_depth(1),
        all().min_n(70).max_n(80).max_depth(3).range(-99..=99),
        all().starts_at(5).max_n(70).range(-9..=20),
        all().starts_at(i64::MAX - 2),
        all().range(5..=300),
        all().range(-90..=-3).max_n(70),
        all().range(i64::MIN..=i64::MAX).max_n(300),
        all().range(i64::MAX - 2..=i64::MAX),
    ];
    let map = || Declaration::new("odd", OF_A_MAP);
    declarations.extend([
        map(),
        map().max_n(1),
        map().min_n(70).max_n(2000).range(-5000..=300),
        map().starts_at(i64::MAX - 2),
        Declaration::new("odd", Event::PLAIN)
            .max_n(300)
            .range(-90..=300),
        Declaration::new("odd", &[Event::InitEmpty, Event::Put]).max_n(70),
        Declaration::new("odd", &[Event::InitEmpty, Event::Contains]).max_n(70),
    ]);
    for (&undoes, &wipeout) in Undoes::ALL.iter().zip(Wipeout::ALL.iter().rev()) {
        declarations.push(
            Declaration::new("odd", Event::PLAIN)
                .max_n(70)
                .undoes(undoes)
                .wipeout(wipeout),
        );
    }
    declarations.push(
        Declaration::new("odd", &[Event::Remove])
            .max_n(2)
            .wipeout(Wipeout::Never),
    );
    let single = |&event| Declaration::new("odd", &[event]).max_n(70);
    declarations.extend(Event::ALL[1..].iter().map(single));
    let unguarded = declarations
        .clone()
        .into_iter()
        .map(|declaration| declaration.unguarded(Event::PLAIN));
    declarations.extend(unguarded);
    let store = || Declaration::new("odd", Event::PLAIN).max_n(9);
    declarations.extend([
        map().max_n(70).range(-9..=99).with_operations(),
        map().max_n(1).with_operations_only(),
        store().max_sets(2),
        store().max_sets(300).undoes(Undoes::Growth),
        store().undoes(Undoes::Both).with_operations(),
        store().wipeout(Wipeout::Fails).with_operations_only(),
        store().wipeout(Wipeout::Never).with_operations_only(),
    ]);
    declarations
}

/// The kinds of an operation's arguments, read again without the guard.
fn is_of_its_kind(kind: Kind, number: i64, model: &InPlaceModel, held: &HashSet<i64>) -> bool {
    let (universe, is_member) = (model.universe(), model.contains(number));
    let inside = universe.values().contains(&number);
    match kind {
        Kind::Member | Kind::Yielded | Kind::Victim => is_member,
        Kind::Absent => inside && !is_member,
        Kind::Outside => !inside,
        Kind::Fresh => inside && !held.contains(&number),
        Kind::Stale => !is_member && held.contains(&number),
        Kind::Payload => (1..1 << 31).contains(&number),
        Kind::Index => (0..model.size() as i64).contains(&number),
        Kind::Count => (0..=2 * universe.n() as i64).contains(&number),
        Kind::Set | Kind::OtherSet => (0..model.count() as i64).contains(&number),
        _ => inside,
    }
}

/// The event table, read again without `Declaration::allows`.
fn assert_within(declaration: &Declaration, steps: impl Iterator<Item = Step>) {
    let (mut model, mut validator) = (InPlaceModel::default(), Validator::default());
    // The values that have been members since the start.
    let mut held = HashSet::new();
    for step in steps {
        let event = step.event();
        if event.starts() {
            held.clear();
            validator = Validator::default();
        }
        validator.admit(&step).unwrap();
        let in_range = |value| {
            declaration
                .value_range()
                .is_some_and(|(lo, hi)| lo <= value && value <= hi)
        };
        let takes = |value: i64| {
            let inside = model.universe().values().contains(&value);
            match (event, declaration.is_unguarded(event)) {
                (Event::Insert, unguarded) => inside && (unguarded || !model.contains(value)),
                (Event::Put, _) => inside,
                (Event::IterateRemove, unguarded) => {
                    model.contains(value) && (unguarded || value == step.numbers()[0])
                }
                (_, true) => inside || in_range(value),
                (Event::Remove | Event::Bind, _) => model.contains(value),
                (Event::Intersect | Event::Contains, _) => inside,
                _ => inside && model.size() > 0,
            }
        };
        let sizes = declaration.smallest_n()..=declaration.largest_n();
        let allowed = match (step.universe(), declaration.value_range()) {
            (Some(universe), _) if !sizes.contains(&universe.n()) => false,
            (Some(universe), _) if declaration.fixed_start().is_some() => {
                declaration.fixed_start() == Some(universe.lo())
            }
            (Some(universe), Some(_)) => in_range(universe.lo()) && in_range(universe.hi()),
            (Some(universe), None) => universe.lo() == 0,
            (None, _) if step.operation().is_own() => {
                let mut numbers = step.arguments();
                numbers.all(|(kind, number)| is_of_its_kind(kind, number, &model, &held))
            }
            (None, _) => step.values().all(takes),
        };
        assert!(declaration.has(event) && allowed, "{step}: {declaration:?}");
        let (undoes, wipeout) = (declaration.undo_policy(), declaration.wipeout_policy());
        assert!(
            model.depth() == 0 || !event.is(undoes.barred_under_checkpoint()),
            "{step}: {declaration:?}"
        );
        let goes_on = event.starts() || event == Event::Restore;
        assert!(goes_on || wipeout == Wipeout::Empties || !model.latest().emptied);
        model.apply(&step);
        if declaration.declares_operations() {
            held.extend((0..model.size()).map(|slot| model.value_at(slot)));
        }
        assert!(model.count() <= declaration.set_limit().unwrap_or(4));
        assert!(wipeout != Wipeout::Never || !model.latest().emptied);
        assert!(
            model.depth() <= declaration.depth_limit(),
            "{declaration:?}"
        );
    }
}

#[test]
fn every_step_keeps_to_an_odd_declaration() {
    for (seed, declaration) in (0..).zip(odd_declarations()) {
        let plans = [
            exhaustive::plan(&declaration, Budget::Brief),
            state_machine::plan(&declaration, &Config::with_cases(8), seed),
            random::plan(&declaration, Budget::Brief, seed, None, None),
            random::plan(&declaration, Budget::Full, seed, Some(1), Some(500)),
        ];
        plans
            .into_iter()
            .for_each(|plan| assert_within(&declaration, steps_of(plan)));
        let cases = random::plan(&declaration, Budget::Full, seed, None, None).cases;
        assert_within(
            &declaration,
            cases
                .flat_map(|case| case.calls().take(20))
                .map(|call| call.step),
        );
    }
}

#[test]
fn each_count_passes_12_bits_in_a_brief_run_and_depth_16_bits_in_a_full_one() {
    let store = Declaration::new("store", Event::PLAIN).max_sets(usize::MAX);
    for (budget, deepest) in [(Budget::Brief, 4097), (Budget::Full, 65_537)] {
        let mut model = InPlaceModel::default();
        let [mut members, mut depth, mut sets, mut lost] = [0; 4];
        for walk in super::counts::walks(&store, budget) {
            for call in walk.case(&store, 0).calls() {
                model.apply(&call.step);
                members = members.max(model.size() * usize::from(model.started_empty()));
                (depth, sets) = (depth.max(model.depth()), sets.max(model.count()));
                lost = lost.max(model.saved_size(0).map_or(0, |it| it - model.size()));
            }
        }
        assert_eq!([members, depth, sets, lost], [65_537, deepest, 4097, 4097]);
    }
}

#[test]
fn every_known_event_is_in_the_first_walk() {
    let (all, rng) = (
        Declaration::new("all", Event::PLAIN),
        &mut fastrand::Rng::with_seed(0),
    );
    let mut plan = super::plan::Planner::new(&all, &Step::Init(Universe::default()), 60, rng);
    super::tours::every_event(&mut plan);
    for &event in Event::PLAIN {
        assert!(
            plan.steps.iter().any(|step| step.events.has(event)),
            "{event}"
        );
    }
}

#[test]
fn a_counted_run_takes_exactly_its_steps() {
    for declaration in odd_declarations() {
        for (n, steps) in [
            (None, 1),
            (Some(declaration.smallest_n()), 7),
            (None, 61),
            (
                Some(9.clamp(declaration.smallest_n(), declaration.largest_n())),
                2501,
            ),
        ] {
            let plan = random::plan(&declaration, Budget::Full, steps, n, Some(steps));
            let taken: Vec<Step> = steps_of(plan).collect();
            assert_eq!(taken.len() as u64, steps, "{declaration:?}");
            let sizes: BTreeSet<_> = taken
                .iter()
                .filter_map(|step| Some(step.universe()?.n()))
                .collect();
            assert!(n.is_none_or(|n| sizes == BTreeSet::from([n])));
        }
    }
}

#[test]
fn the_default_schedule_reaches_every_corner() {
    let subject = |name| lookup(name).unwrap().0.target(Exposure::Members);
    let mut declarations = odd_declarations();
    // The specimen's values are `i32`s.
    declarations.retain(|it| {
        it.value_range().is_none_or(|(_, hi)| hi <= 300) && it.fixed_start() < Some(300)
    });
    declarations.retain(Declaration::is_a_plain_domain);
    declarations.push(Declaration::new("paper", Event::CORE));
    let mut targets = Vec::from_iter(
        declarations
            .into_iter()
            .map(|it| subject("plain").redeclared(it)),
    );
    targets.extend(
        [
            "plain",
            "classic",
            "trailing-store",
            "copying-store",
            "undoes-growth",
        ]
        .map(subject),
    );
    targets.extend(
        [
            Declaration::new("map", OF_A_MAP).max_n(1025),
            Declaration::new("map", &[Event::InitEmpty, Event::Put, Event::Remove]).max_n(5),
        ]
        .map(|it| subject("classic").redeclared(it)),
    );
    let options = RunOptions::new(
        Level::Domain,
        MembershipQueries::Sampled,
        Timeout::Scaled(std::time::Duration::from_secs(60)),
    );
    let mut missed = BTreeSet::new();
    let runs = BUDGETS
        .into_iter()
        .flat_map(|budget| [(budget, 0), (budget, 1)]);
    for (target, (budget, seed)) in targets
        .iter()
        .flat_map(|it| runs.clone().map(move |run| (it, run)))
    {
        let declaration = target.declaration();
        let (mut runner, mut coverage) = (Runner::new(target.clone()), crate::Coverage::default());
        let mut wanted: Vec<Corner> = Corner::ALL
            .iter()
            .copied()
            .filter(|corner| corner.applies_to(declaration))
            .collect();
        // A corner once reached stays reached, so the rest of the schedule need not run.
        for case in random::plan(declaration, budget, seed, None, None).cases {
            if wanted.is_empty() {
                break;
            }
            let search = runner
                .search_until(std::iter::once(case), &options, None)
                .unwrap();
            assert!(search.finding.is_none());
            coverage.add(&search.coverage);
            wanted.retain(|&corner| coverage.corner(corner) == 0);
        }
        let events: Vec<Event> = declaration.events().collect();
        missed.extend(
            wanted
                .iter()
                .map(|corner| format!("{corner} {budget:?} {events:?} {declaration:?}")),
        );
    }
    assert!(missed.is_empty(), "{missed:#?}");
}
