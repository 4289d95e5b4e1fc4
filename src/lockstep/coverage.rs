//! Counting what a run reached, so that a pass says what it is worth.

use super::corner::{DEEP_NEST, LONG_HISTORY, PAGE, SIZE_CORNERS, SORT_SIZES};
use super::property::{Exercised, Frame};
use super::{Corner, Level, Property};
use crate::event::{Event, Events, InPlaceModel, Step, Universe};
use crate::subject::{Declaration, Field, Fields, Observer};

/// How often a run reached each event and each corner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    events: [u64; Event::KNOWN.len()],
    corners: [u64; Corner::ALL.len()],
    exercised: Exercised,
}

impl Default for Coverage {
    fn default() -> Self {
        Self {
            events: [0; Event::KNOWN.len()],
            corners: [0; Corner::ALL.len()],
            exercised: Exercised::default(),
        }
    }
}

/// What is remembered of the steps so far.
#[derive(Default)]
pub(super) struct History {
    steps: usize,
    just_restored: bool,
    just_undid: bool,
    /// The latest step's event and first value, if it took members out.
    just_narrowed: Option<(Event, Option<i64>)>,
    /// For each field, the first step of the script, from 1, that lacked it.
    pub(super) missing: Vec<(Field, u64)>,
}

impl Coverage {
    /// How many steps were of `event`.
    pub fn event(&self, event: Event) -> u64 {
        self.events[event as usize]
    }

    /// How many steps reached `corner`.
    pub fn corner(&self, corner: Corner) -> u64 {
        self.corners[corner as usize]
    }

    /// How many steps there were, those that start a set included.
    pub fn steps(&self) -> u64 {
        self.events.iter().sum()
    }

    /// How many sets were started.
    pub fn traces(&self) -> u64 {
        Events::STARTS.map(|event| self.event(event)).sum()
    }

    /// The fields worth speaking of to `subject`.
    pub(crate) fn fields(&self, subject: &Declaration) -> Fields {
        Field::that_concern(subject, self.exercised.shown)
    }

    /// Those of them that it never showed.
    pub(crate) fn hidden_fields(
        &self,
        subject: &Declaration,
    ) -> impl Iterator<Item = Field> + use<> {
        Field::each_in(self.fields(subject) & !self.exercised.shown)
    }

    pub(crate) fn shows(&self, field: Field) -> bool {
        field.is_in(self.exercised.shown)
    }

    /// The properties of `level` worth speaking of to `subject`.
    pub(crate) fn properties(&self, subject: &Declaration, level: Level) -> Vec<Property> {
        let applies =
            |&it: &Property| level.checks(it) && it.concerns(subject, self.fields(subject));
        Property::ALL.iter().copied().filter(applies).collect()
    }

    /// Whether the subject showed none of the fields that `property` needs.
    pub(crate) fn hides(&self, property: Property) -> bool {
        let needs = property.definition().needs;
        !needs.is_empty() && !needs.iter().any(|field| field.is_in(self.exercised.shown))
    }

    /// Whether the subject's fields, or the steps taken, could not show `property`.
    pub(crate) fn left_unchecked(&self, property: Property) -> bool {
        self.hides(property) || !(property.definition().is_tested)(&self.exercised)
    }

    /// The fields that the subject showed on some looks only.
    pub(crate) fn intermittent_fields(&self) -> Fields {
        self.exercised.shown & self.exercised.missing
    }

    /// Whether checkpoints were closed, and none of them changed a set.
    pub(crate) fn undid_nothing(&self) -> bool {
        !self.exercised.undid && self.exercised.judged.and(Events::CLOSING).count() > 0
    }

    pub(crate) fn add(&mut self, other: &Self) {
        let sums = self.events.iter_mut().chain(&mut self.corners);
        for (sum, count) in sums.zip(other.events.iter().chain(&other.corners)) {
            *sum += count;
        }
        let (own, theirs) = (&mut self.exercised, &other.exercised);
        own.shown |= theirs.shown;
        own.missing |= theirs.missing;
        own.undid |= theirs.undid;
        own.sent = own.sent.or(theirs.sent);
        own.judged = own.judged.or(theirs.judged);
        own.judged_on_dom = own.judged_on_dom.or(theirs.judged_on_dom);
        own.answered = own.answered.or(theirs.answered);
    }

    #[inline]
    fn hit(&mut self, corner: Corner, reached: bool) {
        self.corners[corner as usize] += u64::from(reached);
    }

    /// Counts a step from the state that it is about to leave, with its `dom` if that was shown.
    #[inline]
    pub(super) fn before_step(
        &mut self,
        step: &Step,
        declaration: &Declaration,
        history: &History,
        dom: Option<&[i64]>,
        model: &InPlaceModel,
    ) {
        let event = step.event();
        self.events[event as usize] += 1;
        self.exercised.sent = self.exercised.sent.with(event);
        if let Some(universe) = step.universe() {
            return self.count_universe(universe, declaration);
        }
        if event.is(Events::ON_A_MEMBER) {
            let value = step.values()[0];
            let member = model.contains(value);
            let offset = value.wrapping_sub(model.universe().lo());
            let is_at = |slot: usize| match dom {
                Some(dom) => dom.get(slot) == Some(&offset),
                None => model.value_at(slot) == value,
            };
            self.hit(Corner::FirstSlot, member && is_at(0));
            self.hit(Corner::LastSlot, member && is_at(model.size() - 1));
            self.hit(Corner::AbsentValue, !member);
        }
        if let Some((least, greatest)) = declaration.value_range() {
            let extreme = |&value: &i64| {
                (value == least || value == greatest) && model.slot_of(value).is_none()
            };
            self.hit(Corner::ExtremeValue, step.values().iter().any(extreme));
        }
        if event.is(Events::GROWING) {
            self.count_key(step, history, model);
        } else if event.is(Events::SORTS) && !model.member_offsets().is_sorted() {
            self.hit(Corner::ShortSort, model.size() <= SORT_SIZES[0]);
            self.hit(Corner::LongSort, model.size() >= SORT_SIZES[1]);
        }
        let deep = model.depth() >= DEEP_NEST;
        self.hit(Corner::DeepNest, deep && event.is(Events::CLOSING));
    }

    fn count_key(&mut self, step: &Step, history: &History, model: &InPlaceModel) {
        let value = step.values()[0];
        if model.contains(value) {
            return self.hit(Corner::Overwrite, step.payload().is_some());
        }
        let key = value.abs_diff(model.universe().lo()) as usize;
        self.hit(Corner::PageEdge, key > 0 && key.is_multiple_of(PAGE));
        match model.extremes() {
            Some((least, greatest)) => {
                self.hit(Corner::DescendingKeys, key < least);
                self.hit(Corner::Leap, key >= 4 * (greatest + 1));
            }
            None => self.hit(Corner::FarFirstKey, key >= PAGE),
        }
        if let Some((event, removed)) = history.just_narrowed {
            let is_far = removed.is_some_and(|it| it.abs_diff(value) >= PAGE as u64);
            self.hit(Corner::FarReuse, event.is(Events::REMOVALS) && is_far);
            self.hit(Corner::Refill, event.is(Events::CLEARS));
        }
    }

    fn count_universe(&mut self, universe: Universe, declaration: &Declaration) {
        for (corner, n) in SIZE_CORNERS {
            self.hit(corner, universe.n() == n);
        }
        if let Some((least, greatest)) = declaration.offset_range() {
            self.hit(Corner::RangeBottom, universe.lo() == least);
            self.hit(Corner::RangeTop, universe.hi() == greatest);
            self.hit(Corner::AcrossZero, universe.lo() < 0 && 0 <= universe.hi());
        }
    }

    /// Counts a step from the state that it reached.
    #[inline]
    pub(super) fn after_step(&mut self, step: &Step, history: &mut History, model: &InPlaceModel) {
        let (event, latest) = (step.event(), model.latest());
        let narrowed = model.size() < model.size_before() && event.is(Events::NARROWING);
        if latest.switched || latest.undid_growth {
            self.hit(Corner::GrowthUndone, latest.undid_growth);
            self.hit(
                Corner::VisitAfterRestore,
                history.just_undid && event.is(Events::SWITCHES),
            );
            self.hit(
                Corner::NewAfterRestore,
                history.just_restored && event.is(Events::NEW_SETS),
            );
            self.hit(
                Corner::CurrentDropped,
                latest.switched && event.is(Events::CLOSING),
            );
        }
        history.just_narrowed = narrowed.then(|| (event, step.numbers().first().copied()));
        history.steps = if event.starts() { 0 } else { history.steps + 1 };
        self.hit(Corner::Emptied, narrowed && model.size() == 0);
        self.hit(
            Corner::NarrowAfterRestore,
            narrowed && history.just_restored,
        );
        self.hit(Corner::LongHistory, history.steps == LONG_HISTORY);
        (history.just_restored, history.just_undid) = (event.is(Events::CLOSING), latest.undid);
        self.exercised.undid |= latest.undid;
    }

    /// Counts what the set showed after a step of `event`.
    #[inline]
    pub(super) fn after_look(
        &mut self,
        event: Event,
        history: &mut History,
        (fields, frame): (Fields, Frame),
        seen: &Observer,
        model: &InPlaceModel,
    ) {
        self.hit(Corner::AfterQuiet, seen.after_quiet);
        // A call that returns nothing has no result to miss, but a question has.
        if seen.now.result.is_some() {
            self.exercised.answered = self.exercised.answered.with(event);
        }
        let answers = event.is(self
            .exercised
            .answered
            .or(Events::QUESTIONS)
            .and(Events::ANSWERING));
        let meant = match model.size() {
            _ if Field::Failed.is_in(fields) => Field::Failed.if_shown(true),
            // A list of nothing tests nothing, and some languages leave it out.
            0 => Field::set_of(&[Field::Dom, Field::Map, Field::Result, Field::Visited]) & !Field::meaningless(event, model),
            _ => Field::set_of(Field::ALL) & !Field::meaningless(event, model),
        } & !Field::Result.if_shown(!answers)
            // Likewise, while nothing has been lost.
            & !Field::Removed.if_shown(model.saved_size(0) == Some(model.size()) && !Field::Removed.is_in(fields));
        let newly_missing = meant & !fields & !self.exercised.missing;
        if newly_missing != 0 {
            Field::each_in(newly_missing).for_each(|it| history.missing.push((it, self.steps())));
        }
        let exercised = &mut self.exercised;
        exercised.shown |= meant & fields;
        exercised.missing |= newly_missing;
        exercised.judged = exercised.judged.with(event);
        if seen.now.dom && seen.before.dom && frame != Frame::Free {
            exercised.judged_on_dom = exercised.judged_on_dom.with(event);
        }
    }
}
