//! What a call returned.

use super::Integer;
use super::integer::widened;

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
}

impl Answer {
    /// The call returns nothing to check.
    pub const NONE: Self = Self {
        result: None,
        failed: false,
        visited: None,
        returned: None,
    };

    /// The set signalled a wipe-out. It is not looked at until it has been restored.
    pub const FAILED: Self = Self {
        result: None,
        failed: true,
        visited: None,
        returned: None,
    };

    /// Adds the values that the iterator yielded in `iterate_remove`. A `clear` or a `skip` may
    /// yield too: each member, once.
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
