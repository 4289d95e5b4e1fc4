//! What follows for events and steps from their rules.

use std::fmt;

use super::{Call, Event, Events, Kind, Step};
use crate::text::unknown;

impl Event {
    /// Its word in a trace.
    pub fn name(self) -> &'static str {
        self.rule().word
    }

    /// What its obligations are named after.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Init => "INITIALISATION",
            Self::Removal => Self::Remove.name(),
            Self::Addition | Self::Change => Self::Insert.name(),
            _ => self.name(),
        }
    }

    /// The event called `word` that a step can be by itself, or else "unknown event", with advice.
    pub(crate) fn named(word: &str) -> Result<Self, String> {
        match Events::FREE_FORM.into_iter().any(|it| it.name() == word) {
            true => Err(format!(
                "event `{word}`, which only an operation can refine"
            )),
            false => Self::named_among(Events::ANY.except(Events::FREE_FORM), word),
        }
    }

    /// The event called `word` that an operation can refine.
    pub(crate) fn named_after_as(word: &str) -> Result<Self, String> {
        Self::named_among(Events::ANY, word)
    }

    fn named_among(events: Events, word: &str) -> Result<Self, String> {
        let found = events.into_iter().find(|it| it.name() == word);
        found.ok_or_else(|| unknown("event", word, events))
    }

    /// Its step with `numbers`, which fit its arguments.
    pub(crate) fn on(self, numbers: &[i64]) -> Call {
        Call::new(self.into(), numbers)
    }

    #[inline]
    pub(crate) fn arguments(self) -> &'static [Kind] {
        self.rule().arguments
    }

    #[inline]
    pub(crate) fn is(self, class: Events) -> bool {
        class.has(self)
    }

    #[inline]
    pub(crate) fn starts(self) -> bool {
        self.is(Events::STARTS)
    }
}

impl fmt::Display for Event {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_call().fmt(formatter)
    }
}
