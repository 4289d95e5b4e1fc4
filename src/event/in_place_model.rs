//! The fast model: a store of sets on one trail, updated in place.

use std::mem;
use std::ops::Deref;

use super::in_place_set::InPlaceSet;
use super::{Call, Effect, Event, Events, TraceContext, distinct};

/// Generators read it to keep the guards, and the fast judge to know D. It is written by hand, so
/// the [`Machines`](super::Machines) confirm whatever is reported from it. It derefs to the current set.
#[derive(Clone, Debug, Default)]
pub(crate) struct InPlaceModel {
    pub(crate) context: TraceContext,
    /// The current set. It is moved out of `sets`, as nearly every read is of it.
    pub(super) set: InPlaceSet,
    /// The place in `sets` that `set` was moved from.
    loaded: usize,
    /// Every set, once there has been a second.
    sets: Vec<InPlaceSet>,
    /// The latest start, which `new` repeats.
    start: Option<Call>,
    /// Once there has been a second set: one that has held what any of them has.
    history: Option<Box<InPlaceSet>>,
    pub(crate) latest: Latest,
    /// The payloads that the latest step's keys had, if they were members.
    pub(crate) returned: Vec<i64>,
    pub(crate) source: Source,
}

/// What the members have followed from since the start.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Source {
    /// The steps alone.
    #[default]
    Steps,
    /// Also the effects that a subject stated, so a step that was planned may be outside its guard.
    Replies,
    /// A call that states its effect was not made, and is taken to have none. The guard then
    /// refuses nothing on account of the members.
    Guess,
}

/// What the latest step did, where the sizes before and after do not say.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Latest {
    /// It started a set, or made another one current.
    pub(crate) switched: bool,
    /// It narrowed, and left no member.
    pub(crate) emptied: bool,
    /// It was a restore that changed some set.
    pub(crate) undid: bool,
    /// Some values may have left the current set while others joined it.
    pub(crate) exchanged: bool,
    /// It stated an effect that changed the members.
    changed: bool,
}

impl Deref for InPlaceModel {
    type Target = InPlaceSet;

    #[inline]
    fn deref(&self) -> &InPlaceSet {
        &self.set
    }
}

impl InPlaceModel {
    /// How many checkpoints are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.context.depth
    }

    /// How many sets there are.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.context.count()
    }

    /// The number of the current set.
    #[inline]
    pub(crate) fn current(&self) -> usize {
        self.context.current
    }

    pub(crate) fn set_numbered(&self, number: usize) -> &InPlaceSet {
        match number == self.loaded {
            true => &self.set,
            false => &self.sets[number],
        }
    }

    #[inline]
    pub(crate) fn is_a_guess(&self) -> bool {
        self.source == Source::Guess
    }

    /// Its size, or for a guess the most that its size can be.
    #[inline]
    pub(crate) fn most_members(&self) -> usize {
        match self.is_a_guess() {
            true => self.universe().n(),
            false => self.size(),
        }
    }

    /// A set that [has held](InPlaceSet::has_held) every value that some set has since the start.
    #[inline]
    pub(crate) fn history(&self) -> &InPlaceSet {
        self.history.as_deref().unwrap_or(&self.set)
    }

    /// Whether `step` narrows, and is known to leave no member. Any set that it names exists.
    pub(crate) fn is_emptied_by(&self, step: &Call) -> bool {
        if self.is_a_guess() {
            return false;
        }
        let Some((least, greatest)) = self.extremes() else {
            return step.event().is(Events::NARROWING);
        };
        let numbers = step.numbers();
        let members = || step.values().filter(|&value| self.contains(value));
        match step.event() {
            Event::Remove => {
                numbers.len() >= self.size() && distinct(members()).len() == self.size()
            }
            Event::IterateRemove => self.size() == 1 && self.contains(numbers[1]),
            Event::RemoveBelow => self.universe().value(greatest) < numbers[0],
            Event::RemoveAbove => self.universe().value(least) > numbers[0],
            Event::Bind | Event::Intersect | Event::Clear => members().next().is_none(),
            Event::Subtract => {
                let other = &self.sets[numbers[0] as usize];
                (self.member_offsets().iter()).all(|&offset| other.holds(offset as usize))
            }
            _ => false,
        }
    }

    /// What `step`, which it has just taken, returns.
    #[inline]
    pub(crate) fn result_of(&self, step: &Call) -> Option<bool> {
        step.event()
            .is(Events::ANSWERING)
            .then(|| match step.event() {
                Event::Contains => self.contains(step.numbers()[0]),
                _ => self.size() != self.size_before() || self.latest.changed,
            })
    }

    /// Takes a step of a [`Trace`](crate::Trace), by its event's rule.
    #[inline]
    pub(crate) fn apply(&mut self, step: &Call) {
        let event = step.event();
        self.latest = Latest::default();
        self.context.apply(step);
        self.set.begin_step();
        if event.starts() {
            self.sets.clear();
            (self.loaded, self.latest.switched) = (0, true);
            (self.start, self.history) = (Some(step.clone()), None);
            self.source = Source::Steps;
        }
        self.returned.clear();
        match step.states_its_effect() {
            true => self.take_effect(step.effect()),
            false => step.turns().for_each(|turn| self.take_turn(event, turn)),
        }
        self.latest.emptied = self.size() == 0 && event.is(Events::EMPTYING) && !self.is_a_guess();
    }

    #[inline]
    fn take_turn(&mut self, event: Event, turn: &[i64]) {
        if event.is(Events::ON_A_KEY) {
            self.returned.extend(self.set.payload_of(turn[0]));
        }
        (event.rule().in_place)(self, turn);
    }

    fn take_effect(&mut self, effect: Option<&Effect>) {
        let Some(effect) = effect.filter(|_| !self.is_a_guess()) else {
            self.source = Source::Guess;
            return;
        };
        self.source = Source::Replies;
        (effect.turns()).for_each(|(event, turn)| self.take_turn(event, &turn));
        self.latest.exchanged = effect.left.is_some() && effect.joined.is_some();
        self.latest.changed = effect.left.iter().flatten().any(|&it| !self.contains(it));
    }

    pub(super) fn start_full(&mut self) {
        self.set.start_full(self.context.universe);
    }

    pub(super) fn start_empty(&mut self) {
        self.set.start_empty(self.context.universe);
    }

    pub(super) fn start_with(&mut self, values: &[i64]) {
        self.set.start_with(self.context.universe, values);
    }

    pub(super) fn insert(&mut self, value: i64, payload: Option<i64>) {
        self.set.insert(value, payload);
        if let Some(history) = &mut self.history {
            history.mark_as_used(value.abs_diff(history.universe().lo()) as usize);
        }
    }

    pub(super) fn subtract(&mut self, other: usize) {
        self.set.retain(|value| !self.sets[other].contains(value));
    }

    pub(super) fn add_new_set(&mut self) {
        let mut fresh = Self::default();
        fresh.apply(self.start.as_ref().expect("a trace starts a set"));
        self.add_set(fresh.set);
    }

    pub(super) fn add_set(&mut self, set: InPlaceSet) {
        self.history.get_or_insert_with(|| self.set.clone().into());
        self.sets.resize_with(self.count() - 1, InPlaceSet::default);
        self.sets.push(set);
        self.load_current_set();
    }

    /// Makes `set` the one that the context says is current.
    pub(super) fn load_current_set(&mut self) {
        let current = self.current();
        if current != self.loaded {
            mem::swap(&mut self.set, &mut self.sets[self.loaded]);
            mem::swap(&mut self.set, &mut self.sets[current]);
            self.set.begin_step();
            (self.loaded, self.latest.switched) = (current, true);
        }
    }

    fn other_sets(&mut self) -> impl Iterator<Item = &mut InPlaceSet> {
        let loaded = self.loaded;
        (self.sets.iter_mut().enumerate())
            .filter_map(move |(number, set)| (number != loaded).then_some(set))
    }

    #[inline]
    pub(super) fn save(&mut self) {
        self.set.save();
        self.other_sets().for_each(InPlaceSet::save);
    }

    #[inline]
    pub(super) fn restore(&mut self) {
        self.load_current_set();
        let mut undid = self.count() < self.sets.len();
        self.sets.truncate(self.count());
        self.other_sets().for_each(|set| undid |= set.restore());
        self.latest.exchanged = self.has_grown();
        self.latest.undid = self.set.restore() || undid;
    }
}

#[cfg(test)]
impl InPlaceModel {
    /// A hash of its sets and checkpoints, and how many additions its sets have logged.
    pub(super) fn fingerprint(&self) -> (u64, usize) {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

        let sets = std::iter::once(&self.set).chain(self.sets.iter().filter(|_| self.count() > 1));
        let (sets, additions): (Vec<_>, Vec<_>) = sets.map(InPlaceSet::state).unzip();
        let state = (sets, self.loaded);
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(state);
        (hash, additions.iter().sum())
    }
}
