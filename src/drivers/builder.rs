//! Builds scenarios from whatever a subject has to add a key with, remove one, or go back.

use fastrand::Rng;

use super::pick::{Landmark, Pick};
use super::scale::any_of;
use super::scenario::{Looks, Move, Order, Phase, Scenario};
use crate::event::Event::{self, *};
use crate::event::{Events, Operation, Universe};
use crate::subject::{Declaration, Undoes, Wipeout};

/// Enough of one call on one set to wrap a 16-bit counter.
pub(crate) const MANY_ROUNDS: usize = 66_000;

#[derive(Debug)]
pub(crate) struct Builder {
    pub(super) subject: Declaration,
    pub(crate) rng: Rng,
    /// Phases are added to the last of them.
    pub(crate) scenarios: Vec<Scenario>,
}

impl Builder {
    pub(crate) fn new(subject: &Declaration, seed: u64) -> Self {
        Self {
            subject: subject.clone(),
            rng: Rng::with_seed(seed),
            scenarios: Vec::new(),
        }
    }

    /// Begins another scenario.
    pub(crate) fn start(&mut self, universe: Universe, start: Move) {
        // Without quiet steps, filling a large set costs its size squared.
        let cost_bits = if self.subject.quiet { 24 } else { 16 };
        self.scenarios.push(Scenario {
            universe,
            start,
            phases: Vec::new(),
            seed: self.rng.u64(..),
            most_cost: (1 << cost_bits).max(universe.n() as u64),
        });
    }

    pub(super) fn current(&mut self) -> &mut Scenario {
        self.scenarios.last_mut().expect("one has been started")
    }

    /// Adds a phase that takes `moves` in turn.
    pub(crate) fn repeat(&mut self, moves: Vec<Move>, rounds: usize, looks: Looks) -> &mut Phase {
        let phases = &mut self.current().phases;
        phases.push(Phase {
            moves,
            order: Order::InTurn,
            rounds: 1..rounds + 1,
            looks,
        });
        phases.last_mut().expect("it was just added")
    }

    /// Brings the set to `size` members, as far as it can. New keys come as `pick` says.
    pub(super) fn resize(&mut self, size: usize, pick: Pick, looks: Looks) {
        let removal = match size {
            0 => self.first_of(&[Remove, Clear]),
            1 => self.first_of(&[Remove, Bind]),
            _ => None,
        };
        let removal = removal.or_else(|| self.removal());
        let addition = self.addition().map(|it| it.picking(pick));
        let phase = self.repeat(moves([addition, removal]), MANY_ROUNDS, looks);
        phase.order = Order::TowardSize(size);
    }

    /// A move that has the effect of the first of `events` that the subject has such a move for.
    pub(super) fn first_of(&mut self, events: &[Event]) -> Option<Move> {
        let ways = |&event| Vec::from_iter(self.subject.with_the_effect_of(event));
        let mut ways = events.iter().map(ways).find(|it| !it.is_empty())?;
        // Handing the model over takes time in the set's size.
        if !ways.iter().all(Operation::reads_the_model) {
            ways.retain(|it| !it.reads_the_model());
        }
        Some(Move::of(any_of(&ways, &mut self.rng)))
    }

    pub(super) fn addition(&mut self) -> Option<Move> {
        self.first_of(&[Put, Insert, Addition])
    }

    /// Of one member, in the cheapest way.
    pub(super) fn removal(&mut self) -> Option<Move> {
        self.first_of(&[
            Remove,
            IterateRemove,
            RemoveAbove,
            RemoveBelow,
            Intersect,
            Removal,
        ])
    }

    /// The least change that a checkpoint can undo.
    pub(super) fn undoable(&mut self) -> Option<Move> {
        match self.subject.undoes {
            Undoes::Growth => self.first_of(&[Insert, Addition]),
            _ => (self.removal()).or_else(|| self.first_of(&[Bind, Clear, Put, Insert])),
        }
    }

    /// Any operation but a start.
    pub(super) fn any_call(&mut self) -> Option<Move> {
        let calls = Vec::from_iter(self.subject.operations_in(Events::CALLS));
        (!calls.is_empty()).then(|| Move::of(any_of(&calls, &mut self.rng)))
    }

    /// Keys that ascend, descend or are scattered.
    pub(super) fn any_order(&mut self) -> Pick {
        let descending = Pick::At(Landmark::LeastMember, -1);
        *any_of(&[Pick::OneKey, descending, Pick::Any], &mut self.rng)
    }

    /// The loops that make a count grow: of members, changes, checkpoints or sets.
    pub(super) fn counting_loops(&mut self) -> Vec<Vec<Move>> {
        let change = self.undoable().filter(|it| it.operation.is(Events::BY_KEY));
        let (save, new_set) = (self.first_of(&[Save]), self.first_of(&[New, Copy]));
        let nest = save.map(|save| moves([Some(save), change.clone()]));
        let others = [change, new_set].map(|it| Some(vec![it?]));
        others.into_iter().chain([nest]).flatten().collect()
    }

    /// A round that calls `operation` and changes the set. If the subject has a way back, the round
    /// takes it, and so can be repeated for ever.
    pub(super) fn round_with(&mut self, operation: &Operation) -> Vec<Move> {
        let (event, undoes) = (operation.event(), self.subject.undoes);
        let needs_no_checkpoint = event.is(undoes.barred_under_checkpoint().with(Copy));
        let can_fail = self.subject.wipeout == Wipeout::Fails;
        let needs_a_restore =
            matches!(event, Save | Restore | New) || can_fail && event.is(Events::EMPTYING);
        let narrowing = self.removal().or_else(|| self.first_of(&[Clear, Bind]));
        let mut round = moves([narrowing, self.addition()]);
        let backtracks = self.subject.backtracks()
            && (round.len() < 2 || needs_a_restore && !needs_no_checkpoint);
        if backtracks {
            let (save, restore) = (self.first_of(&[Save]), self.first_of(&[Restore]));
            round = moves([save, self.undoable(), restore]);
        }
        let does_the_same = |other: &Move| {
            let is_of_both = |class| operation.is(class) && other.operation.is(class);
            let classes = [Events::NARROWING, Events::GROWING, event.into()];
            operation.has_its_effect() && classes.into_iter().any(is_of_both)
        };
        match round.iter().position(does_the_same) {
            Some(position) => round[position] = Move::of(operation),
            None if backtracks && needs_no_checkpoint => round.push(Move::of(operation)),
            None => round.insert(round.len().saturating_sub(1), Move::of(operation)),
        }
        round
    }
}

/// Those that the subject has.
pub(super) fn moves(moves: impl IntoIterator<Item = Option<Move>>) -> Vec<Move> {
    moves.into_iter().flatten().collect()
}
