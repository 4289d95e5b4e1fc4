//! What a subject says that it can do.

use std::ops::RangeInclusive;

use crate::error::Error;
use crate::event::limits::MAX_N;
use crate::event::{Event, Events, Kind, Shadow, Step, Universe};
use crate::text::{excerpt, grouped};
use crate::trace::Trace;

/// The events that a subject has, and the arguments that they take. Nothing else is sent to it.
///
/// ```
/// use sparsecheck::{Declaration, Event};
///
/// let declaration = Declaration::new("my-set", &[Event::Remove, Event::Save, Event::Restore])
///     .unguarded(&[Event::Remove])
///     .range(i32::MIN..=i32::MAX)
///     .max_n(100_000);
/// assert!(declaration.has(Event::Init) && !declaration.has(Event::Bind));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    name: String,
    events: Events,
    unguarded: Events,
    range: Option<(i64, i64)>,
    max_n: usize,
}

/// Why a trace cannot be sent to a subject.
pub(crate) struct Misfit {
    /// The index of the first step that cannot.
    pub(crate) index: usize,
    pub(crate) reason: String,
}

impl Declaration {
    /// A subject called `name` in reports, with `init` and `events`.
    pub fn new(name: &str, events: &[Event]) -> Self {
        Self {
            name: excerpt(name, 80),
            events: Events::FULL_STARTS.chain(events.iter().copied()).collect(),
            unguarded: Events::default(),
            range: None,
            max_n: MAX_N,
        }
    }

    /// Says that `events` take any value of the universe, member or not, on an empty set too.
    /// `insert` still needs every checkpoint closed.
    #[must_use]
    pub fn unguarded(mut self, events: &[Event]) -> Self {
        self.unguarded = self.unguarded.chain(events.iter().copied()).collect();
        self
    }

    /// Says that universes may lie anywhere in `range`, and that unguarded events other than
    /// `insert` take any value of it. Without a range, every universe starts at 0.
    #[must_use]
    pub fn range<T: Into<i64>>(mut self, range: RangeInclusive<T>) -> Self {
        let (least, greatest) = range.into_inner();
        self.range = Some((least.into(), greatest.into()));
        self
    }

    /// Says how many values the largest universe has.
    #[must_use]
    pub fn max_n(mut self, max_n: usize) -> Self {
        self.max_n = max_n.min(MAX_N);
        self
    }

    /// The subject's name in reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the subject has `event`.
    #[inline]
    pub fn has(&self, event: Event) -> bool {
        self.events.has(event)
    }

    /// The events that the subject has, in their own order.
    pub fn events(&self) -> impl Iterator<Item = Event> + Clone + '_ {
        self.events
    }

    /// The events of `class` that the subject has.
    #[inline]
    pub(crate) fn among(&self, class: Events) -> Events {
        self.events.and(class)
    }

    #[inline]
    pub(crate) fn has_any(&self, class: Events) -> bool {
        self.among(class) != Events::default()
    }

    #[inline]
    pub(crate) fn backtracks(&self) -> bool {
        self.has_any(Events::OPENING) && self.has_any(Events::CLOSING)
    }

    /// Whether it has no event but the one that every subject has.
    pub(crate) fn is_idle(&self) -> bool {
        self.events == Events::FULL_STARTS
    }

    /// The step that starts a set over `universe`.
    pub(crate) fn start(&self, universe: Universe) -> Step {
        let event = self.among(Events::FULL_STARTS).first();
        event.expect("every subject has one").over(universe)
    }

    #[inline]
    pub(crate) fn is_unguarded(&self, event: Event) -> bool {
        self.unguarded.has(event) && self.has(event)
    }

    /// The least and greatest values of the declared range.
    pub(crate) fn bounds(&self) -> Option<(i64, i64)> {
        self.range
    }

    /// The largest universe that both `max_n` and the range allow.
    pub(crate) fn largest_n(&self) -> usize {
        let width = self
            .range
            .map_or(u64::MAX, |(lo, hi)| hi.abs_diff(lo).saturating_add(1));
        width.min(self.max_n as u64) as usize
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let mistake = match self.range {
            Some((lo, hi)) if lo > hi => format!("the empty range {lo}‥{hi}"),
            _ if self.max_n == 0 => "max_n = 0, but a universe has at least one value".into(),
            _ if self.is_idle() => "no events, so there is nothing to check".into(),
            _ => return Ok(()),
        };
        Err(Error::Adapter(format!(
            "`{}` declares {mistake}",
            self.name
        )))
    }

    /// The same subject without the events that `keep` refuses.
    pub(crate) fn restricted(&self, keep: impl Fn(Event) -> bool) -> Self {
        let kept = |&event: &Event| event.is(Events::FULL_STARTS) || keep(event);
        Self {
            events: self.events().filter(kept).collect(),
            ..self.clone()
        }
    }

    /// The same subject with every guard in force.
    pub(crate) fn guarded(&self) -> Self {
        Self {
            unguarded: Events::default(),
            ..self.clone()
        }
    }

    /// Whether the two differ in name at most.
    pub(crate) fn allows_the_same_as(&self, other: &Self) -> bool {
        let name = other.name.clone();
        *other == Self { name, ..*self }
    }

    pub(crate) fn allows_universe(&self, universe: Universe) -> bool {
        universe.n() <= self.max_n
            && match self.range {
                Some((least, greatest)) => least <= universe.lo() && universe.hi() <= greatest,
                None => universe.lo() == 0,
            }
    }

    /// Whether some step of `event` can follow in `state`.
    #[inline(always)]
    pub(crate) fn enables(&self, event: Event, state: &Shadow) -> bool {
        // No event has a later argument that can lack a value where its first has one.
        let has_a_value = |kind: &Kind| match kind {
            Kind::Member | Kind::Bound => state.size() > 0,
            Kind::Absent => state.size() < state.universe().n(),
            Kind::Universe | Kind::List => true,
        };
        self.has(event)
            && event.description().checkpoints.allow(state.depth())
            && (self.unguarded.has(event) || event.arguments().first().is_none_or(has_a_value))
    }

    /// The first event of `class` that is enabled in `state`.
    #[inline]
    pub(crate) fn enabled(&self, class: Events, state: &Shadow) -> Option<Event> {
        self.among(class).find(|&event| self.enables(event, state))
    }

    /// Whether `event`, if enabled, takes `value` for an argument of `kind` in `state`.
    #[inline]
    pub(crate) fn takes(&self, event: Event, kind: Kind, value: i64, state: &Shadow) -> bool {
        let in_universe = state.universe().offset(value).is_some();
        let in_range = |(lo, hi)| (lo..=hi).contains(&value);
        match (kind, self.is_unguarded(event)) {
            (Kind::Absent, unguarded) => in_universe && (unguarded || !state.contains(value)),
            (_, true) => in_universe || self.range.is_some_and(in_range),
            (Kind::Member, false) => state.contains(value),
            (_, false) => in_universe,
        }
    }

    /// The first value of `step` that its event does not take in `state`.
    fn stray_value(&self, step: &Step, state: &Shadow) -> Option<i64> {
        let is_stray = |&(kind, value): &_| !self.takes(step.event(), kind, value, state);
        step.arguments().find(is_stray).map(|(_, value)| value)
    }

    /// Whether `step`, whose values are distinct, can follow in `state`.
    pub(crate) fn allows(&self, step: &Step, state: &Shadow) -> bool {
        let event = step.event();
        self.enables(event, state)
            && if event.starts() {
                step.universe()
                    .is_some_and(|universe| self.allows_universe(universe))
            } else {
                self.stray_value(step, state).is_none()
            }
    }

    /// The first step of `trace` that needs something undeclared.
    pub(crate) fn misfit(&self, trace: &Trace) -> Option<Misfit> {
        let mut state = Shadow::default();
        for (index, step) in trace.steps().iter().enumerate() {
            if !self.allows(step, &state) {
                return Some(Misfit {
                    index,
                    reason: self.refusal(step, &state),
                });
            }
            state.apply(step);
        }
        None
    }

    /// Why `step`, which is not allowed, cannot follow in `state`.
    pub(crate) fn refusal(&self, step: &Step, state: &Shadow) -> String {
        let event = step.event();
        if !self.has(event) {
            return format!("`{event}` is not declared");
        }
        if let Some(universe) = step.universe() {
            return match self.range {
                _ if universe.n() > self.max_n => {
                    let (n, max_n) = (universe.n(), grouped(self.max_n));
                    format!("N = {n} is above the declared max_n of {max_n}")
                }
                Some((lo, hi)) => {
                    format!("the universe {universe} leaves the declared range {lo}‥{hi}")
                }
                None => {
                    format!("the universe {universe} does not start at 0, and no range is declared")
                }
            };
        }
        let universe = state.universe();
        let cause = match self.stray_value(step, state) {
            None => "the set is empty".into(),
            Some(value) if universe.offset(value).is_none() => {
                format!("{value} is not in the universe {universe}")
            }
            Some(value) if state.contains(value) => format!("{value} is in the set already"),
            Some(value) => format!("{value} is not in the set"),
        };
        let lacking = if self.is_unguarded(event) {
            "no declared range holds that value"
        } else {
            "it is not declared unguarded"
        };
        format!("`{event}` is outside its guard ({cause}), and {lacking}")
    }
}
