//! The adapter for xsparseset 0.2.5, which lends both of its arrays.

use sparsecheck::Event::{Clear, Contains, InitEmpty, Put, Remove};
use sparsecheck::{Answer, Declaration, Step, Subject, Universe, View};

pub struct Xsparseset(xsparseset::SparseSetVec<usize, i64>);

impl Subject for Xsparseset {
    fn declare() -> Declaration {
        let events = [InitEmpty, Put, Remove, Contains, Clear];
        let declaration = Declaration::new("xsparseset 0.2.5", &events).unguarded(&events);
        declaration.starts_at(0).range(0..=u32::MAX)
    }

    fn init_empty(_: Universe) -> Self {
        Self(Default::default())
    }

    fn size(&self) -> usize {
        self.0.len()
    }

    fn show(&self, view: &mut View<'_>) {
        let map = &self.0;
        view.dense(map.ids())
            .sparse_by(|key| map.get_index(key as usize));
        view.entries(map.ids().iter().zip(map.data()))
            .lookup(|key| map.get(key as usize));
    }

    fn clear(&mut self) {
        self.0.clear();
    }

    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Put([key, payload]) => self.0.insert(key as usize, payload).is_none().into(),
            Step::Remove(key) => self.0.swap_remove_by_id(key as usize).is_some().into(),
            Step::Contains(key) => self.0.contains(key as usize).into(),
            _ => step.call_method(self),
        }
    }
}
