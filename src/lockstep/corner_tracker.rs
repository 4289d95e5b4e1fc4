//! Tells which corners each step reaches.

use super::Corner;
use super::corner::{DEEP_NEST, LONG_HISTORY, PAGE, SIZE_CORNERS, SORT_SIZES};
use crate::event::{Event, Events, InPlaceModel, Step, Universe};
use crate::subject::{Declaration, Observer};

#[derive(Default)]
pub(super) struct CornerTracker {
    /// By the latest step: a bit for each corner.
    reached: u64,
    /// Since the set was started.
    steps: usize,
    previous: Previous,
}

/// What the step before did, where a corner depends on that.
#[derive(Clone, Copy, Default, PartialEq)]
enum Previous {
    #[default]
    Other,
    Removed(i64),
    Cleared,
    Restored {
        changed_a_set: bool,
    },
}

impl CornerTracker {
    #[inline]
    pub(super) fn reached(&self) -> u64 {
        self.reached
    }

    #[inline]
    fn hit(&mut self, corner: Corner, is_reached: bool) {
        self.reached |= u64::from(is_reached) << corner as u32;
    }

    /// Notes the corners that depend on the state that `step` is about to leave.
    #[inline]
    pub(super) fn before_step(
        &mut self,
        step: &Step,
        declaration: &Declaration,
        observer: &Observer,
        model: &InPlaceModel,
    ) {
        self.reached = 0;
        if let Some(universe) = step.universe() {
            return self.at_a_start(universe, declaration);
        }
        let numbers = step.numbers();
        if let Some((least, greatest)) = declaration.value_range()
            && numbers.iter().any(|&it| it == least || it == greatest)
        {
            let is_extreme = |value: i64| {
                (value == least || value == greatest) && model.slot_of(value).is_none()
            };
            self.hit(Corner::ExtremeValue, step.values().any(is_extreme));
        }
        // A batch counts by its first turn.
        match (step.event(), numbers) {
            (Event::Remove | Event::Bind, &[value, ..]) => self.at_a_value(value, observer, model),
            (Event::Put, &[key, ..]) if model.contains(key) => self.hit(Corner::Overwrite, true),
            (Event::Insert | Event::Put, &[key, ..]) if !model.contains(key) => {
                self.at_a_new_key(key, model)
            }
            (Event::Sort, _) if !model.member_offsets().is_sorted() => {
                self.hit(Corner::ShortSort, model.size() <= SORT_SIZES[0]);
                self.hit(Corner::LongSort, model.size() >= SORT_SIZES[1]);
            }
            (Event::Restore, _) => self.hit(Corner::DeepNest, model.depth() >= DEEP_NEST),
            _ => {}
        }
    }

    fn at_a_start(&mut self, universe: Universe, declaration: &Declaration) {
        for (corner, n) in SIZE_CORNERS {
            self.hit(corner, universe.n() == n);
        }
        if let Some((least, greatest)) = declaration.offset_range() {
            self.hit(Corner::RangeBottom, universe.lo() == least);
            self.hit(Corner::RangeTop, universe.hi() == greatest);
            self.hit(Corner::AcrossZero, universe.lo() < 0 && 0 <= universe.hi());
        }
    }

    /// A slot is one of the subject's own `dom`, if it has just shown that.
    #[inline]
    fn at_a_value(&mut self, value: i64, observer: &Observer, model: &InPlaceModel) {
        let (is_member, offset) = (
            model.contains(value),
            value.wrapping_sub(model.universe().lo()),
        );
        let is_at = |slot: usize| match observer.now.dom {
            Some(_) => observer.dom.cells().get(slot) == Some(&offset),
            None => model.value_at(slot) == value,
        };
        self.hit(Corner::FirstSlot, is_member && is_at(0));
        self.hit(Corner::LastSlot, is_member && is_at(model.size() - 1));
        self.hit(Corner::AbsentValue, !is_member);
    }

    fn at_a_new_key(&mut self, key: i64, model: &InPlaceModel) {
        let offset = key.abs_diff(model.universe().lo()) as usize;
        self.hit(Corner::PageEdge, offset > 0 && offset.is_multiple_of(PAGE));
        match model.extremes() {
            Some((least, greatest)) => {
                self.hit(Corner::DescendingKeys, offset < least);
                self.hit(Corner::Leap, offset >= 4 * (greatest + 1));
            }
            None => self.hit(Corner::FarFirstKey, offset >= PAGE),
        }
        if let Previous::Removed(removed) = self.previous {
            self.hit(Corner::FarReuse, removed.abs_diff(key) >= PAGE as u64);
        }
        self.hit(Corner::Refill, self.previous == Previous::Cleared);
    }

    /// Notes the corners that depend on what `step` did.
    #[inline]
    pub(super) fn after_step(&mut self, step: &Step, model: &InPlaceModel) {
        let (event, latest) = (step.event(), model.latest());
        let narrowed = model.size() < model.size_before() && event.is(Events::NARROWING);
        self.steps = if event.starts() { 0 } else { self.steps + 1 };
        self.hit(Corner::LongHistory, self.steps == LONG_HISTORY);
        self.hit(Corner::Emptied, narrowed && model.size() == 0);
        if let Previous::Restored { changed_a_set } = self.previous {
            let visits = event == Event::Use && latest.switched;
            self.hit(Corner::NarrowAfterRestore, narrowed);
            self.hit(Corner::VisitAfterRestore, visits && changed_a_set);
            self.hit(Corner::NewAfterRestore, event == Event::New);
        }
        self.previous = match event {
            Event::Remove if narrowed => Previous::Removed(step.numbers()[0]),
            Event::Clear if narrowed => Previous::Cleared,
            Event::Restore => {
                self.hit(Corner::GrowthUndone, latest.undid_growth);
                self.hit(Corner::CurrentDropped, latest.switched);
                Previous::Restored {
                    changed_a_set: latest.undid,
                }
            }
            _ => Previous::Other,
        };
    }
}
