//! The set as a table of replaceable parts, and the adapter that runs such a table.

use super::Exposure;
use super::set::Set;
use crate::{Declaration, Event, Step, Subject, Universe, View};

/// An entry names the parts in which it differs, and takes the rest from [`PLAIN`].
pub(super) struct Parts {
    pub(super) declare: fn(&str) -> Declaration,
    /// Runs on the full set in ascending order, for both ways of starting one.
    pub(super) init: fn(&mut Set),
    pub(super) init_with: fn(&mut Set, &[i32]),
    pub(super) remove: fn(&mut Set, i32),
    pub(super) bind: fn(&mut Set, i32),
    pub(super) remove_below: fn(&mut Set, i32),
    pub(super) remove_above: fn(&mut Set, i32),
    pub(super) intersect: fn(&mut Set, &[i32]),
    pub(super) clear: fn(&mut Set),
    pub(super) insert: fn(&mut Set, i32),
    pub(super) save: fn(&mut Set),
    pub(super) restore: fn(&mut Set),
    pub(super) index: fn(&Set, i32) -> Option<usize>,
    pub(super) exchange: fn(&mut Set, usize, usize),
    pub(super) tighten_bounds: fn(&mut Set),
    /// What callers get; the events do not use these three.
    pub(super) contains: fn(&Set, i32) -> bool,
    pub(super) iterate: fn(&Set) -> &[i32],
    pub(super) show_arrays: fn(&Set, &mut View<'_>),
}

/// The correct set, with every event, unguarded, over the range of `i32`.
pub(super) const PLAIN: Parts = Parts {
    declare: every_event,
    init: |_| {},
    init_with: Set::intersect,
    remove: Set::remove,
    bind: Set::bind,
    remove_below: Set::remove_below,
    remove_above: Set::remove_above,
    intersect: Set::intersect,
    clear: Set::clear,
    insert: Set::insert,
    save: Set::save,
    restore: Set::restore,
    index: Set::index,
    exchange: Set::exchange,
    tighten_bounds: Set::tighten_bounds,
    contains: Set::contains,
    iterate: Set::members,
    show_arrays: |set, view| {
        view.dom(&set.dom).map(&set.map);
    },
};

/// The correct set, with only the paper's events and backtracking, within their guards, from 0.
pub(super) const PAPER: Parts = Parts {
    declare: |name| Declaration::new(name, Event::CORE),
    ..PLAIN
};

pub(super) fn every_event(name: &str) -> Declaration {
    Declaration::new(name, Event::ALL)
        .unguarded(Event::ALL)
        .range(i32::MIN..=i32::MAX)
}

pub(super) struct Specimen {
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

    fn narrow<T>(&mut self, event: fn(&mut Set, T), argument: T) {
        event(&mut self.set, argument);
        (self.set.parts.tighten_bounds)(&mut self.set);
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
