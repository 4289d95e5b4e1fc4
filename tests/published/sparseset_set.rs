//! The adapter for sparseset 1.0.0.

use sparsecheck::{Declaration, Event, Subject, Universe, View};

pub struct Sparseset(sparseset::SparseSet<()>);

impl Subject for Sparseset {
    fn declare() -> Declaration {
        Declaration::new(
            "sparseset 1.0.0",
            &[Event::Remove, Event::Clear, Event::Insert],
        )
        .unguarded(&[Event::Remove, Event::Insert])
    }

    fn init(universe: Universe) -> Self {
        let mut subject = Self(sparseset::SparseSet::with_capacity(universe.n()));
        universe.values().for_each(|value| subject.insert(value));
        subject
    }

    fn size(&self) -> usize {
        self.0.len()
    }

    fn show(&self, view: &mut View<'_>) {
        view.live(self.0.iter().map(|entry| entry.key()));
        view.members(|value| self.0.contains(value as usize));
    }

    fn remove(&mut self, value: i64) {
        self.0.remove(value as usize);
    }

    fn clear(&mut self) {
        self.0.clear();
    }

    fn insert(&mut self, value: i64) {
        self.0.insert(value as usize, ());
    }
}
