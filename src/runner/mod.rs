//! Runs cases on worker threads under a watchdog. Results count in the order of the cases, so
//! they do not depend on how many workers there are.

#[cfg(unix)]
mod fatal_signal;
#[cfg(not(unix))]
mod fatal_signal {
    pub(super) fn watch<T>(_: Option<impl Fn(&'static str)>, work: impl FnOnce() -> T) -> T {
        work()
    }
}
mod isolate;
mod progress;
mod worker;

use std::collections::BTreeMap;
use std::iter;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::error::Error;
use crate::lockstep::{Coverage, FailedStep, LeftOut, Run, RunOptions, TestCase};
use crate::subject::{Field, Location, Target, UncleanExit};
use crate::trace::Trace;
use progress::Progress;
pub(crate) use worker::OnAbort;
use worker::{Job, Worker};

const TICK: Duration = Duration::from_millis(20);

/// A trace whose last step failed.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) trace: Trace,
    pub(crate) failed_step: FailedStep,
}

impl Finding {
    /// A program came to this end after `trace` had passed.
    pub(crate) fn unclean_exit(trace: Trace, (fault, message): &UncleanExit) -> Self {
        let failed_step = FailedStep::of_a_fault(*fault, trace.last_step(), message);
        Self { trace, failed_step }
    }
}

/// The cases up to and including the first that failed.
#[derive(Default)]
pub(crate) struct Search {
    pub(crate) coverage: Coverage,
    /// It exceeds the coverage's count by the steps of a case that is stuck in the subject.
    pub(crate) steps: u64,
    pub(crate) finding: Option<Finding>,
    /// For each field, the first case that lacked it, and the step of that case.
    pub(crate) missing: BTreeMap<Field, (TestCase, u64)>,
    /// What the last of the cases left out.
    pub(crate) left_out: Vec<LeftOut>,
}

impl Search {
    fn of(Job { case, subject, .. }: &Job, run: Run) -> Self {
        let steps = run.coverage.steps();
        let lacking = |(field, step)| (field, (case.clone(), step));
        Self {
            coverage: run.coverage,
            steps,
            left_out: case.left_out(),
            missing: run.missing.into_iter().map(lacking).collect(),
            finding: run.failed_step.map(|failed_step| Finding {
                trace: case.trace_until(steps, subject),
                failed_step,
            }),
        }
    }

    /// How many of the case's steps it has come to, those that were left out included.
    pub(crate) fn position(&self) -> u64 {
        // The loop looks one call ahead, so it may have left out some that follow a failure.
        let is_reached = |it: &&LeftOut| it.after < self.steps || self.finding.is_none();
        let unsent = self.left_out.iter().filter(|it| !it.was_sent);
        self.steps + unsent.filter(is_reached).count() as u64
    }

    fn add(&mut self, mut later: Self) {
        self.coverage.add(&later.coverage);
        self.left_out = later.left_out;
        later.missing.append(&mut self.missing);
        (self.steps, self.finding, self.missing) =
            (self.steps + later.steps, later.finding, later.missing);
    }
}

pub(crate) struct Runner {
    pub(crate) target: Target,
    idle: Vec<Worker>,
    on_abort: Option<OnAbort>,
}

impl Runner {
    pub(crate) fn new(target: Target, on_abort: Option<OnAbort>) -> Self {
        Self {
            target,
            idle: Vec::new(),
            on_abort,
        }
    }

    /// Ends a program, which shows whether its replies were in step. The next case gets a new
    /// thread, and a new process if the subject is one.
    pub(crate) fn end_subject(&mut self) -> Result<Option<UncleanExit>, Error> {
        // A child must be gone before the run is; a Rust subject's `Drop` might never return.
        let is_a_program = self.target.location == Location::OtherProcess;
        (self.idle.drain(..).filter(|_| is_a_program)).for_each(Worker::join);
        self.target.backend.unclean_exit()
    }

    /// If it is to run `alone`, a program gets a fresh process, and how that exits counts too.
    pub(crate) fn replay(
        &mut self,
        trace: &Trace,
        options: &RunOptions,
        alone: bool,
    ) -> Result<Search, Error> {
        let case = TestCase::of_traces([trace]);
        match alone && self.target.location == Location::OtherProcess {
            true => self.isolate(case.traces(), options, None),
            false => self.search_until(case, options, None),
        }
    }

    pub(crate) fn search_until(
        &mut self,
        case: TestCase,
        options: &RunOptions,
        deadline: Option<Instant>,
    ) -> Result<Search, Error> {
        let goes_on = |_| deadline.is_none_or(|it| Instant::now() < it);
        self.search(iter::once(case), options, 1, goes_on)
    }

    /// Runs `cases` until one fails. Now and then `goes_on` is told the steps so far, and if it
    /// says no, the cases under way end where they are.
    pub(crate) fn search(
        &mut self,
        cases: impl Iterator<Item = TestCase>,
        options: &RunOptions,
        jobs: usize,
        mut goes_on: impl FnMut(u64) -> bool,
    ) -> Result<Search, Error> {
        let (mut cases, (outcomes, inbox)) = (cases.enumerate().fuse(), mpsc::channel());
        let (mut progress, mut last_tick) = (Progress::default(), Instant::now());
        loop {
            while progress.wants_a_case(jobs)
                && let Some((index, case)) = cases.next()
            {
                let job = Job {
                    index,
                    case,
                    subject: self.target.declaration.clone(),
                    options: options.clone(),
                    heartbeat: Default::default(),
                    outcomes: outcomes.clone(),
                };
                progress.start(self.idle_worker()?, job);
            }
            if let Some(search) = progress.result()? {
                return Ok(search);
            }
            if let Ok((index, run)) = inbox.recv_timeout(TICK) {
                self.idle.extend(progress.finish(index, run));
            }
            if last_tick.elapsed() >= TICK {
                // Time in which this thread did not run either, as in a suspend, is not the subject's.
                let elapsed = last_tick.elapsed().min(3 * TICK);
                last_tick = Instant::now();
                // A program's session times its own steps.
                if self.target.location == Location::InProcess {
                    progress.give_up_on_hangs(elapsed);
                }
                if !goes_on(progress.steps()) {
                    progress.cancel_from(0);
                }
            }
        }
    }

    fn idle_worker(&mut self) -> Result<Worker, Error> {
        let spawn = || Worker::spawn(self.target.clone(), self.on_abort.clone());
        self.idle.pop().map_or_else(spawn, Ok)
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        let _ = self.end_subject();
    }
}
