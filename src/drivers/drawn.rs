//! Random scenarios.

use super::builder::{Builder, moves};
use super::picker::LONGEST_LIST;
use super::scale::{any_of, below, up_to};
use super::scenario::{Arguments, Looks, Move, Order, Relation};
use super::{Budget, Placement, step_cost};
use crate::event::Event::*;
use crate::event::{Events, Operation};
use crate::subject::Declaration;

/// A scenario has up to so many stretches.
pub(super) const STRETCHES: usize = 4;
/// A mix has up to so many operations, beside those that keep the set changing.
pub(super) const MIXED: usize = 12;
/// A loop reads no more values than this, even if each of its rounds reads the whole set.
const MOST_READ: usize = 1 << 22;

/// The powers of two up to 2^`most` that universes lie beside, ascending. Each is there as often as
/// it should be drawn: the cheaper its steps, the more often.
pub(super) fn powers(subject: &Declaration, most: u32) -> Vec<u32> {
    let least = subject.min_n.ilog2().min(most);
    let greatest = (2 * subject.largest_n() - 1).ilog2().min(most);
    let times = |bits| match bits {
        ..=8 => vec![bits; 4],
        9..=12 => vec![bits; 2],
        _ => vec![bits],
    };
    (least..=greatest).flat_map(times).collect()
}

impl Builder {
    pub(super) fn drawn_scenario(&mut self, n: usize, most_stretches: usize, budget: Budget) {
        self.drawn_start(n);
        for _ in 0..=below(most_stretches, &mut self.rng) {
            self.drawn_stretch(budget);
        }
    }

    pub(super) fn drawn_start(&mut self, n: usize) {
        let class = match self.subject.has(InitWith) && self.rng.u8(..4) == 0 {
            true => InitWith.into(),
            false => Events::PLAIN_STARTS,
        };
        let starts = Vec::from_iter(self.subject.operations_in(class));
        let start = Move::new(any_of(&starts, &mut self.rng), Arguments::Drawn);
        let universe = Placement::drawn(&self.subject, &mut self.rng).universe(n, &self.subject);
        self.start(universe, start);
    }

    /// Perhaps a loop, and then a mix of calls.
    pub(super) fn drawn_stretch(&mut self, budget: Budget) {
        let (n, is_quiet) = (self.current().universe.n(), self.subject.quiet);
        let (calls, rounds) = match budget {
            Budget::Full => ((100 / step_cost(n)).max(8), n.clamp(520, LONGEST_LIST)),
            Budget::Brief => (12 / step_cost(n / 4) + 1, n.clamp(40, 300)),
        };
        if self.rng.bool() {
            let most = if is_quiet { rounds } else { calls };
            let rounds = up_to(most, &mut self.rng).max(up_to(most, &mut self.rng));
            self.drawn_loop(rounds);
        }
        // Without a checkpoint, much of the mix would run on a set that is used up.
        if self.subject.backtracks() && self.rng.bool() {
            let save = self.first_of(&[Save]);
            self.repeat(moves([save]), 1, Looks::Never);
        }
        let look_every = *any_of(&[1, 1, 1, 1, 2, 4, 16], &mut self.rng);
        let calls = calls / 2 + 1 + below(calls, &mut self.rng);
        let times = if is_quiet { look_every.min(4) } else { 1 };
        self.drawn_mix(times * calls, Looks::Every(look_every));
    }

    pub(crate) fn drawn_loop(&mut self, rounds: usize) {
        let (n, order) = (self.current().universe.n(), self.any_order());
        let mut loops = self.counting_loops();
        loops.extend(self.first_of(&[Save]).map(|it| vec![it]));
        for one_way in moves([self.addition(), self.addition(), self.first_of(&[Remove])]) {
            loops.push(vec![one_way.picking(order)]);
        }
        for call in moves([self.any_call(), self.any_call(), self.addition()]) {
            loops.push(self.round_with(&call.operation));
        }
        self.rng.shuffle(&mut loops);
        let looks = match n > LONGEST_LIST {
            true => Looks::AtTheEnd,
            false => Looks::BesidePowers,
        };
        let moves = loops.pop().unwrap_or_default();
        self.repeat(moves, rounds.min(MOST_READ / n), looks);
    }

    pub(crate) fn drawn_mix(&mut self, rounds: usize, looks: Looks) {
        let on_sets = self
            .subject
            .all_operations()
            .filter(Operation::is_set_algebra);
        let on_sets = Vec::from_iter(on_sets);
        if !on_sets.is_empty() && self.rng.bool() {
            let relations = Relation::all(self.current().universe.n().min(LONGEST_LIST));
            let relation = *any_of(&relations, &mut self.rng);
            self.related_set(relation);
            let calls = on_sets.iter().map(Move::of).collect();
            self.repeat(calls, 2, Looks::Every(1)).order = Order::AtRandom;
        }
        let mix = self.mixed_moves();
        self.repeat(mix, rounds, looks).order = Order::AtRandom;
    }

    /// A few operations, some far more often than others.
    pub(super) fn mixed_moves(&mut self) -> Vec<Move> {
        let mut operations = Vec::from_iter(self.subject.operations_in(Events::CALLS));
        self.rng.shuffle(&mut operations);
        let mut mix = Vec::new();
        for operation in operations.iter().take(MIXED) {
            let copies = operation.event().rule().weight * any_of(&[0, 1, 1, 1, 3], &mut self.rng);
            mix.resize(mix.len() + copies, Move::new(operation, Arguments::Drawn));
        }
        let others = [Remove, Save, Restore].map(|event| self.first_of(&[event]));
        for staple in moves(others.into_iter().chain([self.addition()])) {
            let length = mix.len() + 1 + below(mix.len() / 8 + 1, &mut self.rng);
            mix.resize(length, Move::new(&staple.operation, Arguments::Drawn));
        }
        mix
    }
}
