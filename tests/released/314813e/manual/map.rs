#[derive(Default)]
struct Storage { entities: Vec<usize>, healths: Vec<i64>, slots: Vec<usize> }

impl Storage {
    fn slot(&self, entity: usize) -> Option<usize> {
        self.slots.get(entity).copied().filter(|&slot| self.entities.get(slot) == Some(&entity))
    }
    fn attach(&mut self, entity: usize, health: i64) -> Option<i64> {
        if let Some(slot) = self.slot(entity) {
            return Some(std::mem::replace(&mut self.healths[slot], health));
        }
        self.slots.resize(self.slots.len().max(entity + 1), 0);
        self.slots[entity] = self.entities.len();
        self.entities.push(entity);
        self.healths.push(health);
        None
    }
    fn detach(&mut self, entity: usize) -> Option<i64> {
        let slot = self.slot(entity)?;
        self.slots[*self.entities.last()?] = slot;
        self.entities.swap_remove(slot);
        self.healths.pop() // It should be `Some(self.healths.swap_remove(slot))`.
    }
}

use sparsecheck::Event::{Contains, InitEmpty, Put, Remove};
use sparsecheck::{Answer, Declaration, Step, Subject, Universe, View};

impl Subject for Storage {
    fn declare() -> Declaration {
        Declaration::new("storage", &[InitEmpty, Put, Remove, Contains]).unguarded(&[Remove])
    }
    fn init_empty(_: Universe) -> Self { Storage::default() }
    fn size(&self) -> usize { self.entities.len() }
    fn show(&self, view: &mut View) {
        view.dense(&self.entities).sparse(&self.slots);
        view.lookup(|key| self.slot(key as usize).map(|slot| self.healths[slot]));
    }
    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Put([key, payload]) => self.attach(key as usize, payload).is_none().into(),
            Step::Remove(key) => self.detach(key as usize).is_some().into(),
            Step::Contains(key) => self.slot(key as usize).is_some().into(),
            _ => step.call_method(self),
        }
    }
}
