//! The guard: which steps a declaration allows in a state of the model, and why it refuses one.

use std::collections::HashSet;

use super::{Declaration, Wipeout};
use crate::event::{
    Call, Event, Events, InPlaceModel, Kind, Operation, OutsideGuard, Step, Universe, distinct,
};
use crate::text::{excerpt, grouped};
use crate::trace::Trace;

/// Drivers and the fuzzer make no more sets than this, but for a loop up to a declared `max_sets`.
pub(crate) const GENERATED_SETS: usize = 4;

/// Why a subject cannot be sent a step. It is put in words only if somebody asks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Refusal {
    NotDeclared,
    /// Its name is declared with another event, or with other arguments.
    DeclaredOtherwise,
    Universe(Universe),
    AfterWipeout,
    UnderCheckpoint,
    NarrowsAnEmptySet,
    WouldEmptyTheSet,
    TooDeep,
    TooManySets,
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
    /// Whether `step` can follow in `model`. The values of a list are distinct.
    #[inline]
    pub(crate) fn guard(&self, step: &Step, model: &InPlaceModel) -> Result<(), Refusal> {
        let (operation, event) = (self.operation_of(step)?, step.event());
        self.event_guard(event, model)?;
        if event.starts() {
            // A list that spans no universe is no step of a trace.
            return self.universe_guard(step.universe().ok_or(Refusal::NotDeclared)?);
        }
        for (&kind, &number) in operation.arguments().iter().cycle().zip(step.numbers()) {
            self.argument_guard(&operation, kind, number, model)?;
        }
        self.joint_guard(&operation, step, model)
    }

    /// The part of the guard that needs all the arguments of `step`, each of which keeps its own.
    #[inline]
    pub(crate) fn joint_guard(
        &self,
        operation: &Operation,
        step: &Step,
        model: &InPlaceModel,
    ) -> Result<(), Refusal> {
        if operation.is_batch() {
            self.batch_guard(operation, step, model)?;
        }
        match operation.event() {
            Event::IterateRemove
                if step.numbers()[0] != step.numbers()[1]
                    && !self.lifts_the_guard_of(operation) =>
            {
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

    /// The declared operation that makes `step`.
    #[inline(always)]
    pub(crate) fn operation_of(&self, step: &Step) -> Result<Operation, Refusal> {
        match step {
            Step::Operation(written) => self.own_operation_of(written.name(), step),
            _ if self.plain_events().has(step.event()) => Ok(step.event().into()),
            _ => Err(Refusal::NotDeclared),
        }
    }

    fn own_operation_of(&self, name: &str, step: &Step) -> Result<Operation, Refusal> {
        let own = self.own_operations().iter().find(|it| it.is_named(name));
        let own = own.ok_or(Refusal::NotDeclared)?;
        let takes_any_number = own.is_batch || own.event.is(Events::STARTS.or(Events::ON_A_LIST));
        let fits = own.event == step.event()
            && (takes_any_number || own.arguments.len() == step.numbers().len());
        fits.then(|| own.clone().into())
            .ok_or(Refusal::DeclaredOtherwise)
    }

    /// Gives a step that was read from a file the spelling and the kinds that are declared.
    #[inline]
    pub(crate) fn resolve(&self, step: &mut Step) {
        if let Step::Operation(_) = step
            && let Ok(declared) = self.operation_of(step)
            && declared != step.operation()
        {
            *step = step.made_by(&declared);
        }
    }

    /// `trace` with each step [resolved](Self::resolve).
    pub(crate) fn resolved(&self, trace: &Trace) -> Trace {
        Trace::of_calls(trace.calls().map(|mut call| {
            self.resolve(&mut call.step);
            call
        }))
    }

    /// What the turns of a batch do to each other's guards. Each keeps its own in `model`.
    fn batch_guard(
        &self,
        batch: &Operation,
        step: &Step,
        model: &InPlaceModel,
    ) -> Result<(), Refusal> {
        let keys = Vec::from_iter(step.turns().map(|turn| turn[0]));
        if batch.uses_up_its_key() && distinct(keys.iter().copied()).len() < keys.len() {
            return Err(Refusal::OutsideUnlessLifted(OutsideGuard::RepeatedKey));
        }
        match &keys[..] {
            [earlier @ .., _]
                if self.wipeout_policy() == Wipeout::Fails
                    && batch.event() == Event::Remove
                    && model.is_emptied_by(&batch.on(earlier)) =>
            {
                Err(Refusal::AfterWipeout)
            }
            _ => Ok(()),
        }
    }

    /// `step` if it can follow in `model`, or else a step of another operation that has its effect.
    #[inline]
    pub(crate) fn way_to_take(&self, step: Step, model: &InPlaceModel) -> Option<Step> {
        if self.guard(&step, model).is_ok() {
            return Some(step);
        }
        let mut others = self.other_ways_to_take(&step);
        others.find(|other| self.guard(other, model).is_ok())
    }

    /// The steps of other operations with the numbers and the effect of `step`, the plain one first.
    pub(crate) fn other_ways_to_take(&self, step: &Step) -> impl Iterator<Item = Step> {
        // Two methods that refine `skip` have nothing in common.
        let class = Events::from(step.event()).except(Event::Skip.into());
        let fits = |other: &Operation| {
            other.name() != step.name() && (other.is_batch() || step.turns().len() == 1)
        };
        (self.operations_in(class).filter(fits)).map(|other| step.made_by(&other))
    }

    /// `step` without the values of its list, or the turns of its batch, that the guard refuses.
    pub(crate) fn trimmed(&self, step: Step, model: &InPlaceModel) -> Step {
        let operation = step.operation();
        if !operation.is_batch() && step.event() != Event::Intersect {
            return step;
        }
        let (kinds, mut keys) = (operation.arguments(), HashSet::new());
        let turns = step.numbers().chunks(kinds.len()).filter(|turn| {
            self.argument_guard(&operation, kinds[0], turn[0], model)
                .is_ok()
                && (!operation.uses_up_its_key() || keys.insert(turn[0]))
        });
        operation.on(&Vec::from_iter(turns.flatten().copied()))
    }

    /// Whether it has `event`, and the guard of that holds so far.
    #[inline(always)]
    pub(crate) fn can_take(&self, event: Event, model: &InPlaceModel) -> bool {
        self.has(event) && self.event_guard(event, model).is_ok()
    }

    /// The part of the guard that needs no argument.
    #[inline(always)]
    fn event_guard(&self, event: Event, model: &InPlaceModel) -> Result<(), Refusal> {
        let stays_nonempty = self.wipeout_policy() != Wipeout::Empties;
        Err(match event {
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
            Event::New | Event::Copy if Some(model.count()) == self.set_limit() => {
                Refusal::TooManySets
            }
            _ => return (model.bookkeeping().event_guard(event)).map_err(Refusal::Outside),
        })
    }

    /// The part of the guard on one argument of `operation`.
    #[inline]
    pub(crate) fn argument_guard(
        &self,
        operation: &Operation,
        kind: Kind,
        number: i64,
        model: &InPlaceModel,
    ) -> Result<(), Refusal> {
        use OutsideGuard::*;
        (model.bookkeeping().argument_guard(kind, number)).map_err(Refusal::Outside)?;
        let (universe, guarded) = (model.universe(), !self.lifts_the_guard_of(operation));
        let in_range = || (self.value_range()).is_some_and(|(lo, hi)| (lo..=hi).contains(&number));
        Err(Refusal::OutsideUnlessLifted(match kind {
            Kind::Yielded | Kind::Victim if !model.contains(number) => {
                return Err(Refusal::Outside(NotAMember(number)));
            }
            Kind::Index | Kind::Count => {
                let end = if kind == Kind::Index {
                    model.size()
                } else {
                    2 * universe.n() + 1
                };
                if (0..end as i64).contains(&number) {
                    return Ok(());
                }
                NotBelow(number, end)
            }
            _ if !kind.is_a_value() => return Ok(()),
            Kind::Outside if universe.offset(number).is_none() && in_range() => return Ok(()),
            Kind::Outside => NotOutside(number),
            _ if universe.offset(number).is_none() && (guarded || !in_range()) => {
                NotInUniverse(number, universe)
            }
            Kind::Member if guarded && !model.contains(number) => NotAMember(number),
            Kind::Absent | Kind::Stale if guarded && model.contains(number) => {
                AlreadyAMember(number)
            }
            Kind::Stale if !model.has_held(number) => NotStale(number),
            Kind::Fresh if model.history().has_held(number) => NotFresh(number),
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

    /// Whether a generator should look for a step of `operation`, which the subject has: its guard
    /// holds so far, and it has arguments. A batch can do without.
    #[inline(always)]
    pub(crate) fn can_generate(&self, operation: &Operation, model: &InPlaceModel) -> bool {
        let event = operation.event();
        self.event_guard(event, model).is_ok()
            && (operation.is_batch() || self.has_arguments_for(operation, model))
            && (model.count() < GENERATED_SETS || !event.is(Events::ADDING_A_SET))
    }

    /// Whether some number can be each argument of `operation`.
    #[inline(always)]
    pub(crate) fn has_arguments_for(&self, operation: &Operation, model: &InPlaceModel) -> bool {
        let universe = model.universe();
        let has_a_number = |kind: &Kind| match kind {
            Kind::Member | Kind::Bound => model.size() > 0 || self.lifts_the_guard_of(operation),
            Kind::Absent => model.size() < universe.n() || self.lifts_the_guard_of(operation),
            Kind::Yielded | Kind::Index => model.size() > 0,
            Kind::OtherSet => model.count() > 1,
            Kind::Fresh => model.history().used() < universe.n(),
            Kind::Stale => model.size() < model.used(),
            Kind::Outside => (self.value_range())
                .is_some_and(|(lo, hi)| lo < universe.lo() || universe.hi() < hi),
            _ => true,
        };
        match operation.arguments() {
            [] => true,
            [kind] => has_a_number(kind),
            kinds => kinds.iter().all(has_a_number),
        }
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
            Err(refusal) => Some(self.explain(refusal, &call.step)),
            Ok(()) => (call.quiet && !self.takes_quiet()).then(|| "`quiet` is not declared".into()),
        }
    }

    fn explain(&self, refusal: Refusal, step: &Step) -> String {
        let (undoes, wipeout) = (self.undo_policy(), self.wipeout_policy());
        let what = match refusal {
            Refusal::Universe(universe) => return self.explain_universe(universe),
            Refusal::NotDeclared => "is not declared".into(),
            Refusal::DeclaredOtherwise => {
                "is declared with another event or other arguments".into()
            }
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
            Refusal::TooManySets => "passes the declared max_sets".into(),
            Refusal::Outside(cause) => format!("is outside its guard ({cause})"),
            Refusal::OutsideUnlessLifted(cause) if step.operation().is_own() => {
                format!("is outside the guard of its declared arguments ({cause})")
            }
            Refusal::OutsideUnlessLifted(cause) if self.is_unguarded(step.event()) => {
                format!("is outside its guard ({cause}), and no declared range holds that value")
            }
            Refusal::OutsideUnlessLifted(cause) => {
                format!("is outside its guard ({cause}), and it is not declared unguarded")
            }
        };
        format!("`{}` {what}", excerpt(step.name(), 60))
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
