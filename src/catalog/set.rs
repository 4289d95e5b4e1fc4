//! The correct set that every domain of the catalogue is a small difference from.

use super::Exposure;
use super::body::{Body, Table};
use super::lazy::{Cache, Cached};
use crate::event::{Call, Event, Events, Step};
use crate::subject::{Answer, Declaration, View};

/// The paper's two arrays over a range of `i32`, with cached bounds and a trail.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Set {
    pub(super) parts: Table<Parts>,
    pub(super) lo: i32,
    pub(super) hi: i32,
    /// The members, then the removed values.
    pub(super) dom: Vec<i32>,
    /// Entry `i` is the slot of the value `lo + i`.
    pub(super) map: Vec<u32>,
    pub(super) size: usize,
    /// The least and greatest members, while there are any.
    pub(super) bounds: (i32, i32),
    /// For a variant that finds its bounds only when it is asked.
    pub(super) cache: Cache,
    pub(super) trail: Vec<Saved>,
    /// Spare state for a variant that counts or remembers something. It starts at 0.
    pub(super) memo: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Saved {
    pub(super) size: usize,
    pub(super) bounds: (i32, i32),
    pub(super) cached: Cached,
}

/// What an entry can replace.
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
    /// What callers get; the events do not use these four.
    pub(super) read_bounds: fn(&Set) -> (i32, i32),
    pub(super) contains: fn(&Set, i32) -> bool,
    pub(super) iterate: fn(&Set) -> &[i32],
    pub(super) show_arrays: fn(&Set, &mut View<'_>),
}

/// The events, and the pieces that [`Parts`] can replace.
impl Set {
    pub(super) fn start(step: &Call, parts: &'static Parts) -> Self {
        let universe = step.universe().expect("the step starts a set");
        let (lo, hi) = (universe.lo() as i32, universe.hi() as i32);
        let mut set = Self {
            parts: Table(parts),
            lo,
            hi,
            dom: (lo..=hi).collect(),
            map: (0..universe.n() as u32).collect(),
            size: universe.n(),
            bounds: (lo, hi),
            cache: Cache::default(),
            trail: Vec::new(),
            memo: 0,
        };
        (parts.init)(&mut set);
        if step.event() != Event::Init {
            (parts.init_with)(&mut set, &narrowed(step.numbers()));
        }
        set
    }

    pub(super) fn remove(&mut self, value: i32) {
        if let Some(slot) = self.member_slot(value) {
            self.take_out(slot);
        }
    }

    pub(super) fn bind(&mut self, value: i32) {
        self.intersect(&[value]);
    }

    pub(super) fn remove_below(&mut self, bound: i32) {
        self.retain(|value| value >= bound);
    }

    pub(super) fn remove_above(&mut self, bound: i32) {
        self.retain(|value| value <= bound);
    }

    pub(super) fn intersect(&mut self, values: &[i32]) {
        let mut kept = 0;
        for &value in values {
            if let Some(slot) = self.member_slot(value) {
                self.swap(slot, kept);
                kept += 1;
            }
        }
        self.size = kept;
    }

    pub(super) fn clear(&mut self) {
        self.size = 0;
    }

    pub(super) fn insert(&mut self, value: i32) {
        if let Some(slot) = self.slot(value).filter(|&slot| slot >= self.size) {
            self.widen_bounds(value);
            self.swap(slot, self.size);
            self.size += 1;
        }
    }

    pub(super) fn save(&mut self) {
        self.trail.push(self.saved());
    }

    pub(super) fn restore(&mut self) {
        if let Some(saved) = self.trail.pop() {
            self.return_to(saved);
        }
    }

    pub(super) fn contains(&self, value: i32) -> bool {
        self.member_slot(value).is_some()
    }

    pub(super) fn members(&self) -> &[i32] {
        &self.dom[..self.size.min(self.n())]
    }

    /// Where `map` has `value`, if it is in the universe.
    pub(super) fn index(&self, value: i32) -> Option<usize> {
        let inside = self.lo <= value && value <= self.hi;
        inside.then(|| self.offset(value))
    }

    pub(super) fn exchange(&mut self, first: usize, second: usize) {
        let (leaving, arriving) = (self.dom[first], self.dom[second]);
        self.put(first, arriving);
        self.put(second, leaving);
    }

    /// Follows every narrowing event. It walks inward, unless scanning the members is shorter.
    pub(super) fn tighten_bounds(&mut self) {
        let between = self.bounds.0..=self.bounds.1;
        let (members, held) = (self.members(), |value: &i32| self.contains(*value));
        let least = between.clone().take(members.len()).find(held);
        let greatest = between.rev().take(members.len()).find(held);
        let least = least.or_else(|| members.iter().copied().min());
        let greatest = greatest.or_else(|| members.iter().copied().max());
        self.bounds = least.zip(greatest).unwrap_or(self.bounds);
    }
}

/// What the events and their variants are made of.
impl Set {
    pub(super) fn n(&self) -> usize {
        self.dom.len()
    }

    pub(super) fn offset(&self, value: i32) -> usize {
        value.abs_diff(self.lo) as usize
    }

    pub(super) fn slot(&self, value: i32) -> Option<usize> {
        (self.parts.index)(self, value).map(|index| self.map[index] as usize)
    }

    pub(super) fn member_slot(&self, value: i32) -> Option<usize> {
        self.slot(value).filter(|&slot| slot < self.size)
    }

    pub(super) fn put(&mut self, slot: usize, value: i32) {
        let offset = self.offset(value);
        self.dom[slot] = value;
        self.map[offset] = slot as u32;
    }

    pub(super) fn swap(&mut self, first: usize, second: usize) {
        (self.parts.exchange)(self, first, second);
    }

    pub(super) fn take_out(&mut self, slot: usize) {
        self.size -= 1;
        self.swap(slot, self.size);
    }

    /// Walks backward, so that what a removal swaps in has been seen already.
    pub(super) fn retain(&mut self, keep: impl Fn(i32) -> bool) {
        for slot in (0..self.size).rev() {
            if !keep(self.dom[slot]) {
                self.take_out(slot);
            }
        }
    }

    /// Reorders `slots` of `dom`, and makes `map` follow.
    pub(super) fn rearrange(
        &mut self,
        slots: std::ops::Range<usize>,
        how: impl FnOnce(&mut [i32]),
    ) {
        how(&mut self.dom[slots.clone()]);
        slots.for_each(|slot| self.put(slot, self.dom[slot]));
    }

    pub(super) fn widen_bounds(&mut self, value: i32) {
        self.bounds = match self.size {
            0 => (value, value),
            _ => (self.bounds.0.min(value), self.bounds.1.max(value)),
        };
    }

    pub(super) fn saved(&self) -> Saved {
        Saved {
            size: self.size,
            bounds: self.bounds,
            cached: Cached::default(),
        }
    }

    pub(super) fn return_to(&mut self, saved: Saved) {
        (self.size, self.bounds) = (saved.size, saved.bounds);
    }

    /// Adds one to `memo`, and returns it.
    pub(super) fn count(&mut self) -> usize {
        self.memo += 1;
        self.memo
    }
}

fn narrowed(values: &[i64]) -> Vec<i32> {
    values.iter().map(|&value| value as i32).collect()
}

// No entry declares more than the range of `i32`, so every cast is exact.
impl Body for Set {
    fn take(&mut self, step: &Step) -> Option<Answer> {
        let parts = self.parts;
        match *step {
            Step::Remove(value) => (parts.remove)(self, value as i32),
            Step::Bind(value) => (parts.bind)(self, value as i32),
            Step::RemoveBelow(bound) => (parts.remove_below)(self, bound as i32),
            Step::RemoveAbove(bound) => (parts.remove_above)(self, bound as i32),
            Step::Intersect(ref values) => (parts.intersect)(self, &narrowed(values)),
            Step::Clear => (parts.clear)(self),
            Step::Insert(value) => (parts.insert)(self, value as i32),
            Step::Save => (parts.save)(self),
            Step::Restore => (parts.restore)(self),
            _ => return None,
        }
        if step.event().is(Events::NARROWING) && *step != Step::Clear {
            (parts.tighten_bounds)(self);
        }
        Some(Answer::NONE)
    }

    fn show(&self, view: &mut View<'_>, exposure: Exposure) {
        if exposure == Exposure::Whole {
            (self.parts.show_arrays)(self, view);
            let (least, greatest) = (self.parts.read_bounds)(self);
            view.min(Some(least)).max(Some(greatest));
        }
        if exposure != Exposure::Members {
            view.live(self.values());
        }
        if exposure != Exposure::Live {
            view.members(|value| (self.parts.contains)(self, value as i32));
        }
    }

    fn size(&self) -> usize {
        self.size
    }

    fn values(&self) -> &[i32] {
        (self.parts.iterate)(self)
    }

    fn contains(&self, value: i32) -> bool {
        (self.parts.contains)(self, value)
    }

    fn bounds(&self) -> Option<(i32, i32)> {
        (self.size > 0).then(|| (self.parts.read_bounds)(self))
    }

    fn arrays(&self) -> (&[i32], &[u32]) {
        (&self.dom, &self.map)
    }
}
