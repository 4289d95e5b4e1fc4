//! The adapter that runs a table of parts.

use std::fmt;

use super::Exposure;
use super::parts::{PLAIN, every_event};
use super::set::{Parts, Set};
use crate::event::{Step, Universe};
use crate::subject::{Declaration, Subject, View};

/// A set made by [`Entry::init`](super::Entry::init), for comparing sparsecheck with another way
/// of testing. Its events are those of [`Subject`]. Equal specimens have the same state, hidden
/// state included, so they behave alike from then on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Specimen {
    set: Set,
    exposure: Exposure,
}

impl Specimen {
    pub(super) fn start(step: &Step, parts: &'static Parts, exposure: Exposure) -> Self {
        let mut set = Set::full(step.universe().expect("the step starts a set"), parts);
        (parts.init)(&mut set);
        if let Step::InitWith(values) = step {
            (parts.init_with)(&mut set, &narrowed(values));
        }
        Self { set, exposure }
    }

    /// The members, as its iterator yields them.
    pub fn values(&self) -> &[i32] {
        (self.set.parts.iterate)(&self.set)
    }

    /// Its membership test.
    pub fn contains(&self, value: i32) -> bool {
        (self.set.parts.contains)(&self.set, value)
    }

    /// Its least and greatest members, unless it is empty.
    pub fn bounds(&self) -> Option<(i32, i32)> {
        (self.set.size > 0).then_some(self.set.bounds)
    }

    /// Its array of values and its array of indices.
    pub fn arrays(&self) -> (&[i32], &[u32]) {
        (&self.set.dom, &self.set.map)
    }

    fn narrow<T>(&mut self, event: fn(&mut Set, T), argument: T) {
        event(&mut self.set, argument);
        (self.set.parts.tighten_bounds)(&mut self.set);
    }
}

impl fmt::Debug for Specimen {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.values()).finish()
    }
}

fn narrowed(values: &[i64]) -> Vec<i32> {
    values.iter().map(|&value| value as i32).collect()
}

// No entry declares more than the range of `i32`, so every cast is exact.
impl Subject for Specimen {
    fn declare() -> Declaration {
        every_event("plain")
    }

    fn init(universe: Universe) -> Self {
        Self::start(&Step::Init(universe), &PLAIN, Exposure::Whole)
    }

    fn init_with(values: &[i64]) -> Self {
        Self::start(&Step::InitWith(values.to_vec()), &PLAIN, Exposure::Whole)
    }

    fn size(&self) -> usize {
        self.set.size
    }

    fn show(&self, view: &mut View<'_>) {
        let (set, parts) = (&self.set, self.set.parts);
        if self.exposure == Exposure::Whole {
            (parts.show_arrays)(set, view);
            view.min(Some(set.bounds.0)).max(Some(set.bounds.1));
        }
        if self.exposure != Exposure::Members {
            view.live((parts.iterate)(set));
        }
        if self.exposure != Exposure::Live {
            view.members(|value| (parts.contains)(set, value as i32));
        }
    }

    fn remove(&mut self, value: i64) {
        self.narrow(self.set.parts.remove, value as i32);
    }

    fn bind(&mut self, value: i64) {
        self.narrow(self.set.parts.bind, value as i32);
    }

    fn remove_below(&mut self, bound: i64) {
        self.narrow(self.set.parts.remove_below, bound as i32);
    }

    fn remove_above(&mut self, bound: i64) {
        self.narrow(self.set.parts.remove_above, bound as i32);
    }

    fn intersect(&mut self, values: &[i64]) {
        self.narrow(self.set.parts.intersect, &narrowed(values));
    }

    fn clear(&mut self) {
        (self.set.parts.clear)(&mut self.set);
    }

    fn insert(&mut self, value: i64) {
        (self.set.parts.insert)(&mut self.set, value as i32);
    }

    fn save(&mut self) {
        (self.set.parts.save)(&mut self.set);
    }

    fn restore(&mut self) {
        (self.set.parts.restore)(&mut self.set);
    }
}
