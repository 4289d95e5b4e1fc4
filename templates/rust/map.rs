//! Lets sparsecheck run a set that starts empty and has a payload for each key. Change the lines
//! marked REPLACE, drop what your type lacks, and add an operation for each other method.

use sparsecheck::Event::{Clear, Contains, InitEmpty, Put, Removal, Remove};

use sparsecheck::argument::{Payload, Value};
use sparsecheck::{Answer, Declaration, Field, Operations, Subject, Tracked, Universe, View};

/// `Tracked` payloads show leaks and double drops. A set that is not generic can take plain numbers.
pub(crate) struct Adapter(StandIn<Tracked>); // REPLACE

impl Subject for Adapter {
    fn declare() -> Declaration {
        // Each method has its name, the event that has its effect, and the kinds of its arguments.
        // Without payloads, `Insert` takes the place of `Put`.
        let operations = Operations::<Self>::new()
            .operation("put", Put, |it, (Value(key), Payload(payload))| {
                it.0.put(key as usize, payload.into()); // REPLACE
            })
            .operation("remove", Remove, |it, Value(key)| it.0.remove(key as usize)) // REPLACE
            .operation("clear", Clear, |it, ()| it.0.clear()) // REPLACE
            .operation("contains", Contains, |it, Value(key)| {
                it.0.get(key as usize).is_some() // REPLACE
            })
            // A call that no event fits says which keys left or joined.
            .operation("pop", Removal, |it, ()| Answer::NONE.left(it.0.pop())) // REPLACE
            // A query gives its answer, and then the model's. The model is a `BTreeMap`.
            .query("is_empty", |it, model, ()| {
                (it.0.dense.is_empty(), model.is_empty()) // REPLACE
            });
        Declaration::new("my-map", &[InitEmpty]) // REPLACE
            .operations(operations)
            .shows(&[Field::Dense, Field::Sparse, Field::Payloads]) // REPLACE: as in `show`
            // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
            .code("init_empty", "let mut map = StandIn::<i32>::new();")
            .code("put", "map.put({0}, {1});")
            .code("remove", "map.remove({0});")
            .code("clear", "map.clear();")
            .code("contains", "dbg!(map.get({0}).is_some());")
            .code("pop", "dbg!(map.pop());")
            .code("is_empty", "dbg!(map.dense.is_empty());")
            .code("show size", "dbg!(map.dense.len());")
            .code("show dense", "dbg!(&map.dense);")
            .code("show sparse", "dbg!(&map.sparse);")
            .code("show payloads", "dbg!(map.get({0}));")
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

    fn pop(&mut self) -> Option<usize> {
        self.payloads.truncate(self.dense.len().checked_sub(1)?);
        self.dense.pop()
    }

    fn clear(&mut self) {
        self.dense.clear();
        self.payloads.clear();
    }
}
