//! The events, and steps: events with their arguments.

use std::{fmt, slice};

use super::Universe;

/// Something that can be done to a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Event {
    /// Starts a full set. Every subject has it.
    Init,
    /// Starts a set from a list of values.
    InitWith,
    /// Takes one value out.
    Remove,
    /// Keeps one value only.
    Bind,
    /// Keeps the values at or above a bound.
    RemoveBelow,
    /// Keeps the values at or below a bound.
    RemoveAbove,
    /// Keeps the values in a list.
    Intersect,
    /// Takes every value out.
    Clear,
    /// Puts a value of the universe back.
    Insert,
    /// Opens a checkpoint.
    Save,
    /// Closes the latest checkpoint and returns to it.
    Restore,
}

impl Event {
    /// Every event. Later releases may add to it.
    pub const ALL: &[Event] = &[
        Self::Init,
        Self::InitWith,
        Self::Remove,
        Self::Bind,
        Self::RemoveBelow,
        Self::RemoveAbove,
        Self::Intersect,
        Self::Clear,
        Self::Insert,
        Self::Save,
        Self::Restore,
    ];

    /// The paper's two events, with backtracking.
    pub const CORE: &[Event] = &[Self::Remove, Self::Bind, Self::Save, Self::Restore];

    /// Its word in a trace.
    pub fn name(self) -> &'static str {
        match self {
            Self::Init => "init",
            Self::InitWith => "init_with",
            Self::Remove => "remove",
            Self::Bind => "bind",
            Self::RemoveBelow => "remove_below",
            Self::RemoveAbove => "remove_above",
            Self::Intersect => "intersect",
            Self::Clear => "clear",
            Self::Insert => "insert",
            Self::Save => "save",
            Self::Restore => "restore",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|event| event.name() == name)
    }

    /// Whether it starts a fresh set.
    pub(crate) fn starts(self) -> bool {
        matches!(self, Self::Init | Self::InitWith)
    }

    /// Whether it is D ≔ D ∩ S for some S.
    pub(crate) fn narrows(self) -> bool {
        !self.starts() && !matches!(self, Self::Insert | Self::Save | Self::Restore)
    }

    /// The step that applies this event to `value`, if it takes exactly one.
    pub(crate) fn on(self, value: i64) -> Option<Step> {
        match self {
            Self::Remove => Some(Step::Remove(value)),
            Self::Bind => Some(Step::Bind(value)),
            Self::RemoveBelow => Some(Step::RemoveBelow(value)),
            Self::RemoveAbove => Some(Step::RemoveAbove(value)),
            Self::Insert => Some(Step::Insert(value)),
            _ => None,
        }
    }

    /// The step that is this event alone, if it takes no argument.
    pub(crate) fn alone(self) -> Option<Step> {
        match self {
            Self::Clear => Some(Step::Clear),
            Self::Save => Some(Step::Save),
            Self::Restore => Some(Step::Restore),
            _ => None,
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// One line of a trace: an [`Event`] with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// `init N LO`: U = D = LO‥LO+N−1.
    Init(Universe),
    /// `init_with V…`: D = {V…}, and U runs from the least to the greatest.
    InitWith(Vec<i64>),
    /// `remove V`: D ∖ {V}.
    Remove(i64),
    /// `bind V`: D ∩ {V}.
    Bind(i64),
    /// `remove_below V`: keeps the values ≥ V.
    RemoveBelow(i64),
    /// `remove_above V`: keeps the values ≤ V.
    RemoveAbove(i64),
    /// `intersect V…`: D ∩ {V…}.
    Intersect(Vec<i64>),
    /// `clear`: ∅.
    Clear,
    /// `insert V`: D ∪ {V}.
    Insert(i64),
    /// `save`: opens a checkpoint.
    Save,
    /// `restore`: closes the latest checkpoint; D is what it was there.
    Restore,
}

impl Step {
    /// The event that it is an instance of.
    #[inline]
    pub fn event(&self) -> Event {
        match self {
            Self::Init(_) => Event::Init,
            Self::InitWith(_) => Event::InitWith,
            Self::Remove(_) => Event::Remove,
            Self::Bind(_) => Event::Bind,
            Self::RemoveBelow(_) => Event::RemoveBelow,
            Self::RemoveAbove(_) => Event::RemoveAbove,
            Self::Intersect(_) => Event::Intersect,
            Self::Clear => Event::Clear,
            Self::Insert(_) => Event::Insert,
            Self::Save => Event::Save,
            Self::Restore => Event::Restore,
        }
    }

    /// The values that it names. `init` names none.
    #[inline]
    pub(crate) fn values(&self) -> &[i64] {
        match self {
            Self::Remove(value)
            | Self::Bind(value)
            | Self::RemoveBelow(value)
            | Self::RemoveAbove(value)
            | Self::Insert(value) => slice::from_ref(value),
            Self::InitWith(values) | Self::Intersect(values) => values,
            Self::Init(_) | Self::Clear | Self::Save | Self::Restore => &[],
        }
    }

    /// The same event on other values.
    pub(crate) fn map_values(&self, mut rename: impl FnMut(i64) -> i64) -> Self {
        match (self, self.values()) {
            (Self::InitWith(_), all) => Self::InitWith(all.iter().map(|&v| rename(v)).collect()),
            (Self::Intersect(_), all) => Self::Intersect(all.iter().map(|&v| rename(v)).collect()),
            (_, &[value]) => self.event().on(rename(value)).expect("it has one value"),
            _ => self.clone(),
        }
    }

    /// The universe that it starts, if it starts one.
    pub(crate) fn universe(&self) -> Option<Universe> {
        match self {
            Self::Init(universe) => Some(*universe),
            Self::InitWith(values) => Universe::spanning(values),
            _ => None,
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.event().name())?;
        match self {
            Self::Init(universe) if universe.lo() == 0 => write!(formatter, " {}", universe.n()),
            Self::Init(universe) => write!(formatter, " {} {}", universe.n(), universe.lo()),
            _ => self
                .values()
                .iter()
                .try_for_each(|value| write!(formatter, " {value}")),
        }
    }
}
