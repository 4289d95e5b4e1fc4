//! The adapter for cranelift-entity's `SparseMap`.

use cranelift_entity::{EntityRef, SparseMap, SparseMapValue, entity_impl};
use sparsecheck::Event::{Clear, Contains, InitEmpty, Put, Remove};
use sparsecheck::{Answer, Declaration, Step, Subject, Universe, View};

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key(u32);
entity_impl!(Key);

struct Entry(Key, i64);

impl SparseMapValue<Key> for Entry {
    fn key(&self) -> Key {
        self.0
    }
}

fn key(value: i64) -> Key {
    Key::new(value as usize)
}

pub struct Cranelift(SparseMap<Key, Entry>);

impl Subject for Cranelift {
    fn declare() -> Declaration {
        let events = [InitEmpty, Put, Remove, Contains, Clear];
        let declaration = Declaration::new("cranelift-entity 0.123.2", &events).unguarded(&events);
        declaration.starts_at(0).range(0..=u32::MAX - 1)
    }

    fn init_empty(_: Universe) -> Self {
        Self(SparseMap::new())
    }

    fn size(&self) -> usize {
        self.0.len()
    }

    fn show(&self, view: &mut View<'_>) {
        view.entries(self.0.values().map(|entry| (entry.0.index(), entry.1)));
        view.lookup(|value| self.0.get(key(value)).map(|entry| entry.1));
    }

    fn clear(&mut self) {
        self.0.clear();
    }

    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Put([value, payload]) => {
                self.0.insert(Entry(key(value), payload)).is_none().into()
            }
            Step::Remove(value) => self.0.remove(key(value)).is_some().into(),
            Step::Contains(value) => self.0.contains_key(key(value)).into(),
            _ => step.call_method(self),
        }
    }
}
