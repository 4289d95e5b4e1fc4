//! What a maintainer makes of the template.

use sparsecheck::Event::{InitEmpty, Put, Remove};
use sparsecheck::{Answer, Declaration, Step, Subject, Tracked, Universe, View};

use crate::map::Map;

pub(crate) struct Adapter(Map<Tracked>);

impl Subject for Adapter {
    fn declare() -> Declaration {
        Declaration::new("my-map", &[InitEmpty, Put, Remove]).max_n(300)
    }

    fn init_empty(_: Universe) -> Self {
        // This name is a keyword in edition 2024, which no package that `init` writes may then have.
        let gen = Map::new();
        Self(gen)
    }

    fn size(&self) -> usize {
        self.0.keys().len()
    }

    fn show(&self, view: &mut View<'_>) {
        view.dense(self.0.keys());
        view.lookup(|key| self.0.get(key as usize));
    }

    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Put([key, payload]) => self.0.insert(key as usize, payload.into()),
            Step::Remove(key) => return self.0.remove(key as usize).into(),
            _ => return step.call_method(self),
        }
        Answer::NONE
    }
}
