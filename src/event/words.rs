//! What follows for events and steps from their rules.

use std::fmt;

use super::{Call, Event, Events, Kind, Step};
use crate::text::{excerpt, joined, nearest};

impl Event {
    /// Its word in a trace.
    pub fn name(self) -> &'static str {
        self.rule().word
    }

    /// What its obligations are named after.
    pub(crate) fn label(self) -> &'static str {
        match self == Event::Init {
            true => "INITIALISATION",
            false => self.name(),
        }
    }

    /// The event called `word` that a step can be by itself, or else "unknown event", with advice.
    pub(crate) fn named(word: &str) -> Result<Self, String> {
        match word == Self::Skip.name() {
            true => Err("event `skip`, which only an operation can refine".into()),
            false => Self::named_among(Events::ANY.except(Self::Skip.into()), word),
        }
    }

    /// The event called `word` that an operation can refine.
    pub(crate) fn named_after_as(word: &str) -> Result<Self, String> {
        Self::named_among(Events::ANY, word)
    }

    fn named_among(events: Events, word: &str) -> Result<Self, String> {
        events
            .into_iter()
            .find(|it| it.name() == word)
            .ok_or_else(|| {
                let advice = match nearest(
                    &word.to_lowercase(),
                    events.map(Self::name).chain([Call::QUIET]),
                ) {
                    _ if word == Call::QUIET => {
                        r#"it goes before a step, and is declared as "quiet":true"#.into()
                    }
                    Some(name) => format!("did you mean `{name}`?"),
                    None => format!("the events are {}", joined(events, ", ")),
                };
                format!("unknown event `{}`; {advice}", excerpt(word, 40))
            })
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
