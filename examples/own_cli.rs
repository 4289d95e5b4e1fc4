//! The whole `sparsecheck` command line for a set of your own.
//!
//!     cargo run --example own_cli -- check
//!     cargo run --example own_cli -- corpus report

use sparsecheck::{Declaration, Event, Subject, Universe, View};

fn main() -> std::process::ExitCode {
    sparsecheck::cli::main::<MySet>()
}

struct MySet {
    dom: Vec<u32>,
    map: Vec<u32>,
    size: usize,
    saved_sizes: Vec<usize>,
}

impl MySet {
    fn move_to(&mut self, value: i64, slot: usize) {
        let from = self.map[value as usize] as usize;
        self.map.swap(value as usize, self.dom[slot] as usize);
        self.dom.swap(from, slot);
    }
}

impl Subject for MySet {
    fn declare() -> Declaration {
        Declaration::new("MySet", Event::CORE)
    }

    fn init(universe: Universe) -> Self {
        let ascending = Vec::from_iter(0..universe.n() as u32);
        Self {
            dom: ascending.clone(),
            map: ascending,
            size: universe.n(),
            saved_sizes: Vec::new(),
        }
    }

    fn size(&self) -> usize {
        self.size
    }

    fn show(&self, view: &mut View<'_>) {
        view.dom(&self.dom).map(&self.map);
    }

    fn remove(&mut self, value: i64) {
        self.size -= 1;
        self.move_to(value, self.size);
    }

    fn bind(&mut self, value: i64) {
        self.size = 1;
        self.move_to(value, 0);
    }

    fn save(&mut self) {
        self.saved_sizes.push(self.size);
    }

    fn restore(&mut self) {
        self.size = self.saved_sizes.pop().expect("a checkpoint is open");
    }
}
