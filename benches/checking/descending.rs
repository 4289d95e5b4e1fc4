//! The set that the baseline checks, and sparsecheck at level `ref1`.

use sparsecheck::{Declaration, Event, Subject, Universe, View};

/// A correct set that is not the paper's: it starts in descending order.
pub struct Descending {
    pub dom: Vec<u32>,
    pub map: Vec<u32>,
    pub size: usize,
    saved: Vec<usize>,
}

impl Descending {
    fn move_to(&mut self, value: i64, slot: usize) {
        let (from, other) = (self.map[value as usize], self.dom[slot]);
        self.dom.swap(from as usize, slot);
        self.map[other as usize] = from;
        self.map[value as usize] = slot as u32;
    }

    pub fn contains(&self, value: i64) -> bool {
        (self.map[value as usize] as usize) < self.size
    }
}

impl Subject for Descending {
    fn declare() -> Declaration {
        Declaration::new("descending", Event::CORE)
    }

    fn init(universe: Universe) -> Self {
        let dom: Vec<u32> = (0..universe.n() as u32).rev().collect();
        Self {
            map: dom.clone(),
            size: dom.len(),
            dom,
            saved: Vec::new(),
        }
    }

    fn size(&self) -> usize {
        self.size
    }

    fn show(&self, view: &mut View<'_>) {
        // What the baseline checks, and no more.
        view.dom(&self.dom).map(&self.map);
        view.members(|value| self.contains(value));
    }

    fn remove(&mut self, value: i64) {
        self.size -= 1;
        self.move_to(value, self.size);
    }

    fn bind(&mut self, value: i64) {
        self.move_to(value, 0);
        self.size = 1;
    }

    fn save(&mut self) {
        self.saved.push(self.size);
    }

    fn restore(&mut self) {
        self.size = self.saved.pop().expect("a checkpoint is open");
    }
}
