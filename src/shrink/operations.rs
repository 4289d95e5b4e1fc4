//! Passes that do without a subject's own operations, and without its batches.

use super::draft::Preserve;
use super::{Progress, Shrinker, cost};

impl Shrinker<'_> {
    pub(super) fn shorten_batches(&mut self) -> Progress {
        let mut improved = false;
        for index in self.batches() {
            improved |= self.shorten_list(index)?;
        }
        Ok(improved)
    }

    /// Gives each turn a step of its own: in every batch, or else in one.
    pub(super) fn split_batches(&mut self) -> Progress {
        let (draft, declaration, batches) =
            (self.draft.clone(), self.declaration.clone(), self.batches());
        let (choices, budget) = (
            [&batches[..]].into_iter().chain(batches.chunks(1)),
            self.budget(),
        );
        let candidates = (choices.filter(|chosen| !chosen.is_empty())).filter_map(|chosen| {
            draft
                .split_at(chosen)
                .repaired(Preserve::Offset, &declaration)
        });
        // Each new step brings a look.
        self.try_affordable(candidates.filter(|it| cost(it) <= budget))
    }

    /// The indices of the steps that have several turns.
    fn batches(&self) -> Vec<usize> {
        let steps = self.best.trace.steps();
        (0..steps.len())
            .filter(|&it| steps[it].turns().len() > 1)
            .collect()
    }

    /// Tries the first operation that has its effect in the place of every call of another. A plain
    /// event comes first.
    pub(super) fn prefer_first_operations(&mut self) -> Progress {
        let (mut improved, declaration) = (false, self.declaration.clone());
        for own in declaration.own_operations() {
            improved |= self.try_edit(|_, step| {
                (step.name() == own.name).then(|| declaration.other_ways_to_take(step).next())?
            })?;
        }
        Ok(improved)
    }

    /// Tries each other operation that has its effect in the place of one step.
    pub(super) fn swap_operations(&mut self) -> Progress {
        let (draft, declaration) = (&self.draft.clone(), &self.declaration.clone());
        let swapped = |index: usize| {
            let others = declaration.other_ways_to_take(&draft.steps[index].step);
            others.filter_map(move |it| {
                draft
                    .with(index, it)
                    .repaired(Preserve::Offset, declaration)
            })
        };
        self.try_affordable(self.editable_steps().into_iter().flat_map(swapped))
    }
}
