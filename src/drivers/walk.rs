//! One walk under way: it takes its planned steps, and then draws more if it is of that kind.

use std::collections::VecDeque;

use fastrand::Rng;

use super::placement::random_list;
use super::plan::{Arguments, PlannedStep, Planner, at};
use super::random_walks::{Chooser, first_possible};
use super::value_pick::{Picker, ValuePick};
use super::walk_kind::WalkKind;
use crate::event::{Call, Event, InPlaceModel, Step};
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
            let (event, pick) = urgent.flatten().or_else(|| chooser(subject, model, rng))?;
            let step = Picker {
                event,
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
            let event = planned.events.first().expect("it has one event");
            let step = match planned.arguments {
                Arguments::Given(step) => *step,
                _ if event == Event::InitWith => random_list(model.universe(), rng),
                _ if event.starts() => event.over(model.universe()),
                _ if !subject.can_generate(event, model) => continue,
                Arguments::Picked(pick) => Picker {
                    event,
                    subject,
                    model,
                    rng,
                }
                .step(pick),
                Arguments::Any => Picker {
                    event,
                    subject,
                    model,
                    rng,
                }
                .step(ValuePick::any(event.arguments().first())),
            };
            if subject.guard(&step, model).is_err()
                || planned.keeps_a_member && model.is_emptied_by(&step)
            {
                continue;
            }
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
) -> Option<(Event, ValuePick)> {
    if subject.has_failed(model) {
        return Some((
            first_possible(&[Event::Restore], subject, model)?,
            ValuePick::AnyMember,
        ));
    }
    if model.count() == 1 || !subject.has(Event::Use) {
        return None;
    }
    // A shared trail's fault shows in a set that was not current.
    if model.latest().undid && rng.u8(..4) > 0 {
        let more = model.count() - 1 - usize::from(rng.bool());
        plan.extend(vec![at(Event::Use, ValuePick::NextSet); more]);
        return Some((Event::Use, ValuePick::NextSet));
    }
    (rng.u8(..8) == 0).then_some((Event::Use, ValuePick::AnyMember))
}
