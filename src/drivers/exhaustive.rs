//! The exhaustive driver: every sequence of steps up to a length, on small universes.

use super::subsets::{main_events, small_subsets};
use super::value_pick::Landmark::{self, *};
use super::{Budget, Placement, Workload, step_cost};
use crate::event::{Call, Event, InPlaceModel, Kind, Step, Universe, distinct};
use crate::lockstep::{Case, Generator, MembershipQueries};
use crate::subject::Declaration;
use crate::text::{counted, joined};

/// Up to this N every value is tried, and every subset. Above it, only the ends.
const WHOLE_N: usize = 5;
const MAX_EVENTS: usize = 12;
#[rustfmt::skip]
const ENDS: &[(Landmark, i64)] = &[
    (FirstSlot, 0), (FirstRemovedSlot, -1), (FirstRemovedSlot, 0),
    (UniverseStart, 0), (UniverseStart, 1), (UniverseEnd, -1), (UniverseEnd, 0),
];
#[rustfmt::skip]
const OUTSIDE: &[(Landmark, i64)] = &[(UniverseEnd, 1), (UniverseStart, -1), (RangeEnd, 0), (RangeStart, 0)];
const SETS: &[i64] = &[0, 1, 2, 3];

/// The more kinds of step, the shorter the sequences that fit the budget, so there are several
/// searches: wide and shallow, within the guards, over the main events of each shape, and
/// deep over small subsets.
pub(crate) fn plan(declaration: &Declaration, budget: Budget) -> Workload {
    let min_n = declaration.smallest_n();
    let [each, subsets] = if budget == Budget::Full {
        [250_000, 500_000]
    } else {
        [7000, 40_000]
    }
    .map(|steps| steps / step_cost(min_n));
    let up_to = |max_n: usize| min_n..=max_n.clamp(min_n, declaration.largest_n());
    let (guarded, shapes) = (declaration.guarded(), main_events(declaration));
    let mut declarations = vec![("all events".to_owned(), declaration, up_to(4))];
    if guarded != *declaration {
        declarations.push(("within the guards".into(), &guarded, up_to(3)));
    }
    for (shape, max_n) in &shapes {
        declarations.push((
            joined(shape.events().filter(|it| !it.starts()), ", "),
            shape,
            up_to(*max_n),
        ));
    }

    let (mut searches, mut scope) = (Searches::default(), Vec::new());
    for (position, (label, allowed, sizes)) in declarations.into_iter().enumerate() {
        let starts = sizes
            .clone()
            .flat_map(|n| starts(n, allowed, position == 0 && n <= min_n.max(2)));
        let longest = searches.add(&Vec::from_iter(starts), allowed, each, &[false]);
        scope.push(format!(
            "N ≤ {}, up to {}: {label}",
            sizes.end(),
            counted(longest, "event")
        ));
    }

    let (declarations, sizes) = (small_subsets(declaration), up_to(3));
    let share = subsets / declarations.len() / sizes.clone().count();
    let quiet_choices = &[false, true][..1 + usize::from(declaration.takes_quiet())];
    let mut lengths = Vec::new();
    for n in sizes.clone() {
        lengths.extend(declarations.iter().map(|allowed| {
            searches.add(&starts(n, allowed, false), allowed, share, quiet_choices)
        }));
    }
    lengths.sort_unstable();
    scope.push(format!(
        "N ≤ {}, up to between {} and {}: {} of the events",
        sizes.end(),
        lengths[0],
        counted(lengths[lengths.len() - 1], "event"),
        counted(declarations.len(), "small subset"),
    ));
    Workload {
        cases: Box::new(searches.cases.into_iter()),
        queries: MembershipQueries::Sampled,
        expected_steps: searches.steps as u64,
        scope,
    }
}

#[derive(Default)]
struct Searches {
    cases: Vec<Case>,
    steps: usize,
}

impl Searches {
    /// Adds the sequences of each length that `budget` allows, once for each of `hushes`, and
    /// returns the greatest length.
    fn add(
        &mut self,
        starts: &[Step],
        allowed: &Declaration,
        budget: usize,
        quiet_choices: &[bool],
    ) -> usize {
        let mut spent = 0;
        for events in 1..=MAX_EVENTS {
            // The last step of a trace cannot be quiet.
            let quiet_choices = &quiet_choices[..quiet_choices.len().min(events)];
            let steps = starts
                .iter()
                .map(|start| count_steps(start, events, allowed))
                .sum::<usize>()
                * quiet_choices.len();
            if events > 1 && spent + steps > budget {
                return events - 1;
            }
            (spent, self.steps) = (spent + steps, self.steps + steps);
            for &quiet in quiet_choices {
                self.cases.extend(
                    starts
                        .iter()
                        .map(|start| sequences(start, events, allowed, quiet)),
                );
            }
        }
        MAX_EVENTS
    }
}

/// The ways to start a set of `n` values: from 0, or at every landmark of the range.
pub(crate) fn starts(n: usize, declaration: &Declaration, everywhere: bool) -> Vec<Step> {
    let mut universes = Placement::landmarks(n, declaration);
    universes.truncate(if everywhere { usize::MAX } else { 1 });
    let mut starts = Vec::from_iter(universes.iter().flat_map(|&it| declaration.every_start(it)));
    if declaration.has(Event::InitWith) {
        starts.extend(
            universes
                .into_iter()
                .flat_map(spanning_lists)
                .map(Step::InitWith),
        );
    }
    starts
}

/// Every order of every list that spans up to three values; just the two ends of a larger universe.
fn spanning_lists(universe: Universe) -> Vec<Vec<i64>> {
    let (lo, hi) = (universe.lo(), universe.hi());
    if lo == hi {
        return vec![vec![lo]];
    }
    let mut lists = vec![vec![lo, hi], vec![hi, lo]];
    if universe.n() == 3 {
        for (ends, position) in (0..2).flat_map(|ends| (0..3).map(move |position| (ends, position)))
        {
            let mut list = lists[ends].clone();
            list.insert(position, lo + 1);
            lists.push(list);
        }
    }
    lists
}

/// Every trace of `start` and `events` more steps, and those that cannot go on so far. If they
/// are `quiet`, the set is looked at only at their ends.
pub(crate) fn sequences(
    start: &Step,
    events: usize,
    declaration: &Declaration,
    quiet: bool,
) -> Case {
    let (start, declaration) = (start.clone(), declaration.clone());
    Case::new(move || Sequences {
        declaration: declaration.clone(),
        start: start.clone(),
        events,
        quiet,
        path: Vec::new(),
        taken: None,
    })
}

/// How many steps [`sequences`] takes. The last event is only counted, which saves most of the work.
fn count_steps(start: &Step, events: usize, declaration: &Declaration) -> usize {
    fn after(
        step: &Step,
        mut model: InPlaceModel,
        length: usize,
        left: usize,
        allowed: &Declaration,
    ) -> usize {
        model.apply(step);
        let steps = steps_to_try(allowed, &model);
        match left {
            _ if steps.is_empty() => length,
            0 => length,
            1 => steps.len() * (length + 1),
            _ => steps
                .iter()
                .map(|step| after(step, model.clone(), length + 1, left - 1, allowed))
                .sum(),
        }
    }
    after(start, InPlaceModel::default(), 1, events, declaration)
}

struct Sequences {
    declaration: Declaration,
    start: Step,
    events: usize,
    quiet: bool,
    /// For each position, the steps not yet done with there; the last of them is the current one.
    path: Vec<Vec<Step>>,
    /// How many events of the current trace have been taken.
    taken: Option<usize>,
}

impl Generator for Sequences {
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call> {
        if let Some(taken) = self.taken {
            if taken == self.path.len() && taken < self.events {
                let mut steps = steps_to_try(&self.declaration, model);
                steps.reverse();
                self.path.push(steps);
            }
            if let Some(step) = self.path.get(taken).and_then(|steps| steps.last()) {
                self.taken = Some(taken + 1);
                return Some(Call::from(step.clone()).with_quiet(self.quiet));
            }
            loop {
                let steps = self.path.last_mut()?;
                steps.pop();
                if !steps.is_empty() {
                    break;
                }
                self.path.pop();
            }
        }
        self.taken = Some(0);
        Some(self.start.clone().into())
    }
}

/// The steps to try in `model`: on the universe's values, the two next to it, and the range's ends.
pub(crate) fn steps_to_try(declaration: &Declaration, model: &InPlaceModel) -> Vec<Step> {
    let universe = model.universe();
    let at = |places: &[(Landmark, i64)]| {
        let value =
            |&(landmark, distance): &(Landmark, i64)| landmark.value(distance, declaration, model);
        distinct(places.iter().filter_map(value))
    };
    let mut inside = if universe.n() <= WHOLE_N {
        universe.values().collect()
    } else {
        at(ENDS)
    };
    inside.sort_unstable();
    let mut outside = at(OUTSIDE);
    outside.retain(|&value| universe.offset(value).is_none());
    let (values, payloads) = ([&inside[..], &outside].concat(), [model.fresh_payload()]);
    let numbers = |kind| match kind {
        Kind::Payload => &payloads[..],
        Kind::Set | Kind::OtherSet => SETS,
        _ => &values,
    };

    let mut steps = Vec::new();
    for event in declaration.events() {
        match *event.arguments() {
            _ if event.starts() || !declaration.can_generate(event, model) => {}
            [] => steps.push(event.on(&[])),
            [Kind::List] => {
                let lists =
                    lists_to_try(&inside, universe).chain(outside.iter().map(|&it| vec![it]));
                steps.extend(lists.map(|list| event.on(&list)));
            }
            [kind] => steps.extend(numbers(kind).iter().map(|&it| event.on(&[it]))),
            [first, second, ..] => {
                for &a in numbers(first) {
                    steps.extend(numbers(second).iter().map(|&b| event.on(&[a, b])));
                }
            }
        }
    }
    steps.retain(|step| declaration.guard(step, model).is_ok());
    steps
}

/// Subsets of `values` in ascending order, and pairs in descending order too.
fn lists_to_try(values: &[i64], universe: Universe) -> impl Iterator<Item = Vec<i64>> {
    let longest = if universe.n() <= WHOLE_N { WHOLE_N } else { 1 };
    let subsets =
        (0u32..1 << values.len()).filter(move |subset| subset.count_ones() as usize <= longest);
    subsets.flat_map(|subset| {
        let list: Vec<i64> = (0..values.len())
            .filter(|index| subset >> index & 1 == 1)
            .map(|index| values[index])
            .collect();
        let reversed = (list.len() == 2).then(|| vec![list[1], list[0]]);
        [list].into_iter().chain(reversed)
    })
}
