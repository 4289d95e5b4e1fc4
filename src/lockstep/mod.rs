//! Runs the models and a subject side by side, and judges every step. Start at [`LockstepLoop::run`].

mod ahead;
mod confirm;
mod corner;
mod coverage;
mod fast;
mod frame;
mod generator;
mod heartbeat;
mod judge;
mod level;
mod options;
mod pace;
mod property;
mod query_sampler;
mod reach;
mod record;
#[cfg(test)]
mod tests;
mod transition;
mod violation;

use std::time::Duration;

pub(crate) use corner::Corner;
pub(crate) use coverage::Coverage;
pub(crate) use generator::{Generator, LeftOut, TestCase};
pub(crate) use heartbeat::Heartbeat;
pub use level::Level;
pub use options::Judge;
pub(crate) use options::{MembershipQueries, RunOptions, Timeout, Watcher};
pub(crate) use pace::Pace;
pub use property::Property;
pub(crate) use reach::Reach;
pub(crate) use record::StepRecord;
pub(crate) use violation::FailedStep;
pub use violation::Violation;

use crate::error::Error;
use crate::event::{Call, InPlaceModel, Machines, Source};
use crate::subject::{Fault, Field, Observer, Session, Stop, Target, View};
use fast::FastJudge;
use frame::Frame;
use pace::Stopwatch;
use query_sampler::QuerySampler;

/// The memory of a larger universe is given back after its run.
const HUGE_N: usize = 1 << 20;

/// What came of one generator's calls.
#[derive(Default)]
pub(crate) struct Run {
    /// Its steps include the failing one.
    pub(crate) coverage: Coverage,
    pub(crate) failed_step: Option<FailedStep>,
    /// For each field, the first step, from 1, that lacked it.
    pub(crate) missing: Vec<(Field, u64)>,
}

pub(crate) fn passed(outcome: &Result<Run, Error>) -> bool {
    matches!(
        outcome,
        Ok(Run {
            failed_step: None,
            ..
        })
    )
}

pub(crate) struct LockstepLoop {
    target: Target,
    session: Option<Box<dyn Session>>,
    /// It is kept from run to run, so that its memory is used again.
    trace: TraceState,
    stopwatch: Stopwatch,
}

/// What is known of the trace under way.
#[derive(Default)]
struct TraceState {
    model: InPlaceModel,
    /// They are there if they take every step of this trace.
    machines: Option<Machines>,
    observer: Observer,
    sampler: QuerySampler,
    /// The cells that must be unchanged since the last look.
    frame: Frame,
    fast: FastJudge,
    /// How long a call may take.
    timeout: Duration,
    /// Of all the traces that have used this memory.
    largest_n: usize,
}

impl LockstepLoop {
    pub(crate) fn new(target: Target) -> Self {
        Self {
            target,
            session: None,
            trace: TraceState::default(),
            stopwatch: Stopwatch::default(),
        }
    }

    /// Takes the calls of `case` until they end, a step fails, the subject is too slow, or
    /// `heartbeat` is cancelled.
    pub(crate) fn run(
        &mut self,
        case: &TestCase,
        options: &RunOptions,
        heartbeat: &Heartbeat,
    ) -> Result<Run, Error> {
        let (mut run, mut generator) = (Run::default(), case.begin());
        self.stopwatch.start();
        let mut next = generator.next_call(&self.trace.model);
        while let Some(mut call) = next
            && run.failed_step.is_none()
            && !heartbeat.is_cancelled()
        {
            let pace = (options.pace.as_ref()).map(|it| (it, call.cost(&self.trace.model)));
            let size = self.trace.model.size();
            run.coverage.count_corners(&call, &self.trace.model);
            let mut outcome = Ok(());
            if call.operation.reads_the_model() || call.states_its_effect() {
                outcome = self.call_before_the_models(&mut call, case, heartbeat);
            }
            self.step_the_models(&call, options)?;
            let (subject, model) = (self.target.declaration(), &self.trace.model);
            // The call that follows says whether this one ends a trace, and so needs a full look.
            // Nothing can be left out before a stated effect, and asking would slow every step.
            next = match model.source {
                Source::Steps => generator.next_call(model),
                _ => case.next_call(
                    &mut *generator,
                    &call,
                    run.coverage.steps() + 1,
                    subject,
                    model,
                ),
            };
            if !call.states_its_effect() {
                call.force_look_at_trace_ends(next.as_ref());
            }
            let (is_last, is_judged) =
                (Call::ends_a_trace(next.as_ref()), !subject.has_ended(model));
            let (n, timeout) = (model.universe().n(), self.trace.timeout);
            // The machines' time grows with the universe, and must not count against the subject.
            if self.trace.machines.is_some() && pace.is_some_and(|(it, _)| !it.is_small(n)) {
                self.stopwatch.start();
            }
            self.trace.observer.begin(&call, model);
            if is_judged && outcome.is_ok() {
                outcome = self.call_the_subject(&call, is_last, options, heartbeat);
            }
            let keeps_up = outcome.is_err()
                || pace.is_none_or(|(it, cost)| self.stopwatch.keeps_up(it, n, cost, timeout));
            let returned = is_judged && outcome.is_ok();
            // A program may show the set unasked, and need not show it beside a wrong answer.
            call.quiet = self.trace.observer.quiet;
            match outcome {
                Ok(()) if is_judged => self.judge(&call, options, &mut run)?,
                Ok(()) => {}
                Err(stop) => run.failed_step = Some(self.did_not_return(&call, *stop)?),
            }
            self.count(&call, size, returned, &mut run);
            if is_last && returned && run.failed_step.is_none() && !options.is_continued {
                heartbeat.reenter_subject();
                let dropped = self.drop_the_set(&call);
                heartbeat.leave_subject();
                run.failed_step = dropped?;
            }
            if !keeps_up {
                break;
            }
        }
        if self.trace.largest_n > HUGE_N {
            self.trace = TraceState::default();
        }
        Ok(run)
    }

    /// Hands `call` the model if it reads that. If it states its effect, it is made now, as the
    /// models cannot take it until then.
    fn call_before_the_models(
        &mut self,
        call: &mut Call,
        case: &TestCase,
        heartbeat: &Heartbeat,
    ) -> Result<(), Box<Stop>> {
        let (subject, trace) = (self.target.declaration(), &self.trace);
        call.attach_model(&trace.model);
        if !call.states_its_effect() {
            return Ok(());
        }
        let session = open(&mut self.session, &self.target).map_err(Stop::Error)?;
        heartbeat.enter_subject();
        let statement = session.state_effect(call, trace.timeout);
        heartbeat.leave_subject();
        let statement = statement.inspect_err(|_| self.session = None)?;
        let effect = subject.effect_of(call, statement, &trace.model)?;
        effect.iter().for_each(|it| case.log_effect(it.clone()));
        call.attach_effect(effect);
        Ok(())
    }

    /// Steps the in-place model, and the machines if they run. It is an error if they disagree.
    #[inline]
    fn step_the_models(&mut self, step: &Call, options: &RunOptions) -> Result<(), Error> {
        let (declaration, trace) = (self.target.declaration(), &mut self.trace);
        if let Some(n) = step.universe().map(|universe| universe.n()) {
            let variables = options.level.variables(declaration);
            trace.machines = (n <= options.machines_up_to).then(|| Machines::new(variables));
            trace.sampler = QuerySampler::default();
            trace.timeout = options.timeout.at(n);
            trace.largest_n = trace.largest_n.max(n);
        }
        trace.model.apply(step);
        match &mut trace.machines {
            Some(machines) => machines.step_and_compare(&trace.model, step),
            None => Ok(()),
        }
    }

    /// Makes the call, and leaves the reply in the observer.
    #[inline]
    fn call_the_subject(
        &mut self,
        call: &Call,
        is_last: bool,
        options: &RunOptions,
        heartbeat: &Heartbeat,
    ) -> Result<(), Box<Stop>> {
        let TraceState {
            model,
            observer,
            sampler,
            timeout,
            ..
        } = &mut self.trace;
        let session = open(&mut self.session, &self.target).map_err(Stop::Error)?;
        let wants_all = options.queries == MembershipQueries::All
            || observer.after_quiet
            || call.states_its_effect();
        let queried = sampler.after(call, is_last, wants_all, model);
        let view = &mut View::new(observer, model, queried);
        if call.event().starts() {
            heartbeat.allow(*timeout);
        }
        match call.states_its_effect() {
            true => heartbeat.reenter_subject(),
            false => heartbeat.enter_subject(),
        }
        let outcome = session.step(call, *timeout, view);
        heartbeat.leave_subject();
        if let Err(stop) = outcome {
            self.session = None;
            return Err(Box::new(stop));
        }
        observer.shown = observer.now.fields();
        Ok(())
    }

    /// Whether `call` keeps its guard after the steps so far.
    pub(crate) fn allows(&self, call: &Call) -> bool {
        (self.target.declaration().guard(call, &self.trace.model)).is_ok()
    }

    /// Drops the set of a trace that has passed.
    pub(crate) fn drop_the_set(&mut self, last: &Call) -> Result<Option<FailedStep>, Error> {
        match self.session.as_mut().map(|session| session.drop_set()) {
            Some(Err(Stop::Fault(_, message))) => Ok(Some(FailedStep::of_a_fault(
                Fault::CrashInDrop,
                last,
                &message,
            ))),
            Some(Err(Stop::Error(error))) => Err(error),
            _ => Ok(None),
        }
    }

    /// `size` is that of the set before the call.
    #[inline]
    fn count(&self, call: &Call, size: usize, returned: bool, run: &mut Run) {
        let trace = &self.trace;
        let by_machines = trace.machines.is_some();
        (run.coverage).count_step(call, size, by_machines, &trace.model);
        if returned && !call.quiet {
            let missing =
                (run.coverage).count_look(call, &trace.observer, trace.frame, &trace.model);
            if missing != 0 {
                let steps = run.coverage.steps();
                run.missing
                    .extend(Field::each_in(missing).map(|field| (field, steps)));
            }
        }
    }
}

#[inline]
fn open<'a>(
    session: &'a mut Option<Box<dyn Session>>,
    target: &Target,
) -> Result<&'a mut Box<dyn Session>, Error> {
    Ok(match session {
        Some(session) => session,
        None => session.insert(target.backend.open()?),
    })
}
