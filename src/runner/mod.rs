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
mod worker;

use std::collections::BTreeMap;
use std::iter;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::error::Error;
use crate::load::slowdown;
use crate::lockstep::{Coverage, FailedStep, Run, RunOptions, TestCase, passed};
use crate::subject::{Fault, Field, Location, Target, UncleanExit};
use crate::trace::Trace;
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
}

impl Search {
    fn of(case: &TestCase, steps: u64, run: Run) -> Self {
        let lacking = |(field, step)| (field, (case.clone(), step));
        Self {
            coverage: run.coverage,
            steps,
            missing: run.missing.into_iter().map(lacking).collect(),
            finding: run.failed_step.map(|failed_step| Finding {
                trace: case.trace_until(steps),
                failed_step,
            }),
        }
    }

    fn add(&mut self, mut later: Self) {
        self.coverage.add(&later.coverage);
        later.missing.append(&mut self.missing);
        (self.steps, self.finding, self.missing) =
            (self.steps + later.steps, later.finding, later.missing);
    }
}

/// A worker at its job, with the step that it was in at the latest tick and for how long it has been.
struct Busy {
    worker: Worker,
    job: Job,
    step: u64,
    waited: Duration,
    /// How busy the machine was when that time was up.
    slowdown: Option<f64>,
}

impl Busy {
    /// A `hang`, once the subject has kept control in one step for longer than it may.
    fn hang(&mut self, elapsed: Duration) -> Option<Search> {
        let (step, allowed) = self.job.heartbeat.in_subject()?;
        self.waited += elapsed;
        if step != self.step {
            (self.step, self.waited, self.slowdown) = (step, Duration::ZERO, None);
        }
        let is_stuck = self.waited >= allowed
            && self.waited >= allowed.mul_f64(*self.slowdown.get_or_insert_with(slowdown))
            && self.job.heartbeat.in_subject() == Some((step, allowed));
        is_stuck.then(|| {
            let trace = self.job.case.trace_until(step);
            let message = format!("the call did not return within {} s", allowed.as_secs_f64());
            let failed_step = FailedStep::of_a_fault(Fault::Hang, trace.last_step(), &message);
            Search {
                steps: step,
                finding: Some(Finding { trace, failed_step }),
                ..Search::default()
            }
        })
    }
}

pub(crate) struct Runner {
    pub(crate) target: Target,
    idle: Vec<Worker>,
    on_abort: Option<OnAbort>,
    /// Whether [`run`](Self::run) gives a program fresh processes, and sees how they exit.
    pub(crate) isolates: bool,
}

impl Runner {
    pub(crate) fn new(target: Target, on_abort: Option<OnAbort>) -> Self {
        Self {
            target,
            idle: Vec::new(),
            on_abort,
            isolates: false,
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

    pub(crate) fn replay(&mut self, trace: &Trace, options: &RunOptions) -> Result<Search, Error> {
        self.run(TestCase::of_traces([trace]), options, None)
    }

    fn search_until(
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
        let (mut busy, mut done) = (
            BTreeMap::<usize, Busy>::new(),
            BTreeMap::<_, Result<Search, Error>>::new(),
        );
        // The cases from `end` on are of no more use.
        let (mut all, mut end, mut last_tick) = (Search::default(), usize::MAX, Instant::now());
        loop {
            while busy.len() < jobs
                && end == usize::MAX
                && let Some((index, case)) = cases.next()
            {
                let (options, heartbeat, outcomes) =
                    (options.clone(), Default::default(), outcomes.clone());
                busy.insert(
                    index,
                    self.start(Job {
                        index,
                        case,
                        options,
                        heartbeat,
                        outcomes,
                    })?,
                );
            }
            let first_busy = busy.keys().next().copied().unwrap_or(usize::MAX);
            // An error waits for the other workers, whose programs must not outlive it.
            while all.finding.is_none()
                && let Some(next) = done.first_entry()
                && *next.key() < first_busy
                && (busy.is_empty() || next.get().is_ok())
            {
                all.add(next.remove()?);
            }
            if busy.is_empty() {
                return Ok(all);
            }
            if let Ok((index, run)) = inbox.recv_timeout(TICK)
                && let Some(Busy { worker, job, .. }) = busy.remove(&index)
            {
                end = if passed(&run) { end } else { end.min(index) };
                done.insert(
                    index,
                    run.map(|run| Search::of(&job.case, run.coverage.steps(), run)),
                );
                self.idle.push(worker);
            }
            if last_tick.elapsed() < TICK {
                continue;
            }
            // Time in which this thread did not run either, as in a suspend, is not the subject's.
            let elapsed = last_tick.elapsed().min(3 * TICK);
            last_tick = Instant::now();
            if !goes_on(
                all.steps
                    + busy
                        .values()
                        .map(|it| it.job.heartbeat.steps())
                        .sum::<u64>(),
            ) {
                end = 0;
            }
            busy.retain(|&index, it| {
                // A program's session times its own steps.
                let hang = (self.target.location == Location::InProcess).then(|| it.hang(elapsed));
                if let Some(hang) = hang.flatten() {
                    // A thread cannot be killed, so it is left to spin.
                    it.worker.priority.lower();
                    done.insert(index, Ok(hang));
                    end = end.min(index);
                }
                if index >= end {
                    it.job.heartbeat.cancel();
                }
                !done.contains_key(&index)
            });
        }
    }

    fn start(&mut self, job: Job) -> Result<Busy, Error> {
        let spawn = || Worker::spawn(self.target.clone(), self.on_abort.clone());
        let worker = self.idle.pop().map_or_else(spawn, Ok)?;
        (worker.jobs.send(job.clone())).expect("a worker lives as long as its sender");
        Ok(Busy {
            worker,
            job,
            step: 0,
            waited: Duration::ZERO,
            slowdown: None,
        })
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        let _ = self.end_subject();
    }
}
