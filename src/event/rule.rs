//! The parts of an event's rule.

use std::ops::RangeInclusive;

use super::{InPlaceModel, Machines};

/// All that the harness knows of an event.
///
/// Its two effects share no code, so a mistake in one makes the models disagree.
pub(crate) struct Rule {
    /// Its word in a trace.
    pub(crate) word: &'static str,
    /// Their kinds are the part of its guard that a subject can lift.
    pub(crate) arguments: &'static [Kind],
    /// The rest of its guard, as far as it is the same for every subject.
    pub(crate) checkpoints: Checkpoints,
    /// Its effect on the in-place model, given the step's numbers.
    pub(super) in_place: fn(&mut InPlaceModel, &[i64]),
    /// Calls the transcribed event. Values count from the universe's least here, as in the
    /// machines. It gives `None` if their guard is false.
    pub(super) transcription: fn(&mut Machines, &[i64]) -> Option<()>,
    /// The proved machine whose obligations a report names for it.
    pub(crate) machine: &'static str,
    /// How often a walk takes it, beside the others.
    pub(crate) weight: usize,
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
    /// The value that is removed during an iteration: the one just yielded or, unguarded, any member.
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
}

/// How many checkpoints an event needs to be open.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Checkpoints {
    Any,
    NoneOpen,
    SomeOpen,
}
