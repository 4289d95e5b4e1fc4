//! One walk that has a level of every dimension.

use std::iter;
use std::vec;

use fastrand::Rng;

use super::quiet_policy::QuietPolicy;
use super::value_pick::ValuePick;
use crate::event::{Call, Event, Events, InPlaceModel, Kind, Step, Universe};
use crate::lockstep::Generator;
use crate::subject::Declaration;

#[derive(Clone, Copy, Debug)]
pub(super) enum Order {
    Ascending,
    Descending,
    Scattered,
}

/// The values that a walk takes out.
#[derive(Clone, Copy, Debug)]
pub(super) enum Values {
    Few,
    /// Those around each power of two from the universe's least.
    PowersInside,
    /// Those around each power of two of the range, on both sides of 0.
    PowersOutside,
}

impl Values {
    /// The events that take a value outside the universe, and do not then empty the set.
    pub(super) fn takers_outside(subject: &Declaration) -> Events {
        let events = subject.events_in(Events::REMOVALS.or(Events::QUESTIONS));
        events
            .filter(|&it| subject.is_unguarded(it) && subject.value_range().is_some())
            .collect()
    }
}

/// It starts a set, wears it with a history, nests checkpoints and works on the values at the
/// bottom. It then narrows the set to a list, takes a step of `ending`, and closes the checkpoints.
#[derive(Clone, Copy, Debug)]
pub(super) struct PairwiseCase {
    pub(super) universe: Universe,
    pub(super) start: Event,
    /// Of its list, which also starts the set or fills it, if it does not start full.
    pub(super) length: usize,
    pub(super) order: Order,
    pub(super) values: Values,
    pub(super) depth: usize,
    /// In steps.
    pub(super) history: usize,
    /// A long one has a look only before a step that would hide what went wrong.
    pub(super) quiet_policy: QuietPolicy,
    pub(super) ending: Option<Event>,
}

enum Stop {
    Picked(Event, ValuePick),
    /// It is left out where its guard is false.
    Given(Step),
    Look,
}

impl PairwiseCase {
    /// About how many steps it has.
    pub(super) fn steps(&self, subject: &Declaration) -> usize {
        let powers = |greatest: u64| 3 * greatest.max(1).ilog2() as usize;
        let (least, greatest) = subject.value_range().unwrap_or_default();
        let values = match self.values {
            Values::Few => 1,
            Values::PowersInside => 1 + powers(self.universe.n() as u64),
            Values::PowersOutside => {
                (powers(least.unsigned_abs()) + powers(greatest.unsigned_abs()))
                    * Values::takers_outside(subject).count()
            }
        };
        let filling = if self.start.is(Events::EMPTY_STARTS) {
            self.length.max(2)
        } else {
            0
        };
        2 + filling + self.history + 3 * self.depth + values + usize::from(self.length > 0)
    }

    /// Whether its list or its ending takes so much out that a look must come first.
    pub(super) fn hides_its_work(&self) -> bool {
        let drastic = Events::BINDINGS
            .or(Events::FILTERS)
            .or(Events::CLEARS)
            .or(Events::SUBTRACTIONS);
        self.length > 0
            || self
                .ending
                .is_some_and(|event| event.is(drastic.or(Events::NEW_SETS)))
    }

    /// At least the two ends of the universe.
    fn list(&self, rng: &mut Rng) -> Vec<i64> {
        let (n, length) = (self.universe.n(), self.length.max(2).min(self.universe.n()));
        let spread = |index: usize| {
            self.universe
                .value((index as u64 * (n as u64 - 1) / (length as u64 - 1).max(1)) as usize)
        };
        let mut list = Vec::from_iter((0..length).map(spread));
        match self.order {
            Order::Ascending => {}
            Order::Descending => list.reverse(),
            Order::Scattered => rng.shuffle(&mut list),
        }
        list
    }

    fn work_on_values(&self, subject: &Declaration) -> Vec<Stop> {
        let around = |power: i64| power - 1..=power + 1;
        let (events, values): (_, Vec<i64>) = match self.values {
            Values::Few => return Vec::new(),
            Values::PowersInside => {
                let offsets = (1..25)
                    .flat_map(|power| around(1 << power))
                    .filter(|&it| it < self.universe.n() as i64);
                let changes = match self.start.is(Events::EMPTY_STARTS) {
                    true => Events::GROWING,
                    false => Events::REMOVALS,
                };
                (
                    subject.events_in(changes).take(1).collect(),
                    offsets.map(|it| self.universe.value(it as usize)).collect(),
                )
            }
            Values::PowersOutside => {
                let powers = (1..63).flat_map(|power| [1 << power, -1 << power]);
                (
                    Values::takers_outside(subject),
                    powers.flat_map(around).collect(),
                )
            }
        };
        let at_each = |value| events.map(move |event: Event| Stop::Given(event.at(value)));
        values.into_iter().flat_map(at_each).collect()
    }

    fn stops(&self, subject: &Declaration, rng: &mut Rng) -> Vec<Stop> {
        let first = |class: Events| subject.events_in(class).first();
        let any = |event| Stop::Picked(event, ValuePick::any_for(event));
        let one_value = Events::REMOVALS.or(Events::GROWING);
        let (removal, undoable) = (
            first(Events::REMOVALS),
            first(subject.undoable().and(one_value)),
        );
        let (save, restore) = (first(Events::OPENING), first(Events::CLOSING));
        let mut list = self.list(rng);

        let mut stops = vec![Stop::Given(match self.start.is(Events::ON_A_LIST) {
            true => self.start.on(&list),
            false => self.start.over(self.universe),
        })];
        if let Some(growth) = subject
            .events_in(Events::GROWING)
            .last()
            .filter(|_| self.start.is(Events::EMPTY_STARTS))
        {
            let keyed = |(&key, payload)| {
                growth.with(|kind| if kind == Kind::Payload { payload } else { key })
            };
            stops.extend(list.iter().zip(1..).map(keyed).map(Stop::Given));
        }
        let round = match subject.backtracks() && self.depth > 0 || first(Events::GROWING).is_none()
        {
            true => [save.filter(|_| restore.is_some()), undoable, restore],
            false => [removal, first(Events::GROWING), None],
        };
        stops.extend(
            round
                .into_iter()
                .flatten()
                .cycle()
                .take(self.history)
                .map(any),
        );
        stops.extend(
            iter::repeat_n([save, undoable], self.depth)
                .flatten()
                .flatten()
                .map(any),
        );
        stops.extend(self.work_on_values(subject));
        let pick = [
            ValuePick::FirstSlot,
            ValuePick::LastSlot,
            ValuePick::Least,
            ValuePick::Greatest,
        ][rng.u8(..4) as usize];
        stops.extend(removal.map(|event| Stop::Picked(event, pick)));
        stops.extend(self.hides_its_work().then_some(Stop::Look));
        if self.length > 0 {
            list.remove(list.len() / 2);
            stops.extend(first(Events::FILTERS).map(|event| Stop::Given(event.on(&list))));
        }
        let is_a_cut = |event: Event| event.is(Events::LOWER_CUTS.or(Events::UPPER_CUTS));
        stops.extend(self.ending.map(|event| {
            if is_a_cut(event) {
                Stop::Picked(event, ValuePick::DropFew)
            } else {
                any(event)
            }
        }));
        stops.push(Stop::Look);
        stops.extend(iter::repeat_n(restore, self.depth).flatten().map(any));
        stops
    }

    pub(super) fn generator(
        &self,
        subject: &Declaration,
        seed: u64,
        most: u64,
    ) -> impl Generator + use<> {
        let mut rng = Rng::with_seed(seed);
        let walk = Walk {
            stops: self.stops(subject, &mut rng).into_iter(),
            subject: subject.clone(),
            rng,
            steps_left: most,
            looks_seldom: self.quiet_policy == QuietPolicy::Long,
        };
        let quiet_policy = if walk.looks_seldom {
            QuietPolicy::None
        } else {
            self.quiet_policy
        };
        quiet_policy.over(walk, seed)
    }
}

struct Walk {
    stops: vec::IntoIter<Stop>,
    subject: Declaration,
    rng: Rng,
    steps_left: u64,
    looks_seldom: bool,
}

impl Generator for Walk {
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let subject = &self.subject;
        loop {
            let step = match self.stops.next()? {
                Stop::Given(step) if step.event().starts() => return Some(step.into()),
                Stop::Given(step) => step,
                Stop::Picked(event, pick) if subject.can_generate(event, model) => {
                    pick.step(event, subject, model, &mut self.rng)
                }
                _ => continue,
            };
            // An empty set would leave the rest of the walk nothing to do.
            let is_the_ending = matches!(self.stops.as_slice(), [Stop::Look, rest @ ..] if !rest.iter().any(|it| matches!(it, Stop::Look)));
            if subject.guard(&step, model).is_ok() && (is_the_ending || !model.is_emptied_by(&step))
            {
                let quiet = self.looks_seldom && !matches!(self.stops.as_slice(), [Stop::Look, ..]);
                return Some(Call::from(step).with_quiet(quiet));
            }
        }
    }
}
