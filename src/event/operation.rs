//! Operations: all that a subject can be asked to do. Each has the effect of an event.

use std::fmt;
use std::sync::Arc;

use super::{Event, Events, Kind, OperationStep, Signature, Step, Universe};

/// No event has more, so the numbers of its steps need no allocation.
const FEW_ARGUMENTS: usize = 2;

/// Drivers, the fuzzer and the shrinker choose among these, and treat both kinds alike.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Operation {
    /// An event under its own word.
    Plain(Event),
    /// A method of the subject's own, which refines an event.
    Own(Arc<Signature>),
}

impl Operation {
    #[inline]
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Plain(event) => event.name(),
            Self::Own(own) => &own.name,
        }
    }

    #[inline]
    pub(crate) fn event(&self) -> Event {
        match self {
            Self::Plain(event) => *event,
            Self::Own(own) => own.event,
        }
    }

    /// The kinds of its arguments; for a batch, those of one turn.
    #[inline]
    pub(crate) fn arguments(&self) -> &[Kind] {
        match self {
            Self::Plain(event) => event.arguments(),
            Self::Own(own) => &own.arguments,
        }
    }

    #[inline]
    pub(crate) fn is(&self, class: Events) -> bool {
        self.event().is(class)
    }

    #[inline]
    pub(crate) fn is_own(&self) -> bool {
        matches!(self, Self::Own(_))
    }

    #[inline]
    pub(crate) fn is_batch(&self) -> bool {
        matches!(self, Self::Own(own) if own.is_batch)
    }

    /// Whether its first argument is of one of `kinds`.
    #[inline]
    pub(crate) fn takes(&self, kinds: &[Kind]) -> bool {
        (self.arguments().first()).is_some_and(|first| kinds.contains(first))
    }

    /// Whether it can fill a set that starts empty.
    pub(crate) fn adds_new_keys(&self) -> bool {
        self.is(Events::GROWING) && self.takes(&[Kind::Absent, Kind::Key, Kind::Value, Kind::Fresh])
    }

    /// Whether a turn makes its own key unfit for another, so that a batch has distinct keys.
    pub(crate) fn uses_up_its_key(&self) -> bool {
        match self.event() {
            Event::Remove => self.takes(&[Kind::Member]),
            _ => self.is(Events::GROWING) && self.takes(&[Kind::Absent, Kind::Fresh, Kind::Stale]),
        }
    }

    /// Its step with `numbers`, which fit its arguments.
    #[inline]
    pub(crate) fn on(&self, numbers: &[i64]) -> Step {
        match self {
            Self::Plain(event) => event.on(numbers),
            Self::Own(own) => Step::Operation(OperationStep::new(own.clone(), numbers)),
        }
    }

    /// Its step of one turn, with the number that `choose` gives each argument. It takes no list.
    #[inline]
    pub(crate) fn with(&self, mut choose: impl FnMut(Kind) -> i64) -> Step {
        let kinds = self.arguments();
        if kinds.len() > FEW_ARGUMENTS {
            return self.on(&Vec::from_iter(kinds.iter().copied().map(choose)));
        }
        let mut numbers = [0; FEW_ARGUMENTS];
        for (position, &kind) in kinds.iter().enumerate() {
            numbers[position] = choose(kind);
        }
        self.on(&numbers[..kinds.len()])
    }

    /// Its step on `value`, with the least number for any other kind of argument.
    pub(crate) fn at(&self, value: i64) -> Step {
        self.with(|kind| {
            if kind.is_a_value() {
                value
            } else {
                kind.least()
            }
        })
    }

    /// Its step with a turn for each of `keys`. If it takes payloads, they count up from `payload`.
    pub(crate) fn on_keys(&self, keys: &[i64], payload: i64) -> Step {
        let turns = keys.iter().zip(payload..).map(|(&key, it)| [key, it]);
        let width = self.arguments().len();
        self.on(&Vec::from_iter(
            turns.flat_map(|turn| turn.into_iter().take(width)),
        ))
    }

    /// Its step over `universe`, which is its argument.
    pub(crate) fn over(&self, universe: Universe) -> Step {
        self.on(&[universe.n() as i64, universe.lo()])
    }
}

impl From<Event> for Operation {
    #[inline]
    fn from(event: Event) -> Self {
        Self::Plain(event)
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
