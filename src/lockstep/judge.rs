//! From a subject's reply to the verdict on its step.

use super::frame::Frame;
use super::transition::{Expectations, Transition};
use super::{FailedStep, LockstepLoop, Run, RunOptions, StepRecord, Violation};
use crate::error::Error;
use crate::event::{Call, Event, Events, ModelState};
use crate::subject::{Field, Fields, Stop, Wipeout};

impl LockstepLoop {
    /// Notes in `run` what a call that returned broke. Only the machines' own
    /// predicates can fail it; the fast judge can merely spare them the work.
    #[inline]
    pub(super) fn judge(
        &mut self,
        call: &Call,
        options: &RunOptions,
        run: &mut Run,
    ) -> Result<(), Error> {
        let expectations = self.expectations(call)?;
        let trace = &mut self.trace;
        let is_cleared = trace.machines.is_none()
            && options.watcher.is_none()
            && (trace.fast).clears(
                call,
                options.level,
                expectations,
                &trace.observer,
                &trace.model,
            );
        if !is_cleared {
            run.failed_step = self.check_the_properties(call, expectations, options);
        }
        Ok(())
    }

    /// It is an error if the reply cannot be judged, in whole or in part.
    #[inline]
    fn expectations(&mut self, call: &Call) -> Result<Expectations, Error> {
        let (declaration, trace) = (self.target.declaration(), &mut self.trace);
        let (event, model) = (call.event(), &trace.model);
        let own = Frame::of(event, declaration.undoes, model);
        trace.frame = match (trace.observer.after_quiet, call.quiet) {
            (true, _) => trace.frame.and(own, model),
            (false, true) => own.by_index(model),
            (false, false) => own,
        };
        let (shown, answer) = (trace.observer.shown, declaration.promised_answer(call));
        let (mut missing, mut flaw) =
            (answer & !shown, Field::why_unfit_for(event, shown | answer));
        if !call.quiet && !trace.observer.now.failed {
            let promised = declaration.shows;
            if promised & !shown != 0 {
                missing |= promised & !shown & !Field::optional(event, model);
            }
            flaw = (flaw.or(Field::why_unusable(shown | promised)))
                .or(why_nothing_is_checked(call, shown | missing));
        }
        let hands_back = (trace.observer.now.returned.as_ref()).is_some_and(|it| !it.is_empty());
        if hands_back && event.is(Events::NARROWING.except(Events::ON_A_KEY.or(Events::STATED))) {
            flaw = Some(
                "payloads as `returned`, which only a call on keys has; a drain gives its keys as `visited`",
            );
        }
        if let Some(effect) = &trace.observer.now.effect
            && !call.states_its_effect()
        {
            flaw = effect.why_unfit_for(event);
        }
        if let Some(flaw) = flaw {
            self.session = None;
            return Err(declaration.cannot_be_judged(call, flaw));
        }
        Ok(Expectations {
            missing,
            may_fail: declaration.wipeout == Wipeout::Fails && event.is(Events::EMPTYING),
            frame: trace.frame,
        })
    }

    /// Checks every property on whole states: the machines' if they run, or else the in-place
    /// model's, which they [confirm](FailedStep::confirm) before a failure is reported.
    fn check_the_properties(
        &self,
        call: &Call,
        expectations: Expectations,
        options: &RunOptions,
    ) -> Option<FailedStep> {
        let (trace, variables) = (
            &self.trace,
            options.level.variables(self.target.declaration()),
        );
        let model = match &trace.machines {
            Some(machines) => machines.state(),
            None => &ModelState::of(&trace.model, call, variables),
        };
        let transition = Transition {
            call,
            universe: trace.model.universe(),
            model,
            observer: &trace.observer,
            after: trace.observer.after(model.d.as_slice()),
            expectations,
        };
        let mut violations = Violation::all_of(&transition, options.level);
        if let Some(first) = violations.first_mut() {
            first
                .evidence
                .text
                .extend(trace.observer.remark.iter().map(|it| format!("\n{it}")));
            let record = StepRecord::of(&transition, &violations);
            return Some(FailedStep::new(violations, record));
        }
        if let Some(watcher) = &options.watcher {
            watcher(call, StepRecord::of(&transition, &[]).as_deref());
        }
        None
    }

    pub(super) fn did_not_return(&mut self, call: &Call, stop: Stop) -> Result<FailedStep, Error> {
        let mut failed_step = match stop {
            Stop::Fault(fault, message) => FailedStep::of_a_fault(fault, call, &message),
            Stop::Error(error) => return Err(error),
        };
        let record = StepRecord::without_reply(&self.trace.observer, &self.trace.model);
        failed_step.record = record.filter(|_| !call.quiet);
        Ok(failed_step)
    }
}

/// Why a `call` that has or owes `fields` would test nothing, if that is so.
#[inline]
fn why_nothing_is_checked(call: &Call, fields: Fields) -> Option<&'static str> {
    let answers = const { Field::set_of(&[Field::Result, Field::Returned]) };
    (call.event() == Event::Contains && fields & answers == 0 && !call.operation.reads_the_model())
        .then_some(
            "neither `result` nor `returned`, so that call checks nothing; return what `contains` \
         says, or have the call refine `skip`",
        )
}
