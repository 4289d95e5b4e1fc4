//! The one way to choose a step's arguments, which the drivers and the fuzzer share.

use fastrand::Rng;

use crate::event::{Event, InPlaceModel, Kind, PAYLOADS, Step};
use crate::subject::Declaration;

/// A place to count from. Slots are those of the paper's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Landmark {
    FirstSlot,
    /// The slot behind the last member.
    FirstRemovedSlot,
    LastSlot,
    LeastMember,
    GreatestMember,
    UniverseStart,
    UniverseEnd,
    RangeStart,
    RangeEnd,
    /// For a number that the fuzzer names outright.
    #[cfg(feature = "harness")]
    Zero,
}

impl Landmark {
    /// The value `distance` slots or values above it, if there is one.
    #[inline]
    pub(crate) fn value(
        self,
        distance: i64,
        subject: &Declaration,
        model: &InPlaceModel,
    ) -> Option<i64> {
        let universe = model.universe();
        let in_slot = |slot: usize| {
            let slot = slot.checked_add_signed(distance.try_into().ok()?)?;
            (slot < universe.n()).then(|| model.value_at(slot))
        };
        let value = match self {
            Self::FirstSlot => return in_slot(0),
            Self::FirstRemovedSlot => return in_slot(model.size()),
            Self::LastSlot => return in_slot(universe.n() - 1),
            Self::LeastMember => universe.value(model.extremes()?.0),
            Self::GreatestMember => universe.value(model.extremes()?.1),
            Self::UniverseStart => universe.lo(),
            Self::UniverseEnd => universe.hi(),
            Self::RangeStart => subject.value_range()?.0,
            Self::RangeEnd => subject.value_range()?.1,
            #[cfg(feature = "harness")]
            Self::Zero => 0,
        };
        value.checked_add(distance)
    }
}

/// Which number an argument should get, in words that fit any state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValuePick {
    At(Landmark, i64),
    AnyMember,
    AnyRemoved,
    AnyOfRange,
    /// A bound that takes a few members out; for a list, all but a few.
    DropFew,
    /// A bound that leaves a few members.
    KeepFew,
    /// A value that a narrower integer type would take for a member.
    MemberIfTruncated,
    /// Just above the greatest member, or the universe's least.
    NextUp,
    /// Just below the least member, or the universe's greatest.
    NextDown,
    /// The next offset above the greatest member's that is a power of two, or one less.
    NextPowerOfTwo,
    /// Several doublings beyond the greatest member.
    Leap,
    /// At or beside the start of a page.
    PageEdge,
    /// In a member's place, on another page.
    SameCellOtherPage,
    /// The number of the set after the current one, or of the first.
    NextSet,
}

use {Landmark::*, ValuePick::*};

pub(super) const FIRST_MEMBER: ValuePick = At(FirstSlot, 0);
pub(super) const LAST_MEMBER: ValuePick = At(FirstRemovedSlot, -1);
pub(super) const NEWEST_REMOVED: ValuePick = At(FirstRemovedSlot, 0);
pub(super) const OLDEST_REMOVED: ValuePick = At(LastSlot, 0);
pub(super) const LEAST: ValuePick = At(LeastMember, 0);
pub(super) const GREATEST: ValuePick = At(GreatestMember, 0);
pub(super) const UNIVERSE_START: ValuePick = At(UniverseStart, 0);
pub(super) const UNIVERSE_END: ValuePick = At(UniverseEnd, 0);
pub(super) const BELOW_UNIVERSE: ValuePick = At(UniverseStart, -1);
pub(super) const ABOVE_UNIVERSE: ValuePick = At(UniverseEnd, 1);
pub(super) const RANGE_START: ValuePick = At(RangeStart, 0);
pub(super) const RANGE_END: ValuePick = At(RangeEnd, 0);

/// Each as often as it should be drawn.
#[rustfmt::skip]
pub(super) const MIX: [ValuePick; 32] = [
    AnyMember, AnyMember, AnyMember, AnyMember, AnyMember, AnyMember, AnyMember,
    FIRST_MEMBER, FIRST_MEMBER, LAST_MEMBER, LAST_MEMBER, At(FirstRemovedSlot, -2),
    LEAST, LEAST, GREATEST, GREATEST, DropFew, DropFew, DropFew, KeepFew,
    AnyRemoved, AnyRemoved, NEWEST_REMOVED, OLDEST_REMOVED,
    UNIVERSE_START, UNIVERSE_END, BELOW_UNIVERSE, ABOVE_UNIVERSE,
    RANGE_START, RANGE_END, MemberIfTruncated, AnyOfRange,
];

/// What a set that starts empty needs beside those, or it would stay small.
#[rustfmt::skip]
pub(super) const FILLING: [ValuePick; 8] =
    [AnyRemoved, AnyRemoved, AnyRemoved, NextUp, NextDown, Leap, PageEdge, SameCellOtherPage];

/// Longer lists would make a step cost more than all the others, and a trace unreadable.
const LONGEST_LIST: usize = 1100;

impl ValuePick {
    /// Any value that the guard of an argument of `kind` allows.
    pub(super) fn any(kind: Option<&Kind>) -> Self {
        match kind {
            Some(Kind::Absent | Kind::Key) => AnyRemoved,
            _ => AnyMember,
        }
    }
}

/// Picks the arguments of an event that [can be generated](Declaration::can_generate) in `model`.
pub(crate) struct Picker<'a> {
    pub(crate) event: Event,
    pub(crate) subject: &'a Declaration,
    pub(crate) model: &'a InPlaceModel,
    pub(crate) rng: &'a mut Rng,
}

impl Picker<'_> {
    /// A step whose first argument is as `pick` says. Any other argument is drawn.
    #[inline]
    pub(super) fn step(&mut self, pick: ValuePick) -> Step {
        let event = self.event;
        if event.arguments() == [Kind::List] {
            return event.on(&self.list(pick));
        }
        let mut latest = 0;
        event.with(|kind| {
            latest = match kind {
                Kind::Payload => self.payload(),
                Kind::Victim if !self.subject.is_unguarded(event) || self.rng.u8(..4) == 0 => {
                    latest
                }
                Kind::Victim => {
                    let pick = any_of(&[AnyMember, AnyMember, FIRST_MEMBER, LAST_MEMBER], self.rng);
                    self.number(kind, pick)
                }
                _ => self.number(kind, pick),
            };
            latest
        })
    }

    /// The number for an argument of `kind`: as `pick` says if the guard allows that, or else any that it does.
    #[inline]
    pub(crate) fn number(&mut self, kind: Kind, pick: ValuePick) -> i64 {
        let model = self.model;
        if matches!(kind, Kind::Set | Kind::OtherSet) {
            let skipped = match pick {
                #[cfg(feature = "harness")]
                At(Zero, set) if self.allows(kind, set) => return set,
                NextSet => 0,
                _ => below((model.count() - 1).max(1), self.rng),
            };
            return ((model.current() + 1 + skipped) % model.count()) as i64;
        }
        (self.value(pick).filter(|&value| self.allows(kind, value)))
            .or_else(|| self.value(ValuePick::any(Some(&kind))))
            .unwrap_or(model.universe().lo())
    }

    #[inline]
    fn allows(&self, kind: Kind, number: i64) -> bool {
        (self
            .subject
            .argument_guard(self.event, kind, number, self.model))
        .is_ok()
    }

    #[inline]
    fn value(&mut self, pick: ValuePick) -> Option<i64> {
        let (model, rng) = (self.model, &mut *self.rng);
        let (universe, size) = (model.universe(), model.size());
        match pick {
            At(landmark, distance) => landmark.value(distance, self.subject, model),
            AnyMember => (size > 0).then(|| model.value_at(below(size, rng))),
            AnyRemoved => (size < universe.n())
                .then(|| model.value_at(size + below(universe.n() - size, rng))),
            AnyOfRange => (self.subject.value_range()).map(|(lo, hi)| rng.i64(lo..=hi)),
            DropFew | KeepFew => {
                let (least, greatest) = model.extremes()?;
                let few = if pick == KeepFew { 4 } else { 1 } + below(3, rng);
                let cut = few.min(greatest - least);
                let from_the_top = (self.event == Event::RemoveAbove) == (pick == DropFew);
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
    fn payload(&mut self) -> i64 {
        match self.rng.u8(..8) {
            0 => (1 << any_of(&[7, 8, 15, 16, 24], self.rng)) + self.rng.i64(-1..=1),
            1 => *PAYLOADS.end(),
            2 => self.rng.i64(PAYLOADS),
            _ => self.model.fresh_payload(),
        }
    }
}

/// A random index. `u32`, so that a seed means the same on every platform.
#[inline]
pub(super) fn below(bound: usize, rng: &mut Rng) -> usize {
    rng.u32(..bound as u32) as usize
}

#[inline]
pub(super) fn any_of<T: Copy>(choices: &[T], rng: &mut Rng) -> T {
    choices[below(choices.len(), rng)]
}
