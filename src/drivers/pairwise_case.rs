//! One walk that has a level of every dimension.

use fastrand::Rng;

use super::plan::{Arguments, PlannedStep, Planner, add_key, any, at, call, given};
use super::quiet_policy::QuietPolicy;
use super::value_pick::{FIRST_MEMBER, GREATEST, LAST_MEMBER, LEAST, ValuePick};
use crate::event::Event::*;
use crate::event::{Events, Kind, Operation, Step, Universe};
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
    /// The operations that take a value outside the universe, and do not then empty the set.
    pub(super) fn takers_outside(subject: &Declaration) -> impl Iterator<Item = Operation> {
        let takes_one = |it: &Operation| {
            let is_its_only_value =
                it.takes(&[Kind::Outside]) && !it.arguments()[1..].iter().any(|it| it.is_a_value());
            subject.value_range().is_some() && (subject.lifts_the_guard_of(it) || is_its_only_value)
        };
        subject
            .operations_in(Events::of(&[Remove, Contains, Skip]))
            .filter(takes_one)
    }
}

/// It starts a set, gives it a history, nests checkpoints and works on the values at the
/// bottom. It then narrows the set to a list, takes a step of `ending`, and closes the checkpoints.
#[derive(Clone, Debug)]
pub(super) struct PairwiseCase {
    pub(super) universe: Universe,
    pub(super) start: Operation,
    /// Of its list, which also starts the set or fills it, if it does not start full.
    pub(super) length: usize,
    pub(super) order: Order,
    pub(super) values: Values,
    pub(super) depth: usize,
    /// In steps.
    pub(super) history: usize,
    /// A long one has a look only before a step that would hide what went wrong.
    pub(super) quiet_policy: QuietPolicy,
    pub(super) ending: Option<Operation>,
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
        let filling = if self.start.event() == InitEmpty {
            self.length.max(2)
        } else {
            0
        };
        2 + filling + self.history + 3 * self.depth + values + usize::from(self.length > 0)
    }

    /// Whether its list or its ending takes so much out that a look must come first.
    pub(super) fn hides_its_work(&self) -> bool {
        let ending = self.ending.as_ref().map(Operation::event);
        self.length > 0 || matches!(ending, Some(Bind | Intersect | Clear | Subtract | New))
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

    fn work_on_values(&self, plan: &mut Planner) {
        let around = |power: i64| power - 1..=power + 1;
        let (operations, values): (Vec<_>, Vec<i64>) = match self.values {
            Values::Few => return,
            Values::PowersInside => {
                let offsets = (1..25)
                    .flat_map(|power| around(1 << power))
                    .filter(|&it| it < self.universe.n() as i64);
                let changes = match self.start.event() {
                    InitEmpty => Events::GROWING,
                    _ => Events::of(&[Remove]),
                };
                (
                    plan.subject
                        .events_in(changes)
                        .take(1)
                        .map(Operation::from)
                        .collect(),
                    offsets.map(|it| self.universe.value(it as usize)).collect(),
                )
            }
            Values::PowersOutside => {
                let powers = (1..63).flat_map(|power| [1 << power, -1 << power]);
                (
                    Values::takers_outside(plan.subject).collect(),
                    powers.flat_map(around).collect(),
                )
            }
        };
        for value in values {
            operations
                .iter()
                .for_each(|it| plan.add(&[given(it.at(value))]));
        }
    }

    /// Its ending, if that is a batch that can fill the set.
    fn filling_batch(&self) -> Option<&Operation> {
        let can_fill = |it: &&Operation| {
            it.is_batch() && it.adds_new_keys() && self.start.event() == InitEmpty
        };
        self.ending.as_ref().filter(can_fill)
    }

    /// Gives a set that starts empty the keys of `list`.
    fn fill(&self, list: &[i64], plan: &mut Planner) {
        if let Some(batch) = self.filling_batch() {
            plan.add(&[given(batch.on_keys(list, 1))]);
        } else if let Some(adder) = plan.subject.key_adder() {
            for (&key, payload) in list.iter().zip(1..) {
                plan.add(&[given(adder.on_keys(&[key], payload))]);
            }
        }
    }

    fn add_ending(&self, list: &[i64], plan: &mut Planner) {
        let Some(ending) = &self.ending else { return };
        let arguments = match ending.event() {
            RemoveBelow | RemoveAbove => Arguments::Picked(ValuePick::DropFew),
            _ if ending.is_batch() && self.length > 0 && self.filling_batch().is_none() => {
                Arguments::Given(ending.on_keys(list, 1).into())
            }
            event => Arguments::Picked(ValuePick::usual(event)),
        };
        plan.add(&[call(ending, arguments)]);
    }

    fn add_history_and_checkpoints(&self, plan: &mut Planner) {
        let subject = plan.subject;
        let undoable = subject
            .undoable()
            .and(Events::of(&[Remove, Insert, Put]))
            .first();
        let growth = subject.events_in(Events::GROWING).first();
        let round = match subject.backtracks() && self.depth > 0 || growth.is_none() {
            true => [
                subject.backtracks().then_some(Save),
                undoable,
                Some(Restore),
            ],
            false => [Some(Remove), growth, None],
        };
        let round = round.into_iter().flatten().filter(|&it| subject.has(it));
        plan.add(&Vec::from_iter(round.cycle().take(self.history).map(any)));
        let level = Vec::from_iter([Save].into_iter().chain(undoable).map(any));
        plan.repeat(self.depth, &level);
    }

    /// Its steps, from its start on.
    pub(super) fn plan(&self, subject: &Declaration, rng: &mut Rng) -> Vec<PlannedStep> {
        let mut list = self.list(rng);
        let start = match self.start.event() {
            InitWith => self.start.on(&list),
            _ => self.start.over(self.universe),
        };
        let mut plan = Planner::new(subject, &start, usize::MAX, rng);
        plan.add(&[given(start)]);
        if self.start.event() == InitEmpty {
            self.fill(&list, &mut plan);
        }
        self.add_history_and_checkpoints(&mut plan);
        self.work_on_values(&mut plan);
        let pick = [FIRST_MEMBER, LAST_MEMBER, LEAST, GREATEST][plan.rng.u8(..4) as usize];
        plan.add(&[at(Remove, pick)]);
        let last_of_the_work = self.hides_its_work().then(|| plan.steps.len() - 1);
        if self.length > 0 {
            list.remove(list.len() / 2);
            plan.add(&[given(Step::Intersect(list.clone()))]);
        }
        self.add_ending(&list, &mut plan);
        let ending = plan.steps.len() - 1;
        // What a `skip` spoils often shows only when the set next changes.
        if self.ending.as_ref().is_some_and(|it| it.event() == Skip) {
            plan.add(&[add_key(ValuePick::AnyRemoved), at(Remove, pick)]);
        }
        plan.repeat(self.depth, &[any(Restore)]);
        for (index, step) in plan.steps.iter_mut().enumerate() {
            let needs_a_look = index == ending || Some(index) == last_of_the_work;
            step.quiet = self.quiet_policy == QuietPolicy::Long && !needs_a_look;
            // An empty set would leave the rest of the walk nothing to do.
            step.keeps_a_member = index != ending;
        }
        plan.steps
    }
}
