//! The adapter for sparse-slot 0.0.4, which empties it by `drain` or else by `clear`.

use sparse_slot::{Id, SparseSlot};
use sparsecheck::Event::{Clear, InitEmpty, Insert, Remove};
use sparsecheck::{Answer, Declaration, Step, Subject, Universe, View};

pub struct Slots<const DRAINS: bool>(SparseSlot<u8>);

fn id(key: i64) -> Id {
    Id::new(key as usize, 0)
}

impl<const DRAINS: bool> Subject for Slots<DRAINS> {
    fn declare() -> Declaration {
        let events = [InitEmpty, Insert, Remove, Clear];
        Declaration::new("sparse-slot 0.0.4", &events).unguarded(&events)
    }

    fn init_empty(universe: Universe) -> Self {
        Self(SparseSlot::new(universe.n()))
    }

    fn size(&self) -> usize {
        self.0.len()
    }

    fn show(&self, view: &mut View<'_>) {
        view.entries(self.0.iter().map(|(id, payload)| (id.index, payload)));
        view.lookup(|key| self.0.get(id(key)));
    }

    fn clear(&mut self) {
        match DRAINS {
            true => self.0.drain().for_each(drop),
            false => self.0.clear(),
        }
    }

    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Insert(key) => self.0.try_set(id(key), 0).is_ok().into(),
            Step::Remove(key) => self.0.remove(id(key)).is_some().into(),
            _ => step.call_method(self),
        }
    }
}
