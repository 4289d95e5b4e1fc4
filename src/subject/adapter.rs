//! The trait for a set written in Rust, and the call that each step makes.

use super::{Answer, Declaration, View, panics};
use crate::event::{Call, Event, Step, Universe};

/// An adapter between sparsecheck and a set written in Rust.
///
/// Implement the events that you [declare](Subject::declare) and leave the others out. Arguments
/// keep to the declaration: without a range, every value is in `0..universe.n()`. Sets are made,
/// used and dropped on one thread, so the type need not be `Send`. The crate's front page has a
/// whole example.
///
/// The events of a solver's domain have a method each. Declare the type's other methods, and any
/// call whose result is to be checked, as [`Operations`](super::Operations).
#[allow(unused_variables, reason = "the names document the events")]
pub trait Subject: Sized + 'static {
    /// The subject's name, its events, and the arguments that they take.
    fn declare() -> Declaration;

    /// A set that holds every value of `universe`, with no checkpoint open.
    fn init(universe: Universe) -> Self {
        panics::not_implemented(Event::Init)
    }

    /// An empty set for values of `universe`, with no checkpoint open.
    fn init_empty(universe: Universe) -> Self {
        panics::not_implemented(Event::InitEmpty)
    }

    /// How many values the set says that it holds.
    fn size(&self) -> usize;

    /// Shows what the set can of itself: at least its members, in one of the ways that [`View`]
    /// lists. It is called after every step but the [quiet](Declaration::quiet) ones.
    fn show(&self, view: &mut View<'_>);

    /// A set of `values`, which are distinct and in any order. Its universe runs from the least
    /// to the greatest.
    fn init_with(values: &[i64]) -> Self {
        panics::not_implemented(Event::InitWith)
    }

    /// Takes `value` out.
    fn remove(&mut self, value: i64) {
        panics::not_implemented(Event::Remove)
    }

    /// Takes everything but `value` out.
    fn bind(&mut self, value: i64) {
        panics::not_implemented(Event::Bind)
    }

    /// Keeps the values at or above `bound`.
    fn remove_below(&mut self, bound: i64) {
        panics::not_implemented(Event::RemoveBelow)
    }

    /// Keeps the values at or below `bound`.
    fn remove_above(&mut self, bound: i64) {
        panics::not_implemented(Event::RemoveAbove)
    }

    /// Keeps the values in `values`, which are distinct and in any order.
    fn intersect(&mut self, values: &[i64]) {
        panics::not_implemented(Event::Intersect)
    }

    /// Takes every value out.
    fn clear(&mut self) {
        panics::not_implemented(Event::Clear)
    }

    /// Puts `value`, which is in the universe, in. No checkpoint is open, unless the subject
    /// declares that it [undoes](Declaration::undoes) growth.
    fn insert(&mut self, value: i64) {
        panics::not_implemented(Event::Insert)
    }

    /// Opens a checkpoint. Checkpoints nest.
    fn save(&mut self) {
        panics::not_implemented(Event::Save)
    }

    /// Closes the latest checkpoint and returns to the set as it was there.
    fn restore(&mut self) {
        panics::not_implemented(Event::Restore)
    }

    /// Takes a step of an event that does not start a set, and returns what the set returned. Leave the steps
    /// that have a method to [`Step::call_method`], as the default does. [`Operations`](super::Operations)
    /// do the same with less code.
    #[inline]
    fn answer(&mut self, step: &Step) -> Answer {
        step.call_method(self)
    }
}

impl Step {
    /// Calls the method of [`Subject`] that is named after this step's event. If there is none, the
    /// run ends with an error that says so.
    #[inline]
    pub fn call_method<S: Subject>(&self, set: &mut S) -> Answer {
        match self {
            Self::Remove(value) => set.remove(*value),
            Self::Bind(value) => set.bind(*value),
            Self::RemoveBelow(bound) => set.remove_below(*bound),
            Self::RemoveAbove(bound) => set.remove_above(*bound),
            Self::Intersect(values) => set.intersect(values),
            Self::Clear => set.clear(),
            Self::Insert(value) => set.insert(*value),
            Self::Save => set.save(),
            Self::Restore => set.restore(),
            _ => panics::not_answered(self.event()),
        }
        Answer::NONE
    }
}

/// The set that a start of a plain event makes.
pub(super) fn start<S: Subject>(step: &Call) -> S {
    match Step::of(step) {
        Step::Init(universe) => S::init(universe),
        Step::InitEmpty(universe) => S::init_empty(universe),
        _ => S::init_with(step.numbers()),
    }
}
