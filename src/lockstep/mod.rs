//! Runs the model and a subject side by side, and judges every step.

mod breach;
mod corner;
mod coverage;
mod fast;
mod level;
mod literal;
mod machines;
mod property;
mod pulse;
mod scene;
mod script;
#[cfg(test)]
mod tests;
mod verdict;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub(crate) use breach::Breach;
pub use breach::Violation;
pub use corner::Corner;
pub(crate) use corner::SIZE_BOUNDARIES;
pub use coverage::Coverage;
pub use level::Level;
pub use property::Property;
pub(crate) use pulse::Pulse;
pub(crate) use scene::{Packed, Scene};
pub(crate) use script::{Case, Script};

use crate::error::Error;
use crate::event::{Events, Shadow, Step};
use crate::subject::{Field, Observation, Questions, Session, Stop, Target, View, Wipeout};
use coverage::History;
use fast::FastJudge;
use machines::Machines;
use property::Frame;
use verdict::Duties;

/// Up to this N the literal machines run beside the fast judge.
const LITERAL_N: usize = 8;
/// Up to this N `contains` is asked about every value at every step, whatever the rigor.
const SWEEP_N: usize = 32;
/// Above this N, a set that started empty is asked about all of it only at the end of a trace.
const FEW_AMONG_N: usize = 1 << 12;
/// Above this N memory counts for more than time.
const HUGE_N: usize = 1 << 20;

/// How much is done at a step beyond watching every cell of the arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rigor {
    /// `contains` is asked about the touched values and a window that sweeps the universe. The
    /// last step of each trace is thorough.
    Paced,
    /// `contains` is asked about all of the universe, and the literal machines run if N is small.
    Thorough,
}

/// How long one step may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timeout {
    Fixed(Duration),
    /// So long for each 2²⁰ values of the universe, or part of that.
    Scaled(Duration),
}

impl Timeout {
    pub(crate) fn at(self, n: usize) -> Duration {
        match self {
            Self::Fixed(limit) => limit,
            Self::Scaled(limit) => limit.saturating_mul(n.div_ceil(1 << 20) as u32),
        }
    }
}

/// Is shown every step that passes.
pub(crate) type Watcher = Arc<dyn Fn(&Step, Option<&Scene>) + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Terms {
    pub(crate) level: Level,
    pub(crate) rigor: Rigor,
    pub(crate) timeout: Timeout,
    pub(crate) watcher: Option<Watcher>,
    /// Whether to note how long the subject takes over each step.
    pub(crate) timed: bool,
}

impl Terms {
    pub(crate) fn new(level: Level, rigor: Rigor, timeout: Timeout) -> Self {
        let (watcher, timed) = (None, false);
        Self {
            level,
            rigor,
            timeout,
            watcher,
            timed,
        }
    }
}

/// The result of one script.
#[derive(Default)]
pub(crate) struct Run {
    /// Its steps include the failing one.
    pub(crate) coverage: Coverage,
    pub(crate) breach: Option<Breach>,
    /// For each field, the first step, from 1, that lacked it.
    pub(crate) missing: Vec<(Field, u64)>,
    /// Of each step that returned, if they are timed.
    pub(crate) durations: Vec<Duration>,
}

pub(crate) struct Lockstep {
    target: Target,
    session: Option<Box<dyn Session>>,
    model: Shadow,
    seen: Observation,
    fast: FastJudge,
    /// They are kept while they take every step.
    machines: Option<Machines>,
    sweep_position: usize,
}

impl Lockstep {
    pub(crate) fn new(target: Target) -> Self {
        let (model, seen, fast) = Default::default();
        Self {
            target,
            session: None,
            model,
            seen,
            fast,
            machines: None,
            sweep_position: 0,
        }
    }

    /// Runs `script` until it ends, a step fails, or `pulse` is cancelled.
    pub(crate) fn run(
        &mut self,
        script: &mut dyn Script,
        terms: &Terms,
        pulse: &Pulse,
    ) -> Result<Run, Error> {
        let mut run = Run::default();
        let mut history = History::default();
        let mut timeout = Duration::ZERO;
        let mut next = script.next_step(&self.model);
        let declaration = self.target.declaration().clone();
        let (promised, mut largest_n) = (declaration.promised_fields(), 0);
        while let Some(step) = next
            && !pulse.is_cancelled()
        {
            let event = step.event();
            run.coverage
                .before_step(&step, &declaration, &history, &self.seen, &self.model);
            self.model.apply(&step);
            let n = self.model.universe().n();
            if event.starts() {
                timeout = terms.timeout.at(n);
                pulse.allow(timeout);
                self.machines = (terms.rigor == Rigor::Thorough && n <= LITERAL_N)
                    .then(|| Machines::new(declaration.has_any(Events::PUTS)));
                (self.sweep_position, largest_n) = (0, n.max(largest_n));
            }
            // It is moved only at the end: a copy straight after the write stalls the processor.
            let following = script.next_step(&self.model);
            let thorough = (terms.rigor == Rigor::Thorough
                && !(self.model.started_empty() && n > FEW_AMONG_N))
                || following.as_ref().is_none_or(|it| it.event().starts());

            let durations = terms.timed.then_some(&mut run.durations);
            pulse.enter_subject();
            let outcome = self.observe(&step, thorough || n <= SWEEP_N, timeout, durations);
            pulse.leave_subject();
            if let Err(stop) = outcome {
                self.session = None;
                run.breach = Some(self.no_return(event, stop)?);
                break;
            }
            let (fields, must_fail) = (self.seen.now.fields(), declaration.has_failed(&self.model));
            let failed = Field::Failed.is_in(fields);
            if !failed && let Some(shortfall) = Field::shortfall(fields | promised) {
                self.session = None;
                let name = declaration.name();
                return Err(Error::Adapter(format!(
                    "after `{event}`, `{name}` gives {shortfall}"
                )));
            }
            let frame = Frame::of(event, declaration.undone(), &self.model);
            (run.coverage).after_step(
                &step,
                &mut history,
                (fields, frame),
                &self.seen,
                &self.model,
            );

            let missing = promised & !fields & !Field::meaningless(event, &self.model);
            let cleared = match failed || must_fail {
                true => failed == must_fail,
                false => {
                    (self.fast).clears(&step, (terms.level, frame), &self.seen, &self.model)
                        && missing == 0
                }
            };
            if !cleared || (thorough && n <= LITERAL_N) || terms.watcher.is_some() {
                let may_fail =
                    declaration.on_wipeout() == Wipeout::Fails && event.is(Events::NARROWING);
                let duties = Duties {
                    missing,
                    may_fail,
                    frame,
                };
                run.breach = self.judge_literally(&step, duties, terms);
                if run.breach.is_some() {
                    break;
                }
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
        step: &Step,
        sweep: bool,
        timeout: Duration,
        durations: Option<&mut Vec<Duration>>,
    ) -> Result<(), Stop> {
        let session = match &mut self.session {
            Some(session) => session,
            None => self
                .session
                .insert(self.target.backend.open().map_err(Stop::Error)?),
        };
        let touched;
        let questions = if sweep {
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
            touched = self.model.touched(step);
            Questions::Some {
                offsets: &touched,
                window,
            }
        };
        self.seen.begin_step(self.model.latest().switched);
        let view = &mut View::new(&mut self.seen, &self.model, questions);
        let timing = durations.map(|durations| (durations, Instant::now()));
        session.step(step, timeout, view)?;
        if let Some((durations, started)) = timing {
            durations.push(started.elapsed());
        }
        Ok(())
    }
}
