//! The numbers that a kind of argument allows in one state of the model.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::scenario::Shape;
use crate::event::{InPlaceModel, InPlaceSet, Kind, PAYLOADS};
use crate::subject::Declaration;

/// A range of numbers, or the values in a range of slots.
pub(super) struct Choices<'a> {
    range: RangeInclusive<i64>,
    slots_of: Option<&'a InPlaceSet>,
}

impl<'a> Choices<'a> {
    /// The values outside the universe lie on two sides of it, and `is_high` prefers those above.
    #[inline]
    pub(super) fn of(
        kind: Kind,
        subject: &Declaration,
        model: &'a InPlaceModel,
        is_high: bool,
    ) -> Self {
        let (universe, size) = (model.universe(), model.size());
        let slots = Self::slots;
        match kind {
            Kind::Member | Kind::Yielded | Kind::Removed => slots(model, 0, size),
            Kind::Absent => slots(model, size, universe.n()),
            Kind::Stale => slots(model, size, model.used()),
            Kind::Fresh => slots(model.history(), model.history().used(), universe.n()),
            Kind::Payload => Self::numbers(PAYLOADS),
            Kind::Index => Self::numbers(0..=size as i64 - 1),
            Kind::Count => Self::numbers(0..=2 * universe.n() as i64),
            Kind::Flag => Self::numbers(0..=1),
            Kind::Set | Kind::OtherSet => Self::numbers(0..=model.count() as i64 - 1),
            Kind::Outside => {
                let (least, greatest) = subject.range.unwrap_or_default();
                let (lo, hi) = (universe.lo(), universe.hi());
                Self::numbers(match hi < greatest && (is_high || lo <= least) {
                    true => least.max(hi + 1)..=greatest,
                    false => least..=greatest.min(lo.saturating_sub(1)),
                })
            }
            _ => Self::numbers(universe.values()),
        }
    }

    #[inline]
    pub(super) fn slots(set: &'a InPlaceSet, start: usize, end: usize) -> Self {
        Self {
            range: start as i64..=end as i64 - 1,
            slots_of: Some(set),
        }
    }

    pub(super) fn numbers(range: RangeInclusive<i64>) -> Self {
        Self {
            range,
            slots_of: None,
        }
    }

    #[inline]
    pub(super) fn first(&self) -> Option<i64> {
        self.range.clone().next().map(|it| self.at(it))
    }

    #[inline]
    pub(super) fn last(&self) -> Option<i64> {
        self.range.clone().next_back().map(|it| self.at(it))
    }

    #[inline]
    pub(super) fn any(&self, rng: &mut Rng) -> Option<i64> {
        (!self.range.is_empty()).then(|| self.at(rng.i64(self.range.clone())))
    }

    /// Half the time, without so many of its first ones that a run of `length` begins anywhere.
    pub(super) fn anywhere(mut self, length: usize, rng: &mut Rng) -> Self {
        let spare = self.count().saturating_sub(length as u64);
        if rng.bool() {
            let (start, end) = self.range.into_inner();
            self.range = start.wrapping_add_unsigned(rng.u64(..=spare))..=end;
        }
        self
    }

    /// `length` of them, or all if they are fewer. A run begins with the first.
    pub(super) fn list(&self, length: usize, shape: Shape, rng: &mut Rng) -> Vec<i64> {
        let length = self.count().min(length as u64);
        let stride = match shape {
            Shape::Scattered => self.count() / length.max(1),
            _ => 1,
        };
        let start = *self.range.start();
        let places = (0..length).map(|index| index * stride + rng.u64(..stride));
        let keys = Vec::from_iter(places.map(|it| self.at(start.wrapping_add_unsigned(it))));
        arranged(keys, shape, rng)
    }

    fn count(&self) -> u64 {
        match self.range.is_empty() {
            true => 0,
            false => (self.range.end().abs_diff(*self.range.start())).saturating_add(1),
        }
    }

    #[inline]
    fn at(&self, place: i64) -> i64 {
        (self.slots_of).map_or(place, |set| set.value_at(place as usize))
    }
}

pub(super) fn arranged(mut keys: Vec<i64>, shape: Shape, rng: &mut Rng) -> Vec<i64> {
    match shape {
        Shape::Ascending => keys.sort_unstable(),
        Shape::Descending => {
            keys.sort_unstable();
            keys.reverse();
        }
        Shape::Scattered => rng.shuffle(&mut keys),
    }
    keys
}
