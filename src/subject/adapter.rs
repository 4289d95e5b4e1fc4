//! The trait for a set written in Rust, and the call that each step makes.

use super::{Declaration, View, panics};
use crate::event::{Event, Step, Universe};

/// An adapter between sparsecheck and a set written in Rust.
///
/// Implement the events that you [declare](Subject::declare) and leave the others out. Arguments
/// keep to the declaration: without a range, every value is in `0..universe.n()`. Sets are made,
/// used and dropped on one thread, so the type need not be `Send`. The crate's front page has a
/// whole example.
#[allow(unused_variables, reason = "the names document the events")]
pub trait Subject: Sized + 'static {
    /// The subject's name, its events, and the arguments that they take.
    fn declare() -> Declaration;

    /// A set that holds every value of `universe`, with no checkpoint open.
    fn init(universe: Universe) -> Self;

    /// How many values the set says that it holds.
    fn size(&self) -> usize;

    /// Shows what the set can of itself: at least one of [`View::dom`], [`View::live`] and
    /// [`View::members`]. It is called after every step.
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

    /// Puts `value`, which is in the universe, in. No checkpoint is open.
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
}

impl Step {
    /// Makes the call on `set` that this step stands for, whatever its guard says. A step that
    /// starts a set replaces it.
    #[inline]
    pub fn apply_to<S: Subject>(&self, set: &mut S) {
        match self {
            Self::Init(_) | Self::InitWith(_) => *set = self.start(),
            Self::Remove(value) => set.remove(*value),
            Self::Bind(value) => set.bind(*value),
            Self::RemoveBelow(bound) => set.remove_below(*bound),
            Self::RemoveAbove(bound) => set.remove_above(*bound),
            Self::Intersect(values) => set.intersect(values),
            Self::Clear => set.clear(),
            Self::Insert(value) => set.insert(*value),
            Self::Save => set.save(),
            Self::Restore => set.restore(),
        }
    }

    pub(super) fn start<S: Subject>(&self) -> S {
        match self {
            Self::InitWith(values) => S::init_with(values),
            _ => S::init(self.universe().expect("the step starts a set")),
        }
    }
}
