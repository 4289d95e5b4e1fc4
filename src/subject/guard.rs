//! Which steps a declaration allows, and why it refuses one.

use super::{Declaration, Wipeout};
use crate::event::{Call, Event, Events, InPlaceModel, Kind, PAYLOADS, Step, Universe};
use crate::text::grouped;
use crate::trace::Trace;

/// Drivers and the fuzzer make no more sets than this.
const GENERATED_SETS: usize = 4;

/// Why a trace cannot be sent to a subject.
pub(crate) struct RefusedStep {
    /// The index of the first step that cannot.
    pub(crate) index: usize,
    pub(crate) reason: String,
}

impl Declaration {
    /// Why a set over `universe` cannot be started, if it cannot.
    fn refusal_of(&self, universe: Universe) -> Option<String> {
        let (n, (first, last)) = (universe.n(), self.starts(universe.n()));
        let (min_n, max_n) = (self.smallest_n(), self.largest_n());
        let fits = n <= max_n && (first..=last).contains(&universe.lo());
        Some(match self.offset_range() {
            _ if n < min_n => format!("N = {n} is below the declared min_n of {}", grouped(min_n)),
            _ if fits => return None,
            Some((lo, hi)) if universe.lo() < lo || hi < universe.hi() => {
                format!("the universe {universe} leaves the declared range {lo}‥{hi}")
            }
            _ if n > max_n => format!("N = {n} is above the declared max_n of {}", grouped(max_n)),
            _ if self.fixed_start().is_some() => {
                format!("the universe {universe} does not start at the declared {first}")
            }
            _ => format!("the universe {universe} does not start at 0, and no range is declared"),
        })
    }

    /// Whether the latest step was a wipe-out that the subject should have signalled.
    #[inline]
    pub(crate) fn has_failed(&self, model: &InPlaceModel) -> bool {
        model.latest().emptied && self.wipeout_policy() == Wipeout::Fails
    }

    /// Whether a generator may take a step of `event` in `state`, if it [fits](Self::fits).
    #[inline(always)]
    pub(crate) fn enables(&self, event: Event, model: &InPlaceModel) -> bool {
        self.permits(event, model)
            && (model.count() < GENERATED_SETS || !event.is(Events::ADDING_A_SET))
    }

    #[inline(always)]
    fn permits(&self, event: Event, model: &InPlaceModel) -> bool {
        // No event has a later argument that can lack a value where its first has one.
        let has_a_value = |kind: &Kind| match kind {
            Kind::Member | Kind::Bound => model.size() > 0 || self.is_unguarded(event),
            Kind::Absent => model.size() < model.universe().n() || self.is_unguarded(event),
            Kind::Yielded => model.size() > 0,
            Kind::OtherSet => model.count() > 1,
            _ => true,
        };
        self.has(event)
            && (event.description().checkpoints).allow(model.depth(), self.depth_limit())
            && (model.depth() == 0 || !event.is(self.undo_policy().barred_under_checkpoint()))
            && event.arguments().first().is_none_or(has_a_value)
            && (model.size() > 0 || self.goes_on_when_empty(event, model))
    }

    fn goes_on_when_empty(&self, event: Event, model: &InPlaceModel) -> bool {
        match self.wipeout_policy() {
            Wipeout::Empties => true,
            _ if self.has_failed(model) => event.is(Events::CLOSING.or(Events::STARTS)),
            _ => !event.is(Events::NARROWING),
        }
    }

    /// The part of the guard that needs all of a step's arguments.
    #[inline]
    pub(crate) fn fits(&self, step: &Step, model: &InPlaceModel) -> bool {
        let event = step.event();
        (self.wipeout_policy() != Wipeout::Never || !model.is_emptied_by(step))
            && (!event.is(Events::ITERATIONS)
                || self.is_unguarded(event)
                || step.values()[0] == step.values()[1])
    }

    /// The first event of `class` that is enabled in `state`.
    #[inline]
    pub(crate) fn enabled(&self, class: Events, model: &InPlaceModel) -> Option<Event> {
        self.events_in(class)
            .find(|&event| self.enables(event, model))
    }

    /// Whether `event`, if enabled, takes `value` for an argument of `kind` in `state`.
    #[inline]
    pub(crate) fn takes(&self, event: Event, kind: Kind, value: i64, model: &InPlaceModel) -> bool {
        let in_universe = model.universe().offset(value).is_some();
        let in_range = |(lo, hi)| (lo..=hi).contains(&value);
        match (kind, self.is_unguarded(event)) {
            (Kind::Absent, unguarded) => in_universe && (unguarded || !model.contains(value)),
            (Kind::Key, _) => in_universe,
            (Kind::Payload, _) => PAYLOADS.contains(&value),
            (Kind::Yielded | Kind::Victim, _) => model.contains(value),
            (Kind::Set | Kind::OtherSet, _) => {
                (0..model.count() as i64).contains(&value)
                    && (kind == Kind::Set || value != model.current() as i64)
            }
            (_, true) => in_universe || self.value_range().is_some_and(in_range),
            (Kind::Member, false) => model.contains(value),
            (_, false) => in_universe,
        }
    }

    /// The first value of `step` that its event does not take in `state`.
    fn stray_value(&self, step: &Step, model: &InPlaceModel) -> Option<i64> {
        let is_stray = |&(kind, value): &_| !self.takes(step.event(), kind, value, model);
        step.arguments().find(is_stray).map(|(_, value)| value)
    }

    /// Whether `step`, whose values are distinct, can follow in `state`.
    pub(crate) fn allows(&self, step: &Step, model: &InPlaceModel) -> bool {
        let event = step.event();
        self.permits(event, model)
            && if event.starts() {
                step.universe()
                    .is_some_and(|universe| self.refusal_of(universe).is_none())
            } else {
                self.stray_value(step, model).is_none() && self.fits(step, model)
            }
    }

    /// The first step of `trace` that needs something undeclared.
    pub(crate) fn first_refused(&self, trace: &Trace) -> Option<RefusedStep> {
        let mut model = InPlaceModel::default();
        for (index, call) in trace.calls().enumerate() {
            if let Some(reason) = self.objection(&call, &model) {
                return Some(RefusedStep { index, reason });
            }
            model.apply(&call.step);
        }
        None
    }

    /// Why `request` cannot follow in `state`, if it cannot.
    pub(crate) fn objection(&self, call: &Call, model: &InPlaceModel) -> Option<String> {
        if !self.allows(&call.step, model) {
            return Some(self.refusal(&call.step, model));
        }
        (call.quiet && !self.takes_quiet()).then(|| "`quiet` is not declared".into())
    }

    /// Why `step`, which is not allowed, cannot follow in `state`.
    fn refusal(&self, step: &Step, model: &InPlaceModel) -> String {
        let event = step.event();
        if !self.has(event) {
            return format!("`{event}` is not declared");
        }
        if let Some(refusal) = step.universe().and_then(|it| self.refusal_of(it)) {
            return refusal;
        }
        if let Some(refusal) = self.refusal_by_discipline(step, model) {
            return refusal;
        }
        if event.is(Events::OPENING) {
            return format!(
                "`{event}` passes the declared max_depth of {}",
                self.depth_limit()
            );
        }
        let universe = model.universe();
        let cause = match self.stray_value(step, model) {
            None if event.is(Events::ITERATIONS) => {
                "it removes another value than the one yielded".into()
            }
            None => "the set is empty".into(),
            Some(value) if universe.offset(value).is_none() => {
                format!("{value} is not in the universe {universe}")
            }
            Some(value) if model.contains(value) => format!("{value} is in the set already"),
            Some(value) => format!("{value} is not in the set"),
        };
        if event.is(Events::ITERATIONS) && self.stray_value(step, model).is_some() {
            return format!("`{event}` is outside its guard ({cause})");
        }
        let lacking = if self.is_unguarded(event) {
            "no declared range holds that value"
        } else {
            "it is not declared unguarded"
        };
        format!("`{event}` is outside its guard ({cause}), and {lacking}")
    }

    fn refusal_by_discipline(&self, step: &Step, model: &InPlaceModel) -> Option<String> {
        let (event, undoes, wipeout) = (step.event(), self.undo_policy(), self.wipeout_policy());
        Some(if self.has_failed(model) {
            format!("`{event}` follows a wipe-out, after which only `restore` or a start is sent")
        } else if model.depth() > 0 && event.is(undoes.barred_under_checkpoint()) {
            format!("`{event}` is under a checkpoint, and `undoes` is \"{undoes}\"")
        } else if wipeout != Wipeout::Empties && model.size() == 0 && event.is(Events::NARROWING) {
            format!("`{event}` narrows an empty set, and `wipeout` is \"{wipeout}\"")
        } else if wipeout == Wipeout::Never && model.is_emptied_by(step) {
            format!("`{event}` would empty the set, and `wipeout` is \"{wipeout}\"")
        } else {
            return None;
        })
    }
}
