//! Passes that make payloads small, or do without them.

use super::draft::Preserve;
use super::{Progress, Shrinker};
use crate::event::{Event, Step};

impl Shrinker<'_> {
    /// It makes one run of a mix of the two, which other passes can then shorten.
    pub(super) fn insert_for_put(&mut self) -> Progress {
        self.try_inserts(|_| true)
    }

    /// All of them at once first, as a long trace cannot afford a pass for each.
    pub(super) fn simplify_payloads(&mut self) -> Progress {
        let mut improved = self.try_puts(|_, key| Some(Step::Put([key, 1])))?;
        improved |= self.try_puts(|index, key| Some(Step::Put([key, index as i64])))?;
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
            shrinker.try_puts(|at, key| (at == index).then_some(Step::Put([key, payload])))
        };
        let mut improved = self.try_inserts(|at| at == index)?;
        // A narrow type loses the numbers from a power of two on, and a float those just past one.
        let edges = (0..31).flat_map(|power| [1 << power, (1 << power) + 1]);
        let now = payload(self);
        for smaller in edges.take_while(|&edge| Some(edge) < now) {
            improved = improved || attempt(self, smaller)?;
        }
        Ok(improved | self.bisect(0, payload(self).unwrap_or(0), attempt)?)
    }

    /// Tries `insert` in the place of each `put` whose index is `chosen`.
    fn try_inserts(&mut self, chosen: impl Fn(usize) -> bool) -> Progress {
        let has_insert = self.declaration.has(Event::Insert);
        self.try_puts(|index, key| (has_insert && chosen(index)).then_some(Step::Insert(key)))
    }

    /// Tries the trace with each `put` replaced by what `edit` gives for its index and key, if anything.
    fn try_puts(&mut self, edit: impl Fn(usize, i64) -> Option<Step>) -> Progress {
        let (mut draft, mut is_edited) = (self.draft.clone(), false);
        for (index, draft_step) in draft.steps.iter_mut().enumerate() {
            if let Step::Put([key, _]) = draft_step.step
                && let Some(step) = edit(index, key)
            {
                (draft_step.step, is_edited) = (step, true);
            }
        }
        Ok(is_edited && self.try_draft(&draft, &[Preserve::Offset])?)
    }
}
