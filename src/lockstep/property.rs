//! The properties, and the levels that select them.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::text::excerpt;

/// Something that every step of a correct set keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Property {
    /// The arrays have N entries, all in range, and 0 ≤ size ≤ N.
    Typing,
    /// `dom` is a permutation of the universe, and `map` its inverse.
    Inverse,
    /// The size and every listing of the members agree with D.
    Gluing,
    /// Removing a member shrinks the size, and no narrowing event grows it.
    Size,
    /// Removed values stay where they are.
    Tail,
    /// `min` and `max` are those of D.
    Bounds,
    /// The arrays are exactly the paper's.
    Layout,
    /// The call does not panic, throw or end the process.
    Crash,
    /// The call returns in time.
    Hang,
}

impl Property {
    /// Every property. Later releases may add to it.
    pub const ALL: &[Property] = &[
        Self::Typing,
        Self::Inverse,
        Self::Gluing,
        Self::Size,
        Self::Tail,
        Self::Bounds,
        Self::Layout,
        Self::Crash,
        Self::Hang,
    ];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Typing => "typing",
            Self::Inverse => "inverse",
            Self::Gluing => "gluing",
            Self::Size => "size",
            Self::Tail => "tail",
            Self::Bounds => "bounds",
            Self::Layout => "layout",
            Self::Crash => "crash",
            Self::Hang => "hang",
        }
    }

    /// What breaking it does to a solver.
    pub(crate) fn consequence(self) -> &'static str {
        match self {
            Self::Typing => "A later lookup will index outside an array.",
            Self::Inverse => {
                "The arrays no longer find each other's entries, so a later removal takes out the wrong value."
            }
            Self::Gluing => {
                "The solver sees the wrong domain, so it can miss solutions or report false ones."
            }
            Self::Size => {
                "Propagation relies on domains only shrinking, and may never reach a fixpoint."
            }
            Self::Tail => {
                "Backtracking only puts the size back, so a removed value that moves can return in place of another."
            }
            Self::Bounds => {
                "Propagators that read the bounds will prune values that they must keep, or keep ones that they must prune."
            }
            Self::Layout => {
                "The set may well be right, but it is not the paper's algorithm; level ref1 takes any layout."
            }
            Self::Crash => "A call that the set declares it takes brings the solver down.",
            Self::Hang => "A call that the set declares it takes stalls the solver.",
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The machine that a subject is held to. `crash` and `hang` count at every level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// The subject behaves as a set: `gluing` and `bounds`.
    Domain,
    /// It is a sparse set that backtracks by size, in any layout: all but `layout`.
    #[default]
    Ref1,
    /// It is the paper's algorithm: all properties, over [`Event::CORE`](crate::Event::CORE)
    /// within the guards.
    Ref2,
}

impl Level {
    /// Its name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Domain => "domain",
            Self::Ref1 => "ref1",
            Self::Ref2 => "ref2",
        }
    }

    /// Whether `property` is part of this level.
    pub fn checks(self, property: Property) -> bool {
        match property {
            Property::Gluing | Property::Bounds | Property::Crash | Property::Hang => true,
            Property::Layout => self == Self::Ref2,
            _ => self != Self::Domain,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Level {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let mut levels = [Self::Domain, Self::Ref1, Self::Ref2].into_iter();
        levels
            .find(|level| level.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                Error::Usage(format!(
                    "unknown level `{}`; the levels are domain, ref1 and ref2",
                    excerpt(name, 40)
                ))
            })
    }
}
