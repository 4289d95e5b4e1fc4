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
        let others = declaration.events().filter(|it| !it.is(Events::CLOSING));
        for event in declaration.events_in(Events::OPENING).chain(others) {
            let Some(run) = self.run_of(event) else {
                continue;
            };
            let latest = |class| {
                let mut steps = self.best.trace.steps().iter().rev();
                steps.find(|step| step.event().is(class)).cloned()
            };
            let last = [self.best.trace.last_step().clone()];
            let mut shapes = vec![[&run[..], &last].concat()];
            // A restore shows what was done under its checkpoint, or to the values removed before.
            if last[0].event().is(Events::CLOSING)
                && let Some((save, narrowing)) =
                    latest(Events::OPENING).zip(latest(Events::NARROWING))
            {
                let lo = run[0].universe().expect("it starts a set").lo();
                let removal = declaration.events_in(Events::REMOVALS).first();
                let narrowing = removal.map_or(narrowing, |event| event.at(lo));
                shapes = vec![
                    [&run[..], &[save.clone(), narrowing], &last].concat(),
                    [&run[..2], &[save], &run[2..], &last].concat(),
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
        let mut run = vec![declaration.start(universe)];
        match declaration.events_in(Events::LISTED_STARTS).first() {
            _ if !event.is(Events::GROWING) => {}
            _ if declaration.has_any(Events::EMPTY_STARTS) => {
                run = Vec::from_iter(Events::EMPTY_STARTS.map(|start| start.over(universe)));
            }
            Some(start) => run[0] = start.on(&distinct([universe.lo(), universe.hi()])),
            None => run.extend(declaration.events_in(Events::CLEARS).map(|it| it.on(&[]))),
        }
        let starts_empty = run[0].event().is(Events::EMPTY_STARTS);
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
