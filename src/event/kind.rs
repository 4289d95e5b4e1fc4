//! The kinds of argument.

use std::ops::RangeInclusive;

use crate::text::unknown;

/// They fit the integers of every language, and differ from the 0 of a key that was given none.
pub(crate) const PAYLOADS: RangeInclusive<i64> = 1..=i32::MAX as i64;

/// What an argument may be, within the guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    /// N and LO. It is an event's only argument.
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
    /// One of [`PAYLOADS`].
    Payload,
    /// V ∈ D, whatever the subject declares.
    Yielded,
    /// The value that is removed during an iteration: the one just yielded or, unguarded, any member.
    Removed,
    /// The number of a set that exists.
    Set,
    /// Likewise, and not of the current one.
    OtherSet,
    /// V is in the declared range, and not in U.
    Outside,
    /// V ∈ U, and has been a member of no set since the start.
    Fresh,
    /// V ∉ D, but has been a member of the current set.
    Stale,
    /// From 0 to size − 1.
    Index,
    /// From 0 to 2N.
    Count,
    /// 0 or 1.
    Flag,
}

impl Kind {
    /// Those that an operation can declare, with their words.
    pub(crate) const DECLARABLE: [(&str, Self); 11] = [
        ("member", Self::Member),
        ("absent", Self::Absent),
        ("value", Self::Value),
        ("outside", Self::Outside),
        ("fresh", Self::Fresh),
        ("stale", Self::Stale),
        ("payload", Self::Payload),
        ("index", Self::Index),
        ("count", Self::Count),
        ("set", Self::Set),
        ("flag", Self::Flag),
    ];

    pub(super) fn named(word: &str) -> Result<Self, String> {
        let found = Self::DECLARABLE.into_iter().find(|it| it.0 == word);
        let words = Self::DECLARABLE.map(|it| it.0);
        (found.map(|it| it.1)).ok_or_else(|| format!("the {}", unknown("kind", word, words)))
    }

    /// Whether it is a value like those of the universe, and moves with them.
    #[inline]
    pub(crate) fn is_a_value(self) -> bool {
        use Kind::*;
        !matches!(
            self,
            Universe | Payload | Set | OtherSet | Index | Count | Flag
        )
    }

    pub(crate) fn is_a_set(self) -> bool {
        matches!(self, Self::Set | Self::OtherSet)
    }

    /// The least number of a kind that is no value.
    pub(crate) fn least(self) -> i64 {
        if self == Self::Payload {
            *PAYLOADS.start()
        } else {
            0
        }
    }
}
