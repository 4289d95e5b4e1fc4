//! Passes for faults that count. Their traces stay long, and trying each step in turn would take
//! quadratic time, so the counted steps are made one regular run, whose length is then bisected.

use std::ops::Range;

use super::draft::{Draft, Preserve};
use super::{Progress, Shrinker};
use crate::drivers::Placement;
use crate::event::{Event, Events, Step, distinct};

/// A run or a count below this is left to the other passes.
const LONG_RUN: usize = 16;
/// A run on fresh values needs a universe as large, so it costs its length squared.
const MOST_FRESH_VALUES: usize = 5000;

impl Shrinker<'_> {
    /// Replaces the trace by the steps of one of its events alone, and a short ending.
    pub(super) fn unroll(&mut self) -> Progress {
        // A restore cannot repeat, but the saves before it count as many.
        let declaration = self.declaration.clone();
        let others = declaration.events().filter(|&it| it != Event::Restore);
        for event in [Event::Save].into_iter().chain(others) {
            let Some(run) = self.run_of(event) else {
                continue;
            };
            let last = [self.best.trace.last_step().clone()];
            let mut shapes = vec![[&run[..], &last].concat()];
            let mut steps = self.best.trace.steps().iter();
            // A restore shows what was done under its checkpoint, or to the values removed before.
            if last == [Step::Restore]
                && let Some(latest) = steps.rfind(|step| step.event().is(Events::NARROWING))
            {
                let narrowing = match declaration.has(Event::Remove) {
                    true => Step::Remove(run[0].universe().expect("it starts a set").lo()),
                    false => latest.clone(),
                };
                shapes = vec![
                    [&run[..], &[Step::Save, narrowing], &last].concat(),
                    [&run[..2], &[Step::Save], &run[2..], &last].concat(),
                ];
            }
            let candidates = shapes.into_iter().filter_map(|steps| {
                Draft::of_steps(steps).repaired(Preserve::Offset, &declaration)
            });
            if self.try_each(candidates)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A start, and as many steps of `event` as the trace has, each with an effect if it can have one.
    fn run_of(&self, event: Event) -> Option<Vec<Step>> {
        let trace = &self.best.trace;
        let mut steps = trace.steps().iter().filter(|step| step.event() == event);
        let count = Some(steps.clone().count()).filter(|&count| count >= LONG_RUN)?;
        let latest = steps.next_back()?;
        let declaration = &self.declaration;
        if event.arguments().is_empty() || matches!(event, Event::Bind | Event::Intersect) {
            let start = declaration.start(trace.universe());
            return Some([vec![start], vec![latest.clone(); count]].concat());
        }
        let count = count.min(MOST_FRESH_VALUES);
        let universe = Placement::ZERO.universe(trace.universe().n().max(count + 2), declaration);
        let mut run = match declaration.start(universe) {
            start if !event.is(Events::GROWING) => vec![start],
            _ if declaration.has(Event::InitEmpty) => vec![Step::InitEmpty(universe)],
            _ if declaration.has(Event::InitWith) => {
                vec![Step::InitWith(distinct([universe.lo(), universe.hi()]))]
            }
            start if declaration.has(Event::Clear) => vec![start, Step::Clear],
            start => vec![start],
        };
        let starts_empty = run[0].event() == Event::InitEmpty;
        let mut values = universe.values();
        let values = std::iter::from_fn(|| match event {
            Event::RemoveAbove => values.next_back(),
            _ => values.next(),
        });
        let values = values
            .skip(usize::from(
                !matches!(event, Event::Remove | Event::IterateRemove) && !starts_empty,
            ))
            .take(count);
        run.extend(values.map(|value| event.at(value)));
        (run.len() > 2).then_some(run)
    }

    /// Cuts the end off each long run.
    pub(super) fn shorten_runs(&mut self) -> Progress {
        let mut improved = false;
        for run in long_runs(self.best.trace.steps()).into_iter().rev() {
            let (draft, last) = (self.draft.clone(), self.length() - 1);
            let end = run.end.min(last);
            improved |=
                self.bisect(0, end.saturating_sub(run.start) as i64, |shrinker, kept| {
                    let cut = run.start + kept as usize..end;
                    shrinker.try_draft(
                        &draft.without(|index| cut.contains(&index)),
                        &[Preserve::Offset, Preserve::Slot],
                    )
                })?;
        }
        Ok(improved)
    }

    /// The indices of the steps worth editing one by one: all but the inside of each long run.
    pub(super) fn editable_steps(&self) -> Vec<usize> {
        let (mut editable, mut next) = (Vec::new(), 0);
        for run in long_runs(self.best.trace.steps()) {
            editable.extend(next..=run.start);
            next = run.end - 1;
        }
        editable.extend(next..self.length());
        editable
    }
}

/// Stretches of one event whose value, if it has one, stays or moves by equal strides.
fn long_runs(steps: &[Step]) -> Vec<Range<usize>> {
    let stride = |index: usize| match (steps[index - 1].values(), steps[index].values()) {
        _ if steps[index - 1].event() != steps[index].event() => None,
        ([before], [after]) => Some(after.wrapping_sub(*before)),
        (before, after) => (before == after).then_some(0),
    };
    let (mut runs, mut start) = (Vec::new(), 1);
    while start + 1 < steps.len() {
        let first = stride(start + 1);
        let alike =
            (start + 1..steps.len()).take_while(|&index| first.is_some() && stride(index) == first);
        let end = start + 1 + alike.count();
        if end - start >= LONG_RUN {
            runs.push(start..end);
        }
        start = end;
    }
    runs
}
