//! Runs the model and a subject side by side, and judges every step.

mod ahead;
mod corner;
mod coverage;
mod fast;
mod generator;
mod heartbeat;
mod level;
mod literal;
mod machines;
mod options;
mod property;
mod quiet;
mod record;
#[cfg(test)]
mod tests;
mod verdict;
mod violation;

use std::time::{Duration, Instant};

pub use corner::Corner;
pub(crate) use corner::SIZE_BOUNDARIES;
pub use coverage::Coverage;
pub(crate) use generator::{Case, Generator, calls_of};
pub(crate) use heartbeat::Heartbeat;
pub use level::Level;
pub(crate) use options::{MembershipQueries, RunOptions, Timeout, Watcher};
pub use property::Property;
pub(crate) use record::{Packed, StepRecord};
pub(crate) use violation::FailedStep;
pub use violation::Violation;

use crate::error::Error;
use crate::event::{Call, Events, InPlaceModel};
use crate::subject::{Field, Observer, Questions, Session, Stop, Target, View, Wipeout};
use coverage::History;
use fast::FastJudge;
use machines::Machines;
use property::Frame;
use quiet::QuietStretch;
use verdict::Expectations;

/// Up to this N the literal machines run beside the fast judge.
const LITERAL_N: usize = 8;
/// Up to this N `contains` is asked about every value at every step, whatever the rigor.
const SWEEP_N: usize = 32;
/// Above this N, a set that started empty is asked about all of it only at the end of a trace.
const FEW_AMONG_N: usize = 1 << 12;
/// Above this N memory counts for more than time.
const HUGE_N: usize = 1 << 20;

/// The result of one script.
#[derive(Default)]
pub(crate) struct Run {
    /// Its steps include the failing one.
    pub(crate) coverage: Coverage,
    pub(crate) failed_step: Option<FailedStep>,
    /// For each field, the first step, from 1, that lacked it.
    pub(crate) missing: Vec<(Field, u64)>,
    /// Of each step that returned, if they are timed.
    pub(crate) durations: Vec<Duration>,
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

pub(crate) struct Lockstep {
    target: Target,
    session: Option<Box<dyn Session>>,
    model: InPlaceModel,
    seen: Observer,
    /// What the latest quiet step returned.
    heard: Observer,
    gap: Option<QuietStretch>,
    fast: FastJudge,
    /// They are kept while they take every step.
    machines: Option<Machines>,
    sweep_position: usize,
    /// Whether the program has turned out to need one request at a time.
    needs_one_at_a_time: bool,
}

impl Lockstep {
    pub(crate) fn new(target: Target) -> Self {
        let (model, seen, heard, fast) = Default::default();
        Self {
            target,
            session: None,
            model,
            seen,
            heard,
            gap: None,
            fast,
            machines: None,
            sweep_position: 0,
            needs_one_at_a_time: false,
        }
    }

    /// Runs `script` until it ends, a step fails, or `pulse` is cancelled.
    pub(crate) fn run(
        &mut self,
        generator: &mut dyn Generator,
        options: &RunOptions,
        heartbeat: &Heartbeat,
    ) -> Result<Run, Error> {
        let mut run = Run::default();
        let mut history = History::default();
        let mut timeout = Duration::ZERO;
        let mut next = generator.next_call(&self.model);
        let declaration = self.target.declaration().clone();
        let (promised, mut largest_n) = (declaration.promised_fields(), 0);
        while let Some(mut call) = next
            && !heartbeat.is_cancelled()
        {
            let (step, event) = (call.step.clone(), call.step.event());
            let dom = (self.seen.now.dom && self.gap.is_none()).then(|| self.seen.dom.cells());
            run.coverage
                .before_step(&step, &declaration, &history, dom, &self.model);
            self.model.apply(&step);
            let n = self.model.universe().n();
            if event.starts() {
                timeout = options.timeout.at(n);
                heartbeat.allow(timeout);
                self.machines = (options.queries == MembershipQueries::All && n <= LITERAL_N)
                    .then(|| Machines::new(declaration.has_any(Events::PUTS)));
                (self.sweep_position, self.gap, largest_n) = (0, None, n.max(largest_n));
            }
            // It is moved only at the end: a copy straight after the write stalls the processor.
            let following = generator.next_call(&self.model);
            call.look_at_ends(following.as_ref());
            let quiet = call.quiet;
            let thorough = Call::ends_a_trace(following.as_ref())
                || (options.queries == MembershipQueries::All || self.gap.is_some() && !quiet)
                    && !(self.model.started_empty() && n > FEW_AMONG_N);
            let literally = options.watcher.is_some() || thorough && n <= LITERAL_N;

            let (call, durations) = (&call, options.timed.then_some(&mut run.durations));
            heartbeat.enter_subject();
            let outcome = self.observe(call, thorough || n <= SWEEP_N, timeout, durations);
            heartbeat.leave_subject();
            if let Err(stop) = outcome {
                self.session = None;
                run.failed_step = Some(self.no_return(call, stop)?);
                break;
            }
            run.coverage.after_step(&step, &mut history, &self.model);
            let mut expectations = Expectations {
                missing: 0,
                may_fail: declaration.wipeout_policy() == Wipeout::Fails
                    && event.is(Events::NARROWING),
                frame: Frame::of(event, declaration.undo_policy(), &self.model),
                quiet,
            };
            let must_fail = declaration.has_failed(&self.model);
            if quiet || self.gap.is_some() {
                let gap = QuietStretch::widened(
                    self.gap.take(),
                    expectations.frame,
                    must_fail,
                    &self.model,
                );
                expectations.frame = gap.frame();
                self.gap = quiet.then_some(gap);
            }
            run.failed_step = if quiet {
                self.judge_answer(&step, expectations, literally, options)
            } else {
                let fields = self.seen.now.fields();
                let failed = Field::Failed.is_in(fields);
                if !failed && let Some(why_unusable) = Field::why_unusable(fields | promised) {
                    self.session = None;
                    let name = declaration.name();
                    return Err(Error::Adapter(format!(
                        "after `{event}`, `{name}` gives {why_unusable}"
                    )));
                }
                let (frame, model) = (expectations.frame, &self.model);
                (run.coverage).after_look(event, &mut history, (fields, frame), &self.seen, model);
                if promised != 0 {
                    expectations.missing = promised & !fields & !Field::meaningless(event, model);
                }
                let cleared = match failed || must_fail {
                    true => failed == must_fail,
                    false => {
                        self.fast
                            .clears(&step, (options.level, frame), &self.seen, model)
                            && expectations.missing == 0
                    }
                };
                match cleared && !literally {
                    true => None,
                    false => self.judge_literally(&step, expectations, options),
                }
            };
            if run.failed_step.is_some() {
                break;
            }
            next = following;
        }
        if largest_n > HUGE_N {
            (self.model, self.seen, self.fast) = Default::default();
        }
        run.missing = history.missing;
        Ok(run)
    }

    #[inline]
    fn observe(
        &mut self,
        call: &Call,
        sweep: bool,
        timeout: Duration,
        durations: Option<&mut Vec<Duration>>,
    ) -> Result<(), Stop> {
        let session = open(&mut self.session, &self.target).map_err(Stop::Error)?;
        let touched;
        let questions = if sweep || call.quiet {
            Questions::All
        } else {
            let n = self.model.universe().n();
            let width = 8 + if self.model.started_empty() {
                0
            } else {
                n / 128
            };
            let window = self.sweep_position..n.min(self.sweep_position + width);
            self.sweep_position = if window.end == n { 0 } else { window.end };
            touched = self.model.touched(&call.step);
            Questions::Some {
                offsets: &touched,
                window,
            }
        };
        let seen = if call.quiet {
            self.heard.begin_step(true);
            &mut self.heard
        } else {
            let lost_sight = self.gap.as_ref().is_some_and(|gap| gap.lost_sight);
            self.seen
                .begin_step(self.model.latest().switched || lost_sight);
            self.seen.after_quiet = self.gap.is_some();
            &mut self.seen
        };
        let view = &mut View::new(seen, &self.model, questions);
        let timing = durations.map(|durations| (durations, Instant::now()));
        session.step(call, timeout, view)?;
        if let Some((durations, started)) = timing {
            durations.push(started.elapsed());
        }
        Ok(())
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
