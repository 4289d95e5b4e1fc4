//! The adapter for contrail-collections 0.3.0.

use contrail::{Trail, TrailBuilder};
use contrail_collections::sparse_set::BacktrackableSparseSet;
use sparsecheck::{Declaration, Event, Subject, Universe, View};

pub struct Contrail {
    set: BacktrackableSparseSet,
    trail: Trail,
}

impl Subject for Contrail {
    fn declare() -> Declaration {
        use Event::*;
        Declaration::new(
            "contrail-collections 0.3.0",
            &[Remove, Bind, Intersect, Save, Restore],
        )
        .unguarded(&[Remove, Bind])
    }

    fn init(universe: Universe) -> Self {
        let mut builder = TrailBuilder::new();
        let set = BacktrackableSparseSet::new_full(&mut builder, universe.n());
        Self {
            set,
            trail: builder.finish(),
        }
    }

    fn size(&self) -> usize {
        self.set.len(&self.trail)
    }

    fn show(&self, view: &mut View<'_>) {
        view.live(self.set.iter(&self.trail));
        view.members(|value| self.set.contains(&self.trail, value as usize));
    }

    fn remove(&mut self, value: i64) {
        self.set.remove(&mut self.trail, value as usize);
    }

    fn bind(&mut self, value: i64) {
        self.intersect(&[value]);
    }

    fn intersect(&mut self, values: &[i64]) {
        self.set
            .intersect(&mut self.trail, values.iter().map(|&value| value as usize));
    }

    fn save(&mut self) {
        self.trail.new_level();
    }

    fn restore(&mut self) {
        self.trail.backtrack();
    }
}
