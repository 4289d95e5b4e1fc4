//! What follows for events and steps from their rules.

use std::collections::HashSet;
use std::fmt;

use super::{Call, Event, Events, Kind, Operation, Signature, Step};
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

impl Step {
    /// What is called.
    #[inline]
    pub(crate) fn operation(&self) -> Operation {
        match self {
            Self::Operation(own) => own.signature.clone().into(),
            _ => self.event().into(),
        }
    }

    /// The name of that.
    #[inline]
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Operation(own) => own.name(),
            _ => self.event().name(),
        }
    }

    /// What a failure that cites no proof is named after.
    pub(crate) fn label(&self) -> &str {
        match self {
            Self::Operation(own) => own.name(),
            _ => self.event().label(),
        }
    }

    /// The numbers of each turn. Only a batch has more turns than one, or none.
    #[inline]
    pub(crate) fn turns(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        let (numbers, event) = (self.numbers(), self.event());
        let (count, width) = match self {
            Self::Operation(_) if event.is(Events::BATCHED) => {
                let width = event.arguments().len();
                (numbers.len() / width, width)
            }
            _ => (1, numbers.len()),
        };
        (0..count).map(move |turn| &numbers[turn * width..][..width])
    }

    /// The values of its list or the turns of its batch; 0 if it has neither.
    #[inline]
    pub(crate) fn list_length(&self) -> usize {
        match self {
            _ if self.event().is(Events::ON_A_LIST) => self.numbers().len(),
            Self::Operation(own) if own.signature.is_batch => self.turns().len(),
            _ => 0,
        }
    }

    /// Its numbers, each with its kind.
    #[inline]
    pub(crate) fn arguments(&self) -> impl Iterator<Item = (Kind, i64)> {
        let kinds = match self {
            Self::Operation(own) => &own.signature.arguments,
            _ => self.event().arguments(),
        };
        (kinds.iter().copied().cycle()).zip(self.numbers().iter().copied())
    }

    /// The values that it names. A universe names none, nor is a payload or an index one.
    #[inline]
    pub(crate) fn values(&self) -> impl Iterator<Item = i64> {
        (self.arguments()).filter_map(|(kind, number)| kind.is_a_value().then_some(number))
    }

    /// The set that it names.
    pub(crate) fn set(&self) -> Option<i64> {
        matches!(self.event().arguments(), [Kind::Set | Kind::OtherSet]).then(|| self.numbers()[0])
    }

    /// The same numbers, for `operation`, which takes as many.
    pub(crate) fn made_by(&self, operation: &Operation) -> Self {
        match self.universe().filter(|_| self.numbers().is_empty()) {
            Some(universe) => operation.over(universe),
            None => operation.on(self.numbers()),
        }
    }

    /// The same operation on other numbers. A list keeps the first of each.
    pub(crate) fn map_numbers(&self, mut change: impl FnMut(Kind, i64) -> i64) -> Self {
        let numbers = self.arguments().map(|(kind, number)| change(kind, number));
        match self.event().arguments() {
            [Kind::Universe] => self.clone(),
            [Kind::List] => self.operation().on(&distinct(numbers)),
            _ => self.operation().on(&Vec::from_iter(numbers)),
        }
    }

    pub(crate) fn map_values(&self, mut rename: impl FnMut(i64) -> i64) -> Self {
        self.map_numbers(|kind, it| if kind.is_a_value() { rename(it) } else { it })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())?;
        let mut write = |number: &i64| write!(formatter, " {number}");
        match self.universe().filter(|_| self.numbers().is_empty()) {
            Some(universe) if universe.lo() == 0 => write(&(universe.n() as i64)),
            Some(universe) => [universe.n() as i64, universe.lo()]
                .iter()
                .try_for_each(write),
            None => self.numbers().iter().try_for_each(write),
        }?;
        match self {
            Self::Operation(_) => write!(formatter, " {} {}", Signature::AS, self.event()),
            _ => Ok(()),
        }
    }
}

/// The first of each value, in order.
pub(crate) fn distinct(values: impl IntoIterator<Item = i64>) -> Vec<i64> {
    /// Up to here a search is quicker than hashing.
    const FEW: usize = 16;
    let mut values = Vec::from_iter(values);
    if values.len() <= FEW {
        for index in (1..values.len()).rev() {
            if values[..index].contains(&values[index]) {
                values.remove(index);
            }
        }
    } else if !values.is_sorted_by(|left, right| left < right) {
        let mut seen = HashSet::new();
        values.retain(|&value| seen.insert(value));
    }
    values
}
