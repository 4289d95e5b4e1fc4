//! The planned scenarios: a short table, crossed with every operation. They make a run's reach the
//! same for each operation, however many others there are.

use super::builder::{Builder, MANY_ROUNDS, moves};
use super::pick::Landmark::{GreatestMember, LeastMember, UniverseStart, Zero};
use super::pick::Pick::{self, At, First, Last, OneKey};
use super::scale::is_beside_a_power;
use super::scenario::{Arguments, Looks, Move, Order, Relation, Shape};
use super::{Budget, Placement};
use crate::event::Event::{self, *};
use crate::event::{Events, Kind, Operation};
use crate::subject::Undoes;

/// The events whose operations are called [`MANY_ROUNDS`] times on one set, between them.
pub(crate) const WORN: [Event; 9] = [
    Put,
    Insert,
    Clear,
    Save,
    IterateRemove,
    Remove,
    Removal,
    Addition,
    Change,
];
/// From this `min_n` on, only a share of the many small scenarios can be afforded.
pub(crate) const COSTLY_N: usize = 4096;
/// The members of a small set.
const FEW: usize = 4;

/// The least count that does not fit in so many bits, with one to spare.
pub(crate) const fn past(bits: u32) -> usize {
    (1 << bits) + 1
}

impl Builder {
    pub(super) fn planned(&mut self, budget: Budget) {
        let subject = self.subject.clone();
        for operation in subject.all_operations() {
            self.on_each_size(&operation);
            self.across_each_power(&operation);
            self.with_each_list(&operation);
            self.with_each_relation(&operation);
            if !operation.event().starts() {
                self.worn(&[operation], past(8) + 2);
            }
        }
        // A round has other calls too, whose events then need no rounds of their own.
        let mut worn = Events::default();
        for event in WORN {
            // A set that cannot be refilled has to start large, and is too large to hand over each time.
            let refills = subject.has_any(Events::GROWING) || subject.backtracks();
            let mut operations = Vec::from_iter(subject.with_the_effect_of(event));
            operations.retain(|it| refills || !it.reads_the_model());
            if !operations.is_empty() && !worn.has(event) {
                worn = worn.or(self.worn(&operations, MANY_ROUNDS));
            }
        }
        for round in self.counting_loops() {
            let is_of_sets = round[0].operation.is(Events::ADDING_A_SET);
            for rounds in [past(8), past(12)] {
                let n = if is_of_sets { FEW } else { rounds + FEW };
                self.counting(round.clone(), rounds, n);
            }
        }
        if let Some(save) = self.first_of(&[Save]).filter(|_| budget == Budget::Full) {
            self.counting(vec![save], past(16), FEW);
        }
        self.filled_up();
    }

    /// The sizes double, so that a slow set shows before a step of it can time out.
    fn on_each_size(&mut self, operation: &Operation) {
        let (largest, is_filled) = (self.subject.largest_n(), self.is_filled());
        for size in [0, 1].into_iter().chain((6..=16).map(past)) {
            let (order, is_large) = (self.any_order(), size > past(12));
            if size / 2 >= largest {
                break;
            }
            // A set that has to be filled gets its large sizes from `filled_up`.
            if !is_large || !is_filled || operation.event().starts() {
                self.begin(operation, size, 0);
                self.prepare(operation, size, order);
                self.call_at_the_ends(operation);
            }
            // The names of handles mean nothing to the set, however far they lie.
            if size == past(12) || is_large && is_filled && !self.subject.issues_its_keys() {
                self.on_far_keys(operation, size);
            }
        }
        // A set that has grown and been emptied.
        self.begin(operation, past(6), 0);
        self.resize(past(6), OneKey, Looks::Never);
        self.prepare(operation, 0, OneKey);
        self.call_at_the_ends(operation);
    }

    /// A large universe gets only the keys on both sides of each power of two. They come ascending
    /// before the calls, some into a slot that was just freed, and descending after them.
    fn on_far_keys(&mut self, operation: &Operation, n: usize) {
        self.begin(operation, FEW, n);
        self.prepare(operation, FEW, OneKey);
        let (addition, removal, mut far) = (self.addition(), self.removal(), Vec::new());
        for power in (3..=n.ilog2()).map(|bits| 1 << bits) {
            let at = |offset| Some(addition.clone()?.picking(At(UniverseStart, offset)));
            let freeing = addition.clone().and(removal.clone());
            far.extend(moves([at(power - 1), addition.clone(), freeing, at(power)]));
        }
        self.repeat(far.clone(), 1, Looks::Never);
        self.call_at_the_ends(operation);
        far.reverse();
        self.repeat(far, 1, Looks::Never);
    }

    fn across_each_power(&mut self, operation: &Operation) {
        let (least, greatest) = self.subject.offset_range().unwrap_or_default();
        let powers = (0..63).flat_map(|bits| [1 << bits, -1 << bits]);
        let powers = powers.filter(|&power| least < power && power <= greatest);
        let ends = [least, greatest].into_iter().filter(|_| least < greatest);
        for power in ends.chain(powers).step_by(self.thinning()) {
            let placement = Placement::From(power.saturating_sub(FEW as i64 / 2));
            let n = self.begin(operation, FEW, 0);
            self.current().universe = placement.universe(n, &self.subject);
            self.prepare(operation, FEW, OneKey);
            let mut ends = [GreatestMember, LeastMember].map(|it| At(it, 0));
            self.rng.shuffle(&mut ends);
            self.call(ends.map(|pick| Move::of(operation).picking(pick)).into());
        }
    }

    fn with_each_list(&mut self, operation: &Operation) {
        let longest = past(12).min(2 * self.subject.largest_n());
        let lengths = (0..=longest).filter(|&it| it <= 66 || is_beside_a_power(it));
        let lengths = lengths.filter(|_| operation.takes_a_list());
        for length in lengths.step_by(self.thinning()) {
            for shape in Shape::ALL {
                let call = Move::new(operation, Arguments::List(length, shape));
                let span = length << usize::from(shape == Shape::Scattered);
                // Keys that are to be added overlap a few members, if their kind lets them.
                let is_of_others = operation.adds_new_keys() || operation.takes(&[Kind::Absent]);
                let size = if is_of_others { 2 } else { length + 2 };
                if operation.event().starts() {
                    self.start(Placement::ZERO.universe(span, &self.subject), call.clone());
                } else {
                    self.begin(operation, size, span + 2 * FEW);
                    self.prepare(operation, size, OneKey);
                }
                if operation.takes(&[Kind::Stale]) {
                    self.resize(2, OneKey, Looks::Never);
                }
                self.call(vec![call]);
            }
        }
    }

    fn with_each_relation(&mut self, operation: &Operation) {
        if !operation.is_set_algebra() {
            return;
        }
        let sets = operation
            .arguments()
            .iter()
            .filter(|it| it.is_a_set())
            .count();
        for size in [FEW, past(6), past(8)] {
            let all @ [.., overlapping, _] = Relation::all(size);
            for relation in all {
                self.on_related_sets(operation, size, &[relation]);
                // With two operands, the current set may be a third.
                if sets > 1 {
                    self.on_related_sets(operation, size, &[relation, overlapping]);
                }
            }
        }
    }

    /// Removals follow the call, since a cursor that it failed to reset does harm only then.
    fn on_related_sets(&mut self, operation: &Operation, size: usize, relations: &[Relation]) {
        let (order, removal) = (self.any_order(), self.removal());
        self.begin(operation, size, 2 * size);
        self.resize(size, order, Looks::Never);
        relations.iter().for_each(|&it| self.related_set(it));
        let picks = Arguments::Picked([At(Zero, 0), At(Zero, 1)]);
        self.call(vec![Move::new(operation, picks)]);
        let removal = removal.map(|it| it.picking(Pick::Any));
        self.repeat(moves([removal]), size.min(past(6)), Looks::Every(1));
    }

    /// Calls `operations` for so many `rounds` on one set, and returns the events of a round. Where
    /// a count may just have wrapped, each query gets the key that the rounds began with.
    fn worn(&mut self, operations: &[Operation], rounds: usize) -> Events {
        let takes_a_key = |it: &Operation| it.takes(&[Kind::Member, Kind::Value, Kind::Stale]);
        let is_a_query = |it: &Operation| match it.event() {
            Skip | Contains => takes_a_key(it),
            event => event == Remove && !it.has_its_effect(),
        };
        let first_key = At(UniverseStart, FEW as i64 - 1);
        let queries = self.subject.all_operations().filter(is_a_query);
        let queries = Vec::from_iter(queries.map(|it| Move::of(&it).picking(first_key)));

        let (round, _) = self.steady_round(&operations[0]);
        let events = Events::from_iter(round.iter().map(|it| it.operation.event()));
        let [adds, removes] =
            [Events::GROWING, Events::EMPTYING].map(|it| !events.and(it).is_empty());
        let (size, n) = match (adds, removes) {
            (false, true) if !events.has(Restore) => (rounds + FEW, 0),
            (true, _) if self.takes_fresh_keys() || !removes && !events.has(Restore) => {
                // A stated effect may take a key of its own in each round.
                let keys = 1 + usize::from(operations[0].is(Events::STATED));
                (FEW, keys * rounds + 3 * FEW)
            }
            _ => (FEW, 0),
        };
        self.begin(&operations[0], size, n);
        self.prepare(&operations[0], size, OneKey);
        let looks = match rounds < MANY_ROUNDS {
            true => Looks::Every(16),
            false => Looks::BesidePowers,
        };
        // The operations take turns, in stretches that also end beside each power of two.
        let is_an_end =
            |&it: &usize| is_beside_a_power(it) != is_beside_a_power(it - 1) || it % 1000 == 0;
        let (mut start, ends) = (1, (2..=rounds).filter(is_an_end).chain([rounds + 1]));
        for (end, operation) in ends.zip(operations.iter().cycle()) {
            let (mut round, order) = self.steady_round(operation);
            round.extend(queries.iter().filter(|_| is_beside_a_power(start)).cloned());
            let phase = self.repeat(round, 0, looks);
            (phase.rounds, phase.order) = (start..end, order);
            start = end;
        }
        events
    }

    /// An effect that is stated may be of any size, so the rest of its round makes up for it.
    fn steady_round(&mut self, operation: &Operation) -> (Vec<Move>, Order) {
        let round = self.round_with(operation);
        let backtracks = round.iter().any(|it| it.operation.event() == Restore);
        if !operation.is(Events::STATED) || backtracks {
            return (round, Order::InTurn);
        }
        let round = [Some(Move::of(operation)), self.removal(), self.addition()];
        (moves(round), Order::NearSize(FEW))
    }

    /// Repeats a `round` on `n` values, and then tries the newest set and checkpoint.
    fn counting(&mut self, round: Vec<Move>, rounds: usize, n: usize) {
        let [save, restore, switch] = [Save, Restore, Use].map(|it| self.first_of(&[it]));
        let (first, change) = (round[0].operation.clone(), self.undoable());
        let size = match &change {
            Some(change) if change.operation.is(Events::GROWING) => 1,
            _ => n,
        };
        self.begin(&first, size, n);
        self.resize(size, OneKey, Looks::Never);
        let outermost = save.clone().filter(|_| first.event() != Copy);
        self.repeat(moves([outermost]), 1, Looks::Never);
        self.repeat(round, rounds, Looks::BesidePowers);
        let last = [save, change, switch.clone(), restore.clone(), switch];
        self.repeat(moves(last), 1, Looks::Every(1));
        self.repeat(moves([restore]), rounds + 1, Looks::BesidePowers);
    }

    /// A large set takes long to fill, so the calls that keep most of its members share one.
    fn filled_up(&mut self) {
        let class = Events::of(&[Skip, Contains, Sort]).or(Events::BY_KEY);
        let mut operations = Vec::from_iter(self.subject.operations_in(class));
        operations.extend(
            self.subject
                .operations_in(Events::STATED)
                .filter(Operation::has_its_effect),
        );
        let can_fill = self.is_filled() && !self.subject.adds_by_the_model();
        if operations.is_empty() || !can_fill || self.subject.largest_n() <= past(12) {
            return;
        }
        let spare_keys = 8 * FEW * operations.len();
        // Its universe is the largest, so a set that is slow when full loses no other scenario.
        self.begin(&operations[0], MANY_ROUNDS + spare_keys, 0);
        for size in (13..=16).map(past) {
            for operation in &operations {
                self.prepare(operation, size, OneKey);
                self.repeat(vec![Move::of(operation)], 1, Looks::Every(1));
            }
        }
    }

    /// Calls `operation` after as few steps as the smallest universe allows.
    pub(super) fn shortest_call(&mut self, operation: &Operation) {
        let full = self.subject.min_n.saturating_sub(2).max(2);
        let size = if self.is_filled() { 2 } else { full };
        self.begin(operation, size, 0);
        if !operation.event().starts() {
            self.prepare(operation, size, OneKey);
            self.repeat(vec![Move::of(operation)], 1, Looks::Every(1));
        }
    }

    fn thinning(&self) -> usize {
        1 + self.subject.min_n / COSTLY_N
    }

    fn takes_fresh_keys(&self) -> bool {
        (self.subject.all_operations()).any(|it| it.arguments().contains(&Kind::Fresh))
    }

    /// Whether a set gets its members by being filled, and not by starting full.
    fn is_filled(&self) -> bool {
        let subject = &self.subject;
        match subject.has(InitEmpty) {
            true => subject.key_adder().is_some() || !subject.has(Init),
            false => subject.has(InitWith) && self.takes_fresh_keys(),
        }
    }

    /// Starts a set on at least `n` values, with room for `size` members and a few other keys.
    /// Returns its N.
    fn begin(&mut self, operation: &Operation, size: usize, n: usize) -> usize {
        let (start, length, room) = match self.is_filled() {
            _ if operation.event().starts() => (Some(Move::of(operation)), size, 0),
            true => (self.first_of(&[InitEmpty, InitWith]), 2, 2 * FEW),
            false => (self.first_of(&[Init]), 0, self.removal().map_or(0, |_| 2)),
        };
        let mut start = start.expect("every subject has one");
        start.arguments = Arguments::List(length, Shape::Scattered);
        let universe = Placement::ZERO.universe(n.max(size + room), &self.subject);
        self.start(universe, start);
        universe.n()
    }

    /// Brings the set to `size` members. It goes by way of another size, so that there is a stale
    /// key, and a checkpoint or a second set if `operation` needs one.
    fn prepare(&mut self, operation: &Operation, size: usize, order: Pick) {
        let grows = self.subject.undoes == Undoes::Growth;
        let above = size + self.removal().map_or(0, |_| 1);
        let (before, opener) = match operation.event() {
            event if event.starts() => return,
            Restore if grows => (size.saturating_sub(1), self.first_of(&[Save])),
            Restore => (above, self.first_of(&[Save])),
            Subtract => (size.saturating_sub(2).max(1), self.first_of(&[New, Copy])),
            _ if operation.names_a_set() && (size <= past(12) || !self.is_filled()) => {
                (above, self.first_of(&[New, Copy]))
            }
            _ => (above, None),
        };
        self.resize(before, order, Looks::Never);
        self.repeat(moves([opener]), 1, Looks::Never);
        self.resize(size, order, Looks::AtTheEnd);
    }

    /// With arguments that are equal, and at opposite ends. A large universe gets fewer calls.
    fn call_at_the_ends(&mut self, operation: &Operation) {
        let mut picks = vec![[OneKey; 2], [First, Last], [Last, First]];
        picks.extend([[First; 2], [Last; 2]]);
        let count = match operation.arguments().len() {
            0 => 1,
            _ if self.current().universe.n() > past(12) + 2 * FEW => 2,
            1 => 3,
            _ => picks.len(),
        };
        let call = |&picks| Move::new(operation, Arguments::Picked(picks));
        self.call(picks[..count].iter().map(call).collect());
    }

    /// Makes `calls`, perhaps under a checkpoint, and then a few others. What a call spoils often
    /// shows only at a restore, at the next change, or when it is made again.
    fn call(&mut self, mut calls: Vec<Move>) {
        calls.retain(|it| !it.operation.event().starts());
        let again = calls.first().cloned();
        let (n, undoable) = (self.current().universe.n(), self.subject.undoable());
        if n < past(13) && calls.iter().all(|it| it.operation.is(undoable)) && self.rng.bool() {
            calls.splice(..0, self.first_of(&[Save]));
            calls.extend(self.first_of(&[Restore]));
        }
        if n < past(9) {
            let others = moves([self.removal(), again, self.addition(), self.any_call()]);
            calls.extend(others.into_iter().map(|it| it.picking(Pick::Any)));
        }
        self.repeat(calls, 1, Looks::Every(1));
    }
}
