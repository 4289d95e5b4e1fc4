//! Sets of events, and the classes of events that several parts of the harness speak of.

use super::Event::{self, *};

/// As an iterator, it yields its events in the order of the table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Events(u32);

impl Events {
    pub(crate) const ANY: Self = Self::of(Event::KNOWN);
    pub(crate) const STARTS: Self = Self::of(&[Init, InitWith, InitEmpty]);
    /// All that are called on a set that exists.
    pub(crate) const CALLS: Self = Self(Self::ANY.0 & !Self::STARTS.0);
    /// Those that take a universe. Every subject has one.
    pub(crate) const PLAIN_STARTS: Self = Self::of(&[Init, InitEmpty]);
    pub(crate) const CUTS: Self = Self::of(&[RemoveBelow, RemoveAbove]);
    /// D ≔ D ∩ S, for some S.
    pub(crate) const NARROWING: Self = Self::of(&[
        Remove,
        Bind,
        Intersect,
        Clear,
        IterateRemove,
        Subtract,
        Removal,
    ])
    .or(Self::CUTS);
    pub(crate) const INSERTING: Self = Self::of(&[Insert, Put]);
    /// D ≔ D ∪ S, for some S.
    pub(crate) const GROWING: Self = Self::INSERTING.or(Self::of(&[Addition]));
    /// Those that can end in a wipe-out.
    pub(crate) const EMPTYING: Self = Self::NARROWING.or(Self::of(&[Change]));
    /// Those whose calls state their own [`Effect`](super::Effect).
    pub(crate) const STATED: Self = Self::of(&[Removal, Addition, Change]);
    /// Those that only an operation refines, with any kinds of argument.
    pub(crate) const FREE_FORM: Self = Self::STATED.or(Self::of(&[Skip]));
    /// Those whose calls may return a boolean.
    pub(crate) const ANSWERING: Self = Self::of(&[Contains, Skip])
        .or(Self::EMPTYING)
        .or(Self::GROWING);
    /// Those whose calls may hand back the payload that their key had.
    pub(crate) const ON_A_KEY: Self = Self::of(&[Remove, Bind, Contains]).or(Self::INSERTING);
    /// Those whose calls may say what they yielded.
    pub(crate) const VISITING: Self = Self::NARROWING.or(Self::of(&[Skip]));
    /// Those of which one call may take any number of turns.
    pub(crate) const BATCHED: Self = Self::INSERTING.or(Self::of(&[Remove]));
    /// Those that work on one key at a time, and so take no longer on a large set.
    pub(crate) const BY_KEY: Self = Self::BATCHED.or(Self::of(&[Contains]));
    pub(crate) const ADDING_A_SET: Self = Self::of(&[New, Copy]);
    pub(crate) const CHECKPOINTS: Self = Self::of(&[Save, Restore]);
    /// The paper's two events.
    pub(crate) const ON_A_MEMBER: Self = Self::of(&[Remove, Bind]);
    pub(crate) const ON_A_LIST: Self = Self::of(&[InitWith, Intersect]);

    pub(crate) const fn of(events: &[Event]) -> Self {
        match events {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << *first as u32).or(Self::of(rest)),
        }
    }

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

impl From<Event> for Events {
    #[inline]
    fn from(event: Event) -> Self {
        Self::default().with(event)
    }
}

impl FromIterator<Event> for Events {
    fn from_iter<I: IntoIterator<Item = Event>>(events: I) -> Self {
        events.into_iter().fold(Self(0), Self::with)
    }
}
