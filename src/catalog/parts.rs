//! The set as a table of replaceable parts.

use std::hash::{Hash, Hasher};
use std::ptr;

use super::set::Set;
use crate::{Declaration, Event, View};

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

// Two sets are in the same state only if they have the very same table.
impl PartialEq for Parts {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self, other)
    }
}

impl Eq for Parts {}

impl Hash for Parts {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
