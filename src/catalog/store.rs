//! The correct store that every entry with several sets is a small difference from.

use super::Exposure;
use super::body::{Body, Table};
use crate::event::{Call, Event, Step};
use crate::subject::{Answer, Declaration, View};

/// The paper's two arrays over the values from 0, with a payload for each value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Domain {
    pub(super) dom: Vec<i32>,
    pub(super) map: Vec<u32>,
    pub(super) size: usize,
    pub(super) payloads: Vec<i32>,
    /// The store's stamp when its size was last put on the trail.
    pub(super) stamp: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Store {
    pub(super) parts: Table<Parts>,
    /// Set 0 as it was started.
    pub(super) first: Domain,
    pub(super) sets: Vec<Domain>,
    pub(super) current: usize,
    /// Sets, each with the size to give back to it.
    pub(super) trail: Vec<(usize, usize)>,
    pub(super) levels: Vec<Level>,
    /// It changes with the level, so that a set is trailed once at each.
    pub(super) stamp: usize,
    /// The sets that a restore dropped.
    pub(super) pool: Vec<Domain>,
}

/// An open checkpoint.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Level {
    pub(super) trailed: usize,
    pub(super) count: usize,
    /// In a store that copies.
    pub(super) copies: Vec<Domain>,
}

/// What an entry can replace.
pub(super) struct Parts {
    pub(super) declare: fn(&str) -> Declaration,
    pub(super) has_payloads: bool,
    /// Comes before each change to the current set.
    pub(super) touch: fn(&mut Store),
    /// Keeps the members that pass a test, and says whether the step has failed.
    pub(super) narrow: fn(&mut Store, &Step, Test) -> bool,
    pub(super) subtract: fn(&mut Store, usize) -> bool,
    pub(super) iterate_remove: fn(&mut Domain, i32, i32) -> Vec<i32>,
    pub(super) insert: fn(&mut Store, i32),
    pub(super) new: fn(&mut Store) -> Domain,
    pub(super) copy: fn(&Domain) -> Domain,
    pub(super) save: fn(&mut Store),
    pub(super) restore: fn(&mut Store),
    pub(super) removed: fn(&Store, &Level) -> Vec<i32>,
}

pub(super) type Test<'a> = &'a dyn Fn(i32) -> bool;

impl Domain {
    pub(super) fn members(&self) -> &[i32] {
        &self.dom[..self.size]
    }

    pub(super) fn slot(&self, value: i32) -> usize {
        self.map[value as usize] as usize
    }

    pub(super) fn contains(&self, value: i32) -> bool {
        self.slot(value) < self.size
    }

    pub(super) fn swap(&mut self, first: usize, second: usize) {
        self.dom.swap(first, second);
        for slot in [first, second] {
            self.map[self.dom[slot] as usize] = slot as u32;
        }
    }

    pub(super) fn take_out(&mut self, slot: usize) {
        self.size -= 1;
        self.swap(slot, self.size);
    }

    pub(super) fn retain(&mut self, keep: Test) {
        for slot in (0..self.size).rev() {
            if !keep(self.dom[slot]) {
                self.take_out(slot);
            }
        }
    }
}

impl Store {
    pub(super) fn start(step: &Call, parts: &'static Parts) -> Self {
        let n = step.universe().expect("the step starts a set").n();
        let (dom, map, payloads) = ((0..n as i32).collect(), (0..n as u32).collect(), vec![0; n]);
        let mut first = Domain {
            dom,
            map,
            size: n,
            payloads,
            stamp: 0,
        };
        if step.event() != Event::Init {
            first.retain(&|value| step.values().any(|it| it == i64::from(value)));
        }
        let (current, trail, levels, stamp, pool) = Default::default();
        let (parts, sets) = (Table(parts), vec![first.clone()]);
        Self {
            parts,
            first,
            sets,
            current,
            trail,
            levels,
            stamp,
            pool,
        }
    }

    pub(super) fn set(&self) -> &Domain {
        &self.sets[self.current]
    }

    pub(super) fn set_mut(&mut self) -> &mut Domain {
        &mut self.sets[self.current]
    }

    /// The current set, about to be changed.
    pub(super) fn touched(&mut self) -> &mut Domain {
        (self.parts.touch)(self);
        self.set_mut()
    }

    pub(super) fn open(&mut self, copies: Vec<Domain>) {
        let (trailed, count) = (self.trail.len(), self.sets.len());
        self.levels.push(Level {
            trailed,
            count,
            copies,
        });
        self.stamp += 1;
    }

    /// Closes the latest checkpoint, and gives their sizes back to the sets that are `chosen`.
    pub(super) fn unwind(&mut self, chosen: impl Fn(usize) -> bool) -> Level {
        let level = self.levels.pop().expect("a checkpoint is open");
        for (set, size) in self
            .trail
            .drain(level.trailed..)
            .rev()
            .filter(|it| chosen(it.0))
        {
            self.sets[set].size = size;
        }
        self.pool.extend(self.sets.drain(level.count..));
        self.pool.drain(..self.pool.len().saturating_sub(1));
        self.current *= usize::from(self.current < level.count);
        self.stamp += 1;
        level
    }

    /// The values of the current set between its size and that of the first `chosen` entry since `level`.
    pub(super) fn behind(&self, level: &Level, chosen: impl Fn(usize) -> bool) -> Vec<i32> {
        let (set, entry) = (
            self.set(),
            self.trail[level.trailed..].iter().find(|it| chosen(it.0)),
        );
        set.dom[set.size..entry.map_or(0, |it| it.1).max(set.size)].to_vec()
    }

    fn add(&mut self, set: Domain) {
        self.current = self.sets.len();
        self.sets.push(set);
    }

    /// Says whether the step has failed.
    fn narrow(&mut self, step: &Step) -> Option<bool> {
        let narrow = |store: &mut Self, keep: Test| (store.parts.narrow)(store, step, keep);
        Some(match *step {
            Step::Remove(value) => narrow(self, &|it| i64::from(it) != value),
            Step::Bind(value) => narrow(self, &|it| i64::from(it) == value),
            Step::RemoveAbove(bound) => narrow(self, &|it| i64::from(it) <= bound),
            Step::Subtract(other) => (self.parts.subtract)(self, other as usize),
            _ => return None,
        })
    }
}

// Every value is below the size of a universe, so every cast to `i32` is exact.
impl Body for Store {
    fn take(&mut self, step: &Step) -> Option<Answer> {
        let parts = self.parts;
        match *step {
            Step::IterateRemove([at, value]) => {
                let visited = (parts.iterate_remove)(self.touched(), at as i32, value as i32);
                let failed = (parts.narrow)(self, step, &|_| true);
                return Some(if failed {
                    Answer::FAILED
                } else {
                    Answer::NONE.visited(visited)
                });
            }
            Step::Insert(value) if self.contains(value as i32) => {}
            Step::Insert(value) => (parts.insert)(self, value as i32),
            Step::Put([key, payload]) => {
                self.take(&Step::Insert(key));
                self.set_mut().payloads[key as usize] = payload as i32;
            }
            Step::New => {
                let set = (parts.new)(self);
                self.add(set);
            }
            Step::Copy => self.add((parts.copy)(self.set())),
            Step::Use(set) => self.current = set as usize,
            Step::Save => (parts.save)(self),
            Step::Restore => (parts.restore)(self),
            _ if self.narrow(step)? => return Some(Answer::FAILED),
            _ => {}
        }
        Some(Answer::NONE)
    }

    fn show(&self, view: &mut View<'_>, exposure: Exposure) {
        let set = self.set();
        if exposure == Exposure::Whole {
            view.dom(&set.dom).map(&set.map);
        }
        if exposure != Exposure::Members {
            match self.parts.has_payloads {
                true => view.entries(self.entries()),
                false => view.live(set.members()),
            };
        }
        if exposure != Exposure::Live {
            match self.parts.has_payloads {
                true => view.lookup(|key| self.payload(key as i32)),
                false => view.members(|value| set.contains(value as i32)),
            };
        }
        view.removed(self.removed().unwrap_or_default());
    }

    fn size(&self) -> usize {
        self.set().size
    }

    fn values(&self) -> &[i32] {
        self.set().members()
    }

    fn contains(&self, value: i32) -> bool {
        self.set().contains(value)
    }

    fn arrays(&self) -> (&[i32], &[u32]) {
        (&self.set().dom, &self.set().map)
    }

    fn payload(&self, key: i32) -> Option<i32> {
        self.contains(key)
            .then(|| self.set().payloads[key as usize])
    }

    fn entries(&self) -> Vec<(i32, i32)> {
        self.values()
            .iter()
            .map(|&key| (key, self.set().payloads[key as usize]))
            .collect()
    }

    fn removed(&self) -> Option<Vec<i32>> {
        let level = self
            .levels
            .last()
            .filter(|level| self.current < level.count)?;
        Some((self.parts.removed)(self, level))
    }
}
