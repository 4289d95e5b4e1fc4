//! Passes that make payloads, indices and counts small, or do without payloads.

use super::draft::Preserve;
use super::steps::SHORT;
use super::{Progress, Shrinker};
use crate::event::{Call, Event, Kind};
use crate::trace::Trace;

impl Shrinker<'_> {
    /// It makes one run of a mix of the two, which other passes can then shorten.
    pub(super) fn insert_for_put(&mut self) -> Progress {
        self.try_inserts(|_| true)
    }

    /// All payloads at once first, as a long trace cannot afford a pass for each.
    pub(super) fn simplify_numbers(&mut self) -> Progress {
        let mut improved = self.try_payloads(|_, _| 1)?;
        improved |= self.try_payloads(|index, position| (index + position / 2) as i64)?;
        for index in self.editable_steps() {
            improved |= self.try_inserts(|at| at == index)?;
            for position in 0..SHORT {
                improved |= self.lower_number(index, position)?;
            }
        }
        Ok(improved)
    }

    /// Lowers the argument there, if it is no value: a payload or an index, say.
    fn lower_number(&mut self, index: usize, position: usize) -> Progress {
        let number = |trace: &Trace| {
            let argument = trace.calls().get(index)?.arguments().nth(position);
            argument.filter(|(kind, _)| !kind.is_a_value() && *kind != Kind::Universe)
        };
        let Some((kind, now)) = number(&self.best.trace) else {
            return Ok(false);
        };
        let attempt = |shrinker: &mut Self, smaller| {
            shrinker.try_edit(|at, step| {
                (at == index)
                    .then(|| with_numbers(step, |at, _| (at == position).then_some(smaller)))
            })
        };
        // A narrow type loses the numbers from a power of two on, and a float those just past one.
        let edges = (0..31).flat_map(|power| [1 << power, (1 << power) + 1]);
        let smaller = [kind.least()]
            .into_iter()
            .chain(edges)
            .take_while(|&it| it < now);
        self.lower(smaller, |trace| Some(number(trace)?.1), attempt)
    }

    /// Tries the payload that `payload` gives for each step's index and position in it.
    fn try_payloads(&mut self, payload: impl Fn(usize, usize) -> i64) -> Progress {
        self.try_edit(|index, step| {
            Some(with_numbers(step, |position, kind| {
                (kind == Kind::Payload).then(|| payload(index, position))
            }))
        })
    }

    /// Tries `insert` in the place of each `put` whose index is `chosen`.
    fn try_inserts(&mut self, chosen: impl Fn(usize) -> bool) -> Progress {
        Ok(self.declaration.has(Event::Insert)
            && self.try_edit(|index, step| match (step.event(), step.numbers()) {
                (Event::Put, &[key, _]) if chosen(index) => Some(Event::Insert.on(&[key])),
                _ => None,
            })?)
    }

    /// Tries the trace with each step replaced by what `edit` gives for it and its index, if anything.
    pub(super) fn try_edit(&mut self, edit: impl Fn(usize, &Call) -> Option<Call>) -> Progress {
        let mut draft = None;
        for (index, old) in self.best.trace.calls().iter().enumerate() {
            if let Some(new) = edit(index, old).filter(|new| new != old) {
                draft.get_or_insert_with(|| self.draft.clone()).steps[index].step =
                    new.with_quiet(old.quiet);
            }
        }
        draft.map_or(Ok(false), |it| self.try_draft(&it, &[Preserve::Offset]))
    }
}

/// `step` with each argument that `change` gives a number for, from its position and its kind.
fn with_numbers(step: &Call, change: impl Fn(usize, Kind) -> Option<i64>) -> Call {
    let mut positions = 0..;
    step.map_numbers(|kind, old| {
        positions
            .next()
            .and_then(|at| change(at, kind))
            .unwrap_or(old)
    })
}
