//! Rewriting many steps in one way: all the calls of an operation, or ever shorter stretches of the trace.

use std::ops::Range;

use super::draft::Preserve;
use super::{Progress, Shrinker, cost};
use crate::event::{Call, Event, Kind};

/// What becomes of a step.
#[derive(Clone, Copy)]
pub(super) enum Rewrite {
    /// It is no longer quiet. A trace ends at the first look that sees the fault, so that may cut most of it.
    Look,
    /// Each turn of a batch is a step of its own.
    Split,
    /// The first operation that has its effect takes it, and so a plain event if there is one.
    FirstOperation,
    /// A `put` is an `insert`, which makes one run of a mix of the two.
    InsertForPut,
    Delete,
    /// Its payloads are 1.
    LeastPayloads,
    /// Its values are the universe's least, for a fault that counts calls.
    LeastValues,
}

impl Shrinker<'_> {
    /// Tries `rewrite` on every step, and then on the calls of each operation, with and without the last.
    pub(super) fn rewrite_operations(&mut self, rewrite: Rewrite) -> Progress {
        let mut improved = self.try_rewrite(rewrite, |_, _| true)?;
        for operation in self.declaration.operations.clone().iter().rev() {
            improved |= self.try_rewrite(rewrite, |_, step| step.calls(operation))?;
            let last = (self.best.trace.calls().iter()).rposition(|it| it.calls(operation));
            improved |= self.try_rewrite(rewrite, |index, step| {
                step.calls(operation) && Some(index) != last
            })?;
        }
        Ok(improved)
    }

    /// Tries `rewrite` on stretches of the steps after the first. The inside of a long run counts as one.
    pub(super) fn rewrite_stretches(&mut self, rewrite: Rewrite) -> Progress {
        let count = |shrinker: &Self| shrinker.editable_steps().len() - 1;
        self.in_stretches(count, |shrinker, Range { start, end }| {
            let editable = shrinker.editable_steps();
            let indices = editable[start + 1]..*editable.get(end + 1).unwrap_or(&usize::MAX);
            shrinker.try_rewrite(rewrite, |index, _| indices.contains(&index))
        })
    }

    /// Deletes stretches of a list's values or of a batch's turns, and then sorts the rest.
    pub(super) fn shorten_list(&mut self, index: usize) -> Progress {
        let count = |shrinker: &Self| {
            let step = shrinker.best.trace.calls().get(index);
            step.map_or(0, Call::list_length)
        };
        let improved = self.in_stretches(count, |shrinker, unwanted| {
            shrinker.try_list(index, |turns| drop(turns.drain(unwanted)))
        })?;
        let from_zero = |turn: &&[i64]| (turn[0].unsigned_abs(), turn[0] < 0);
        Ok(improved | self.try_list(index, |turns| turns.sort_by_key(from_zero))?)
    }

    /// Has `attempt` try stretches of `count` things, halving their length down to one.
    fn in_stretches(
        &mut self,
        count: impl Fn(&Self) -> usize,
        attempt: impl Fn(&mut Self, Range<usize>) -> Progress,
    ) -> Progress {
        let (mut improved, mut left) = (false, count(self));
        for length in (0..=left.max(1).ilog2()).rev().map(|bits| 1 << bits) {
            let mut start = 0;
            while start < left {
                self.check_limits()?;
                match attempt(self, start..left.min(start + length))? {
                    true => (improved, left) = (true, count(self)),
                    false => start += length,
                }
            }
        }
        Ok(improved)
    }

    fn try_rewrite(&mut self, rewrite: Rewrite, chosen: impl Fn(usize, &Call) -> bool) -> Progress {
        let new_steps = |index, step: &Call| {
            let new = chosen(index, step).then(|| self.rewritten(rewrite, index, step))??;
            (new != std::slice::from_ref(step)).then_some(new)
        };
        let Some(draft) = self.draft.rewritten(new_steps) else {
            return Ok(false);
        };
        // A long run on a large set stays quiet, or every later candidate would cost its length times N.
        let most = cost(&self.best.trace).max(self.complexity.turns + self.budget());
        let declaration = self.declaration.clone();
        let candidates = Preserve::IN_PLACE.iter();
        let candidates = candidates.filter_map(|&way| draft.repaired(way, &declaration));
        self.try_each(candidates.filter(|it| cost(it) <= most))
    }

    /// The steps that stand for `step`, unless `rewrite` does not apply to it.
    fn rewritten(&self, rewrite: Rewrite, index: usize, step: &Call) -> Option<Vec<Call>> {
        let new = match (rewrite, step.event(), step.numbers()) {
            (Rewrite::Look, ..) => return step.quiet.then(|| vec![step.clone().with_quiet(false)]),
            (Rewrite::FirstOperation, ..) if step.operation.is_own() => {
                vec![self.declaration.other_ways_to_take(step).next()?]
            }
            _ if index == 0 => return None,
            (Rewrite::Split, ..) if step.turns().len() > 1 => {
                step.turns().map(|it| step.operation.on(it)).collect()
            }
            (Rewrite::InsertForPut, Event::Put, &[key, _])
                if self.declaration.has(Event::Insert) =>
            {
                vec![Event::Insert.on(&[key])]
            }
            (Rewrite::Delete, ..) if index + 1 < self.length() => Vec::new(),
            (Rewrite::LeastPayloads, ..) => {
                vec![step.map_numbers(|kind, it| if kind == Kind::Payload { 1 } else { it })]
            }
            (Rewrite::LeastValues, ..) => {
                vec![step.map_values(|_| self.best.trace.universe().lo())]
            }
            _ => return None,
        };
        Some(Vec::from_iter(
            new.into_iter().map(|it| it.with_quiet(step.quiet)),
        ))
    }

    fn try_list(&mut self, index: usize, edit: impl FnOnce(&mut Vec<&[i64]>)) -> Progress {
        let step = self.best.trace.calls().get(index);
        let Some(step) = step.filter(|it| it.operation.takes_a_list()) else {
            return Ok(false);
        };
        let mut turns = Vec::from_iter(step.numbers().chunks(step.event().arguments().len()));
        edit(&mut turns);
        let draft = self.draft.with(index, step.operation.on(&turns.concat()));
        self.try_draft(&draft, &Preserve::IN_PLACE)
    }
}
