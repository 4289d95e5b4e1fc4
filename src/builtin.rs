//! The adapter for this crate's own set.

use crate::event::{Event, Step, Universe};
use crate::set::{Checkpoint, SetError, SparseSet};
use crate::subject::{Answer, Declaration, Subject, View};

/// [`SparseSet`] as a [`Subject`]: [`Event::ALL`], unguarded, over the range of `i32`. It gives what
/// its calls return and what it has lost, and takes `contains` too under [`Builtin::declare_all`].
#[derive(Debug)]
pub struct Builtin {
    set: SparseSet,
    checkpoints: Vec<Checkpoint>,
}

impl Builtin {
    /// What it declares, with `contains`.
    pub fn declare_all() -> Declaration {
        Self::declaring(&[Event::ALL, &[Event::Contains]].concat())
    }

    fn declaring(events: &[Event]) -> Declaration {
        Declaration::new("SparseSet", events)
            .unguarded(events)
            .range(i32::MIN..=i32::MAX)
    }

    fn new(set: Result<SparseSet, SetError>) -> Self {
        Self {
            set: set.expect("the universe is within the set's limit"),
            checkpoints: Vec::new(),
        }
    }
}

// The declared range makes every cast to `i32` exact. What is inline is compiled in a fuzz target,
// where it gets libFuzzer's probes.
impl Subject for Builtin {
    fn declare() -> Declaration {
        Self::declaring(Event::ALL)
    }

    fn init(universe: Universe) -> Self {
        Self::new(SparseSet::new(universe.lo() as i32..=universe.hi() as i32))
    }

    fn init_with(values: &[i64]) -> Self {
        let values: Vec<i32> = values.iter().map(|&value| value as i32).collect();
        Self::new(SparseSet::from_values(&values))
    }

    #[inline]
    fn size(&self) -> usize {
        self.set.len()
    }

    #[inline]
    fn show(&self, view: &mut View<'_>) {
        let set = &self.set;
        view.dom(set.dom()).map(set.map()).live(set.iter());
        view.members(|value| set.contains(value as i32));
        view.min(set.min()).max(set.max());
        if let Some(&latest) = self.checkpoints.last() {
            view.removed(set.removed_since(latest).expect("it is open"));
        }
    }

    #[inline]
    fn answer(&mut self, step: &Step) -> Answer {
        let set = &mut self.set;
        Answer::from(match *step {
            Step::Remove(value) => set.remove(value as i32),
            Step::Bind(value) => set.bind(value as i32),
            Step::RemoveBelow(bound) => set.remove_below(bound as i32),
            Step::RemoveAbove(bound) => set.remove_above(bound as i32),
            Step::Intersect(ref values) => set.intersect(values.iter().map(|&value| value as i32)),
            Step::Clear => set.clear(),
            Step::Insert(value) => set
                .insert(value as i32)
                .expect("the value is in the universe and no checkpoint is open"),
            Step::Contains(value) => set.contains(value as i32),
            _ => return step.call_method(self),
        })
    }

    fn remove(&mut self, value: i64) {
        self.answer(&Step::Remove(value));
    }

    fn bind(&mut self, value: i64) {
        self.answer(&Step::Bind(value));
    }

    fn remove_below(&mut self, bound: i64) {
        self.answer(&Step::RemoveBelow(bound));
    }

    fn remove_above(&mut self, bound: i64) {
        self.answer(&Step::RemoveAbove(bound));
    }

    fn intersect(&mut self, values: &[i64]) {
        self.answer(&Step::Intersect(values.to_vec()));
    }

    fn clear(&mut self) {
        self.answer(&Step::Clear);
    }

    fn insert(&mut self, value: i64) {
        self.answer(&Step::Insert(value));
    }

    #[inline]
    fn save(&mut self) {
        self.checkpoints.push(self.set.save());
    }

    #[inline]
    fn restore(&mut self) {
        let latest = self.checkpoints.pop().expect("a checkpoint is open");
        self.set
            .restore(latest)
            .expect("it is the latest checkpoint");
    }
}
