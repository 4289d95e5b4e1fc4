//! The guard: which steps a declaration allows in a state of the model, and why it refuses one.

use std::collections::HashSet;

use super::{Declaration, Wipeout};
use crate::event::{
    Call, Event, Events, InPlaceModel, Kind, Operation, Refusal, Universe, repeated,
};
use crate::text::excerpt;
use crate::trace::Trace;

/// Drivers and the fuzzer make no more sets than this, but for a loop up to a declared `max_sets`.
pub(crate) const GENERATED_SETS: usize = 4;

const AFTER_A_WIPEOUT: &str = "follows a wipe-out, after which only `restore` or a start is sent";

/// The first step of a trace that a subject cannot be sent.
pub(crate) struct RefusedStep {
    pub(crate) index: usize,
    pub(crate) reason: String,
}

impl Declaration {
    /// Whether `step` can follow in `model`. The values of a list are distinct.
    #[inline]
    pub(crate) fn guard(&self, step: &Call, model: &InPlaceModel) -> Result<(), Refusal> {
        let operation = self.operation_of(step)?;
        self.event_guard(step.event(), model)?;
        if step.event().starts() {
            return self.universe_guard(step.universe());
        }
        for (&kind, &number) in operation.arguments().iter().cycle().zip(step.numbers()) {
            self.argument_guard(operation, kind, number, model)?;
        }
        self.joint_guard(operation, step, model)
    }

    /// The declared operation that makes `step`.
    #[inline]
    fn operation_of(&self, step: &Call) -> Result<&Operation, Refusal> {
        let named = |it: &&Operation| it.is_written_like(&step.operation);
        let declared = self.operations.iter().find(named);
        let declared = declared.ok_or(Refusal(None, "is not declared"))?;
        let takes_any_number = declared.takes_a_list() || step.event().starts();
        (takes_any_number || declared.arguments().len() == step.numbers().len())
            .then_some(declared)
            .ok_or(Refusal(None, "is declared with other arguments"))
    }

    /// Gives a step that was read from a file the spelling and the kinds that are declared.
    pub(crate) fn resolve(&self, step: &Call) -> Call {
        step.made_by(self.operation_of(step).unwrap_or(&step.operation))
    }

    pub(crate) fn resolved(&self, trace: &Trace) -> Trace {
        Trace::of_calls(trace.calls().iter().map(|step| self.resolve(step)))
    }

    /// The part of the guard that needs no argument.
    #[inline(always)]
    fn event_guard(&self, event: Event, model: &InPlaceModel) -> Result<(), Refusal> {
        let stays_nonempty = self.wipeout != Wipeout::Empties;
        let cause = match event {
            _ if self.has_ended(model) && !event.starts() => {
                "follows a step that emptied the set, which the declared `wipeout` does not allow"
            }
            _ if self.has_failed(model) && event != Event::Restore && !event.starts() => {
                AFTER_A_WIPEOUT
            }
            _ if model.depth() > 0 && event.is(self.undoes.barred_under_checkpoint()) => {
                "is under a checkpoint, which the declared `undoes` does not allow"
            }
            _ if stays_nonempty
                && model.size() == 0
                && event.is(Events::EMPTYING)
                && !model.is_a_guess() =>
            {
                "narrows an empty set, which the declared `wipeout` does not allow"
            }
            Event::Save if model.depth() >= self.max_depth => "passes the declared `max_depth`",
            Event::New | Event::Copy if Some(model.count()) == self.max_sets => {
                "passes the declared `max_sets`"
            }
            _ => return model.context.event_guard(event),
        };
        Err(Refusal(None, cause))
    }

    fn universe_guard(&self, universe: Option<Universe>) -> Result<(), Refusal> {
        let universe = universe.ok_or(Refusal(None, "spans no universe"))?;
        let (first, last) = self.starts(universe.n());
        let cause = match (self.offset_range(), self.starts_at) {
            _ if universe.n() < self.min_n => "has an N below the declared `min_n`",
            _ if universe.n() > self.max_n => "has an N above the declared `max_n`",
            _ if (first..=last).contains(&universe.lo()) => return Ok(()),
            (Some(_), _) => "has a universe that leaves the declared `range`",
            (_, Some(_)) => "has a universe that does not start at the declared `starts_at`",
            _ => "has a universe that does not start at 0, and no `range` is declared",
        };
        Err(Refusal(None, cause))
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
        model.context.argument_guard(kind, number)?;
        let (universe, guarded) = (model.universe(), !self.lifts_the_guard_of(operation));
        let is_inside = universe.offset(number).is_some();
        let in_range = || (self.range).is_some_and(|(lo, hi)| (lo..=hi).contains(&number));
        let cause = match kind {
            Kind::Index if !(0..model.most_members() as i64).contains(&number) => {
                "is no member's index"
            }
            Kind::Count if !(0..=2 * universe.n() as i64).contains(&number) => {
                "is not a count from 0 to twice N"
            }
            _ if !kind.is_a_value() => return Ok(()),
            Kind::Outside if is_inside => "is in the universe",
            _ if is_inside && model.is_a_guess() => return Ok(()),
            Kind::Yielded | Kind::Removed if !model.contains(number) => "is not in the set",
            _ if !is_inside && guarded && kind != Kind::Outside => "is not in the universe",
            _ if !is_inside && !in_range() => "is in no declared `range`",
            Kind::Member if guarded && !model.contains(number) => "is not in the set",
            Kind::Absent | Kind::Stale if guarded && model.contains(number) => {
                "is in the set already"
            }
            Kind::Stale if !model.has_held(number) => "has never been a member, so it is not stale",
            Kind::Fresh if model.history().has_held(number) => {
                "has been a member, so it is not fresh"
            }
            Kind::Bound if guarded && model.size() == 0 => "would bound an empty set",
            _ => return Ok(()),
        };
        Err(Refusal(Some(number), cause))
    }

    /// The part of the guard that needs all the arguments of `step`, each of which keeps its own.
    #[inline]
    pub(crate) fn joint_guard(
        &self,
        operation: &Operation,
        step: &Call,
        model: &InPlaceModel,
    ) -> Result<(), Refusal> {
        let repeats_a_key = || repeated(&Vec::from_iter(step.values())).is_some();
        let cause = match (operation.event(), step.numbers()) {
            _ if operation.is_batch() && operation.uses_up_its_key() && repeats_a_key() => {
                "is outside its guard, as a turn has the key of an earlier one"
            }
            (Event::Remove, [earlier @ .., _])
                if self.wipeout == Wipeout::Fails
                    && !earlier.is_empty()
                    && model.is_emptied_by(&operation.on(earlier)) =>
            {
                AFTER_A_WIPEOUT
            }
            (Event::IterateRemove, &[yielded, removed])
                if yielded != removed && !self.lifts_the_guard_of(operation) =>
            {
                return Err(Refusal(Some(removed), "is not the value that was yielded"));
            }
            _ if self.wipeout == Wipeout::Never && model.is_emptied_by(step) => {
                "would empty the set, which the declared `wipeout` does not allow"
            }
            _ => return Ok(()),
        };
        Err(Refusal(None, cause))
    }

    /// `step` without the values of its list, or the turns of its batch, that the guard refuses.
    pub(crate) fn trimmed(&self, step: Call, model: &InPlaceModel) -> Call {
        let operation = &step.operation;
        if !operation.takes_a_list() {
            return step;
        }
        let (kinds, mut keys) = (operation.arguments(), HashSet::new());
        let has_repeats =
            operation.uses_up_its_key() && repeated(&Vec::from_iter(step.values())).is_some();
        let turns = step.numbers().chunks(kinds.len()).filter(|turn| {
            (self.argument_guard(operation, kinds[0], turn[0], model)).is_ok()
                && (!has_repeats || keys.insert(turn[0]))
        });
        (operation.on(&Vec::from_iter(turns.flatten().copied()))).with_quiet(step.quiet)
    }

    /// Whether the latest step was a wipe-out that the subject should have signalled.
    #[inline]
    pub(crate) fn has_failed(&self, model: &InPlaceModel) -> bool {
        model.latest.emptied && self.wipeout == Wipeout::Fails
    }

    /// Whether the latest step stated an effect that emptied a set which is never to be emptied.
    #[inline]
    pub(crate) fn has_ended(&self, model: &InPlaceModel) -> bool {
        model.latest.emptied && self.wipeout == Wipeout::Never
    }

    /// Whether it has `event`, and the guard of that holds so far.
    #[inline(always)]
    pub(crate) fn can_take(&self, event: Event, model: &InPlaceModel) -> bool {
        self.has(event) && self.event_guard(event, model).is_ok()
    }

    /// Whether a generator should look for a step of `operation`, which the subject has: its guard
    /// holds so far, and it has arguments. A batch can do without.
    #[inline(always)]
    pub(crate) fn can_generate(&self, operation: &Operation, model: &InPlaceModel) -> bool {
        let event = operation.event();
        self.event_guard(event, model).is_ok()
            && (operation.is_batch()
                || model.is_a_guess()
                || self.has_arguments_for(operation, model))
            && (model.count() < GENERATED_SETS || !event.is(Events::ADDING_A_SET))
    }

    /// Whether some number can be each argument of `operation`.
    #[inline(always)]
    pub(crate) fn has_arguments_for(&self, operation: &Operation, model: &InPlaceModel) -> bool {
        let universe = model.universe();
        operation.arguments().iter().all(|kind| match kind {
            Kind::Member | Kind::Bound => model.size() > 0 || self.lifts_the_guard_of(operation),
            Kind::Absent => model.size() < universe.n() || self.lifts_the_guard_of(operation),
            Kind::Yielded | Kind::Index => model.size() > 0,
            Kind::OtherSet => model.count() > 1,
            Kind::Fresh => model.history().used() < universe.n(),
            Kind::Stale => model.size() < model.used(),
            Kind::Outside => {
                (self.range).is_some_and(|(lo, hi)| lo < universe.lo() || universe.hi() < hi)
            }
            _ => true,
        })
    }

    /// The first step of `trace` that needs something undeclared.
    pub(crate) fn first_refused(&self, trace: &Trace) -> Option<RefusedStep> {
        let mut model = InPlaceModel::default();
        for (index, call) in trace.calls().iter().enumerate() {
            if let Some(reason) = self.reason_to_refuse(call, &model) {
                return Some(RefusedStep { index, reason });
            }
            model.apply(call);
        }
        None
    }

    /// Why `call` cannot follow in `model`, if it cannot.
    pub(crate) fn reason_to_refuse(&self, call: &Call, model: &InPlaceModel) -> Option<String> {
        let Err(refusal) = self.guard(call, model) else {
            return (call.quiet && !self.quiet).then(|| "`quiet` is not declared".into());
        };
        let reason = format!("`{}` {refusal}", excerpt(call.name(), 60));
        let unguarded = self.clone().unguarded(&[call.event()]);
        Some(match unguarded.guard(call, model) {
            Ok(()) => reason + ", and it is not declared `unguarded`",
            Err(_) => reason,
        })
    }
}
