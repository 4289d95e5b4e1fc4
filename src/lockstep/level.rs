//! The machines that a subject can be held to.

use std::str::FromStr;

use crate::error::Error;
use crate::event::{Event, Events};
use crate::subject::Declaration;
use crate::text::{excerpt, named};

named! {
    /// The machine that a subject is held to. `crash` and `hang` count at every level.
    #[derive(Default)]
    Level {
        /// The subject behaves as a set: `gluing`, `bounds`, `payload`, `result` and `order`.
        Domain = "domain",
        /// It is a sparse set that backtracks by size, in any layout: all but `layout`.
        #[default]
        Ref1 = "ref1",
        /// It is the paper's algorithm: all properties, over [`Event::CORE`] within the guards.
        Ref2 = "ref2",
    }
}

impl Level {
    /// The part of a subject that it judges: the paper fixes a layout for its own events only.
    pub(crate) fn part_of(self, subject: &Declaration) -> Declaration {
        match self {
            Self::Ref2 => {
                let starts_full = subject.has_any(Events::FULL_STARTS);
                let is_papers = |it| starts_full && Event::CORE.contains(&it);
                subject.restricted(is_papers).guarded()
            }
            _ => subject.clone(),
        }
    }
}

impl FromStr for Level {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let is_named = |level: &Self| level.name().eq_ignore_ascii_case(name);
        Self::ALL.iter().copied().find(is_named).ok_or_else(|| {
            let name = excerpt(name, 40);
            Error::Usage(format!(
                "unknown level `{name}`; the levels are domain, ref1 and ref2"
            ))
        })
    }
}
