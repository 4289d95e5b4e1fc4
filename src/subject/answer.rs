//! What a call returned.

use std::fmt::Debug;

use super::Integer;
use super::integer::widened;
use crate::event::Effect;

/// What a set returned from a step.
///
/// A `bool` becomes one by `into`. For `contains` it says whether the value is a member, and for
/// a step that adds or removes whether the members changed: so a `put` of a member returns `false`.
/// A `Result` of a `bool` or of `()` becomes one too, and its `Err` is [`Answer::FAILED`].
/// An `Option` of an integer or of a [`Tracked`](super::Tracked) is the payload that the call
/// [handed back](Self::returned), or none, and `()` is [`Answer::NONE`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub(crate) result: Option<bool>,
    pub(crate) failed: bool,
    pub(crate) visited: Option<Vec<i64>>,
    pub(crate) returned: Option<Vec<i64>>,
    pub(crate) effect: Option<Box<Effect>>,
    pub(crate) mismatch: Option<Box<Mismatch>>,
}

/// A wrong answer to a query, and the model's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mismatch {
    pub(crate) got: String,
    pub(crate) expected: String,
}

impl Answer {
    /// The call returns nothing to check.
    pub const NONE: Self = Self {
        result: None,
        failed: false,
        visited: None,
        returned: None,
        effect: None,
        mismatch: None,
    };

    /// The set signalled a wipe-out. It is not looked at until it has been restored.
    pub const FAILED: Self = Self {
        result: None,
        failed: true,
        visited: None,
        returned: None,
        effect: None,
        mismatch: None,
    };

    /// Adds the values that an iterator yielded during a call that narrows or refines `skip`: each
    /// member that stays once, and each that leaves at most once. A `clear` yields them all.
    #[must_use]
    pub fn visited(self, values: impl IntoIterator<Item: Integer>) -> Self {
        let visited = Some(values.into_iter().map(widened).collect());
        Self { visited, ..self }
    }

    /// Adds the payloads that the call handed back: those that its keys had, in order, leaving out
    /// the keys that were no members.
    #[must_use]
    pub fn returned(self, payloads: impl IntoIterator<Item: Integer>) -> Self {
        let returned = Some(payloads.into_iter().map(widened).collect());
        Self { returned, ..self }
    }

    /// Adds the members that left, or should have, in a `removal` or a `change`.
    #[must_use]
    pub fn left(mut self, keys: impl IntoIterator<Item: Integer>) -> Self {
        let left = self
            .effect
            .get_or_insert_default()
            .left
            .get_or_insert_default();
        left.extend(keys.into_iter().map(widened));
        self
    }

    /// Adds the keys that joined, or should have, in an `addition` or a `change`. Each is taken as
    /// by `insert`, so one that is a member already stays as it is.
    #[must_use]
    pub fn joined(self, keys: impl IntoIterator<Item: Integer>) -> Self {
        self.joining(keys.into_iter().map(|key| (widened(key), None)))
    }

    /// Like [`joined`](Self::joined), for keys with their payloads. Each is taken as by `put`.
    #[must_use]
    pub fn joined_entries(
        self,
        entries: impl IntoIterator<Item = (impl Integer, impl Integer)>,
    ) -> Self {
        let entry = |(key, payload)| (widened(key), Some(widened(payload)));
        self.joining(entries.into_iter().map(entry))
    }

    fn joining(mut self, entries: impl Iterator<Item = (i64, Option<i64>)>) -> Self {
        let joined = self
            .effect
            .get_or_insert_default()
            .joined
            .get_or_insert_default();
        joined.extend(entries);
        self
    }

    /// Adds what the set said, beside what the model says. If they differ, the step breaks the
    /// property `query`, and the report shows both.
    #[must_use]
    pub fn compared<T: PartialEq + Debug>(mut self, got: T, expected: T) -> Self {
        if got != expected {
            let (got, expected) = (format!("{got:?}"), format!("{expected:?}"));
            (self.mismatch).get_or_insert(Mismatch { got, expected }.into());
        }
        self
    }

    /// What [`visited`](Self::visited) added.
    pub fn visits(&self) -> Option<&[i64]> {
        self.visited.as_deref()
    }
}

impl From<bool> for Answer {
    fn from(result: bool) -> Self {
        let result = Some(result);
        Self {
            result,
            ..Self::NONE
        }
    }
}

impl From<()> for Answer {
    fn from((): ()) -> Self {
        Self::NONE
    }
}

impl<T: Integer> From<Option<T>> for Answer {
    fn from(payload: Option<T>) -> Self {
        Self::NONE.returned(payload)
    }
}

impl<E> From<Result<bool, E>> for Answer {
    fn from(outcome: Result<bool, E>) -> Self {
        outcome.map_or(Self::FAILED, Self::from)
    }
}

impl<E> From<Result<(), E>> for Answer {
    fn from(outcome: Result<(), E>) -> Self {
        outcome.map_or(Self::FAILED, |()| Self::NONE)
    }
}
