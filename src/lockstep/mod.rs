//! Runs the model and a subject side by side, and judges every step.

mod breach;
mod corner;
mod coverage;
mod fast;
mod level;
mod literal;
mod property;
mod pulse;
mod script;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

pub use breach::Violation;
pub(crate) use breach::{Breach, Scene};
pub use corner::Corner;
pub(crate) use corner::SIZE_BOUNDARIES;
pub use coverage::Coverage;
pub use level::Level;
pub use property::Property;
pub(crate) use pulse::Pulse;
pub(crate) use script::{Case, Script};
use sparsecheck_model::Set;

use crate::error::Error;
use crate::event::{Event, Shadow, Step};
use crate::subject::{Observation, Questions, Session, Stop, Target, View};
use coverage::History;
use fast::FastJudge;
use literal::{Transition, abstract_action};
use property::paper_state;

/// Up to this N the literal machines run beside the fast judge.
const LITERAL_N: usize = 8;
/// Up to this N `contains` is asked about every value at every step, whatever the rigor.
const SWEEP_N: usize = 32;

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
pub(crate) type Watcher = Arc<dyn Fn(&Step, &Scene) + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Terms {
    pub(crate) level: Level,
    pub(crate) rigor: Rigor,
    pub(crate) timeout: Timeout,
    pub(crate) watcher: Option<Watcher>,
}

/// The result of one script.
#[derive(Default)]
pub(crate) struct Run {
    /// Its steps include the failing one.
    pub(crate) coverage: Coverage,
    pub(crate) breach: Option<Breach>,
}

pub(crate) struct Lockstep {
    target: Target,
    session: Option<Box<dyn Session>>,
    model: Shadow,
    seen: Observation,
    fast: FastJudge,
    /// The `trail` of the Backtracking machine, kept while the literal machines take every step.
    trail: Option<Vec<Set>>,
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
            trail: None,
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
        while let Some(step) = next
            && !pulse.is_cancelled()
        {
            let event = step.event();
            run.coverage
                .before_step(&step, &declaration, &self.seen, &self.model);
            self.model.apply(&step);
            let n = self.model.universe().n();
            if event.starts() {
                timeout = terms.timeout.at(n);
                pulse.allow(timeout);
                self.trail = (terms.rigor == Rigor::Thorough && n <= LITERAL_N).then(Vec::new);
                self.sweep_position = 0;
            }
            next = script.next_step(&self.model);
            let thorough = terms.rigor == Rigor::Thorough
                || next.as_ref().is_none_or(|next| next.event().starts());

            pulse.enter_subject();
            let outcome = self.observe(&step, thorough || n <= SWEEP_N, timeout);
            pulse.leave_subject();
            if let Err(stop) = outcome {
                run.breach = Some(self.no_return(event, stop)?);
                break;
            }
            run.coverage
                .after_step(event, &mut history, &self.seen, &self.model);

            let cleared = self
                .fast
                .clears(event, terms.level, &self.seen, &self.model);
            if !cleared || (thorough && n <= LITERAL_N) || terms.watcher.is_some() {
                run.breach = self.judge_literally(&step, terms);
                if run.breach.is_some() {
                    break;
                }
            }
        }
        Ok(run)
    }

    #[inline]
    fn observe(&mut self, step: &Step, sweep: bool, timeout: Duration) -> Result<(), Stop> {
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
            let window = self.sweep_position..n.min(self.sweep_position + 8 + n / 128);
            self.sweep_position = if window.end == n { 0 } else { window.end };
            touched = self.model.touched(step);
            Questions::Some {
                offsets: &touched,
                window,
            }
        };
        self.seen.begin_step(step.event().starts());
        let view = &mut View::new(&mut self.seen, &self.model, questions);
        let stop = match session.step(step, timeout, view) {
            Ok(()) => {
                let Some(shortfall) = self.seen.shortfall() else {
                    return Ok(());
                };
                let (event, name) = (step.event(), self.target.declaration().name());
                Stop::Error(Error::Adapter(format!(
                    "after `{event}`, `{name}` {shortfall}"
                )))
            }
            Err(stop) => stop,
        };
        self.session = None;
        Err(stop)
    }

    fn no_return(&self, event: Event, stop: Stop) -> Result<Breach, Error> {
        let (property, message) = match stop {
            Stop::Crash(message) => (Property::Crash, message),
            Stop::Hang(message) => (Property::Hang, message),
            Stop::Error(error) => return Err(error),
        };
        let scene = Scene {
            universe: self.model.universe(),
            before: (!event.starts()).then(|| self.seen.before(&self.model)),
            after: None,
            d: self.model.members(self.model.size()),
            paper: None,
        };
        Ok(Breach {
            violations: vec![Violation::no_return(property, event, &message)],
            scene: Some(scene.into()),
        })
    }

    fn judge_literally(&mut self, step: &Step, terms: &Terms) -> Option<Breach> {
        let universe = self.model.universe();
        let d_before = self.model.members(self.model.size_before());
        let d = self.model.members(self.model.size());
        let by_the_machines = abstract_action(step, universe, &d_before, self.trail.as_mut());
        assert!(
            by_the_machines.is_none_or(|literal| literal == d),
            "a bug in sparsecheck: its models disagree on `{step}`"
        );
        let before = (!step.event().starts()).then(|| self.seen.before(&self.model));
        let after = self.seen.after(&self.model);
        let transition = Transition {
            universe,
            step,
            before: before.as_ref(),
            after: &after,
            d_before: &d_before,
            d: &d,
        };
        let violations = Violation::all_of(&transition, terms.level);
        if violations.is_empty() && terms.watcher.is_none() {
            return None;
        }
        let wrong_layout = violations
            .iter()
            .any(|violation| violation.property() == Property::Layout);
        let paper = wrong_layout.then(|| paper_state(&transition)).flatten();
        let scene = Scene {
            universe,
            before,
            after: Some(after),
            d,
            paper,
        };
        match &terms.watcher {
            Some(watcher) if violations.is_empty() => {
                watcher(step, &scene);
                None
            }
            _ => Some(Breach {
                violations,
                scene: Some(scene.into()),
            }),
        }
    }
}
