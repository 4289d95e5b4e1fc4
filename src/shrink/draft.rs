//! Edited traces, and how to bring them back within the guards.

use crate::event::{Call, Event, Events, InPlaceModel, Kind, Operation, Universe, distinct};
use crate::subject::Declaration;
use crate::trace::Trace;

/// What about a value to keep when its surroundings change. Which one matters depends on the fault.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Preserve {
    /// Its distance from the universe's least value.
    Offset,
    /// Its distance from the universe's greatest value.
    OffsetFromTop,
    /// Its rank among the values that the trace names.
    Rank,
    /// Its index among the members.
    Slot,
    /// Its distance from the last member.
    SlotFromEnd,
    /// Nothing: it becomes the least member.
    Nothing,
    /// Only that it took members out: the step becomes a removal of the least.
    Narrowing,
    /// The value itself, though it may leave the universe.
    Value,
}

impl Preserve {
    pub(super) const ALL: [Self; 8] = [
        Self::Offset,
        Self::OffsetFromTop,
        Self::Rank,
        Self::Slot,
        Self::SlotFromEnd,
        Self::Nothing,
        Self::Narrowing,
        Self::Value,
    ];
    pub(super) const IN_PLACE: [Self; 3] = [Self::Offset, Self::Slot, Self::SlotFromEnd];
}

/// A step, with where its value stood among the members: index and distance from the last.
#[derive(Clone)]
pub(super) struct DraftStep {
    pub(super) step: Call,
    slot: Option<(usize, usize)>,
    narrowed: bool,
    /// The set that was current after it, and the sets that it names, each as the index of the step
    /// that made that set. Their numbers change when an earlier set is dropped.
    on: Option<usize>,
    names: Vec<usize>,
}

impl From<Call> for DraftStep {
    fn from(step: Call) -> Self {
        Self {
            step,
            slot: None,
            narrowed: false,
            on: None,
            names: Vec::new(),
        }
    }
}

impl DraftStep {
    /// Its step, where `model` is the state before it. `rename` moves a value that has no slot to keep.
    fn moved(&self, preserve: Preserve, model: &InPlaceModel, rename: impl Fn(i64) -> i64) -> Call {
        let Some((least, _)) = model.extremes() else {
            return self.step.map_values(rename);
        };
        let (least, last) = (model.universe().value(least), model.size() - 1);
        let member = match (preserve, self.slot) {
            (Preserve::Narrowing, _) if self.narrowed => return Event::Remove.on(&[least]),
            (Preserve::Slot, Some((slot, _))) => model.value_at(slot.min(last)),
            (Preserve::SlotFromEnd, Some((_, back))) => model.value_at(last.saturating_sub(back)),
            (Preserve::Nothing, Some(_)) => least,
            _ => return self.step.map_values(rename),
        };
        self.step.map_values(|_| member)
    }

    /// Puts `step` in its place, as quiet as it was.
    pub(super) fn replace(&mut self, step: Call) {
        *self = step.with_quiet(self.step.quiet).into();
    }
}

/// The steps of a trace, free to be edited. The first starts the set.
#[derive(Clone)]
pub(super) struct Draft {
    pub(super) steps: Vec<DraftStep>,
    universe: Universe,
}

impl Draft {
    pub(super) fn of(trace: &Trace) -> Self {
        let (mut model, mut makers) = (InPlaceModel::default(), Vec::new());
        let place = |(index, step): (usize, &Call)| {
            let mut values = step.values();
            let slot = match (values.next(), values.next()) {
                (Some(value), None) if !step.event().starts() && model.contains(value) => {
                    model.slot_of(value)
                }
                _ => None,
            };
            let slot = slot.map(|slot| (slot, model.size() - 1 - slot));
            model.apply(step);
            makers.resize(model.count(), index);
            DraftStep {
                on: Some(makers[model.current()]),
                names: step.sets().map(|set| makers[set]).collect(),
                step: step.clone(),
                slot,
                narrowed: model.size() < model.size_before() && step.event().is(Events::NARROWING),
            }
        };
        Self {
            steps: trace.calls().iter().enumerate().map(place).collect(),
            universe: trace.universe(),
        }
    }

    /// Steps that need not keep the guards, but for the first.
    pub(super) fn of_steps(steps: Vec<Call>) -> Self {
        Self {
            universe: steps[0].universe().expect("the first step starts a set"),
            steps: steps.into_iter().map(DraftStep::from).collect(),
        }
    }

    /// Without the steps, after the first, that `unwanted` picks by index.
    pub(super) fn without(&self, unwanted: impl Fn(usize) -> bool) -> Self {
        let kept = self
            .steps
            .iter()
            .enumerate()
            .filter(|&(index, _)| index == 0 || !unwanted(index));
        Self {
            steps: kept.map(|(_, draft_step)| draft_step.clone()).collect(),
            universe: self.universe,
        }
    }

    pub(super) fn with(&self, index: usize, step: Call) -> Self {
        let mut draft = self.clone();
        draft.steps[index].replace(step);
        draft
    }

    /// With a step for each turn of the batches at `indices`, which ascend.
    pub(super) fn split_at(&self, indices: &[usize]) -> Self {
        let mut draft = self.clone();
        for &index in indices.iter().rev() {
            let batch = &self.steps[index];
            let alone = |turn| DraftStep {
                step: batch.step.operation.on(turn).with_quiet(batch.step.quiet),
                ..batch.clone()
            };
            draft
                .steps
                .splice(index..=index, batch.step.turns().map(alone));
        }
        draft
    }

    /// The trace that it makes where it stands.
    pub(super) fn repaired(&self, preserve: Preserve, declaration: &Declaration) -> Option<Trace> {
        self.moved_to(self.universe, preserve, declaration)
    }

    /// The trace that it makes on another universe. Steps that break a guard there are left out.
    pub(super) fn moved_to(
        &self,
        universe: Universe,
        preserve: Preserve,
        declaration: &Declaration,
    ) -> Option<Trace> {
        let ranked = (preserve == Preserve::Rank).then(|| self.named_values());
        let ranked = ranked.unwrap_or_default();
        let rename = |value| self.rename(value, universe, preserve, &ranked, declaration);
        let start = match &self.steps[0].step {
            start if universe == self.universe => start.clone(),
            start if !start.event().is(Events::ON_A_LIST) => start.operation.over(universe),
            _ if preserve == Preserve::Value => return None,
            start => {
                let values = start.values().map(rename);
                let ends = [universe.lo(), universe.hi()];
                start.operation.on(&distinct(values.chain(ends)))
            }
        };
        let mut model = InPlaceModel::default();
        let start = declaration.way_to_take(start, &model)?;
        model.apply(&start);

        let mut steps = Vec::with_capacity(self.steps.len());
        steps.push(start);
        let mut makers = vec![Some(0)];
        for draft_step in &self.steps[1..] {
            let mut step = draft_step.moved(preserve, &model, rename);
            if !draft_step.names.is_empty() {
                // What was done to a set that is gone may as well be done to the first.
                let number = |&maker| makers.iter().position(|&it| it == Some(maker)).unwrap_or(0);
                let mut sets = draft_step.names.iter().map(|it| number(it) as i64);
                step = step.map_numbers(|kind, old| {
                    if kind.is_a_set() {
                        sets.next().unwrap_or(old)
                    } else {
                        old
                    }
                });
            }
            let step = declaration.trimmed(within_bounds(step, &model), &model);
            if let Some(step) = declaration.way_to_take(step, &model) {
                model.apply(&step);
                makers.resize(model.count(), draft_step.on);
                steps.push(step.with_quiet(draft_step.step.quiet));
            }
        }
        Some(Trace::of_calls(steps))
    }

    fn named_values(&self) -> Vec<i64> {
        let named = self
            .steps
            .iter()
            .flat_map(|draft_step| draft_step.step.values());
        let mut values: Vec<i64> = named
            .filter(|&value| self.universe.offset(value).is_some())
            .collect();
        values.sort_unstable();
        values.dedup();
        values
    }

    fn rename(
        &self,
        value: i64,
        to: Universe,
        preserve: Preserve,
        ranked: &[i64],
        declaration: &Declaration,
    ) -> i64 {
        let (from, last) = (self.universe, to.n() - 1);
        match from.offset(value) {
            _ if preserve == Preserve::Value => value,
            Some(offset) if preserve == Preserve::OffsetFromTop => {
                to.value(last.saturating_sub(from.n() - 1 - offset))
            }
            Some(_) if preserve == Preserve::Rank => {
                to.value(ranked.partition_point(|&named| named < value).min(last))
            }
            Some(offset) => to.value(offset.min(last)),
            None if declaration
                .range
                .is_some_and(|(least, greatest)| value == least || value == greatest) =>
            {
                value
            }
            None if value.checked_sub(1) == Some(from.hi()) => to.hi().saturating_add(1),
            // Far from the universe, the value itself may matter, or its distance.
            None if preserve == Preserve::Rank => value,
            None => value.wrapping_sub(from.lo()).wrapping_add(to.lo()),
        }
    }
}

/// `step` with no index or count that has become too large for `model`.
fn within_bounds(step: Call, model: &InPlaceModel) -> Call {
    let bound = |kind| match kind {
        Kind::Index => model.most_members() as i64 - 1,
        Kind::Count => 2 * model.universe().n() as i64,
        _ => i64::MAX,
    };
    if step.arguments().all(|(kind, number)| number <= bound(kind)) {
        return step;
    }
    step.map_numbers(|kind, number| number.min(bound(kind)))
}

impl Declaration {
    /// `step` if it can follow in `model`, or else a step of another operation that has its effect.
    fn way_to_take(&self, step: Call, model: &InPlaceModel) -> Option<Call> {
        if self.guard(&step, model).is_ok() {
            return Some(step);
        }
        let mut others = self.other_ways_to_take(&step);
        others.find(|other| self.guard(other, model).is_ok())
    }

    /// The steps of other operations with the numbers and the effect of `step`, the plain one first.
    pub(super) fn other_ways_to_take(&self, step: &Call) -> impl Iterator<Item = Call> {
        // Two methods that refine `skip`, or state their effects, have nothing in common.
        let class = Events::from(step.event()).except(Events::FREE_FORM);
        let fits =
            |other: &Operation| !step.calls(other) && (other.is_batch() || step.turns().len() == 1);
        (self.operations_in(class).filter(fits)).map(|other| step.made_by(&other))
    }
}
