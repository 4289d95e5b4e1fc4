//! Runs cases on worker threads under a watchdog. Results count in the order of the cases, so
//! they do not depend on how many workers there are.

mod bad_end;
#[cfg(unix)]
mod fatal_signal;
mod worker;

use std::collections::BTreeMap;
use std::iter;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread::ThreadId;
use std::time::{Duration, Instant};

use crate::error::Error;
use crate::load::slowdown;
use crate::lockstep::{Case, Coverage, FailedStep, Property, Run, RunOptions, Violation, passed};
use crate::subject::{Closing, Field, Location, Target};
use crate::trace::Trace;
pub(crate) use worker::OnAbort;
use worker::{Assignment, Job, Message, Outcome, Queue, Worker, close};

const TICK: Duration = Duration::from_millis(20);

/// A trace whose last step failed.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) trace: Trace,
    pub(crate) failed_step: FailedStep,
}

/// The cases up to and including the first that failed.
#[derive(Default)]
pub(crate) struct Search {
    pub(crate) coverage: Coverage,
    /// It exceeds the coverage's count by the steps of a case that is stuck in the subject.
    pub(crate) steps: u64,
    pub(crate) finding: Option<Finding>,
    /// For each field, the first case that lacked it, and the step of that case.
    pub(crate) missing: Vec<(Field, Case, u64)>,
}

impl Search {
    fn add(&mut self, case: &Case, steps: u64, run: &Run) {
        self.coverage.add(&run.coverage);
        self.steps += steps;
        for &(field, step) in &run.missing {
            if self.missing.iter().all(|it| it.0 != field) {
                self.missing.push((field, case.clone(), step));
            }
        }
    }
}

/// Where a busy worker was at the latest tick, and for how long it has been there.
#[derive(Default)]
struct Watch {
    position: Option<(usize, u64)>,
    waited: Duration,
    /// How busy the machine was when that time was up.
    slowdown: Option<f64>,
}

pub(crate) struct Runner {
    target: Target,
    workers: Vec<Worker>,
    pub(crate) on_abort: Option<OnAbort>,
}

impl Runner {
    pub(crate) fn new(target: Target) -> Self {
        Self {
            target,
            workers: Vec::new(),
            on_abort: None,
        }
    }

    pub(crate) fn target(&self) -> &Target {
        &self.target
    }

    /// Makes the next run start on a new thread, and in a new process if the subject is one.
    pub(crate) fn restart(&mut self) {
        // A child must be gone before the run is; a Rust subject's `Drop` might never return.
        let wait = self.target.location == Location::OtherProcess;
        self.workers
            .drain(..)
            .filter(|_| wait)
            .for_each(Worker::join);
    }

    /// Ends a subject in another process, which shows whether its replies were in step.
    pub(crate) fn end_subject(&mut self) -> Result<Closing, Error> {
        if self.target.location == Location::OtherProcess {
            self.restart();
        }
        self.target.backend.closing()
    }

    pub(crate) fn replay(&mut self, trace: &Trace, options: &RunOptions) -> Result<Search, Error> {
        self.search_until(iter::once(Case::of_traces([trace])), options, None)
    }

    /// Runs `cases` until one fails or `deadline` passes.
    pub(crate) fn search_until(
        &mut self,
        cases: impl Iterator<Item = Case> + Send + 'static,
        options: &RunOptions,
        deadline: Option<Instant>,
    ) -> Result<Search, Error> {
        self.search(cases, options, 1, &mut |_| match deadline {
            Some(deadline) if Instant::now() >= deadline => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        })
    }

    /// Runs `cases` until one fails, telling `progress` the steps so far now and then. If it
    /// breaks, the cases under way end where they are.
    pub(crate) fn search(
        &mut self,
        cases: impl Iterator<Item = Case> + Send + 'static,
        options: &RunOptions,
        jobs: usize,
        progress: &mut dyn FnMut(u64) -> ControlFlow<()>,
    ) -> Result<Search, Error> {
        while self.workers.len() < jobs {
            self.workers
                .push(Worker::spawn(self.target.clone(), self.on_abort.clone())?);
        }
        let queue: Arc<Queue> = Arc::new(Mutex::new(Some(Box::new(cases.enumerate()))));
        let (messages, inbox) = mpsc::channel();
        let mut busy = Vec::new();
        for worker in &self.workers[..jobs] {
            worker.start(Job {
                queue: queue.clone(),
                options: options.clone(),
                messages: messages.clone(),
            });
            busy.push((worker.id(), Watch::default()));
        }

        let mut results = Results::default();
        let mut last_tick = Instant::now();
        while !busy.is_empty() {
            match inbox.recv_timeout(TICK) {
                Ok(Message::Ran(index, outcome)) => results.record(index, *outcome),
                Ok(Message::Idle(worker)) => busy.retain(|it| it.0 != worker),
                Ok(Message::Panicked(message)) => {
                    close(&queue);
                    return Err(Error::Internal(format!("it panicked: {message}")));
                }
                Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => {}
            }
            if last_tick.elapsed() >= TICK {
                // Time in which this thread did not run either, as in a suspend, is not the subject's.
                let elapsed = last_tick.elapsed().min(3 * TICK);
                last_tick = Instant::now();
                let under_way = self.tick(&mut busy, &mut results, &queue, elapsed);
                if progress(results.search.steps + under_way).is_break() {
                    close(&queue);
                    self.workers
                        .iter()
                        .filter_map(Worker::assignment)
                        .for_each(|assignment| assignment.heartbeat.cancel());
                }
            }
        }
        results.finish()
    }

    /// Cancels cases that no longer matter and gives up on stuck ones. Returns the steps under way.
    fn tick(
        &mut self,
        busy: &mut Vec<(ThreadId, Watch)>,
        results: &mut Results,
        queue: &Queue,
        elapsed: Duration,
    ) -> u64 {
        let watchdog = self.target.location == Location::InProcess;
        let mut under_way = 0;
        for position in (0..self.workers.len()).rev() {
            let id = self.workers[position].id();
            let (
                Some((_, watch)),
                Some(Assignment {
                    index,
                    case,
                    heartbeat,
                }),
            ) = (
                busy.iter_mut().find(|it| it.0 == id),
                self.workers[position].assignment(),
            )
            else {
                continue;
            };
            under_way += heartbeat.steps();
            if results.first_failure.is_some_and(|first| first < index) {
                heartbeat.cancel();
            }
            let Some((step, allowed)) = heartbeat.in_subject().filter(|_| watchdog) else {
                continue;
            };
            let still_there = watch.position.replace((index, step)) == Some((index, step));
            if still_there {
                watch.waited += elapsed;
            } else {
                (watch.waited, watch.slowdown) = (Duration::ZERO, None);
            }
            if watch.waited >= allowed
                && watch.waited >= allowed.mul_f64(*watch.slowdown.get_or_insert_with(slowdown))
                && heartbeat.steps() == step
                && heartbeat.in_subject().is_some()
            {
                heartbeat.cancel();
                close(queue);
                busy.retain(|it| it.0 != id);
                self.workers.remove(position).abandon();
                results.record(index, stuck(case, step, allowed));
            }
        }
        under_way
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        self.restart();
    }
}

fn stuck(case: Case, steps: u64, allowed: Duration) -> Outcome {
    let trace = case.trace_until(steps);
    let message = format!("the call did not return within {} s", allowed.as_secs_f64());
    let violation = Violation::no_return(Property::Hang, trace.last_step(), &message);
    let failed_step = FailedStep::new(vec![violation], None);
    Outcome {
        case,
        steps,
        run: Ok(Run {
            failed_step: Some(failed_step),
            ..Run::default()
        }),
    }
}

/// Adds outcomes up in the order of their cases.
#[derive(Default)]
struct Results {
    search: Search,
    next_index: usize,
    waiting: BTreeMap<usize, Outcome>,
    first_failure: Option<usize>,
}

impl Results {
    fn record(&mut self, index: usize, outcome: Outcome) {
        if self.first_failure.is_some_and(|first| first <= index) {
            return;
        }
        if !passed(&outcome.run) {
            self.first_failure = Some(index);
        }
        self.waiting.insert(index, outcome);
        while let Some(outcome) = self.waiting.get(&self.next_index)
            && let Ok(
                run @ Run {
                    failed_step: None, ..
                },
            ) = &outcome.run
        {
            self.search.add(&outcome.case, outcome.steps, run);
            self.waiting.remove(&self.next_index);
            self.next_index += 1;
        }
    }

    fn finish(mut self) -> Result<Search, Error> {
        let failed = self
            .first_failure
            .and_then(|index| self.waiting.remove(&index));
        if let Some(Outcome { case, steps, run }) = failed {
            let run = run?;
            self.search.add(&case, steps, &run);
            self.search.finding = run.failed_step.map(|failed_step| Finding {
                trace: case.trace_until(steps),
                failed_step,
            });
        }
        Ok(self.search)
    }
}
