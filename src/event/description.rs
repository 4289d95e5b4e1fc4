//! The terms in which an event is described.

use std::ops::RangeInclusive;

use sparsecheck_model::{Set, State};

/// All that the harness knows of an event.
pub(crate) struct Description {
    /// Its word in a trace.
    pub(crate) word: &'static str,
    /// Their kinds are the part of its guard that a subject can lift.
    pub(crate) arguments: &'static [Kind],
    /// The rest of its guard, as far as it is the same for every subject.
    pub(crate) checkpoints: Checkpoints,
    pub(crate) effect: Effect,
    pub(crate) proof: Proof,
    /// How often a walk takes it, beside the others.
    pub(crate) weight: usize,
    /// How many of the fuzzer's 64 opcodes it has at least. Events that empty a set have few.
    pub(crate) opcodes: usize,
}

/// What an argument may be, within the guard.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// N, and LO unless that is 0. It is an event's only argument.
    Universe,
    /// V ∈ D.
    Member,
    /// V ∈ U ∖ D. Unguarded, it is still in U.
    Absent,
    /// V ∈ U, while D ≠ ∅.
    Bound,
    /// Distinct values, in any order. It is an event's only argument.
    List,
    /// V ∈ U, member or not. Unguarded, it is still in U.
    Key,
    /// V ∈ U, member or not.
    Value,
    /// One of [`PAYLOADS`]. It is an event's last argument.
    Payload,
    /// V ∈ D, whatever the subject declares.
    Yielded,
    /// The argument before it. Unguarded, any member.
    Victim,
    /// The number of a set. It is an event's only argument.
    Set,
    /// Likewise, and not of the current one.
    OtherSet,
}

/// They fit the integers of every language, and differ from the 0 of a key that was given none.
pub(crate) const PAYLOADS: RangeInclusive<i64> = 1..=i32::MAX as i64;

impl Kind {
    /// Whether it is a value like those of the universe, and moves with them.
    #[inline]
    pub(crate) fn is_a_value(self) -> bool {
        !matches!(self, Self::Payload | Self::Set | Self::OtherSet)
    }

    /// Whether it is in U whatever the subject declares.
    #[inline]
    pub(crate) fn stays_inside(self) -> bool {
        matches!(self, Self::Absent | Self::Key)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Checkpoints {
    Any,
    NoneOpen,
    SomeOpen,
    BelowLimit,
}

impl Checkpoints {
    #[inline]
    pub(crate) fn allow(self, depth: usize, limit: usize) -> bool {
        match self {
            Self::Any => true,
            Self::NoneOpen => depth == 0,
            Self::SomeOpen => depth > 0,
            Self::BelowLimit => depth < limit,
        }
    }
}

/// What a step does to the model. V is the set of the values that it names.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effect {
    /// A fresh set, with D = U.
    StartFull,
    /// A fresh set, with D = V, and U from the least of V to the greatest.
    StartListed,
    /// A fresh set, with D = ∅.
    StartEmpty,
    /// D without the last of V.
    Drop,
    /// D ∩ V.
    Keep,
    /// Keeps the values at or above the one in V.
    KeepAtLeast,
    /// Keeps the values at or below the one in V.
    KeepAtMost,
    /// D ∪ V. A key that joins gets the step's payload, or 0; a member changes to the step's.
    Add,
    /// Puts the members in ascending order.
    Sort,
    /// Changes nothing, and asks whether V ⊆ D.
    Ask,
    /// D without the members of the set that the step names.
    Subtract,
    /// Adds a set as the latest start made it, which becomes current.
    New,
    /// Adds a copy of the current set, which becomes current.
    Duplicate,
    /// The set that the step names becomes current.
    Switch,
    /// Opens a checkpoint.
    Open,
    /// Closes the latest checkpoint, and returns to it.
    Close,
}

/// The proved machine that has the event, under the same name.
pub(crate) struct Proof {
    pub(crate) machine: &'static str,
    /// It takes its place for a step on a member.
    pub(crate) paper: Option<Paper>,
}

/// One of the paper's own events, which has the same word.
pub(crate) struct Paper {
    /// `Domain`'s action.
    pub(crate) action: fn(&Set, i64) -> Set,
    /// ref1's conjunct on the sizes before and after.
    pub(crate) size: fn(i64, i64) -> bool,
    /// ref2's actions.
    pub(crate) layout: fn(&State, i64) -> Option<State>,
}
