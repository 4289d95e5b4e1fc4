//! Finding the trace that makes a program end badly.
//!
//! One process serves many traces. It disposes of a set at the next start, and a leak shows only in
//! its exit status. So a trace is blamed for either only after it has had a process to itself.

use std::iter;
use std::time::Instant;

use super::{Finding, Runner, Search};
use crate::error::Error;
use crate::lockstep::{Case, FailedStep, Property, RunOptions};
use crate::subject::{BadEnd, Location};
use crate::trace::Trace;

/// Traces are tried in groups of about so many steps, which bounds the memory that they take.
const STEPS_PER_PROCESS: usize = 20_000;

impl Finding {
    /// A program came to `end`, after `trace` had passed.
    pub(crate) fn bad_end(trace: Trace, end: &BadEnd) -> Self {
        let property = if end.is_a_hang {
            Property::Hang
        } else {
            Property::Crash
        };
        let failed_step = FailedStep::in_drop(property, &end.message);
        Self { trace, failed_step }
    }
}

impl Runner {
    fn is_a_program(&self) -> bool {
        self.target.location == Location::OtherProcess
    }

    /// Whether `finding` is a start that crashed or hung a program, perhaps in disposing of the set before.
    pub(crate) fn may_be_of_an_earlier_set(&self, finding: &Finding) -> bool {
        let violation = &finding.failed_step.violations[0];
        self.is_a_program()
            && finding.trace.steps().len() == 1
            && (violation.is_a_crash_of_the_call()
                || finding.failed_step.is_hang() && !violation.is_in_drop())
    }

    /// Whether `failed_step` shows only when a program is ended.
    pub(crate) fn needs_own_process(&self, failed_step: &FailedStep) -> bool {
        self.is_a_program() && failed_step.violations[0].is_in_drop()
    }

    /// Replays `trace` in a process of its own, whose end counts.
    pub(crate) fn replay_alone(
        &mut self,
        trace: &Trace,
        options: &RunOptions,
    ) -> Result<Search, Error> {
        // A stored trace may start several sets, one after another.
        let sets = Vec::from_iter(Trace::split(trace.calls()));
        let together = self.run_to_the_end(&sets, options, None)?;
        let mut unwatched = options.clone();
        unwatched.watcher = None;
        let apart = self.run_the_halves(&sets, &together, &unwatched, None)?;
        Ok(apart.filter(|it| it.finding.is_some()).unwrap_or(together))
    }

    /// Replays `trace` so that it can fail like `expected`, and is not blamed for an earlier set.
    pub(crate) fn replay_expecting(
        &mut self,
        expected: &FailedStep,
        trace: &Trace,
        options: &RunOptions,
    ) -> Result<Search, Error> {
        if !self.needs_own_process(expected) {
            let search = self.replay(trace, options)?;
            let is_in_doubt = |it| trace.steps().len() > 1 && self.may_be_of_an_earlier_set(it);
            if !search.finding.as_ref().is_some_and(is_in_doubt) {
                return Ok(search);
            }
        }
        self.replay_alone(trace, options)
    }

    /// The first of `traces` that fails by itself, its end included, and the steps up to there.
    pub(crate) fn first_to_fail_alone(
        &mut self,
        mut traces: impl Iterator<Item = Trace>,
        options: &RunOptions,
        deadline: Option<Instant>,
    ) -> Result<Search, Error> {
        let mut all = Search::default();
        while all.finding.is_none() && deadline.is_none_or(|it| Instant::now() < it) {
            let (mut group, mut steps) = (Vec::new(), 0);
            while steps < STEPS_PER_PROCESS
                && let Some(trace) = traces.next()
            {
                steps += trace.steps().len();
                group.push(trace);
            }
            if group.is_empty() {
                break;
            }
            let search = self.bisect(&group, options, deadline)?;
            (all.steps, all.finding) = (all.steps + search.steps, search.finding);
        }
        Ok(all)
    }

    fn bisect(
        &mut self,
        traces: &[Trace],
        options: &RunOptions,
        deadline: Option<Instant>,
    ) -> Result<Search, Error> {
        let together = self.run_to_the_end(traces, options, deadline)?;
        let apart = self.run_the_halves(traces, &together, options, deadline)?;
        Ok(apart.unwrap_or(together))
    }

    /// Bisects `traces` if their run `together` may have blamed the wrong one, and is `None` otherwise.
    fn run_the_halves(
        &mut self,
        traces: &[Trace],
        together: &Search,
        options: &RunOptions,
        deadline: Option<Instant>,
    ) -> Result<Option<Search>, Error> {
        let Some(finding) = &together.finding else {
            return Ok(None);
        };
        let is_in_doubt =
            self.needs_own_process(&finding.failed_step) || self.may_be_of_an_earlier_set(finding);
        if traces.len() == 1 || !is_in_doubt {
            return Ok(None);
        }
        // A hang is too slow to repeat for each half, and comes right after the trace at fault.
        let hangs = finding.failed_step.is_hang();
        let mut steps = 0;
        let stopped_in = traces.iter().position(|trace| {
            steps += trace.steps().len() as u64;
            steps >= together.steps
        });
        let middle = match hangs {
            true => stopped_in.unwrap_or(0).max(2) - 1,
            false => traces.len() / 2,
        };
        let (earlier, later) = traces.split_at(middle);
        let first = self.bisect(earlier, options, deadline)?;
        if first.finding.is_some() {
            return Ok(Some(first));
        }
        let mut second = self.bisect(later, options, deadline)?;
        second.steps += first.steps;
        Ok(Some(second))
    }

    /// Runs `traces` in one fresh process, and ends it. If it ends badly, the last trace is blamed.
    fn run_to_the_end(
        &mut self,
        traces: &[Trace],
        options: &RunOptions,
        deadline: Option<Instant>,
    ) -> Result<Search, Error> {
        self.end_subject()?;
        let case = iter::once(Case::of_traces(traces));
        let mut search = self.search_until(case, options, deadline)?;
        let steps: usize = traces.iter().map(|it| it.steps().len()).sum();
        if let (Some(end), Some(last)) = (self.end_subject()?.bad_end, traces.last())
            && search.finding.is_none()
            && search.steps == steps as u64
        {
            search.finding = Some(Finding::bad_end(last.clone(), &end));
        }
        Ok(search)
    }
}
