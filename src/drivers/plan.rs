//! The one notation for the steps that a walk plans ahead.

use fastrand::Rng;

use super::value_pick::{ValuePick, any_among};
use crate::event::{Event, Events, Operation, Step, Universe};
use crate::subject::Declaration;

/// It is left out if its guard is false when its turn comes.
#[derive(Clone)]
pub(super) struct PlannedStep {
    /// It has the effect of one of these.
    pub(super) events: Events,
    /// If it has none, [`Planner::add`] draws one of the subject's.
    pub(super) operation: Option<Operation>,
    pub(super) arguments: Arguments,
    pub(super) quiet: bool,
    /// Whether it is left out if it would empty the set, too.
    pub(super) keeps_a_member: bool,
}

/// A start gets the present universe, unless its arguments are given.
#[derive(Clone)]
pub(super) enum Arguments {
    /// Those of one turn.
    Picked(ValuePick),
    /// Any that the guard allows, and any number of turns.
    Any,
    /// Another operation takes them if the step's own cannot.
    Given(Box<Step>),
}

const fn one_of(events: Events, operation: Option<Operation>, arguments: Arguments) -> PlannedStep {
    PlannedStep {
        events,
        operation,
        arguments,
        quiet: false,
        keeps_a_member: false,
    }
}

/// A step of `event` on the value that `pick` names.
pub(super) const fn at(event: Event, pick: ValuePick) -> PlannedStep {
    one_of(Events::of(&[event]), None, Arguments::Picked(pick))
}

/// A step of `event`, on any value with which it has an effect.
pub(super) const fn any(event: Event) -> PlannedStep {
    at(event, ValuePick::usual(event))
}

/// `insert` or `put`, of the key that `pick` names.
pub(super) const fn add_key(pick: ValuePick) -> PlannedStep {
    one_of(Events::GROWING, None, Arguments::Picked(pick))
}

pub(super) fn call(operation: &Operation, arguments: Arguments) -> PlannedStep {
    one_of(operation.event().into(), Some(operation.clone()), arguments)
}

pub(super) fn given(step: Step) -> PlannedStep {
    call(&step.operation(), Arguments::Given(step.into()))
}

/// Makes the plan of one walk.
pub(super) struct Planner<'a> {
    pub(super) subject: &'a Declaration,
    /// The event that the walk started with.
    pub(super) start: Event,
    pub(super) universe: Universe,
    /// How many steps the walk may take.
    pub(super) length: usize,
    pub(super) rng: &'a mut Rng,
    /// Each has its operation.
    pub(super) steps: Vec<PlannedStep>,
}

impl<'a> Planner<'a> {
    pub(super) fn new(
        subject: &'a Declaration,
        start: &Step,
        length: usize,
        rng: &'a mut Rng,
    ) -> Self {
        Self {
            subject,
            start: start.event(),
            universe: start.universe().expect("it starts a set"),
            length,
            rng,
            steps: Vec::new(),
        }
    }

    /// Adds those of `steps` that the subject has an event for.
    pub(super) fn add(&mut self, steps: &[PlannedStep]) {
        for step in steps {
            let operation = match &step.operation {
                Some(named) => self.subject.has(named.event()).then(|| named.clone()),
                None => self.operation_for(step),
            };
            if operation.is_some() {
                self.steps.push(PlannedStep {
                    operation,
                    ..step.clone()
                });
            }
        }
    }

    /// One that takes the value that `step` wants, if any does.
    fn operation_for(&mut self, step: &PlannedStep) -> Option<Operation> {
        let all = self.subject.operations_in(step.events);
        let suits =
            |it: &Operation| matches!(step.arguments, Arguments::Picked(pick) if pick.suits(it));
        any_among(all.clone().filter(suits), self.rng).or_else(|| any_among(all, self.rng))
    }

    /// Adds a call of one of the subject's own operations, if it has any.
    pub(super) fn add_own_operation(&mut self) {
        let own = self
            .subject
            .operations_in(Events::ANY.except(Events::STARTS))
            .filter(Operation::is_own);
        if let Some(operation) = any_among(own, self.rng) {
            self.add(&[call(&operation, Arguments::Any)]);
        }
    }

    pub(super) fn repeat(&mut self, times: usize, steps: &[PlannedStep]) {
        (0..times).for_each(|_| self.add(steps));
    }

    /// Whether the subject has an event for some of `steps`.
    pub(super) fn has_any(&self, steps: &[PlannedStep]) -> bool {
        steps.iter().any(|step| self.subject.has_any(step.events))
    }

    /// Starts the set anew, as the walk started it.
    pub(super) fn restart(&mut self) {
        self.add(&[any(self.start)]);
    }
}
