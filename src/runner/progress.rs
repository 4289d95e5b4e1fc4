//! The cases of one search: those that are running, and the results of the others in order.

use std::collections::BTreeMap;
use std::mem;
use std::time::Duration;

use super::worker::{Job, Worker};
use super::{Finding, Search};
use crate::error::Error;
use crate::load::slowdown;
use crate::lockstep::{FailedStep, Run, passed};
use crate::subject::Fault;

/// Both maps go by a case's index.
#[derive(Default)]
pub(super) struct Progress {
    busy: BTreeMap<usize, Busy>,
    /// These wait for an earlier case to end.
    done: BTreeMap<usize, Result<Search, Error>>,
    total: Search,
    is_ending: bool,
}

impl Progress {
    pub(super) fn wants_a_case(&self, jobs: usize) -> bool {
        !self.is_ending && self.busy.len() < jobs
    }

    pub(super) fn start(&mut self, worker: Worker, job: Job) {
        (worker.jobs.send(job.clone())).expect("a worker lives as long as its sender");
        let busy = Busy {
            worker,
            job,
            step: 0,
            waited: Duration::ZERO,
            slowdown: None,
        };
        self.busy.insert(busy.job.index, busy);
    }

    /// Returns the worker of that case, unless it was given up on.
    pub(super) fn finish(&mut self, index: usize, run: Result<Run, Error>) -> Option<Worker> {
        let Busy { worker, job, .. } = self.busy.remove(&index)?;
        if !passed(&run) {
            self.cancel_from(index);
        }
        self.done
            .insert(index, run.map(|run| Search::of(&job, run)));
        Some(worker)
    }

    /// The watchdog. `elapsed` is the time since it was last called.
    pub(super) fn give_up_on_hangs(&mut self, elapsed: Duration) {
        let hangs =
            (self.busy.iter_mut()).filter_map(|(&index, it)| Some((index, it.hang(elapsed)?)));
        for (index, hang) in Vec::from_iter(hangs) {
            self.cancel_from(index);
            // A thread cannot be killed, so it is left to spin.
            self.busy[&index].worker.priority.lower();
            self.busy.remove(&index);
            self.done.insert(index, Ok(hang));
        }
    }

    /// The cases from `index` on end where they are, and no more are started.
    pub(super) fn cancel_from(&mut self, index: usize) {
        self.is_ending = true;
        (self.busy.range(index..)).for_each(|(_, it)| it.job.heartbeat.cancel());
    }

    pub(super) fn steps(&self) -> u64 {
        let under_way = self.busy.values().map(|it| it.job.heartbeat.steps());
        self.total.steps + under_way.sum::<u64>()
    }

    /// Adds up the results whose turn has come, and gives the total once no case is running.
    pub(super) fn result(&mut self) -> Result<Option<Search>, Error> {
        let first_busy = self.busy.keys().next().copied().unwrap_or(usize::MAX);
        // An error waits for the other workers, whose programs must not outlive it.
        while self.total.finding.is_none()
            && let Some(next) = self.done.first_entry()
            && *next.key() < first_busy
            && (self.busy.is_empty() || next.get().is_ok())
        {
            self.total.add(next.remove()?);
        }
        Ok(self.busy.is_empty().then(|| mem::take(&mut self.total)))
    }
}

/// A worker at its job, with the step that the watchdog last saw it in and how long that has taken.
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
            let trace = self.job.case.trace_until(step, &self.job.subject);
            let message = format!("the call did not return within {} s", allowed.as_secs_f64());
            let failed_step = FailedStep::of_a_fault(Fault::Hang, trace.last_step(), &message);
            Search {
                steps: step,
                left_out: self.job.case.left_out(),
                finding: Some(Finding { trace, failed_step }),
                ..Search::default()
            }
        })
    }
}
