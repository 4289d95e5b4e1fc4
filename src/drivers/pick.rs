//! The words in which a move says which number it wants for an argument.

use fastrand::Rng;

use super::scale::{any_of, near_power, up_to};
use crate::event::InPlaceModel;
use crate::subject::Declaration;
use Landmark::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pick {
    /// One with which the call changes the set by one key, if it can.
    OneKey,
    /// Any with which the call has its effect.
    Any,
    /// The first of those that the argument's kind allows.
    First,
    Last,
    /// So many slots or values above a landmark.
    At(Landmark, i64),
}

/// A place to count from. Slots are those of the paper's layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Landmark {
    FirstSlot,
    /// The slot behind the last member.
    FirstRemovedSlot,
    LeastMember,
    GreatestMember,
    UniverseStart,
    UniverseEnd,
    RangeStart,
    RangeEnd,
    /// For a number that is named outright.
    Zero,
}

impl Pick {
    /// Those that are not counted from a landmark.
    pub(crate) const PLAIN: [Self; 4] = [Self::OneKey, Self::Any, Self::First, Self::Last];

    /// Any pick.
    #[inline]
    pub(super) fn drawn(subject: &Declaration, model: &InPlaceModel, rng: &mut Rng) -> Self {
        let distance = match rng.u8(..32) {
            0..9 => return Self::Any,
            9..15 => return *any_of(&Self::PLAIN, rng),
            15..20 => 0,
            20..24 => 1,
            24..28 => up_to(model.universe().n(), rng) as u64,
            // An integer of 8, 16 or 32 bits takes this for the landmark itself.
            28..30 => 1 << any_of(&[8, 16, 32], rng),
            _ => return Self::At(LeastMember, across_the_range(subject, rng)),
        };
        Self::At(*any_of(&Landmark::ALL, rng), signed(distance, rng))
    }
}

/// A distance on the scale, up or down, of up to about the width of the declared range.
pub(super) fn across_the_range(subject: &Declaration, rng: &mut Rng) -> i64 {
    let (least, greatest) = subject.range.unwrap_or((0, 1 << 16));
    let most_bits = (greatest.abs_diff(least) | 1).ilog2().min(62);
    signed(near_power(rng.u32(..=most_bits), rng), rng)
}

fn signed(distance: u64, rng: &mut Rng) -> i64 {
    distance as i64 * if rng.bool() { 1 } else { -1 }
}

impl Landmark {
    pub(crate) const ALL: [Self; 9] = [
        FirstSlot,
        FirstRemovedSlot,
        LeastMember,
        GreatestMember,
        UniverseStart,
        UniverseEnd,
        RangeStart,
        RangeEnd,
        Zero,
    ];

    /// The value `distance` slots or values above it, if there is one.
    #[inline]
    pub(super) fn value(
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
            FirstSlot => return in_slot(0),
            FirstRemovedSlot => return in_slot(model.size()),
            LeastMember => universe.value(model.extremes()?.0),
            GreatestMember => universe.value(model.extremes()?.1),
            UniverseStart => universe.lo(),
            UniverseEnd => universe.hi(),
            RangeStart => subject.range?.0,
            RangeEnd => subject.range?.1,
            Zero => 0,
        };
        value.checked_add(distance)
    }
}
