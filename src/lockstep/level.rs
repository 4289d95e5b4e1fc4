//! The machines that a subject can be held to.

use crate::error::Error;
use crate::event::{Event, Events, Operation, Variables};
use crate::subject::Declaration;
use crate::text::{from_name, named};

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
                let starts_full = subject.has(Event::Init);
                let is_papers = |it: &Operation| {
                    let keeps_the_guard =
                        it.arguments() == it.event().arguments() && !it.is_batch();
                    starts_full && keeps_the_guard && it.is(Events::of(Event::CORE))
                };
                subject.restricted(is_papers).guarded()
            }
            _ => subject.clone(),
        }
    }

    /// What the models need, beside the members, to hold `subject` to it.
    pub(super) fn variables(self, subject: &Declaration) -> Variables {
        Variables {
            payloads: subject.has_any(Events::of(&[Event::Put, Event::Addition, Event::Change])),
            arrays: self == Self::Ref2,
        }
    }
}

from_name!(Level, "level");
