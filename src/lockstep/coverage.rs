//! Counting what a run reached, so that a pass says what it is worth.

use super::corner::{DEEP_NEST, LONG_HISTORY, SIZE_CORNERS};
use super::property::Basis;
use super::{Corner, Level, Property};
use crate::event::{Event, Events, Shadow, Step, Universe};
use crate::subject::{Declaration, Field, Fields, Observation};

/// How often a run reached each event and each corner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    events: [u64; Event::KNOWN.len()],
    corners: [u64; Corner::ALL.len()],
    basis: Basis,
}

/// What is remembered of the steps so far.
#[derive(Default)]
pub(super) struct History {
    steps: usize,
    just_restored: bool,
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

    /// The fields that the subject never showed.
    pub(crate) fn hidden_fields(&self) -> impl Iterator<Item = Field> {
        (Field::ALL.iter().copied()).filter(|field| !field.is_in(self.basis.shown))
    }

    /// Whether the subject showed none of the fields that `property` needs.
    pub(crate) fn hides(&self, property: Property) -> bool {
        let needs = property.definition().needs;
        !needs.is_empty() && !needs.iter().any(|field| field.is_in(self.basis.shown))
    }

    /// The properties of `level` that the subject's fields, or the steps taken, could not show.
    pub(crate) fn unchecked(&self, level: Level) -> Vec<Property> {
        let untested = |it: Property| self.hides(it) || !(it.definition().is_tested)(&self.basis);
        let properties = Property::ALL.iter().copied();
        properties
            .filter(|&it| level.checks(it) && untested(it))
            .collect()
    }

    /// The fields that the subject showed on some looks only.
    pub(crate) fn fitful_fields(&self) -> Fields {
        self.basis.shown & self.basis.missing
    }

    /// Whether checkpoints were closed, and none of them brought a value back.
    pub(crate) fn undid_nothing(&self) -> bool {
        !self.basis.undid && self.basis.judged.and(Events::CLOSING).count() > 0
    }

    pub(crate) fn add(&mut self, other: &Self) {
        let sums = self.events.iter_mut().chain(&mut self.corners);
        for (sum, count) in sums.zip(other.events.iter().chain(&other.corners)) {
            *sum += count;
        }
        let (own, theirs) = (&mut self.basis, &other.basis);
        own.shown |= theirs.shown;
        own.missing |= theirs.missing;
        own.undid |= theirs.undid;
        own.sent = own.sent.or(theirs.sent);
        own.judged = own.judged.or(theirs.judged);
        own.judged_on_dom = own.judged_on_dom.or(theirs.judged_on_dom);
    }

    #[inline]
    fn hit(&mut self, corner: Corner, reached: bool) {
        self.corners[corner as usize] += u64::from(reached);
    }

    /// Counts a step from the state that it is about to leave.
    #[inline]
    pub(super) fn before_step(
        &mut self,
        step: &Step,
        declaration: &Declaration,
        seen: &Observation,
        model: &Shadow,
    ) {
        let event = step.event();
        self.events[event as usize] += 1;
        self.basis.sent = self.basis.sent.with(event);
        if let Some(universe) = step.universe() {
            return self.count_universe(universe, declaration);
        }
        if event.is(Events::ON_A_MEMBER) {
            let value = step.values()[0];
            let member = model.contains(value);
            let offset = value.wrapping_sub(model.universe().lo());
            let is_at = |slot: usize| match seen.now.dom {
                true => seen.dom.cells().get(slot) == Some(&offset),
                false => model.value_at(slot) == value,
            };
            self.hit(Corner::FirstSlot, member && is_at(0));
            self.hit(Corner::LastSlot, member && is_at(model.size() - 1));
            self.hit(Corner::AbsentValue, !member);
        }
        if let Some((least, greatest)) = declaration.bounds() {
            let extreme = |&value: &i64| {
                (value == least || value == greatest) && model.slot_of(value).is_none()
            };
            self.hit(Corner::ExtremeValue, step.values().iter().any(extreme));
        }
        let deep = model.depth() >= DEEP_NEST;
        self.hit(Corner::DeepNest, deep && event.is(Events::CLOSING));
    }

    fn count_universe(&mut self, universe: Universe, declaration: &Declaration) {
        for (corner, n) in SIZE_CORNERS {
            self.hit(corner, universe.n() == n);
        }
        if let Some((least, greatest)) = declaration.roams() {
            self.hit(Corner::RangeBottom, universe.lo() == least);
            self.hit(Corner::RangeTop, universe.hi() == greatest);
            self.hit(Corner::AcrossZero, universe.lo() < 0 && 0 <= universe.hi());
        }
    }

    /// Counts a step from the state that it reached.
    #[inline]
    pub(super) fn after_step(
        &mut self,
        event: Event,
        history: &mut History,
        fields: Fields,
        seen: &Observation,
        model: &Shadow,
    ) {
        let narrowed = model.size() < model.size_before();
        history.steps = if event.starts() { 0 } else { history.steps + 1 };
        self.hit(Corner::Emptied, narrowed && model.size() == 0);
        self.hit(
            Corner::NarrowAfterRestore,
            narrowed && history.just_restored,
        );
        self.hit(Corner::LongHistory, history.steps == LONG_HISTORY);
        history.just_restored = event.is(Events::CLOSING);

        let meant = match model.size() {
            0 => Field::set_of(&[Field::Dom, Field::Map]),
            _ => Field::set_of(Field::ALL),
        };
        let newly_missing = meant & !fields & !self.basis.missing;
        if newly_missing != 0 {
            Field::each_in(newly_missing).for_each(|it| history.missing.push((it, self.steps())));
        }
        let basis = &mut self.basis;
        basis.shown |= meant & fields;
        basis.missing |= newly_missing;
        basis.undid |= history.just_restored && model.size() != model.size_before();
        basis.judged = basis.judged.with(event);
        if seen.now.dom && seen.before.dom {
            basis.judged_on_dom = basis.judged_on_dom.with(event);
        }
    }
}
