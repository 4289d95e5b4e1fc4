//! The adapter that runs a table of parts.

use std::ops::Deref;

use super::algebra::Algebra;
use super::body::Body;
use super::components::Components;
use super::map::Map;
use super::parts::every_event;
use super::set::Set;
use super::slots::Slots;
use super::store::Store;
use super::{Design, Exposure};
use crate::event::{Call, Event, Step};
use crate::subject::{Answer, Declaration, Subject, View, not_answered};

/// A set made by [`Entry::start`](super::Entry::start), for comparing sparsecheck with another way
/// of testing. Its events are those of [`Subject`], and its queries those of [`Body`].
/// Equal sets have the same state, hidden state included, so they behave alike from then on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CatalogSet {
    shape: Shape,
    exposure: Exposure,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Domain(Set),
    Classic(Map),
    Store(Store),
    Slots(Slots),
    Components(Components),
    Algebra(Algebra),
}

impl CatalogSet {
    pub(super) fn start(step: &Call, design: &'static Design, exposure: Exposure) -> Self {
        let universe = step.universe().expect("the step starts a set");
        let keys = || match step.event() {
            Event::Init => Vec::from_iter(universe.values()),
            _ => step.values().collect(),
        };
        let shape = match design {
            Design::Slots(parts) => Shape::Slots(Slots::holding(keys(), parts)),
            Design::Components(parts) => {
                Shape::Components(Components::holding(keys(), universe.n(), parts))
            }
            Design::Algebra(parts) => Shape::Algebra(Algebra::holding(keys(), universe.n(), parts)),
            Design::Domain(parts) => Shape::Domain(Set::start(step, parts)),
            Design::Store(parts) => Shape::Store(Store::start(step, parts)),
            Design::Classic(parts) => {
                let mut map = Map::empty(universe, parts);
                keys()
                    .into_iter()
                    .for_each(|key| _ = map.take(&Step::Insert(key)));
                Shape::Classic(map)
            }
        };
        Self { shape, exposure }
    }
}

impl Deref for CatalogSet {
    type Target = dyn Body;

    fn deref(&self) -> &Self::Target {
        match &self.shape {
            Shape::Domain(set) => set,
            Shape::Classic(map) => map,
            Shape::Store(store) => store,
            Shape::Slots(map) => map,
            Shape::Components(store) => store,
            Shape::Algebra(sets) => sets,
        }
    }
}

impl Subject for CatalogSet {
    fn declare() -> Declaration {
        every_event("plain")
    }

    fn size(&self) -> usize {
        self.deref().size()
    }

    fn show(&self, view: &mut View<'_>) {
        self.deref().show(view, self.exposure);
        view.broken(self.broken());
    }

    fn answer(&mut self, step: &Step) -> Answer {
        let answer = match &mut self.shape {
            Shape::Domain(set) => set.take(step),
            Shape::Classic(map) => map.take(step),
            Shape::Store(store) => store.take(step),
            Shape::Slots(map) => map.take(step),
            Shape::Components(store) => store.take(step),
            Shape::Algebra(sets) => sets.take(step),
        };
        answer.unwrap_or_else(|| not_answered(step.event()))
    }
}
