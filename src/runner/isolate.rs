//! Finding the trace that makes a program exit uncleanly.
//!
//! One process serves many traces. It disposes of a set at the next start, and a leak shows only in
//! its exit status. So a trace is blamed for either only after it has had a process to itself.

use std::time::Instant;

use super::{Finding, Runner, Search};
use crate::error::Error;
use crate::lockstep::{RunOptions, TestCase};
use crate::subject::{Fault, Location};
use crate::trace::Trace;

/// Traces are tried in groups of about so many steps, which bounds the memory that they take.
const STEPS_PER_PROCESS: usize = 20_000;

impl Runner {
    /// Whether an earlier trace in the same process may be the cause of `finding`.
    pub(crate) fn is_in_doubt(&self, finding: &Finding) -> bool {
        self.target.location == Location::OtherProcess
            && match finding.failed_step.fault() {
                Some(Fault::CrashInDrop | Fault::HangInDrop) => true,
                Some(Fault::Crash | Fault::Hang | Fault::Ownership) => finding.trace.len() == 1,
                _ => false,
            }
    }

    /// The first of `traces` that fails by itself, its end included, and the steps up to there.
    pub(crate) fn isolate(
        &mut self,
        traces: impl Iterator<Item = Trace>,
        options: &RunOptions,
        deadline: Option<Instant>,
    ) -> Result<Search, Error> {
        let (mut all, mut traces) = (Search::default(), traces.peekable());
        while all.finding.is_none()
            && deadline.is_none_or(|it| Instant::now() < it)
            && traces.peek().is_some()
        {
            let (mut group, mut steps) = (Vec::new(), 0);
            while let Some(trace) = traces.next_if(|_| steps < STEPS_PER_PROCESS) {
                steps += trace.len();
                group.push(trace);
            }
            all.add(self.bisect(&group, options, deadline)?);
        }
        Ok(all)
    }

    /// Runs `traces` in one fresh process and ends it, and then each half of them if that leaves a doubt.
    fn bisect(
        &mut self,
        traces: &[Trace],
        options: &RunOptions,
        deadline: Option<Instant>,
    ) -> Result<Search, Error> {
        self.end_subject()?;
        let mut together = self.search_until(TestCase::of_traces(traces), options, deadline)?;
        let (mut steps, exit) = (0, self.end_subject()?);
        let finished = traces.iter().take_while(|trace| {
            steps += trace.len() as u64;
            steps <= together.position()
        });
        let finished = finished.count();
        if let (None, Some(exit), true) = (&together.finding, exit, finished == traces.len()) {
            together.finding = Some(Finding::unclean_exit(traces[finished - 1].clone(), &exit));
        }
        let middle = match &together.finding {
            Some(finding) if traces.len() == 1 || !self.is_in_doubt(finding) => {
                return Ok(together);
            }
            // A hang is too slow to repeat for each half, and comes right after the trace at fault.
            Some(finding) if finding.failed_step.is_hang() => finished.max(2) - 1,
            Some(_) => traces.len() / 2,
            None => return Ok(together),
        };
        let mut unwatched = options.clone();
        unwatched.watcher = None;
        let mut apart = self.bisect(&traces[..middle], &unwatched, deadline)?;
        if apart.finding.is_none() {
            apart.add(self.bisect(&traces[middle..], &unwatched, deadline)?);
        }
        // If no single trace causes it, replaying this one will show it as flaky.
        Ok(if apart.finding.is_some() {
            apart
        } else {
            together
        })
    }
}
