//! Passes that bring the values of a trace toward 0.

use super::draft::Preserve;
use super::steps::SHORT;
use super::universe::landmarks_below;
use super::{Progress, Shrinker};
use crate::trace::Trace;

impl Shrinker<'_> {
    pub(super) fn simplify_values(&mut self) -> Progress {
        let mut improved = self.try_draft(
            &self.draft.clone(),
            &[Preserve::Nothing, Preserve::Rank, Preserve::Narrowing],
        )? | self.use_one_value()?;
        for index in self.editable_steps() {
            improved |= self.shorten_list(index)?;
            // Deleting has left each value of a long list in place, so none is worth moving.
            let positions = if self.value(index, SHORT).is_some() {
                0
            } else {
                SHORT
            };
            for position in 0..positions {
                let Some(value) = self.value(index, position) else {
                    break;
                };
                improved |= self.lower_value(index, position, value)?;
            }
        }
        Ok(improved)
    }

    fn value(&self, index: usize, position: usize) -> Option<i64> {
        let step = self.best.trace.calls().get(index)?;
        step.values().nth(position)
    }

    /// For faults that count calls, whatever their arguments.
    fn use_one_value(&mut self) -> Progress {
        let (mut draft, lo) = (self.draft.clone(), self.best.trace.universe().lo());
        for draft_step in &mut draft.steps[1..] {
            draft_step.replace(draft_step.step.map_values(|_| lo));
        }
        self.try_draft(&draft, &[Preserve::Offset])
    }

    /// Deletes runs of a list's values or a batch's turns, halving their length down to one, and
    /// then sorts them.
    pub(super) fn shorten_list(&mut self, index: usize) -> Progress {
        let mut improved = false;
        let step = self.best.trace.calls().get(index);
        let mut chunk = step.map_or(0, |step| step.values().count());
        while chunk > 0 {
            let mut start = 0;
            while self.value(index, start).is_some() {
                if self.try_list(index, |values| {
                    drop(values.drain(start..values.len().min(start + chunk)))
                })? {
                    improved = true;
                } else {
                    start += chunk;
                }
            }
            chunk /= 2;
        }
        Ok(improved
            | self.try_list(index, |values| {
                values.sort_by_key(|turn| (turn[0].unsigned_abs(), turn[0] < 0))
            })?)
    }

    fn try_list(&mut self, index: usize, edit: impl FnOnce(&mut Vec<&[i64]>)) -> Progress {
        let step = self.best.trace.calls().get(index);
        let Some(step) = step.filter(|it| it.operation.takes_a_list()) else {
            return Ok(false);
        };
        let mut values = Vec::from_iter(step.numbers().chunks(step.event().arguments().len()));
        edit(&mut values);
        let draft = self.draft.with(index, step.operation.on(&values.concat()));
        self.try_draft(&draft, &Preserve::IN_PLACE)
    }

    fn lower_value(&mut self, index: usize, position: usize, value: i64) -> Progress {
        let universe = self.best.trace.universe();
        let mut targets = landmarks_below(value, 1);
        let edges = [universe.lo(), universe.hi()]
            .into_iter()
            .flat_map(|edge| [edge, edge.saturating_sub(1), edge.saturating_add(1)]);
        targets.extend(
            edges
                .chain([value.saturating_abs()])
                .filter(|&edge| edge != value && edge.unsigned_abs() <= value.unsigned_abs()),
        );
        targets.sort_by_key(|target| target.unsigned_abs());
        let read = |trace: &Trace| trace.calls().get(index)?.values().nth(position);
        self.lower(targets, read, |shrinker, target| {
            shrinker.try_value(index, position, target)
        })
    }

    /// Changes one value: by exchanging it with `target` throughout, or in this place alone.
    fn try_value(&mut self, index: usize, position: usize, target: i64) -> Progress {
        let Some(value) = self.value(index, position) else {
            return Ok(false);
        };
        let exchange = |other| match other {
            _ if other == value => target,
            _ if other == target => value,
            _ => other,
        };
        let mut renamed = self.draft.clone();
        for draft_step in &mut renamed.steps {
            draft_step.replace(draft_step.step.map_values(exchange));
        }
        let alone = self
            .draft
            .with(index, self.best.trace.calls()[index].map_values(exchange));
        Ok(self.try_draft(&renamed, &[Preserve::Offset])?
            || self.try_draft(&alone, &Preserve::IN_PLACE)?)
    }
}
