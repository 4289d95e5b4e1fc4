//! Passes for faults that count. Their traces stay long, and trying each step in turn would take
//! quadratic time, so the counted steps are made one regular run, whose length is then bisected.

use std::ops::Range;

use super::draft::{Draft, Preserve};
use super::{Progress, Shrinker};
use crate::drivers::Placement;
use crate::event::{Call, Event, Events, Kind, Operation, distinct};

/// A run or a count below this is left to the other passes.
const LONG_RUN: usize = 16;
/// A run of n fresh values needs a universe of n, and looking at that after each step costs n².
/// Quiet steps are not looked at, so a quiet run has no such limit.
const MOST_FRESH_VALUES: usize = 5000;

impl Shrinker<'_> {
    /// Replaces the trace by the steps of one of its operations alone, and a short ending.
    pub(super) fn unroll(&mut self) -> Progress {
        // A restore cannot repeat, but the saves before it count as many.
        let declaration = self.declaration.clone();
        let others = declaration.operations_in(Events::ANY.except(Events::CHECKPOINTS));
        for operation in declaration.operations_in(Event::Save.into()).chain(others) {
            let Some(run) = self.run_of(&operation) else {
                continue;
            };
            let last = [self.best.trace.last_step().clone()];
            let mut shapes = vec![[&run[..], &last].concat()];
            // A sort needs its keys out of order.
            shapes.push([&run[..1], &run[2..], &run[1..2], &last].concat());
            // The run has counted the last step already, if that is one of its own.
            shapes.extend(last[0].calls(&operation).then(|| run.clone()));
            let mut steps = self.best.trace.calls().iter();
            // A restore shows what was done under its checkpoint, or to the values removed before.
            if last[0].event() == Event::Restore
                && let Some(latest) = steps.rfind(|step| step.event().is(Events::NARROWING))
            {
                let narrowing = match declaration.has(Event::Remove) {
                    true => Event::Remove.on(&[run[0].universe().expect("it starts a set").lo()]),
                    false => latest.clone(),
                };
                shapes = vec![
                    [&run[..], &[Event::Save.on(&[]), narrowing], &last].concat(),
                    [&run[..2], &[Event::Save.on(&[])], &run[2..], &last].concat(),
                ];
            }
            let quiet = self.is_quiet();
            let candidates = shapes.into_iter().filter_map(|steps| {
                let steps = steps.into_iter().map(|it| it.with_quiet(quiet));
                Draft::of_steps(steps.collect()).repaired(Preserve::Offset, &declaration)
            });
            if self.try_each(candidates)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A start, and as many steps of `operation` as the trace has, each with an effect if it can have one.
    fn run_of(&self, operation: &Operation) -> Option<Vec<Call>> {
        let (trace, event) = (&self.best.trace, operation.event());
        let mut steps = trace.calls().iter().filter(|step| step.calls(operation));
        let count = Some(steps.clone().count()).filter(|&count| count >= LONG_RUN)?;
        let latest = steps.next_back()?;
        let declaration = &self.declaration;
        let needs_new_values = !matches!(event, Event::Bind | Event::Intersect | Event::Skip)
            && !operation.takes(&[Kind::Outside]);
        if event.arguments().is_empty() || !needs_new_values {
            let start = declaration.first_start().over(trace.universe());
            return Some([vec![start], vec![latest.clone(); count]].concat());
        }
        let count = match self.is_quiet() {
            true => count,
            false => count.min(MOST_FRESH_VALUES),
        };
        let universe = Placement::ZERO.universe(trace.universe().n().max(count + 2), declaration);
        let mut run = match declaration.first_start().over(universe) {
            start if !event.is(Events::GROWING) => vec![start],
            _ if declaration.has(Event::InitEmpty) => {
                vec![Operation::from(Event::InitEmpty).over(universe)]
            }
            _ if declaration.has(Event::InitWith) => {
                vec![Event::InitWith.on(&distinct([universe.lo(), universe.hi()]))]
            }
            start if declaration.has(Event::Clear) => vec![start, Event::Clear.on(&[])],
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
        run.extend(values.map(|value| operation.at(value)));
        (run.len() > 2).then_some(run)
    }

    /// Cuts the end off each long run.
    pub(super) fn shorten_runs(&mut self) -> Progress {
        let mut improved = false;
        for (run, period) in long_runs(self.best.trace.calls()).into_iter().rev() {
            let (draft, last) = (self.draft.clone(), self.length() - 1);
            let end = run.end.min(last);
            let rounds = end.saturating_sub(run.start) / period;
            improved |= self.bisect(rounds as i64, |shrinker, kept| {
                let cut = end - (rounds - kept as usize) * period..end;
                shrinker.try_draft(
                    &draft.without(|index| cut.contains(&index)),
                    &Preserve::IN_PLACE,
                )
            })?;
        }
        Ok(improved)
    }

    /// The indices of the steps worth editing one by one: all but the inside of each long run.
    pub(super) fn editable_steps(&self) -> Vec<usize> {
        let (mut editable, mut next) = (Vec::new(), 0);
        for (run, period) in long_runs(self.best.trace.calls()) {
            editable.extend(next..run.start + period);
            next = run.end - period;
        }
        editable.extend(next..self.length());
        editable
    }
}

/// Stretches of one operation, or of two in turn, whose value stays or moves by equal strides. Each
/// comes with its period.
fn long_runs(steps: &[Call]) -> Vec<(Range<usize>, usize)> {
    let (mut runs, mut start) = (Vec::new(), 1);
    while start + 1 < steps.len() {
        let run = |period: usize| (start..end_of_run(steps, start, period), period);
        let is_long =
            |(run, period): &(Range<usize>, usize)| run.len() >= LONG_RUN.pow(*period as u32);
        let found = (1..=2).map(run).find(is_long);
        start = found.as_ref().map_or(start + 1, |(run, _)| run.end);
        runs.extend(found);
    }
    runs
}

fn end_of_run(steps: &[Call], start: usize, period: usize) -> usize {
    let stride = |index: usize| {
        let (before, after) = (&steps[index - period], steps.get(index)?);
        match [before, after].map(|it| (it.values().next(), it.values().nth(1))) {
            _ if !before.calls(&after.operation) => None,
            [(Some(old), None), (Some(new), None)] => Some(new.wrapping_sub(old)),
            _ => before.values().eq(after.values()).then_some(0),
        }
    };
    let (second, mut end) = (start + period, start + period);
    while stride(end).is_some_and(|it| Some(it) == stride(second + (end - second) % period)) {
        end += 1;
    }
    end
}
