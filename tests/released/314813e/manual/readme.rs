use sparsecheck::{Declaration, Event, Subject, Universe, View};

struct MySet { dom: Vec<usize>, map: Vec<usize>, size: usize, trail: Vec<usize> }

impl Subject for MySet {
    fn declare() -> Declaration {
        Declaration::new("my-set", &[Event::Remove, Event::Save, Event::Restore])
    }
    fn init(universe: Universe) -> Self {
        let n = universe.n();
        MySet { dom: (0..n).collect(), map: (0..n).collect(), size: n, trail: vec![] }
    }
    fn size(&self) -> usize { self.size }
    fn show(&self, view: &mut View) {
        view.dom(&self.dom).map(&self.map).members(|v| self.map[v as usize] < self.size);
    }
    fn remove(&mut self, value: i64) {
        let (slot, last) = (self.map[value as usize], self.size - 1);
        self.dom.swap(slot, last);
        self.map.swap(self.dom[slot], self.dom[last]);
        self.size -= 1;
    }
    fn save(&mut self) { self.trail.push(self.size) }
    fn restore(&mut self) { self.size = self.trail.pop().unwrap() }
}

#[test]
fn conforms() { sparsecheck::assert_conforms::<MySet>() }
