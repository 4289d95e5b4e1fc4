//! The correct tables of parts, from which each entry takes what it does not replace.

use super::set::{Parts, Saved, Set};
use crate::event::Event;
use crate::subject::Declaration;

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
    read_bounds: |set| set.bounds,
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

/// The correct set, with bounds that are found when they are asked for.
pub(super) const LAZY: Parts = Parts {
    tighten_bounds: |set| set.cache.spoil(),
    insert: |set, value| {
        set.insert(value);
        set.cache.spoil();
    },
    save: |set| {
        set.trail.push(Saved {
            cached: set.cache.get(),
            ..set.saved()
        })
    },
    restore: |set| {
        set.cache.set(set.trail[set.trail.len() - 1].cached);
        set.restore();
    },
    read_bounds: |set| set.cache.bounds_of(set.members()),
    ..PLAIN
};

pub(super) fn every_event(name: &str) -> Declaration {
    Declaration::new(name, Event::ALL)
        .unguarded(Event::ALL)
        .range(i32::MIN..=i32::MAX)
}
