//! The one way to choose a step's arguments, which the drivers and the fuzzer share.

use std::ops::Range;

use fastrand::Rng;

#[cfg(feature = "harness")]
use super::value_pick::Landmark::Zero;
use super::value_pick::ValuePick::*;
use super::value_pick::*;
use crate::event::{Event, InPlaceModel, Kind, Operation, PAYLOADS, Step};
use crate::subject::Declaration;

/// Longer lists would make a step cost more than all the others, and a trace unreadable.
const LONGEST_LIST: usize = 1100;

const OUTSIDE: [ValuePick; 6] = [
    ABOVE_UNIVERSE,
    BELOW_UNIVERSE,
    RANGE_END,
    RANGE_START,
    MemberIfTruncated,
    AnyOfRange,
];

/// Picks the arguments of an operation that [can be generated](Declaration::can_generate) in `model`.
pub(crate) struct Picker<'a> {
    pub(crate) operation: &'a Operation,
    pub(crate) subject: &'a Declaration,
    pub(crate) model: &'a InPlaceModel,
    pub(crate) rng: &'a mut Rng,
}

impl Picker<'_> {
    /// A step whose first argument is as `pick` says. Any other argument is drawn, and so is the
    /// length of a batch.
    #[inline]
    pub(super) fn step(&mut self, pick: ValuePick) -> Step {
        if !self.operation.is_batch() {
            return self.one_turn(pick);
        }
        let n = self.model.universe().n();
        let turns = match self.rng.u8(..16) {
            0 => 0,
            1 | 2 if n <= LONGEST_LIST => 1 + below(2 * n, self.rng),
            _ => 1 + below(4, self.rng),
        };
        let (mut numbers, mut pick) = (Vec::new(), pick);
        for turn in 0..turns as i64 {
            let key = self.number(self.operation.arguments()[0], pick);
            let payload = (self.operation.event() == Event::Put).then(|| self.payload(turn));
            numbers.extend([key].into_iter().chain(payload));
            pick = any_of(&MIX, self.rng);
        }
        self.subject
            .trimmed(self.operation.on(&numbers), self.model)
    }

    /// Likewise, but a batch has one turn.
    #[inline]
    pub(super) fn one_turn(&mut self, pick: ValuePick) -> Step {
        let operation = self.operation;
        if operation.arguments() == [Kind::List] {
            return operation.on(&self.list(pick));
        }
        let mut latest = None;
        operation.with(|kind| {
            let number = match (kind, latest) {
                (Kind::Payload, _) => self.payload(0),
                (_, None) => self.number(kind, pick),
                (Kind::Victim, Some(yielded))
                    if !self.subject.lifts_the_guard_of(operation) || self.rng.u8(..4) == 0 =>
                {
                    yielded
                }
                (Kind::Victim, _) => {
                    let pick = any_of(&[AnyMember, AnyMember, FIRST_MEMBER, LAST_MEMBER], self.rng);
                    self.number(kind, pick)
                }
                _ => {
                    let pick = any_of(&MIX, self.rng);
                    self.number(kind, pick)
                }
            };
            *latest.insert(number)
        })
    }

    /// The number for an argument of `kind`: as `pick` says if the guard allows that, or else any that it does.
    #[inline]
    pub(crate) fn number(&mut self, kind: Kind, pick: ValuePick) -> i64 {
        let model = self.model;
        let (n, size) = (model.universe().n(), model.size());
        match kind {
            Kind::Set | Kind::OtherSet => {
                let skipped = match pick {
                    #[cfg(feature = "harness")]
                    At(Zero, set) if self.allows(kind, set) => return set,
                    NextSet => 0,
                    _ => below((model.count() - 1).max(1), self.rng),
                };
                ((model.current() + 1 + skipped) % model.count()) as i64
            }
            Kind::Index => {
                let member = self.number(Kind::Yielded, pick);
                model.slot_of(member).unwrap_or(0) as i64
            }
            Kind::Count => {
                let (any, few) = (below(2 * n + 1, self.rng), below(size + 1, self.rng));
                let counts = [
                    0,
                    size.saturating_sub(1),
                    size,
                    size + 1,
                    n,
                    2 * n,
                    any,
                    few,
                ];
                any_of(&counts, self.rng) as i64
            }
            _ => (self.value(pick).filter(|&value| self.allows(kind, value)))
                .or_else(|| self.value(ValuePick::any(Some(&kind))))
                .unwrap_or(model.universe().lo()),
        }
    }

    #[inline]
    fn allows(&self, kind: Kind, number: i64) -> bool {
        (self
            .subject
            .argument_guard(self.operation, kind, number, self.model))
        .is_ok()
    }

    #[inline]
    fn value(&mut self, pick: ValuePick) -> Option<i64> {
        let (model, rng) = (self.model, &mut *self.rng);
        let (universe, size) = (model.universe(), model.size());
        match pick {
            At(landmark, distance) => landmark.value(distance, self.subject, model),
            AnyMember => any_slot(0..size, rng).map(|it| model.value_at(it)),
            AnyRemoved => any_slot(size..universe.n(), rng).map(|it| model.value_at(it)),
            AnyStale => any_slot(size..model.used(), rng).map(|it| model.value_at(it)),
            AnyFresh => {
                let history = model.history();
                any_slot(history.used()..universe.n(), rng).map(|it| history.value_at(it))
            }
            AnyOutside => {
                let mut picks = OUTSIDE;
                rng.shuffle(&mut picks);
                let allowed = |pick| {
                    self.value(pick)
                        .filter(|&it| self.allows(Kind::Outside, it))
                };
                picks.into_iter().find_map(allowed)
            }
            AnyOfRange => (self.subject.value_range()).map(|(lo, hi)| rng.i64(lo..=hi)),
            DropFew | KeepFew => {
                let (least, greatest) = model.extremes()?;
                let few = if pick == KeepFew { 4 } else { 1 } + below(3, rng);
                let cut = few.min(greatest - least);
                let from_the_top =
                    (self.operation.event() == Event::RemoveAbove) == (pick == DropFew);
                Some(universe.value(if from_the_top {
                    greatest - cut
                } else {
                    least + cut
                }))
            }
            MemberIfTruncated => {
                let distance =
                    (1i64 << any_of(&[6, 8, 16, 31, 32], rng)) * if rng.bool() { 1 } else { -1 };
                model
                    .value_at(below(size.max(1), rng))
                    .checked_add(distance)
            }
            NextSet => None,
            _ => Some(universe.value(self.new_key(pick)?.min(universe.n() - 1))),
        }
    }

    /// An offset, for the picks that fill a set.
    fn new_key(&mut self, pick: ValuePick) -> Option<usize> {
        let (model, rng) = (self.model, &mut *self.rng);
        let n = model.universe().n();
        let (least, end) = model
            .extremes()
            .map_or((n, 0), |(least, greatest)| (least, greatest + 1));
        // Pages have 1,024 to 16,384 cells, but words and small blocks are much alike.
        let mut page = || {
            let largest = (n - 1).max(1).ilog2().min(14);
            1 << rng.u32(if largest < 10 { 0 } else { 10 }..=largest)
        };
        Some(match pick {
            NextUp => end,
            NextDown => least.checked_sub(1)?,
            NextPowerOfTwo if end.is_power_of_two() => end,
            NextPowerOfTwo => (end + 1).next_power_of_two() - 1,
            Leap => (end.max(1) << rng.u32(2..7)) + below(2, rng),
            PageEdge => {
                let page = page();
                (page * (1 + below(n.div_ceil(page), rng)) + below(3, rng) - 1) % n
            }
            _ => {
                let page = page();
                let place = model.offset_at(below(model.size().max(1), rng)) % page;
                place + page * below((n - place).div_ceil(page), rng)
            }
        })
    }

    /// Distinct values: members and removed values, with the one that `pick` names among them.
    fn list(&mut self, pick: ValuePick) -> Vec<i64> {
        let picked = self.value(pick).filter(|&it| self.allows(Kind::List, it));
        let (model, rng) = (self.model, &mut *self.rng);
        let (n, size) = (model.universe().n(), model.size());
        let mut slots: Vec<usize> = match rng.u8(..8) {
            _ if pick == DropFew && size <= LONGEST_LIST => (0..size).collect(),
            0 => return Vec::new(),
            1..4 if n <= LONGEST_LIST => {
                let eighths = rng.u8(1..=8);
                (0..n).filter(|_| rng.u8(..8) < eighths).collect()
            }
            _ => (0..below(5, rng)).map(|_| below(n, rng)).collect(),
        };
        slots.sort_unstable();
        slots.dedup();
        let mut values: Vec<i64> = slots.into_iter().map(|slot| model.value_at(slot)).collect();
        values.retain(|&value| Some(value) != picked);
        values.extend(picked.filter(|_| pick != DropFew));
        if rng.bool() {
            rng.shuffle(&mut values)
        } else {
            values.sort_unstable()
        }
        values
    }

    /// Mostly one that no other key has, so that a mix-up shows; else one that a narrower type loses.
    fn payload(&mut self, turn: i64) -> i64 {
        match self.rng.u8(..8) {
            0 => (1 << any_of(&[7, 8, 15, 16, 24], self.rng)) + self.rng.i64(-1..=1),
            1 => *PAYLOADS.end(),
            2 => self.rng.i64(PAYLOADS),
            _ => self.model.fresh_payload() + turn,
        }
    }
}

#[inline]
fn any_slot(slots: Range<usize>, rng: &mut Rng) -> Option<usize> {
    (!slots.is_empty()).then(|| slots.start + below(slots.len(), rng))
}
