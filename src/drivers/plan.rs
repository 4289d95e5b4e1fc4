//! The one notation for the steps that a walk plans ahead.

use fastrand::Rng;

use super::value_pick::{ValuePick, below};
use crate::event::{Event, Events, Step, Universe};
use crate::subject::Declaration;

/// It is left out if its guard is false when its turn comes.
#[derive(Clone)]
pub(super) struct PlannedStep {
    /// One of these, which [`Planner::add`] draws among those that the subject has.
    pub(super) events: Events,
    pub(super) arguments: Arguments,
    pub(super) quiet: bool,
    /// Whether it is left out if it would empty the set, too.
    pub(super) keeps_a_member: bool,
}

#[derive(Clone)]
pub(super) enum Arguments {
    Picked(ValuePick),
    /// Any that the guard allows. A start gets the present universe.
    Any,
    Given(Box<Step>),
}

const fn one_of(events: Events, arguments: Arguments) -> PlannedStep {
    PlannedStep {
        events,
        arguments,
        quiet: false,
        keeps_a_member: false,
    }
}

/// A step of `event` on the value that `pick` names.
pub(super) const fn at(event: Event, pick: ValuePick) -> PlannedStep {
    one_of(Events::of(&[event]), Arguments::Picked(pick))
}

/// A step of `event`, on any arguments.
pub(super) const fn any(event: Event) -> PlannedStep {
    one_of(Events::of(&[event]), Arguments::Any)
}

/// `insert` or `put`, of the key that `pick` names.
pub(super) const fn add_key(pick: ValuePick) -> PlannedStep {
    one_of(Events::GROWING, Arguments::Picked(pick))
}

pub(super) fn given(step: Step) -> PlannedStep {
    one_of(Events::of(&[step.event()]), Arguments::Given(step.into()))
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
    /// Each has one event.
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
            if let Some(event) = any_event(self.subject.events_in(step.events), self.rng) {
                let events = Events::of(&[event]);
                self.steps.push(PlannedStep {
                    events,
                    ..step.clone()
                });
            }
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

/// It draws no number if there is no choice.
pub(super) fn any_event(mut events: Events, rng: &mut Rng) -> Option<Event> {
    match events.count() {
        ..=1 => events.first(),
        count => events.nth(below(count, rng)),
    }
}
