//! The adapter for selen 0.15.5.

use selen::variables::domain::sparse_set::{SparseSet, SparseSetState};
use sparsecheck::{Declaration, Event, Subject, Universe, View};

pub struct Selen {
    set: SparseSet,
    saved: Vec<SparseSetState>,
}

fn set_of(values: &[i64]) -> SparseSet {
    SparseSet::new_from_values(values.iter().map(|&value| value as i32).collect())
}

impl Subject for Selen {
    /// The range stays away from the ends of `i32`, where the crate overflows.
    fn declare() -> Declaration {
        use Event::*;
        let events = [
            InitWith,
            Remove,
            Bind,
            RemoveBelow,
            RemoveAbove,
            Intersect,
            Clear,
            Save,
            Restore,
        ];
        Declaration::new("selen 0.15.5", &events)
            .unguarded(&[Remove, Bind, RemoveBelow, RemoveAbove])
            .range(-1_000_000_000..=1_000_000_000)
    }

    fn init(universe: Universe) -> Self {
        Self {
            set: SparseSet::new(universe.lo() as i32, universe.hi() as i32),
            saved: Vec::new(),
        }
    }

    fn init_with(values: &[i64]) -> Self {
        Self {
            set: set_of(values),
            saved: Vec::new(),
        }
    }

    fn size(&self) -> usize {
        self.set.size()
    }

    fn show(&self, view: &mut View<'_>) {
        let set = &self.set;
        view.dom_from(set.iter().chain(set.complement_iter()))
            .live(set.iter());
        view.members(|value| set.contains(value as i32));
        // Its bounds are not to be asked of an empty set.
        if !set.is_empty() {
            view.min(Some(set.min())).max(Some(set.max()));
        }
    }

    fn remove(&mut self, value: i64) {
        self.set.remove(value as i32);
    }

    fn bind(&mut self, value: i64) {
        self.set.remove_all_but(value as i32);
    }

    fn remove_below(&mut self, bound: i64) {
        self.set.remove_below(bound as i32);
    }

    fn remove_above(&mut self, bound: i64) {
        self.set.remove_above(bound as i32);
    }

    fn intersect(&mut self, values: &[i64]) {
        self.set.intersect_with(&set_of(values));
    }

    fn clear(&mut self) {
        self.set.remove_all();
    }

    fn save(&mut self) {
        self.saved.push(self.set.save_state());
    }

    fn restore(&mut self) {
        self.set
            .restore_state(&self.saved.pop().expect("a checkpoint is open"));
    }
}
