use solver::Domain;
use sparsecheck::Event::{Bind, Remove, Restore, Save};
use sparsecheck::{Declaration, Subject, Universe, View};

pub struct Adapter(Domain);

impl Subject for Adapter {
    fn declare() -> Declaration { Declaration::new("domain", &[Remove, Bind, Save, Restore]) }
    fn init(universe: Universe) -> Self { Self(Domain::new(universe.n())) }
    fn size(&self) -> usize { self.0.members().len() }
    fn show(&self, view: &mut View) {
        view.live(self.0.members()).members(|value| self.0.contains(value as usize));
    }
    fn remove(&mut self, value: i64) { self.0.remove(value as usize) }
    fn bind(&mut self, value: i64) { self.0.bind(value as usize) }
    fn save(&mut self) { self.0.save() }
    fn restore(&mut self) { self.0.restore() }
}
