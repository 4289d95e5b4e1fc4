//! Passes that make payloads, indices and counts small, or do without payloads.

use super::draft::Preserve;
use super::steps::SHORT;
use super::{Progress, Shrinker};
use crate::event::{Event, Kind, Step};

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

    /// The argument there, if it is a payload, an index or a count.
    fn number(&self, index: usize, position: usize) -> Option<(Kind, i64)> {
        let argument = self
            .best
            .trace
            .steps()
            .get(index)?
            .arguments()
            .nth(position);
        argument.filter(|(kind, _)| matches!(kind, Kind::Payload | Kind::Index | Kind::Count))
    }

    fn lower_number(&mut self, index: usize, position: usize) -> Progress {
        let Some((kind, now)) = self.number(index, position) else {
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
        let mut improved = false;
        for smaller in [kind.least()]
            .into_iter()
            .chain(edges)
            .take_while(|&it| it < now)
        {
            improved = improved || attempt(self, smaller)?;
        }
        let now = self.number(index, position).map_or(0, |it| it.1);
        Ok(improved | self.bisect(0, now, attempt)?)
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
                (Event::Put, &[key, _]) if chosen(index) => Some(Step::Insert(key)),
                _ => None,
            })?)
    }

    /// Tries the trace with each step replaced by what `edit` gives for it and its index, if anything.
    pub(super) fn try_edit(&mut self, edit: impl Fn(usize, &Step) -> Option<Step>) -> Progress {
        let mut draft = None;
        for (index, old) in self.best.trace.steps().iter().enumerate() {
            if let Some(new) = edit(index, old).filter(|new| new != old) {
                draft.get_or_insert_with(|| self.draft.clone()).steps[index].step = new;
            }
        }
        draft.map_or(Ok(false), |it| self.try_draft(&it, &[Preserve::Offset]))
    }
}

/// `step` with each argument that `change` gives a number for, from its position and its kind.
fn with_numbers(step: &Step, change: impl Fn(usize, Kind) -> Option<i64>) -> Step {
    let mut positions = 0..;
    step.map_numbers(|kind, old| {
        positions
            .next()
            .and_then(|at| change(at, kind))
            .unwrap_or(old)
    })
}
