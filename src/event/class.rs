//! Sets of events, and the classes that their descriptions put them in.

use super::{Effect, Event, Kind};

/// As an iterator, it yields its events in the order of the table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Events(u32);

/// The events whose effect and arguments match two patterns.
macro_rules! class {
    ($effect:pat, $arguments:pat) => {{
        let (mut bits, mut index) = (0, 0);
        while index < Event::KNOWN.len() {
            let it = Event::KNOWN[index].description();
            bits |= (matches!((it.effect, it.arguments), ($effect, $arguments)) as u32) << index;
            index += 1;
        }
        Events(bits)
    }};
}

use {Effect::*, Kind::*};

impl Events {
    pub(crate) const STARTS: Self = class!(StartFull | StartListed | StartEmpty, _);
    /// Every subject has one of these.
    pub(crate) const PLAIN_STARTS: Self = class!(_, [Universe]);
    pub(crate) const FULL_STARTS: Self = class!(StartFull, _);
    pub(crate) const EMPTY_STARTS: Self = class!(StartEmpty, _);
    pub(crate) const LISTED_STARTS: Self = class!(StartListed, _);
    /// D ≔ D ∩ S, for some S.
    pub(crate) const NARROWING: Self = class!(Drop | Keep | KeepAtLeast | KeepAtMost | Subtract, _);
    pub(crate) const REMOVALS: Self = class!(Drop, [Member, ..]);
    pub(crate) const BINDINGS: Self = class!(Keep, [Member]);
    pub(crate) const LOWER_CUTS: Self = class!(KeepAtLeast, _);
    pub(crate) const UPPER_CUTS: Self = class!(KeepAtMost, _);
    pub(crate) const FILTERS: Self = class!(Keep, [List]);
    pub(crate) const CLEARS: Self = class!(Keep, []);
    pub(crate) const GROWING: Self = class!(Add, _);
    pub(crate) const INSERTIONS: Self = class!(Add, [Absent]);
    pub(crate) const PUTS: Self = class!(_, [.., Payload]);
    pub(crate) const SORTS: Self = class!(Sort, _);
    pub(crate) const QUESTIONS: Self = class!(Ask, _);
    /// The steps on values, whose calls may return a boolean.
    pub(crate) const ANSWERING: Self =
        class!(Drop | Keep | KeepAtLeast | KeepAtMost | Add | Ask, [_, ..]);
    pub(crate) const ITERATIONS: Self = class!(_, [Yielded, ..]);
    pub(crate) const SUBTRACTIONS: Self = class!(Subtract, _);
    pub(crate) const NEW_SETS: Self = class!(New, _);
    pub(crate) const COPIES: Self = class!(Duplicate, _);
    pub(crate) const ADDING_A_SET: Self = Self::NEW_SETS.or(Self::COPIES);
    pub(crate) const SWITCHES: Self = class!(Switch, _);
    /// Their last number is no value.
    pub(super) const ENDING_OTHERWISE: Self = class!(_, [.., Payload | Set | OtherSet]);
    pub(crate) const OPENING: Self = class!(Open, _);
    pub(crate) const CLOSING: Self = class!(Close, _);
    pub(crate) const ON_A_MEMBER: Self = class!(_, [Member, ..]);
    pub(crate) const ON_A_LIST: Self = class!(_, [List]);

    #[inline]
    pub(crate) fn has(self, event: Event) -> bool {
        self.0 >> event as u32 & 1 == 1
    }

    #[inline]
    pub(crate) fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline]
    pub(crate) fn with(self, event: Event) -> Self {
        Self(self.0 | 1 << event as u32)
    }

    pub(crate) const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub(crate) fn except(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub(crate) fn first(self) -> Option<Event> {
        Event::KNOWN.get(self.0.trailing_zeros() as usize).copied()
    }
}

impl Iterator for Events {
    type Item = Event;

    #[inline]
    fn next(&mut self) -> Option<Event> {
        self.first().inspect(|_| self.0 &= self.0 - 1)
    }
}

impl FromIterator<Event> for Events {
    fn from_iter<I: IntoIterator<Item = Event>>(events: I) -> Self {
        events.into_iter().fold(Self(0), Self::with)
    }
}
