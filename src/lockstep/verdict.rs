//! The literal judge's turn: from a step that was not cleared to what it broke, with a scene.

use sparsecheck_model::Set;

use super::fast::FastJudge;
use super::literal::Transition;
use super::machines::{abstract_action, abstract_result};
use super::property::{Frame, paper_state};
use super::record::Due;
use super::{FailedStep, HUGE_N, Lockstep, Packed, Property, RunOptions, StepRecord, Violation};
use crate::error::Error;
use crate::event::{Call, Events, Step};
use crate::subject::{Field, Fields, Listing, Stop};

/// What the subject's declaration asks of one step.
pub(super) struct Expectations {
    /// The fields that it promised and left out.
    pub(super) missing: Fields,
    pub(super) may_fail: bool,
    pub(super) frame: Frame,
    pub(super) quiet: bool,
}

impl Lockstep {
    fn make_room(&mut self) {
        if self.model.universe().n() > HUGE_N {
            self.seen.free_caches();
            self.fast = FastJudge::default();
        }
    }

    pub(super) fn no_return(&mut self, call: &Call, stop: Stop) -> Result<FailedStep, Error> {
        let event = call.step.event();
        let violation = match stop {
            Stop::Crash(message) => Violation::no_return(Property::Crash, event, &message),
            Stop::Unreadable(message) => Violation::unreadable(event, &message),
            Stop::Hang(message) => Violation::no_return(Property::Hang, event, &message),
            Stop::Error(error) => return Err(error),
        };
        self.make_room();
        let d = self.model.sorted_offsets(self.model.size());
        Ok(FailedStep {
            violations: vec![violation],
            record: StepRecord::of(&self.seen, &self.model, &d, false, None, Due::default())
                .filter(|_| !call.quiet),
        })
    }

    /// Panics unless the abstract machines lead to `d` too, as far as they can tell.
    fn confirm_the_model(&mut self, step: &Step, d: &Set) {
        let (model, universe) = (&self.model, self.model.universe());
        let other = || {
            step.set()
                .map(|it| model.set(it as usize))
                .map(|it| it.members(it.size()))
        };
        let agree = match &mut self.machines {
            Some(machines) => machines.confirm(step, model),
            None if universe.n() > HUGE_N => true,
            None => {
                let d_before = model.members(model.size_before());
                abstract_action(step, universe, &d_before, || other().unwrap_or_default())
                    .is_none_or(|it| it == *d)
            }
        };
        assert!(
            agree,
            "a bug in sparsecheck: its models disagree on `{step}`"
        );
    }

    pub(super) fn judge_literally(
        &mut self,
        step: &Step,
        expectations: Expectations,
        options: &RunOptions,
    ) -> Option<FailedStep> {
        self.make_room();
        let d = self.model.members(self.model.size());
        self.confirm_the_model(step, &d);
        let (model, universe, now) = (&self.model, self.model.universe(), &self.seen.now);
        let d_before = || model.members(model.size_before());
        let has = |field: Field| field.is_in(now.others);
        let p = model.pairs(if has(Field::Payloads) {
            d.as_slice()
        } else {
            &[]
        });
        let saved = (now.removed != Listing::Hidden)
            .then(|| model.saved_members())
            .flatten();
        let slot = step.values().first().and_then(|&it| model.slot_of(it));
        let transition = Transition {
            universe,
            step,
            seen: &self.seen,
            after: self.seen.after(d.as_slice(), |list| list),
            missing: expectations.missing,
            on_a_member: slot.is_some_and(|slot| slot < model.size_before()),
            d: &d,
            p: &p,
            result: (now.result).and_then(|_| abstract_result(step, universe, &d_before(), &d)),
            saved: saved.as_ref(),
            may_fail: expectations.may_fail,
            frame: expectations.frame,
            quiet: expectations.quiet,
            model,
        };
        let violations = Violation::all_of(&transition, options.level);
        if violations.is_empty() && options.watcher.is_none() {
            return None;
        }

        let wrong_layout = violations
            .iter()
            .any(|it| it.property() == Property::Layout);
        let paper = wrong_layout.then(|| paper_state(&transition)).flatten();
        let paper = paper.map(|state| Packed::of(&state.dom_d));
        let iterated = has(Field::Visited) && step.event().is(Events::ITERATIONS);
        let due = Due {
            result: transition.result,
            failed: transition
                .is_about_failure()
                .then_some(expectations.may_fail && d.is_empty()),
            removed: saved
                .as_ref()
                .map(|saved| Packed::of(saved.minus(&d).as_slice())),
            visited: iterated.then(|| Packed::of(d_before().as_slice())),
        };
        let mut record = StepRecord::of(&self.seen, model, d.as_slice(), true, paper, due);
        if let Some(record) = record.as_mut().filter(|_| expectations.quiet) {
            record.make_quiet(model);
        }
        match &options.watcher {
            Some(watcher) if violations.is_empty() => {
                watcher(
                    &Call::from(step.clone()).with_quiet(expectations.quiet),
                    record.as_deref(),
                );
                None
            }
            _ => Some(FailedStep { violations, record }),
        }
    }
}
