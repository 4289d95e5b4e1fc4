//! The guard: which steps a declaration allows in a state of the model, and why it refuses one.

use super::{Declaration, Wipeout};
use crate::event::{Call, Event, Events, InPlaceModel, Kind, OutsideGuard, Step, Universe};
use crate::text::grouped;
use crate::trace::Trace;

/// Drivers and the fuzzer make no more sets than this.
const GENERATED_SETS: usize = 4;

/// Why a subject cannot be sent a step. It is put in words only if somebody asks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Refusal {
    NotDeclared,
    Universe(Universe),
    AfterWipeout,
    UnderCheckpoint,
    NarrowsAnEmptySet,
    WouldEmptyTheSet,
    TooDeep,
    /// For every subject.
    Outside(OutsideGuard),
    /// Unless the subject declares more.
    OutsideUnlessLifted(OutsideGuard),
}

/// The first step of a trace that a subject cannot be sent.
pub(crate) struct RefusedStep {
    pub(crate) index: usize,
    pub(crate) reason: String,
}

impl Declaration {
    /// Whether `step`, whose values are distinct, can follow in `model`.
    #[inline]
    pub(crate) fn guard(&self, step: &Step, model: &InPlaceModel) -> Result<(), Refusal> {
        let event = step.event();
        self.event_guard(event, model)?;
        if event.starts() {
            // A list that spans no universe is no step of a trace.
            return self.universe_guard(step.universe().ok_or(Refusal::NotDeclared)?);
        }
        for (kind, number) in step.arguments() {
            self.argument_guard(event, kind, number, model)?;
        }
        match *step {
            Step::IterateRemove([at, removed]) if at != removed && !self.is_unguarded(event) => {
                Err(Refusal::OutsideUnlessLifted(
                    OutsideGuard::NotTheYieldedValue,
                ))
            }
            _ if self.wipeout_policy() == Wipeout::Never && model.is_emptied_by(step) => {
                Err(Refusal::WouldEmptyTheSet)
            }
            _ => Ok(()),
        }
    }

    /// The part of the guard that needs no argument.
    #[inline(always)]
    fn event_guard(&self, event: Event, model: &InPlaceModel) -> Result<(), Refusal> {
        let stays_nonempty = self.wipeout_policy() != Wipeout::Empties;
        Err(match event {
            _ if !self.has(event) => Refusal::NotDeclared,
            _ if self.has_failed(model) && event != Event::Restore && !event.starts() => {
                Refusal::AfterWipeout
            }
            _ if model.depth() > 0 && event.is(self.undo_policy().barred_under_checkpoint()) => {
                Refusal::UnderCheckpoint
            }
            _ if stays_nonempty && model.size() == 0 && event.is(Events::NARROWING) => {
                Refusal::NarrowsAnEmptySet
            }
            Event::Save if model.depth() >= self.depth_limit() => Refusal::TooDeep,
            _ => return (model.bookkeeping().event_guard(event)).map_err(Refusal::Outside),
        })
    }

    /// The part of the guard on one argument of `event`.
    #[inline]
    pub(crate) fn argument_guard(
        &self,
        event: Event,
        kind: Kind,
        number: i64,
        model: &InPlaceModel,
    ) -> Result<(), Refusal> {
        use OutsideGuard::*;
        (model.bookkeeping().argument_guard(kind, number)).map_err(Refusal::Outside)?;
        let (universe, guarded) = (model.universe(), !self.is_unguarded(event));
        let in_range = || (self.value_range()).is_some_and(|(lo, hi)| (lo..=hi).contains(&number));
        Err(Refusal::OutsideUnlessLifted(match kind {
            Kind::Yielded | Kind::Victim if !model.contains(number) => {
                return Err(Refusal::Outside(NotAMember(number)));
            }
            _ if !kind.is_a_value() => return Ok(()),
            _ if universe.offset(number).is_none() && (guarded || !in_range()) => {
                NotInUniverse(number, universe)
            }
            Kind::Member if guarded && !model.contains(number) => NotAMember(number),
            Kind::Absent if guarded && model.contains(number) => AlreadyAMember(number),
            Kind::Bound if guarded && model.size() == 0 => EmptySet,
            _ => return Ok(()),
        }))
    }

    fn universe_guard(&self, universe: Universe) -> Result<(), Refusal> {
        let (first, last) = self.starts(universe.n());
        let fits = (self.smallest_n()..=self.largest_n()).contains(&universe.n())
            && (first..=last).contains(&universe.lo());
        fits.then_some(()).ok_or(Refusal::Universe(universe))
    }

    /// Whether the latest step was a wipe-out that the subject should have signalled.
    #[inline]
    pub(crate) fn has_failed(&self, model: &InPlaceModel) -> bool {
        model.latest().emptied && self.wipeout_policy() == Wipeout::Fails
    }

    /// Whether a generator should look for a step of `event`: its guard holds so far, and some
    /// number can be its first argument. No later argument lacks a number then.
    #[inline(always)]
    pub(crate) fn can_generate(&self, event: Event, model: &InPlaceModel) -> bool {
        let has_a_number = |kind: &Kind| match kind {
            Kind::Member | Kind::Bound => model.size() > 0 || self.is_unguarded(event),
            Kind::Absent => model.size() < model.universe().n() || self.is_unguarded(event),
            Kind::Yielded => model.size() > 0,
            Kind::OtherSet => model.count() > 1,
            _ => true,
        };
        self.event_guard(event, model).is_ok()
            && event.arguments().first().is_none_or(has_a_number)
            && (model.count() < GENERATED_SETS || !event.is(Events::ADDING_A_SET))
    }

    /// The first step of `trace` that needs something undeclared.
    pub(crate) fn first_refused(&self, trace: &Trace) -> Option<RefusedStep> {
        let mut model = InPlaceModel::default();
        for (index, call) in trace.calls().enumerate() {
            if let Some(reason) = self.reason_to_refuse(&call, &model) {
                return Some(RefusedStep { index, reason });
            }
            model.apply(&call.step);
        }
        None
    }

    /// Why `call` cannot follow in `model`, if it cannot.
    pub(crate) fn reason_to_refuse(&self, call: &Call, model: &InPlaceModel) -> Option<String> {
        match self.guard(&call.step, model) {
            Err(refusal) => Some(self.explain(refusal, call.step.event())),
            Ok(()) => (call.quiet && !self.takes_quiet()).then(|| "`quiet` is not declared".into()),
        }
    }

    fn explain(&self, refusal: Refusal, event: Event) -> String {
        let (undoes, wipeout) = (self.undo_policy(), self.wipeout_policy());
        let what = match refusal {
            Refusal::Universe(universe) => return self.explain_universe(universe),
            Refusal::NotDeclared => "is not declared".into(),
            Refusal::AfterWipeout => {
                "follows a wipe-out, after which only `restore` or a start is sent".into()
            }
            Refusal::UnderCheckpoint => {
                format!("is under a checkpoint, and `undoes` is \"{undoes}\"")
            }
            Refusal::NarrowsAnEmptySet => {
                format!("narrows an empty set, and `wipeout` is \"{wipeout}\"")
            }
            Refusal::WouldEmptyTheSet => {
                format!("would empty the set, and `wipeout` is \"{wipeout}\"")
            }
            Refusal::TooDeep => format!("passes the declared max_depth of {}", self.depth_limit()),
            Refusal::Outside(cause) => format!("is outside its guard ({cause})"),
            Refusal::OutsideUnlessLifted(cause) if self.is_unguarded(event) => {
                format!("is outside its guard ({cause}), and no declared range holds that value")
            }
            Refusal::OutsideUnlessLifted(cause) => {
                format!("is outside its guard ({cause}), and it is not declared unguarded")
            }
        };
        format!("`{event}` {what}")
    }

    fn explain_universe(&self, universe: Universe) -> String {
        let (n, min_n, max_n) = (universe.n(), self.smallest_n(), self.largest_n());
        match (self.offset_range(), self.fixed_start()) {
            _ if n < min_n => format!("N = {n} is below the declared min_n of {}", grouped(min_n)),
            (Some((lo, hi)), _) if universe.lo() < lo || hi < universe.hi() => {
                format!("the universe {universe} leaves the declared range {lo}‥{hi}")
            }
            _ if n > max_n => format!("N = {n} is above the declared max_n of {}", grouped(max_n)),
            (_, Some(lo)) => format!("the universe {universe} does not start at the declared {lo}"),
            _ => format!("the universe {universe} does not start at 0, and no range is declared"),
        }
    }
}
