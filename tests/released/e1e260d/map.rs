//! A user's map, and its adapters.

use sparsecheck::Event::{Clear, Contains, InitEmpty, Insert, Put, Remove, Sort};
use sparsecheck::{Answer, Declaration, Event, Field, Step, Subject, Universe, View};

pub const EVENTS: [Event; 7] = [InitEmpty, Insert, Put, Remove, Clear, Contains, Sort];

pub type Sound = Map<false>;
/// Its `remove` leaves a payload behind, and its `sort` does nothing.
pub type Faulty = Map<true>;

pub struct Map<const FAULTY: bool> {
    dense: Vec<usize>,
    sparse: Vec<usize>,
    payloads: Vec<i64>,
}

impl<const FAULTY: bool> Map<FAULTY> {
    fn slot(&self, key: i64) -> Option<usize> {
        let slot = *self.sparse.get(key as usize)?;
        (self.dense.get(slot) == Some(&(key as usize))).then_some(slot)
    }

    pub fn get(&self, key: i64) -> Option<i64> {
        Some(self.payloads[self.slot(key)?])
    }

    fn put(&mut self, key: i64, payload: i64) -> bool {
        if let Some(slot) = self.slot(key) {
            self.payloads[slot] = payload;
            return false;
        }
        self.sparse[key as usize] = self.dense.len();
        self.dense.push(key as usize);
        self.payloads.push(payload);
        true
    }

    fn take_out(&mut self, key: i64) -> bool {
        let Some(slot) = self.slot(key) else {
            return false;
        };
        let last = self.dense.len() - 1;
        self.sparse[self.dense[last]] = slot;
        self.dense.swap_remove(slot);
        self.payloads.swap_remove(if FAULTY { last } else { slot });
        true
    }

    fn sort(&mut self) {
        let mut entries = Vec::from_iter(self.dense.drain(..).zip(self.payloads.drain(..)));
        if !FAULTY {
            entries.sort_unstable();
        }
        for (key, payload) in entries {
            self.put(key as i64, payload);
        }
    }
}

impl<const FAULTY: bool> Subject for Map<FAULTY> {
    fn declare() -> Declaration {
        Declaration::new("map", &EVENTS)
            .unguarded(&[Remove, Contains])
            .starts_at(0)
            .range(0..=u32::MAX)
            .min_n(2)
            .max_n(20)
            .shows(&[Field::Dense, Field::Sparse, Field::Payloads])
    }
    fn init_empty(universe: Universe) -> Self {
        assert!(universe.lo() == 0 && universe.n() >= 2);
        Self {
            dense: Vec::new(),
            sparse: vec![7; universe.n()],
            payloads: Vec::new(),
        }
    }
    fn size(&self) -> usize {
        self.dense.len()
    }
    fn show(&self, view: &mut View<'_>) {
        view.dense(&self.dense)
            .sparse(&self.sparse)
            .lookup(|key| self.get(key));
    }
    fn insert(&mut self, key: i64) {
        self.put(key, 0);
    }
    fn clear(&mut self) {
        self.dense.clear();
        self.payloads.clear();
    }
    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Put([key, payload]) => self.put(key, payload).into(),
            Step::Remove(key) => self.take_out(key).into(),
            Step::Contains(key) => self.get(key).is_some().into(),
            Step::Sort => {
                self.sort();
                Answer::NONE
            }
            _ => step.call_method(self),
        }
    }
}

/// The sound map, shown in the other ways, and with a `min` only while it has one member.
pub struct Iterated(Sound);

impl Subject for Iterated {
    fn declare() -> Declaration {
        Sound::declare().quiet(false)
    }
    fn init_empty(universe: Universe) -> Self {
        Self(Sound::init_empty(universe))
    }
    fn size(&self) -> usize {
        self.0.size()
    }
    fn show(&self, view: &mut View<'_>) {
        let map = &self.0;
        view.dense(map.dense.iter().copied())
            .sparse_by(|key| map.slot(key))
            .entries(map.dense.iter().zip(&map.payloads));
        if let [only] = map.dense[..] {
            view.min(Some(only));
        }
    }
    fn answer(&mut self, step: &Step) -> Answer {
        self.0.answer(step)
    }
}
