//! Putting one step in the place of others, or in another place.

use super::draft::{Draft, Preserve};
use super::{Progress, SHORT, Shrinker};
use crate::drivers::{Placement, steps_to_try};
use crate::event::{Call, Event, InPlaceModel};
use crate::subject::Declaration;
use crate::trace::Trace;

/// A longer list is harder to read than the steps that it would save.
const LONGEST_LIST: usize = 1100;

impl Shrinker<'_> {
    /// Replaces a stretch by one step that has its effect. The stretch begins near the start of the
    /// trace, and ends near its end.
    pub(super) fn merge_steps(&mut self) -> Progress {
        let draft = self.draft.clone();
        let (editable, mut model) = (self.editable_steps(), InPlaceModel::default());
        let mut ends = Vec::new();
        for (index, step) in self.best.trace.calls().iter().enumerate() {
            model.apply(step);
            if editable[editable.len().saturating_sub(SHORT)..].contains(&index) {
                ends.push((index, [false, true].map(|starts| shortcuts(starts, &model))));
            }
        }
        for &first in editable.iter().take(SHORT) {
            for (last, steps) in ends.iter().rev().filter(|it| it.0 > first) {
                let shorter = draft.without(|index| first < index && index <= *last);
                for step in &steps[usize::from(first == 0)] {
                    let merged = shorter.with(first, step.clone());
                    if self.try_draft(&merged, &Preserve::IN_PLACE)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Tries each start over the universe in the place of the first step.
    pub(super) fn replace_the_start(&mut self) -> Progress {
        let mut improved = false;
        for start in self.declaration.every_start(self.best.trace.universe()) {
            improved |= self.try_draft(&self.draft.with(0, start), &Preserve::IN_PLACE)?;
        }
        Ok(improved)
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
