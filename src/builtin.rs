//! The adapter for this crate's own set.

use crate::event::{Event, Universe};
use crate::set::{Checkpoint, SetError, SparseSet};
use crate::subject::{Declaration, Subject, View};

/// [`SparseSet`] as a [`Subject`]: every event, unguarded, over the range of `i32`.
#[derive(Debug)]
pub struct Builtin {
    set: SparseSet,
    checkpoints: Vec<Checkpoint>,
}

impl Builtin {
    fn new(set: Result<SparseSet, SetError>) -> Self {
        Self {
            set: set.expect("the universe is within the set's limit"),
            checkpoints: Vec::new(),
        }
    }
}

// The declared range makes every cast to `i32` exact.
impl Subject for Builtin {
    fn declare() -> Declaration {
        Declaration::new("SparseSet", Event::ALL)
            .unguarded(Event::ALL)
            .range(i32::MIN..=i32::MAX)
    }

    fn init(universe: Universe) -> Self {
        Self::new(SparseSet::new(universe.lo() as i32..=universe.hi() as i32))
    }

    fn init_with(values: &[i64]) -> Self {
        let values: Vec<i32> = values.iter().map(|&value| value as i32).collect();
        Self::new(SparseSet::from_values(&values))
    }

    fn size(&self) -> usize {
        self.set.len()
    }

    fn show(&self, view: &mut View<'_>) {
        let set = &self.set;
        view.dom(set.dom()).map(set.map()).live(set.iter());
        view.members(|value| set.contains(value as i32));
        view.min(set.min()).max(set.max());
    }

    fn remove(&mut self, value: i64) {
        self.set.remove(value as i32);
    }

    fn bind(&mut self, value: i64) {
        self.set.bind(value as i32);
    }

    fn remove_below(&mut self, bound: i64) {
        self.set.remove_below(bound as i32);
    }

    fn remove_above(&mut self, bound: i64) {
        self.set.remove_above(bound as i32);
    }

    fn intersect(&mut self, values: &[i64]) {
        self.set.intersect(values.iter().map(|&value| value as i32));
    }

    fn clear(&mut self) {
        self.set.clear();
    }

    fn insert(&mut self, value: i64) {
        self.set
            .insert(value as i32)
            .expect("the value is in the universe and no checkpoint is open");
    }

    fn save(&mut self) {
        self.checkpoints.push(self.set.save());
    }

    fn restore(&mut self) {
        let latest = self.checkpoints.pop().expect("a checkpoint is open");
        self.set
            .restore(latest)
            .expect("it is the latest checkpoint");
    }
}
