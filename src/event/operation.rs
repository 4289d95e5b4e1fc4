//! Operations: all that a subject can be asked to do. Each has the effect of an event.

use std::fmt;
use std::sync::Arc;

use super::{Call, Event, Events, Kind, Signature, Universe};

/// No event has more, so the numbers of its steps need no allocation.
const FEW_ARGUMENTS: usize = 2;

/// Drivers, the fuzzer and the shrinker choose among these, and treat both kinds alike.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Operation {
    /// A method of the subject's own, which refines the event; or `None` for the event itself.
    own: Option<Arc<Signature>>,
    event: Event,
    /// A small number that no other operation of its subject has.
    index: u16,
    /// That of its signature, which would take longer to reach at each step.
    reads_the_model: bool,
    /// Whether its subject also has the event that it is named after.
    shares_its_name: bool,
}

impl Operation {
    /// `position` is its place among the subject's own, and `plain` the subject's events.
    pub(crate) fn own(signature: Signature, position: usize, mut plain: Events) -> Self {
        Self {
            reads_the_model: signature.reads_the_model,
            shares_its_name: plain.any(|it| it.name().eq_ignore_ascii_case(&signature.name)),
            event: signature.event,
            index: (Event::KNOWN.len() + position) as u16,
            own: Some(signature.into()),
        }
    }

    #[inline]
    pub(crate) fn index(&self) -> usize {
        self.index.into()
    }

    /// Whether both have the same event and the same name, letter case aside, as in a trace file.
    #[inline]
    pub(crate) fn is_written_like(&self, other: &Self) -> bool {
        (self.event, self.is_own()) == (other.event, other.is_own())
            && (self == other || self.is_named(other.name()))
    }

    pub(crate) fn is_named(&self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    /// Whether `words` are its name, or for one of the subject's own `NAME as EVENT`.
    pub(crate) fn is_meant_by(&self, words: &str) -> bool {
        match words.split_once(" as ") {
            Some((name, event)) => {
                self.is_own() && self.is_named(name) && self.event.name() == event
            }
            None => self.is_named(words) && !self.shares_its_name,
        }
    }

    /// What a failure that cites no proof is named after.
    pub(crate) fn label(&self) -> &str {
        self.own.as_ref().map_or(self.event.label(), |it| &it.name)
    }

    #[inline]
    pub(crate) fn name(&self) -> &str {
        self.own.as_ref().map_or(self.event.name(), |own| &own.name)
    }

    #[inline]
    pub(crate) fn event(&self) -> Event {
        self.event
    }

    /// The kinds of its arguments; for a batch, those of one turn.
    #[inline]
    pub(crate) fn arguments(&self) -> &[Kind] {
        (self.own.as_ref()).map_or(self.event.arguments(), |own| &own.arguments)
    }

    #[inline]
    pub(crate) fn is(&self, class: Events) -> bool {
        self.event().is(class)
    }

    #[inline]
    pub(crate) fn is_own(&self) -> bool {
        self.own.is_some()
    }

    #[inline]
    pub(crate) fn is_batch(&self) -> bool {
        self.own.as_ref().is_some_and(|own| own.is_batch)
    }

    #[inline]
    pub(crate) fn reads_the_model(&self) -> bool {
        self.reads_the_model
    }

    pub(crate) fn names_a_set(&self) -> bool {
        self.arguments().iter().any(|it| it.is_a_set())
    }

    /// Whether it compares or combines sets in a way of its own, as equality and union do.
    pub(crate) fn is_set_algebra(&self) -> bool {
        self.is(Events::FREE_FORM) && self.names_a_set()
    }

    /// Whether its first argument is of one of `kinds`.
    #[inline]
    pub(crate) fn takes(&self, kinds: &[Kind]) -> bool {
        (self.arguments().first()).is_some_and(|first| kinds.contains(first))
    }

    /// Whether it can fill a set that starts empty.
    pub(crate) fn adds_new_keys(&self) -> bool {
        self.is(Events::INSERTING)
            && self.takes(&[Kind::Absent, Kind::Key, Kind::Value, Kind::Fresh])
    }

    /// Whether its arguments let it change the members, if its event does that. Set algebra
    /// does not count, since the other set may be empty.
    pub(crate) fn has_its_effect(&self) -> bool {
        match self.is(Events::GROWING) {
            _ if self.is(Events::STATED) => !self.names_a_set(),
            true => self.adds_new_keys(),
            false => !self.takes(&[Kind::Absent, Kind::Outside, Kind::Fresh, Kind::Stale]),
        }
    }

    /// Whether it takes any number of keys.
    #[inline]
    pub(crate) fn takes_a_list(&self) -> bool {
        self.is_batch() || self.is(Events::ON_A_LIST)
    }

    /// Whether a turn makes its own key unfit for another, so that a batch has distinct keys.
    pub(crate) fn uses_up_its_key(&self) -> bool {
        match self.event() {
            Event::Remove => self.takes(&[Kind::Member]),
            _ => {
                self.is(Events::INSERTING) && self.takes(&[Kind::Absent, Kind::Fresh, Kind::Stale])
            }
        }
    }

    /// Its step with `numbers`, which fit its arguments.
    #[inline]
    pub(crate) fn on(&self, numbers: &[i64]) -> Call {
        Call::new(self.clone(), numbers)
    }

    /// Its step of one turn, with the number that `choose` gives each argument. It takes no list.
    #[inline]
    pub(crate) fn with(&self, mut choose: impl FnMut(Kind) -> i64) -> Call {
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
    pub(crate) fn at(&self, value: i64) -> Call {
        self.with(|kind| {
            if kind.is_a_value() {
                value
            } else {
                kind.least()
            }
        })
    }

    /// Its step with a turn for each of `keys`. If it takes payloads, they count up from `payload`.
    pub(crate) fn on_keys(&self, keys: &[i64], payload: i64) -> Call {
        if self.event() != Event::Put {
            return self.on(keys);
        }
        let turns = keys.iter().zip(payload..).map(|(&key, it)| [key, it]);
        self.on(&Vec::from_iter(turns.flatten()))
    }

    /// Its step over `universe`, which is its argument.
    pub(crate) fn over(&self, universe: Universe) -> Call {
        self.on(&[universe.n() as i64, universe.lo()])
    }
}

impl From<Event> for Operation {
    #[inline]
    fn from(event: Event) -> Self {
        Self {
            own: None,
            event,
            index: event as u16,
            reads_the_model: false,
            shares_its_name: false,
        }
    }
}

/// Its name, with `as EVENT` where the name alone would mean one of the subject's events.
impl fmt::Display for Operation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.shares_its_name {
            true => formatter.pad(&format!("{} {} {}", self.name(), Signature::AS, self.event)),
            false => formatter.pad(self.name()),
        }
    }
}
