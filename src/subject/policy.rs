//! What a subject's checkpoints can undo, and what it does when a set runs out.

use crate::event::{Event, Events};
use crate::text::named;

named! {
    /// What a checkpoint can undo, and so which events are sent while one is open.
    #[derive(Default)]
    Undoes {
        /// Taking members out. `insert` and `put` are sent only with no checkpoint open.
        #[default]
        Narrowing = "narrowing",
        /// `insert`. Narrowing, `put`, `sort` and `skip` are sent only with no checkpoint open.
        Growth = "growth",
        /// Anything. Removed values may then move, so `tail` is not checked.
        Both = "both",
    }
}

impl Undoes {
    /// The events that need every checkpoint closed.
    #[inline]
    pub(crate) fn barred_under_checkpoint(self) -> Events {
        match self {
            Self::Narrowing => Events::GROWING.with(Event::Change),
            Self::Growth => {
                Events::EMPTYING.or(Events::of(&[Event::Put, Event::Sort, Event::Skip]))
            }
            Self::Both => Events::default(),
        }
    }
}

named! {
    /// What becomes of a narrowing step that would leave no member.
    #[derive(Default)]
    Wipeout {
        /// The set is then empty.
        #[default]
        Empties = "empties",
        /// The set [signals a failure](crate::Answer::FAILED), and only `restore` or a start follows.
        Fails = "fails",
        /// It is not sent.
        Never = "never",
    }
}
