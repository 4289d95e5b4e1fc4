//! What follows for events and steps from their rules.

use std::collections::HashSet;
use std::fmt;

use super::{Call, Event, Events, Kind, Step, Universe};
use crate::text::{excerpt, joined, nearest};

/// The most arguments that an event may have.
const MAX_ARGUMENTS: usize = 2;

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

    /// The event called `word`, or else "unknown event", with advice.
    pub(crate) fn named(word: &str) -> Result<Self, String> {
        let known = Self::KNOWN.iter().copied();
        known.clone().find(|it| it.name() == word).ok_or_else(|| {
            let advice = match nearest(
                &word.to_lowercase(),
                known.map(Self::name).chain([Call::QUIET]),
            ) {
                _ if word == Call::QUIET => {
                    r#"it goes before a step, and is declared as "quiet":true"#.into()
                }
                Some(name) => format!("did you mean `{name}`?"),
                None => format!("the events are {}", joined(Self::KNOWN, ", ")),
            };
            format!("unknown event `{}`; {advice}", excerpt(word, 40))
        })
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

    /// The step of this event, which takes no list, with the value that `choose` gives each argument.
    #[inline]
    pub(crate) fn with(self, mut choose: impl FnMut(Kind) -> i64) -> Step {
        let mut numbers = [0; MAX_ARGUMENTS];
        for (position, &kind) in self.arguments().iter().enumerate() {
            numbers[position] = choose(kind);
        }
        self.on(&numbers)
    }

    /// The step of this event on `value`, with the least payload if it takes one.
    pub(crate) fn at(self, value: i64) -> Step {
        self.with(|kind| if kind.is_a_value() { value } else { 1 })
    }

    /// The step of this event, which takes a universe.
    pub(crate) fn over(self, universe: Universe) -> Step {
        self.on(&[universe.n() as i64, universe.lo()])
    }
}

impl fmt::Display for Event {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl Step {
    /// The values that it names. A universe names none, nor is a payload or a set's number one.
    #[inline]
    pub(crate) fn values(&self) -> &[i64] {
        let (numbers, last) = (self.numbers(), self.event().arguments().last());
        let ends_otherwise = last.is_some_and(|kind| !kind.is_a_value());
        &numbers[..numbers.len() - usize::from(ends_otherwise)]
    }

    #[inline]
    pub(crate) fn payload(&self) -> Option<i64> {
        match *self {
            Self::Put([_, payload]) => Some(payload),
            _ => None,
        }
    }

    /// The set that it names.
    pub(crate) fn set(&self) -> Option<i64> {
        matches!(self.event().arguments(), [Kind::Set | Kind::OtherSet]).then(|| self.numbers()[0])
    }

    /// Its numbers, each with its kind.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = (Kind, i64)> {
        let kinds = self.event().arguments().iter().copied().cycle();
        kinds.zip(self.numbers().iter().copied())
    }

    /// The same event on other numbers. A list keeps the first of each.
    pub(crate) fn map_numbers(&self, mut change: impl FnMut(Kind, i64) -> i64) -> Self {
        let mut numbers = self.arguments().map(|(kind, number)| change(kind, number));
        match self.event().arguments() {
            [Kind::Universe] => self.clone(),
            [Kind::List] => self.event().on(&distinct(numbers)),
            _ => (self.event()).with(|_| numbers.next().expect("each argument has a number")),
        }
    }

    pub(crate) fn map_values(&self, mut rename: impl FnMut(i64) -> i64) -> Self {
        self.map_numbers(|kind, it| if kind.is_a_value() { rename(it) } else { it })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.event().name())?;
        let mut write = |number: &i64| write!(formatter, " {number}");
        match self.universe().filter(|_| self.numbers().is_empty()) {
            Some(universe) if universe.lo() == 0 => write(&(universe.n() as i64)),
            Some(universe) => [universe.n() as i64, universe.lo()]
                .iter()
                .try_for_each(write),
            None => self.numbers().iter().try_for_each(write),
        }
    }
}

/// The first of each value, in order.
pub(crate) fn distinct(values: impl IntoIterator<Item = i64>) -> Vec<i64> {
    let mut values = Vec::from_iter(values);
    if !values.is_sorted_by(|left, right| left < right) {
        let mut seen = HashSet::new();
        values.retain(|&value| seen.insert(value));
    }
    values
}
