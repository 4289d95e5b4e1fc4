//! Lets sparsecheck run a set that starts empty and has a payload for each key. Change the lines
//! marked REPLACE, and drop what your type lacks. Without payloads, `Insert` takes the place of `Put`.

use sparsecheck::Event::{Clear, Contains, InitEmpty, Put, Remove};
use sparsecheck::{Answer, Declaration, Field, Step, Subject, Tracked, Universe, View};

/// `Tracked` payloads show leaks and double drops. A set that is not generic can take plain numbers.
pub(crate) struct Adapter(StandIn<Tracked>); // REPLACE

impl Subject for Adapter {
    fn declare() -> Declaration {
        Declaration::new("my-map", &[InitEmpty, Put, Remove, Clear, Contains]) // REPLACE
            .unguarded(&[Remove]) // REPLACE: these take absent keys too
            .shows(&[Field::Dense, Field::Sparse, Field::Payloads]) // REPLACE: as in `show`
    }

    /// Give the universe's `n()` only to a set that cannot grow, or its growth goes unchecked.
    fn init_empty(_: Universe) -> Self {
        Self(StandIn::new()) // REPLACE
    }

    fn size(&self) -> usize {
        self.0.dense.len() // REPLACE
    }

    /// If the arrays are private, show the iterator: `view.entries(self.0.iter())`.
    fn show(&self, view: &mut View<'_>) {
        view.dense(&self.0.dense).sparse(&self.0.sparse); // REPLACE
        view.lookup(|key| self.0.get(key as usize)); // REPLACE
    }

    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Put([key, payload]) => self.0.put(key as usize, payload.into()), // REPLACE
            Step::Remove(key) => self.0.remove(key as usize),                      // REPLACE
            Step::Clear => self.0.clear(),                                         // REPLACE
            Step::Contains(key) => return self.0.get(key as usize).is_some().into(), // REPLACE
            _ => return step.call_method(self),
        }
        Answer::NONE
    }
}

/// Delete this once your own type has taken its place.
struct StandIn<T> {
    dense: Vec<usize>,
    sparse: Vec<usize>,
    payloads: Vec<T>,
}

impl<T> StandIn<T> {
    fn new() -> Self {
        Self {
            dense: Vec::new(),
            sparse: vec![0; 4],
            payloads: Vec::new(),
        }
    }

    fn slot(&self, key: usize) -> Option<usize> {
        let slot = *self.sparse.get(key)?;
        (slot < self.dense.len() && self.dense[slot] == key).then_some(slot)
    }

    fn get(&self, key: usize) -> Option<&T> {
        Some(&self.payloads[self.slot(key)?])
    }

    fn put(&mut self, key: usize, payload: T) {
        if let Some(slot) = self.slot(key) {
            self.payloads[slot] = payload;
        } else {
            while key >= self.sparse.len() {
                self.sparse.resize(2 * self.sparse.len(), 0);
            }
            self.sparse[key] = self.dense.len();
            self.dense.push(key);
            self.payloads.push(payload);
        }
    }

    fn remove(&mut self, key: usize) {
        if let Some(slot) = self.slot(key) {
            self.sparse[self.dense[self.dense.len() - 1]] = slot;
            self.dense.swap_remove(slot);
            self.payloads.swap_remove(slot);
        }
    }

    fn clear(&mut self) {
        self.dense.clear();
        self.payloads.clear();
    }
}
