//! Passes that make payloads small, or do without them.

use super::draft::Preserve;
use super::{Progress, Shrinker};
use crate::event::{Events, Kind, Step};

impl Shrinker<'_> {
    /// It makes one run of a mix of the two, which other passes can then shorten.
    pub(super) fn insert_for_put(&mut self) -> Progress {
        match self.declaration.events_in(Events::INSERTIONS).first() {
            Some(insertion) => self.try_puts(|_, put| insertion.on(put.values())),
            None => Ok(false),
        }
    }

    /// All of them at once first, as a long trace cannot afford a pass for each.
    pub(super) fn simplify_payloads(&mut self) -> Progress {
        let mut improved = self.try_puts(|_, put| with_payload(put, 1))?;
        improved |= self.try_puts(|index, put| with_payload(put, index as i64))?;
        for index in self.editable_steps() {
            improved |= self.lower_payload(index)?;
        }
        Ok(improved)
    }

    fn lower_payload(&mut self, index: usize) -> Progress {
        let payload = |shrinker: &Self| shrinker.best.trace.steps().get(index)?.payload();
        if payload(self).is_none() {
            return Ok(false);
        }
        let attempt = |shrinker: &mut Self, payload| {
            shrinker.try_puts(|at, put| {
                if at == index {
                    with_payload(put, payload)
                } else {
                    put.clone()
                }
            })
        };
        let mut improved = false;
        for insertion in self.declaration.events_in(Events::INSERTIONS) {
            improved |= self.try_puts(|at, put| {
                if at == index {
                    insertion.on(put.values())
                } else {
                    put.clone()
                }
            })?;
        }
        // A narrow type loses the numbers from a power of two on, and a float those just past one.
        let (edges, now) = (
            (0..31).flat_map(|power| [1 << power, (1 << power) + 1]),
            payload(self),
        );
        for smaller in edges.take_while(|&edge| Some(edge) < now) {
            improved = improved || attempt(self, smaller)?;
        }
        Ok(improved | self.bisect(0, payload(self).unwrap_or(0), attempt)?)
    }

    /// Tries the trace with each step that has a payload edited, given its index.
    fn try_puts(&mut self, edit: impl Fn(usize, &Step) -> Step) -> Progress {
        let mut draft = self.draft.clone();
        let puts = draft
            .steps
            .iter_mut()
            .enumerate()
            .filter(|it| it.1.step.payload().is_some());
        match puts
            .map(|(index, draft_step)| draft_step.step = edit(index, &draft_step.step))
            .count()
        {
            0 => Ok(false),
            _ => self.try_draft(&draft, &[Preserve::Offset]),
        }
    }
}

fn with_payload(put: &Step, payload: i64) -> Step {
    put.map_numbers(|kind, number| {
        if kind == Kind::Payload {
            payload
        } else {
            number
        }
    })
}
