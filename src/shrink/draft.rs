//! Edited traces, and how to bring them back within the guards.

use crate::event::{Call, Events, InPlaceModel, Kind, Operation, Universe, distinct};
use crate::subject::Declaration;
use crate::trace::Trace;

/// What about a value to keep when its surroundings change. Which one matters depends on the fault.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Preserve {
    /// Its distance from the universe's least value.
    Offset,
    /// Its distance from the universe's greatest value.
    OffsetFromTop,
    /// Its index among the members.
    Slot,
    /// The value itself, though it may leave the universe.
    Value,
}

impl Preserve {
    pub(super) const ALL: [Self; 4] = [Self::Offset, Self::OffsetFromTop, Self::Slot, Self::Value];
    pub(super) const IN_PLACE: [Self; 2] = [Self::Offset, Self::Slot];

    /// Where a value that has no slot to keep goes. One that was in the universe stays in it.
    fn moved(self, value: i64, from: Universe, to: Universe) -> i64 {
        let moved = match self {
            Self::Value => return value,
            Self::OffsetFromTop => value.wrapping_sub(from.hi()).wrapping_add(to.hi()),
            Self::Offset | Self::Slot => value.wrapping_sub(from.lo()).wrapping_add(to.lo()),
        };
        match from.offset(value) {
            Some(_) => moved.clamp(to.lo(), to.hi()),
            None => moved,
        }
    }
}

#[derive(Clone)]
pub(super) struct DraftStep {
    pub(super) step: Call,
    /// The index of its value among the members, if it has one value and that is a member.
    slot: Option<usize>,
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
            on: None,
            names: Vec::new(),
        }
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
            model.apply(step);
            makers.resize(model.count(), index);
            DraftStep {
                on: Some(makers[model.current()]),
                names: step.sets().map(|set| makers[set]).collect(),
                step: step.clone(),
                slot,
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

    /// With `step` at `index`, as quiet as the one that was there.
    pub(super) fn with(&self, index: usize, step: Call) -> Self {
        let mut draft = self.clone();
        draft.steps[index] = step.with_quiet(self.steps[index].step.quiet).into();
        draft
    }

    /// `rewrite` gives the steps that replace one, or `None` to keep it. If it keeps all, this is `None`.
    pub(super) fn rewritten(
        &self,
        mut rewrite: impl FnMut(usize, &Call) -> Option<Vec<Call>>,
    ) -> Option<Self> {
        let new_steps = |(index, old): (usize, &DraftStep)| rewrite(index, &old.step);
        let all = Vec::from_iter(self.steps.iter().enumerate().map(new_steps));
        all.iter().find(|it| it.is_some())?;
        let mut steps = Vec::new();
        for (old, new) in self.steps.iter().zip(all) {
            let new = new.unwrap_or_else(|| vec![old.step.clone()]);
            steps.extend(new.into_iter().map(|step| DraftStep {
                step,
                ..old.clone()
            }));
        }
        Some(Self { steps, ..*self })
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
        let rename = |value| preserve.moved(value, self.universe, universe);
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
            let mut step = match (preserve, draft_step.slot, model.size()) {
                (Preserve::Slot, Some(slot), size @ 1..) => {
                    (draft_step.step).map_values(|_| model.value_at(slot.min(size - 1)))
                }
                _ => draft_step.step.map_values(rename),
            };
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
