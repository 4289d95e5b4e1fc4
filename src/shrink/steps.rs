//! Passes that make a trace shorter.

use super::draft::{Draft, Preserve};
use super::{Progress, Shrinker};
use crate::drivers::{Placement, steps_to_try};
use crate::event::{Call, Event, Events, InPlaceModel};
use crate::subject::Declaration;
use crate::trace::Trace;

/// Passes that are quadratic or worse wait until the trace is this short.
pub(super) const SHORT: usize = 24;
/// A longer list is harder to read than the steps that it would save.
const LONGEST_LIST: usize = 1100;

impl Shrinker<'_> {
    /// Deletes every step of one operation but the failing step, or else but its last.
    pub(super) fn drop_whole_operations(&mut self) -> Progress {
        let mut improved = false;
        for operation in Vec::from_iter(self.declaration.all_operations())
            .iter()
            .rev()
        {
            let (steps, last) = (self.best.trace.calls(), self.length() - 1);
            let its_last = steps
                .iter()
                .rposition(|it| it.calls(operation))
                .unwrap_or(0);
            let drafts = [last, its_last].map(|end| {
                self.draft
                    .without(|index| index < end && steps[index].calls(operation))
            });
            for draft in drafts {
                improved |= draft.steps.len() < self.length()
                    && self.try_draft(&draft, &Preserve::IN_PLACE)?;
            }
        }
        Ok(improved)
    }

    /// Deletes runs of steps, halving their length down to one.
    pub(super) fn delete_chunks(&mut self) -> Progress {
        let mut improved = false;
        let mut editable = self.editable_steps();
        let mut chunk = editable.len();
        while chunk > 1 {
            chunk = chunk.div_ceil(2);
            let mut start = 1;
            while start + 1 < editable.len() {
                let end = (start + chunk).min(editable.len() - 1);
                let unwanted = editable[start]..editable[end];
                let draft = self.draft.without(|index| unwanted.contains(&index));
                if self.try_draft(&draft, &Preserve::IN_PLACE)? {
                    (improved, editable) = (true, self.editable_steps());
                } else {
                    start = end;
                }
            }
        }
        Ok(improved)
    }

    /// Replaces a run of steps by one, which may be of another event.
    pub(super) fn merge_steps(&mut self) -> Progress {
        let steps = self.best.trace.calls().to_vec();
        let (draft, declaration) = (self.draft.clone(), self.declaration.clone());
        let mut model = InPlaceModel::default();
        for first in 0..steps.len() - 1 {
            let others = if first > 0 && steps.len() <= SHORT {
                steps_to_try(&declaration, &model)
            } else {
                Vec::new()
            };
            model.apply(&steps[first]);
            // In a long trace only whole runs of narrowing steps are merged.
            let narrows = |index: usize| index == 0 || steps[index].event().is(Events::NARROWING);
            let starts_a_run = first <= 1 || !narrows(first - 1);
            let run_end = (first..steps.len() - 1)
                .take_while(|&index| starts_a_run && narrows(index))
                .last();
            let mut lasts: Vec<usize> = if steps.len() <= SHORT {
                (first + 1..steps.len()).collect()
            } else {
                run_end.filter(|&end| end > first).into_iter().collect()
            };
            lasts.reverse();
            for last in lasts {
                let mut reached = model.clone();
                steps[first + 1..=last]
                    .iter()
                    .for_each(|step| reached.apply(step));
                let replacements = shortcuts(first == 0, &reached)
                    .into_iter()
                    .chain(others.iter().cloned());
                let shorter = draft.without(|index| (first + 1..=last).contains(&index));
                let candidates = replacements.flat_map(|step| {
                    [Preserve::Offset, Preserve::SlotFromEnd].map(|preserve| {
                        shorter
                            .with(first, step.clone())
                            .repaired(preserve, &declaration)
                    })
                });
                if self.try_affordable(candidates.flatten())? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Takes one step earlier. That can bring the steps on a set together, and so spare a `use`.
    pub(super) fn move_steps(&mut self) -> Progress {
        let (draft, declaration) = (self.draft.clone(), self.declaration.clone());
        let uses = draft.steps.iter().any(|it| it.step.event() == Event::Use);
        let end = if uses && self.length() <= SHORT {
            self.length() - 1
        } else {
            0
        };
        let moves = (2..end).flat_map(|from| (1..from).map(move |to| to..=from));
        self.try_affordable(moves.filter_map(|stretch| {
            let mut moved = draft.clone();
            moved.steps[stretch].rotate_right(1);
            moved.repaired(Preserve::Offset, &declaration)
        }))
    }

    /// Puts another step in the place of one: with a step deleted elsewhere, on a universe of one
    /// value less, or with no other change.
    pub(super) fn replace_steps(&mut self) -> Progress {
        if self.length() > SHORT {
            return Ok(false);
        }
        let (draft, declaration) = (self.draft.clone(), self.declaration.clone());
        let shorter = (1..self.length() - 1).flat_map(|deleted| {
            replacements(draft.without(|index| index == deleted), &declaration)
        });
        let universe = self.best.trace.universe();
        let smaller = Placement::From(universe.lo()).universe(universe.n() - 1, &declaration);
        let smaller = draft.moved_to(smaller, Preserve::Offset, &declaration);
        let smaller = smaller
            .iter()
            .flat_map(|trace| replacements(Draft::of(trace), &declaration));
        Ok(self.try_affordable(shorter)?
            || self.try_affordable(smaller)?
            || self.try_affordable(replacements(draft, &declaration))?)
    }
}

/// The traces that differ from `draft` in one step after the first.
fn replacements(draft: Draft, declaration: &Declaration) -> impl Iterator<Item = Trace> {
    let (mut model, mut edits) = (InPlaceModel::default(), Vec::new());
    for (index, draft_step) in draft.steps.iter().enumerate() {
        if index > 0 {
            edits.extend(
                steps_to_try(declaration, &model)
                    .into_iter()
                    .map(|step| (index, step)),
            );
        }
        if declaration.guard(&draft_step.step, &model).is_ok() {
            model.apply(&draft_step.step);
        }
    }
    edits.into_iter().filter_map(move |(index, step)| {
        draft
            .with(index, step)
            .repaired(Preserve::Offset, declaration)
    })
}

/// Single steps that lead to the members of `state`, or to as many.
fn shortcuts(starts_the_set: bool, model: &InPlaceModel) -> Vec<Call> {
    let (universe, size) = (model.universe(), model.size());
    let mut steps = Vec::new();
    if !starts_the_set && size > 0 {
        steps.push(Event::RemoveAbove.on(&[universe.value(size - 1)]));
        steps.push(Event::RemoveBelow.on(&[universe.value(universe.n() - size)]));
    }
    if size > LONGEST_LIST {
        return steps;
    }
    let mut members: Vec<i64> = (0..size).map(|slot| model.value_at(slot)).collect();
    if !starts_the_set {
        steps.push(Event::Intersect.on(&members));
        return steps;
    }
    // A list's universe ends at its members, so removed values at the ends need members beyond them.
    members.sort_unstable();
    let (lo, hi) = (universe.lo(), universe.hi());
    let (below, above) = (lo.saturating_sub(1), hi.saturating_add(1));
    for ends in [
        &[][..],
        &[lo, hi],
        &[lo, above],
        &[below, hi],
        &[below, above],
    ] {
        let mut list = [&members[..], ends].concat();
        list.sort_unstable();
        list.dedup();
        steps.push(Event::InitWith.on(&list));
    }
    steps
}
