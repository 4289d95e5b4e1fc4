//! The words in which the drivers and the fuzzer say which value they want.

use fastrand::Rng;

use crate::event::{Event, InPlaceModel, Kind, Operation};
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
    AnyFresh,
    AnyStale,
    /// Beside the universe, or far from it.
    AnyOutside,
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

impl ValuePick {
    /// Any value that the guard of an argument of `kind` allows.
    pub(super) const fn any(kind: Option<&Kind>) -> Self {
        match kind {
            Some(Kind::Absent | Kind::Key) => AnyRemoved,
            Some(Kind::Fresh) => AnyFresh,
            Some(Kind::Stale) => AnyStale,
            Some(Kind::Outside) => AnyOutside,
            _ => AnyMember,
        }
    }

    /// The value with which `event` has an effect.
    pub(super) const fn usual(event: Event) -> Self {
        Self::any(event.rule().arguments.first())
    }

    /// Whether `operation` takes such values as it names.
    #[inline]
    pub(super) fn suits(self, operation: &Operation) -> bool {
        use Kind::{Absent, Fresh, Member, Outside, Stale};
        match self {
            _ if !operation.is_own() || operation.event() == Event::Skip => true,
            AnyMember
            | DropFew
            | KeepFew
            | At(FirstRemovedSlot, ..0)
            | At(FirstSlot | LeastMember | GreatestMember, _) => {
                !operation.takes(&[Absent, Fresh, Stale, Outside])
            }
            AnyOutside
            | AnyOfRange
            | BELOW_UNIVERSE
            | ABOVE_UNIVERSE
            | At(RangeStart | RangeEnd, _) => operation.takes(&[Outside]),
            NEWEST_REMOVED => !operation.takes(&[Member, Outside]),
            _ => !operation.takes(&[Member, Stale, Outside]),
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

/// It draws no number if there is no choice.
#[inline]
pub(super) fn any_among<T>(
    mut choices: impl Iterator<Item = T> + Clone,
    rng: &mut Rng,
) -> Option<T> {
    let first = choices.next()?;
    match choices.clone().count() {
        0 => Some(first),
        others => std::iter::once(first)
            .chain(choices)
            .nth(below(1 + others, rng)),
    }
}
