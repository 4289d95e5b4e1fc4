//! Passes that do without a subject's own operations, and without its batches.

use super::draft::Preserve;
use super::{Progress, Shrinker, cost};

impl Shrinker<'_> {
    /// Gives each turn a step of its own: in every batch, or else in one.
    pub(super) fn split_batches(&mut self) -> Progress {
        let (draft, declaration, budget) =
            (self.draft.clone(), self.declaration.clone(), self.budget());
        let has_turns = |&index: &usize| draft.steps[index].step.turns().len() > 1;
        let batches = Vec::from_iter((0..self.length()).filter(has_turns));
        let choices = [&batches[..]].into_iter().chain(batches.chunks(1));
        let split = choices
            .filter(|it| !it.is_empty())
            .map(|it| draft.split_at(it));
        let candidates = split.filter_map(|it| it.repaired(Preserve::Offset, &declaration));
        // Each new step brings a look.
        self.try_affordable(candidates.filter(|it| cost(it) <= budget))
    }

    /// Tries the first operation that has its effect in the place of every call of another. A plain
    /// event comes first.
    pub(super) fn prefer_first_operations(&mut self) -> Progress {
        let (mut improved, declaration) = (false, self.declaration.clone());
        for own in declaration.own_operations() {
            improved |= self.try_edit(|_, step| {
                step.calls(own)
                    .then(|| declaration.other_ways_to_take(step).next())?
            })?;
        }
        Ok(improved)
    }
}
