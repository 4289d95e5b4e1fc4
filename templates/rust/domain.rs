//! Lets sparsecheck run a solver's domain. Change the lines marked REPLACE, and drop what your
//! type lacks.

use sparsecheck::Event::{Bind, Remove, Restore, Save};
use sparsecheck::{Declaration, Field, Subject, Universe, View};

pub(crate) struct Adapter(StandIn); // REPLACE

impl Subject for Adapter {
    fn declare() -> Declaration {
        Declaration::new("my-set", &[Remove, Bind, Save, Restore]) // REPLACE
            .unguarded(&[Remove]) // REPLACE: these take absent values too
            .range(i32::MIN..=i32::MAX) // REPLACE: without it, values count from 0
            .shows(&[Field::Dom, Field::Map, Field::Members]) // REPLACE: as in `show`
            // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
            .code("init", "let mut domain = StandIn::new({lo}, {hi});")
            .code("remove", "domain.remove({0});")
            .code("bind", "domain.bind({0});")
            .code("save", "domain.save();")
            .code("restore", "domain.restore();")
            .code("show size", "dbg!(domain.size);")
            .code("show dom", "dbg!(&domain.dom);")
            .code("show map", "dbg!(&domain.map);")
            .code("show members", "dbg!(domain.contains({0}));")
    }

    fn init(universe: Universe) -> Self {
        Self(StandIn::new(universe.lo() as i32, universe.hi() as i32)) // REPLACE
    }

    fn size(&self) -> usize {
        self.0.size // REPLACE
    }

    /// If the arrays are private, show the iterator: `view.live(self.0.iter())`.
    fn show(&self, view: &mut View<'_>) {
        view.dom(&self.0.dom).map(&self.0.map); // REPLACE
        view.members(|value| self.0.contains(value as i32)); // REPLACE
    }

    fn remove(&mut self, value: i64) {
        self.0.remove(value as i32); // REPLACE
    }

    fn bind(&mut self, value: i64) {
        self.0.bind(value as i32); // REPLACE
    }

    fn save(&mut self) {
        self.0.save(); // REPLACE
    }

    fn restore(&mut self) {
        self.0.restore(); // REPLACE
    }
}

/// Delete this once your own type has taken its place. The members are `dom[..size]`.
struct StandIn {
    lo: i32,
    hi: i32,
    dom: Vec<i32>,
    map: Vec<usize>,
    size: usize,
    trail: Vec<usize>,
}

impl StandIn {
    fn new(lo: i32, hi: i32) -> Self {
        let dom: Vec<i32> = (lo..=hi).collect();
        Self {
            lo,
            hi,
            map: (0..dom.len()).collect(),
            size: dom.len(),
            dom,
            trail: Vec::new(),
        }
    }

    fn contains(&self, value: i32) -> bool {
        self.lo <= value && value <= self.hi && self.map[(value - self.lo) as usize] < self.size
    }

    fn remove(&mut self, value: i32) {
        if self.contains(value) {
            self.size -= 1;
            self.move_to(value, self.size);
        }
    }

    fn bind(&mut self, value: i32) {
        self.move_to(value, 0);
        self.size = 1;
    }

    fn save(&mut self) {
        self.trail.push(self.size);
    }

    fn restore(&mut self) {
        self.size = self.trail.pop().expect("a checkpoint is open");
    }

    fn move_to(&mut self, value: i32, slot: usize) {
        let (own, other) = (value - self.lo, self.dom[slot] - self.lo);
        self.dom.swap(self.map[own as usize], slot);
        self.map.swap(own as usize, other as usize);
    }
}
