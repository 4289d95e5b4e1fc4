//! What the random driver, the proptest driver and the fuzzer all draw. A scenario says what to do
//! in words that fit any state, and the [`Player`](super::player::Player) turns those into steps.

use std::ops::Range;

use super::pick::Pick;
use crate::event::{Operation, Universe};

/// A universe, the start of a set over it, and what is then done with that set.
#[derive(Clone, Debug)]
pub(crate) struct Scenario {
    pub(crate) universe: Universe,
    pub(crate) start: Move,
    pub(crate) phases: Vec<Phase>,
    /// For whatever its moves leave to chance.
    pub(crate) seed: u64,
    /// It ends early once its steps have [cost](crate::event::Call::cost) so much.
    pub(crate) most_cost: u64,
}

/// A few moves, repeated. A move that the guard refuses is left out.
#[derive(Clone, Debug)]
pub(crate) struct Phase {
    pub(crate) moves: Vec<Move>,
    pub(crate) order: Order,
    /// They count from 1, unless the phase goes on from an earlier one.
    pub(crate) rounds: Range<usize>,
    pub(crate) looks: Looks,
}

/// Which moves make a round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    InTurn,
    /// Any one of them.
    AtRandom,
    /// One that adds a key or one that removes a key, until the set has so many members.
    TowardSize(usize),
    /// All in turn, but after the first only those that keep the set near this size.
    NearSize(usize),
    /// One that adds a key or one that removes a key, with no look, until the set has this relation
    /// to the next set.
    TowardSet(Relation),
}

/// When the set is read, if it takes quiet steps at all.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Looks {
    Never,
    AtTheEnd,
    /// After each round whose number is a power of two or next to one.
    BesidePowers,
    /// Then, and after about one step in so many.
    Every(usize),
}

/// An operation, and a way to pick its arguments.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub(crate) operation: Operation,
    pub(crate) arguments: Arguments,
}

#[derive(Clone, Debug)]
pub(crate) enum Arguments {
    /// In any of the other ways.
    Drawn,
    /// The second pick is for an argument whose kind has come before. A batch gets one turn, and
    /// `intersect` all the members but the picked one.
    Picked([Pick; 2]),
    /// A list or a batch of so many keys.
    List(usize, Shape),
    /// These numbers, or others where the guard refuses them.
    Literal(Vec<i64>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    /// A run of neighbours, least first.
    Ascending,
    /// A run of neighbours, greatest first.
    Descending,
    /// Keys from all over, in any order.
    Scattered,
}

impl Shape {
    pub(crate) const ALL: [Self; 3] = [Self::Ascending, Self::Descending, Self::Scattered];
}

impl Scenario {
    /// About how many steps it has.
    pub(super) fn expected_steps(&self) -> usize {
        let steps = |phase: &Phase| match phase.order {
            Order::InTurn | Order::NearSize(_) => phase.rounds.len() * phase.moves.len(),
            Order::AtRandom => phase.rounds.len(),
            Order::TowardSize(_) | Order::TowardSet(_) => 0,
        };
        1 + self.phases.iter().map(steps).sum::<usize>()
    }
}

impl Move {
    pub(crate) fn new(operation: &Operation, arguments: Arguments) -> Self {
        Self {
            operation: operation.clone(),
            arguments,
        }
    }

    /// One that changes the set by one key, if it can.
    pub(super) fn of(operation: &Operation) -> Self {
        Self::new(operation, Arguments::Picked([Pick::OneKey; 2]))
    }

    pub(super) fn picking(self, pick: Pick) -> Self {
        Self::new(&self.operation, Arguments::Picked([pick; 2]))
    }
}

/// How a set differs from another: it lacks `dropped` of that set's members, and has `added` others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Relation {
    pub dropped: usize,
    pub added: usize,
}
