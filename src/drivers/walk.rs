//! One walk under way: it takes its planned steps, and then draws more if it is of that kind.

use std::collections::VecDeque;

use fastrand::Rng;

use super::picker::Picker;
use super::placement::random_list;
use super::plan::{Arguments, PlannedStep, Planner, call};
use super::random_walks::{Chooser, first_possible};
use super::value_pick::{MIX, ValuePick, any_of};
use super::walk_kind::WalkKind;
use crate::event::{Call, Event, InPlaceModel, Operation, Step};
use crate::subject::Declaration;

/// A walk ends when so many drawn steps in a row are outside their guard.
const TRIES: usize = 16;

pub(super) struct Walk {
    /// `None` if it needs no set prepared.
    kind: Option<WalkKind>,
    plan: VecDeque<PlannedStep>,
    chooser: Option<Chooser>,
    steps_left: usize,
}

impl Walk {
    /// It will take `length` steps at most, with the start that `planner` is for.
    pub(super) fn new(kind: WalkKind, mut planner: Planner) -> Self {
        let chooser = match kind {
            WalkKind::Random(make_chooser, _) => Some(make_chooser(&mut planner)),
            WalkKind::Planned(plan) | WalkKind::FromEmpty(plan) => {
                plan(&mut planner);
                None
            }
        };
        Self {
            kind: Some(kind),
            plan: planner.steps.into(),
            chooser,
            steps_left: planner.length - 1,
        }
    }

    /// These steps alone, of which the first starts a set.
    pub(super) fn of(steps: Vec<PlannedStep>) -> Self {
        Self {
            kind: None,
            plan: steps.into(),
            chooser: None,
            steps_left: usize::MAX,
        }
    }

    /// Prepends the steps that set up the set that `start` makes.
    pub(super) fn prepare(&mut self, start: &Step, subject: &Declaration, rng: &mut Rng) {
        let mut planner = Planner::new(subject, start, self.steps_left, rng);
        self.kind.inspect(|kind| kind.prepare(&mut planner));
        (planner.steps.into_iter().rev()).for_each(|step| self.plan.push_front(step));
    }

    /// `None` at its end.
    #[inline]
    pub(super) fn next_call(
        &mut self,
        subject: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Option<Call> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        for _ in 0..TRIES {
            let is_free = self.plan.is_empty();
            if let Some(call) = self.next_planned(subject, model, rng) {
                return Some(call);
            }
            let chooser = self.chooser.as_mut()?;
            let urgent = is_free.then(|| interruption(&mut self.plan, subject, model, rng));
            let (operation, pick) = urgent.flatten().or_else(|| chooser(subject, model, rng))?;
            let step = Picker {
                operation: &operation,
                subject,
                model,
                rng,
            }
            .step(pick);
            if subject.guard(&step, model).is_ok() {
                return Some(step.into());
            }
        }
        None
    }

    #[inline]
    fn next_planned(
        &mut self,
        subject: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Option<Call> {
        loop {
            let planned = self.plan.pop_front()?;
            let operation = &planned.operation.expect("the planner has chosen it");
            let event = operation.event();
            let mut picker = Picker {
                operation,
                subject,
                model,
                rng,
            };
            let step = match planned.arguments {
                Arguments::Given(step) => subject.trimmed(*step, model),
                _ if event == Event::InitWith => operation.on(&random_list(model.universe(), rng)),
                _ if event.starts() => operation.over(model.universe()),
                _ if !subject.can_generate(operation, model) => continue,
                Arguments::Picked(pick) => picker.one_turn(pick),
                Arguments::Any => {
                    let pick = any_of(&MIX, picker.rng);
                    picker.step(pick)
                }
            };
            let is_wanted = |step: &Step| !planned.keeps_a_member || !model.is_emptied_by(step);
            let Some(step) = subject.way_to_take(step, model).filter(is_wanted) else {
                continue;
            };
            if event.starts() {
                self.prepare(&step, subject, rng);
            }
            return Some(Call::from(step).with_quiet(planned.quiet));
        }
    }
}

/// What a wipe-out or the other sets call for, whatever the walk would draw. It may add to `plan`.
#[inline]
fn interruption(
    plan: &mut VecDeque<PlannedStep>,
    subject: &Declaration,
    model: &InPlaceModel,
    rng: &mut Rng,
) -> Option<(Operation, ValuePick)> {
    if subject.has_failed(model) {
        let restore = first_possible(&[Event::Restore], subject, model, rng)?;
        return Some((restore, ValuePick::AnyMember));
    }
    if model.count() == 1 {
        return None;
    }
    let switch = first_possible(&[Event::Use], subject, model, rng)?;
    // A shared trail's fault shows in a set that was not current.
    if model.latest().undid && rng.u8(..4) > 0 {
        let more = model.count() - 1 - usize::from(rng.bool());
        plan.extend(vec![
            call(&switch, Arguments::Picked(ValuePick::NextSet));
            more
        ]);
        return Some((switch, ValuePick::NextSet));
    }
    (rng.u8(..8) == 0).then_some((switch, ValuePick::AnyMember))
}
