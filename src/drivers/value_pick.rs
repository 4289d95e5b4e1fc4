//! Turning "this event, about there" into a step within the guards.

use fastrand::Rng;

use crate::event::{Event, InPlaceModel, Kind, PAYLOADS, Step};
use crate::subject::Declaration;

/// The kind of value that a step should get. Slots are those of the paper's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ValuePick {
    AnyMember,
    FirstSlot,
    LastSlot,
    LastButOneSlot,
    Least,
    Greatest,
    /// A bound that takes a few members out; for a list, all but a few.
    DropFew,
    /// A bound that leaves a few members.
    KeepFew,
    AnyRemoved,
    NewestRemoved,
    OldestRemoved,
    UniverseLo,
    UniverseHi,
    BelowUniverse,
    AboveUniverse,
    RangeLeast,
    RangeGreatest,
    /// A value that a narrower integer type would take for a member.
    MemberIfTruncated,
    AnyOfRange,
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
    /// For the number of a set: the one after the current one, or the first.
    NextSet,
}

impl ValuePick {
    /// Aims, each as often as it should be chosen.
    #[rustfmt::skip]
    pub(super) const MIX: [Self; 32] = {
        use ValuePick::*;
        [
            AnyMember, AnyMember, AnyMember, AnyMember, AnyMember, AnyMember, AnyMember,
            FirstSlot, FirstSlot, LastSlot, LastSlot, LastButOneSlot,
            Least, Least, Greatest, Greatest, DropFew, DropFew, DropFew, KeepFew,
            AnyRemoved, AnyRemoved, NewestRemoved, OldestRemoved,
            UniverseLo, UniverseHi, BelowUniverse, AboveUniverse,
            RangeLeast, RangeGreatest, MemberIfTruncated, AnyOfRange,
        ]
    };

    /// What a set that starts empty needs beside those, or it would stay small.
    pub(super) const FILLING: [Self; 8] = {
        use ValuePick::*;
        [
            AnyRemoved,
            AnyRemoved,
            AnyRemoved,
            NextUp,
            NextDown,
            Leap,
            PageEdge,
            SameCellOtherPage,
        ]
    };

    /// Any value that the guard of an argument of `kind` allows.
    fn any(kind: Kind) -> Self {
        match kind {
            Kind::Absent | Kind::Key => Self::AnyRemoved,
            _ => Self::AnyMember,
        }
    }

    /// Likewise for the first argument of `event`, if it has one.
    pub(super) fn any_for(event: Event) -> Self {
        let first = event.arguments().first().copied();
        first.map_or(Self::AnyMember, Self::any)
    }

    #[inline]
    pub(super) fn random(rng: &mut Rng) -> Self {
        Self::MIX[below(Self::MIX.len(), rng)]
    }

    /// A step of `event`, which is enabled and does not start a set. Where the guards forbid the
    /// aim, it gets any value that they allow.
    #[inline]
    pub(super) fn step(
        self,
        event: Event,
        declaration: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Step {
        let picked = |kind, rng: &mut Rng| {
            let value = self.value(event, declaration, model, rng);
            value.filter(|&value| {
                declaration
                    .argument_guard(event, kind, value, model)
                    .is_ok()
            })
        };
        if event.arguments() == [Kind::List] {
            return event.on(&self.list(picked(Kind::List, rng), model, rng));
        }
        let mut latest = 0;
        event.with(|kind| {
            latest = match kind {
                Kind::Payload => payload(model, rng),
                Kind::Set | Kind::OtherSet => {
                    let skipped = if self == Self::NextSet {
                        0
                    } else {
                        below((model.count() - 1).max(1), rng)
                    };
                    ((model.current() + 1 + skipped) % model.count()) as i64
                }
                Kind::Victim if !declaration.is_unguarded(event) || rng.u8(..4) == 0 => latest,
                Kind::Victim => {
                    let pick = [
                        Self::AnyMember,
                        Self::AnyMember,
                        Self::FirstSlot,
                        Self::LastSlot,
                    ][below(4, rng)];
                    pick.value(event, declaration, model, rng).unwrap_or(latest)
                }
                _ => picked(kind, rng)
                    .or_else(|| Self::any(kind).value(event, declaration, model, rng))
                    .unwrap_or(model.universe().lo()),
            };
            latest
        })
    }

    #[inline]
    fn value(
        self,
        event: Event,
        declaration: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Option<i64> {
        let (universe, size) = (model.universe(), model.size());
        let removed = universe.n() - size;
        let slot = match self {
            Self::AnyMember if size > 0 => below(size, rng),
            Self::FirstSlot => 0,
            Self::LastSlot => size.checked_sub(1)?,
            Self::LastButOneSlot => size.checked_sub(2)?,
            Self::AnyRemoved if removed > 0 => size + below(removed, rng),
            Self::NewestRemoved if removed > 0 => size,
            Self::OldestRemoved => universe.n() - 1,
            Self::Least => return Some(universe.value(model.extremes()?.0)),
            Self::Greatest => return Some(universe.value(model.extremes()?.1)),
            Self::DropFew | Self::KeepFew => {
                let (least, greatest) = model.extremes()?;
                let few = if self == Self::KeepFew { 4 } else { 1 } + below(3, rng);
                let cut = few.min(greatest - least);
                let from_the_top = (event == Event::RemoveAbove) == (self == Self::DropFew);
                let offset = if from_the_top {
                    greatest - cut
                } else {
                    least + cut
                };
                return Some(universe.value(offset));
            }
            Self::UniverseLo => return Some(universe.lo()),
            Self::UniverseHi => return Some(universe.hi()),
            Self::BelowUniverse => return universe.lo().checked_sub(1),
            Self::AboveUniverse => return universe.hi().checked_add(1),
            Self::RangeLeast => return Some(declaration.value_range()?.0),
            Self::RangeGreatest => return Some(declaration.value_range()?.1),
            Self::MemberIfTruncated => {
                let distance =
                    (1i64 << [6, 8, 16, 31, 32][below(5, rng)]) * if rng.bool() { 1 } else { -1 };
                return model
                    .value_at(below(size.max(1), rng))
                    .checked_add(distance);
            }
            Self::AnyOfRange => {
                return declaration
                    .value_range()
                    .map(|(least, greatest)| rng.i64(least..=greatest));
            }
            Self::AnyMember | Self::AnyRemoved | Self::NewestRemoved | Self::NextSet => {
                return None;
            }
            _ => return Some(universe.value(self.key(model, rng)?.min(universe.n() - 1))),
        };
        Some(model.value_at(slot))
    }

    /// An offset, for the aims that fill a set.
    fn key(self, model: &InPlaceModel, rng: &mut Rng) -> Option<usize> {
        let n = model.universe().n();
        let (least, end) = model
            .extremes()
            .map_or((n, 0), |(least, greatest)| (least, greatest + 1));
        // Pages have 1,024 to 16,384 cells, but words and small blocks are much alike.
        let mut page = || {
            let largest = (n - 1).max(1).ilog2().min(14);
            1 << rng.u32(if largest < 10 { 0 } else { 10 }..=largest)
        };
        Some(match self {
            Self::NextUp => end,
            Self::NextDown => least.checked_sub(1)?,
            Self::NextPowerOfTwo if end.is_power_of_two() => end,
            Self::NextPowerOfTwo => (end + 1).next_power_of_two() - 1,
            Self::Leap => (end.max(1) << rng.u32(2..7)) + below(2, rng),
            Self::PageEdge => {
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

    /// Distinct values for a list: members and removed values, with `aimed` among them.
    fn list(self, picked: Option<i64>, model: &InPlaceModel, rng: &mut Rng) -> Vec<i64> {
        let (n, size) = (model.universe().n(), model.size());
        let short = n <= LONGEST_LIST;
        let mut slots: Vec<usize> = match rng.u8(..8) {
            _ if self == Self::DropFew && size <= LONGEST_LIST => (0..size).collect(),
            0 => return Vec::new(),
            1..4 if short => {
                let eighths = rng.u8(1..=8);
                (0..n).filter(|_| rng.u8(..8) < eighths).collect()
            }
            _ => (0..below(5, rng)).map(|_| below(n, rng)).collect(),
        };
        slots.sort_unstable();
        slots.dedup();
        let mut values: Vec<i64> = slots.into_iter().map(|slot| model.value_at(slot)).collect();
        values.retain(|&value| Some(value) != picked);
        values.extend(picked.filter(|_| self != Self::DropFew));
        if rng.bool() {
            rng.shuffle(&mut values)
        } else {
            values.sort_unstable()
        }
        values
    }
}

/// Mostly one that no other key has, so that a mix-up shows; else one that a narrower type loses.
fn payload(model: &InPlaceModel, rng: &mut Rng) -> i64 {
    match rng.u8(..8) {
        0 => (1 << [7, 8, 15, 16, 24][below(5, rng)]) + rng.i64(-1..=1),
        1 => *PAYLOADS.end(),
        2 => rng.i64(PAYLOADS),
        _ => model.fresh_payload(),
    }
}

/// Longer lists would make a step cost more than all the others, and a trace unreadable.
const LONGEST_LIST: usize = 1100;

/// A random index. `u32`, so that a seed means the same on every platform.
#[inline]
pub(super) fn below(bound: usize, rng: &mut Rng) -> usize {
    rng.u32(..bound as u32) as usize
}
