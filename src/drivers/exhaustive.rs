//! The exhaustive driver: every sequence of steps up to a length, on small universes.

use super::steps_to_try::steps_to_try;
use super::subsets::{main_events, small_subsets};
use super::{Budget, Placement, Workload, step_cost};
use crate::event::{Call, Event, Events, InPlaceModel, Universe};
use crate::lockstep::{Generator, MembershipQueries, TestCase};
use crate::subject::Declaration;
use crate::text::{counted, joined};

const MAX_EVENTS: usize = 12;

/// The more kinds of step, the shorter the sequences that fit the budget, so there are several
/// searches: wide and shallow, within the guards, over the main events of each shape, and
/// deep over small subsets.
pub(crate) fn plan(declaration: &Declaration, budget: Budget) -> Workload {
    let min_n = declaration.min_n;
    let [each, subsets] = match budget {
        Budget::Full => [250_000, 500_000],
        Budget::Brief => [7000, 40_000],
    }
    .map(|steps| steps / step_cost(min_n));
    let up_to = |max_n: usize| min_n..=max_n.clamp(min_n, declaration.largest_n());
    let (guarded, shapes) = (declaration.guarded(), main_events(declaration));
    let mut declarations = vec![("all events".to_owned(), declaration, up_to(4))];
    if guarded != *declaration {
        declarations.push(("within the guards".into(), &guarded, up_to(3)));
    }
    for (shape, max_n) in &shapes {
        let label = joined(shape.operations_in(Events::CALLS), ", ");
        declarations.push((label, shape, up_to(*max_n)));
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
    let quiet_choices = &[false, true][..1 + usize::from(declaration.quiet)];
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
    cases: Vec<TestCase>,
    steps: usize,
}

impl Searches {
    /// Adds the sequences of each length that `budget` allows, once for each of `quiet_choices`, and
    /// returns the greatest length.
    fn add(
        &mut self,
        starts: &[Call],
        allowed: &Declaration,
        budget: usize,
        quiet_choices: &[bool],
    ) -> usize {
        let mut spent = 0;
        for events in 1..=MAX_EVENTS {
            // The last step of a trace cannot be quiet.
            let quiet_choices = &quiet_choices[..quiet_choices.len().min(events)];
            let count = |start| count_steps(start, InPlaceModel::default(), 1, events, allowed);
            let steps = starts.iter().map(count).sum::<usize>() * quiet_choices.len();
            if events > 1 && spent + steps > budget {
                return events - 1;
            }
            (spent, self.steps) = (spent + steps, self.steps + steps);
            for &quiet in quiet_choices {
                let case = |start| sequences(start, events, allowed, quiet);
                self.cases.extend(starts.iter().map(case));
            }
        }
        MAX_EVENTS
    }
}

/// The ways to start a set of `n` values: from 0, or at every landmark of the range.
pub(crate) fn starts(n: usize, declaration: &Declaration, everywhere: bool) -> Vec<Call> {
    let mut universes = Placement::landmarks(n, declaration);
    universes.truncate(if everywhere { usize::MAX } else { 1 });
    let mut starts = Vec::from_iter(universes.iter().flat_map(|&it| declaration.every_start(it)));
    for start in declaration.operations_in(Event::InitWith.into()) {
        let lists = universes.iter().copied().flat_map(spanning_lists);
        starts.extend(lists.map(|list| start.on(&list)));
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
    for position in (0..6).filter(|_| universe.n() == 3) {
        let mut list = lists[position / 3].clone();
        list.insert(position % 3, lo + 1);
        lists.push(list);
    }
    lists
}

/// Every trace of `start` and `events` more steps, and those that cannot go on so far. If they
/// are `quiet`, the set is looked at only at their ends.
pub(crate) fn sequences(
    start: &Call,
    events: usize,
    declaration: &Declaration,
    quiet: bool,
) -> TestCase {
    let (start, declaration) = (start.clone(), declaration.clone());
    TestCase::new(move || Sequences {
        declaration: declaration.clone(),
        start: start.clone(),
        events,
        quiet,
        path: Vec::new(),
        taken: None,
    })
}

/// How many steps [`sequences`] takes through `step`, which is the `length`th of a trace that has
/// `left` more. The last event is only counted, which saves most of the work.
fn count_steps(
    step: &Call,
    mut model: InPlaceModel,
    length: usize,
    left: usize,
    allowed: &Declaration,
) -> usize {
    model.apply(step);
    let steps = steps_to_try(allowed, &model);
    let count = |step| count_steps(step, model.clone(), length + 1, left - 1, allowed);
    match left {
        _ if left == 0 || steps.is_empty() => length,
        1 => steps.len() * (length + 1),
        _ => steps.iter().map(count).sum(),
    }
}

struct Sequences {
    declaration: Declaration,
    start: Call,
    events: usize,
    quiet: bool,
    /// For each position, the steps not yet done with there; the last of them is the current one.
    path: Vec<Vec<Call>>,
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
                return Some(
                    step.clone()
                        .with_quiet(self.quiet && taken + 1 < self.events),
                );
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
        Some(self.start.clone())
    }
}
