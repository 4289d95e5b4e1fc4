//! From a first failing trace to a failure worth reporting: replayed, shrunk, replayed again, saved.

use std::time::Duration;

use super::Failure;
use super::check_run::CheckRun;
use super::hint::hints;
use super::outcome::Origin;
use crate::error::Error;
use crate::lockstep::{MembershipQueries, RunOptions};
use crate::runner::{Finding, Runner};
use crate::shrink::{Limits, shrink};
use crate::trace::Trace;

const DEFAULT_SHRINK_TIME: Duration = Duration::from_secs(20);

/// Replays of the final trace. A subject that fails half the time gets through 1 time in 16.
const REPLAYS: usize = 4;

impl CheckRun<'_> {
    pub(super) fn investigate(
        &mut self,
        mut found: Finding,
        origin: &Origin,
        may_shrink: bool,
    ) -> Result<Failure, Error> {
        (self.check.on_finding)();
        found.trace = self.allowed.resolved(&found.trace);
        let (limits, options) = (self.shrink_limits(origin), self.replay_options(origin));
        let runner = &mut self.runner;
        runner.end_subject()?;
        self.check.tell("shrinking", None);
        let original_length = found.trace.len();
        let (mut finding, mut stopped_early) = (found.clone(), None);
        if may_shrink {
            let shrunk = shrink(runner, &self.allowed, &options, finding, limits)?;
            (finding, stopped_early) = (shrunk.finding, shrunk.stopped_early);
            let warning = shrunk
                .error
                .map(|it| format!("Shrinking could not go on: {it}"));
            self.report.warnings.extend(warning);
        }
        let mut flaky = check_reproducible(runner, &options, &mut finding)?;
        if flaky.is_some() && finding.trace != found.trace {
            // The first trace is reported if it fails every time, whatever a shorter one did.
            let mut first = found;
            if check_reproducible(runner, &options, &mut first)?.is_none() {
                stopped_early = Some("a shorter trace that did not fail again".into());
                (finding, flaky) = (first, None);
            }
        }
        let needs_its_looks = needs_its_looks(runner, &options, &finding)?;
        runner.end_subject()?;
        self.run_on_the_machines(&mut finding)?;

        let (hints, origin) = (
            hints(&finding, &self.allowed),
            origin.in_words(self.report.last_seed),
        );
        Ok(Failure {
            hints,
            shrunk_from: may_shrink.then_some(original_length),
            stopped_early,
            flaky,
            needs_its_looks,
            ..Failure::new(finding.trace, finding.failed_step, origin)
        })
    }

    /// It is an error if they disagree with the in-place model on the failing trace.
    pub(super) fn run_on_the_machines(&self, finding: &mut Finding) -> Result<(), Error> {
        let (check, Finding { trace, failed_step }) = (self.check, finding);
        failed_step.confirm(trace, &self.allowed, check.level, check.judge)
    }

    /// Saves `failure` if it is new, and adds it to the report with the line that reproduces it.
    pub(super) fn record(&mut self, mut failure: Failure, origin: &Origin) {
        let is_new = matches!(origin, Origin::Driver(_) | Origin::Elsewhere(_));
        if is_new && self.check.save_failures == Some(true) && !failure.is_flaky() {
            let saved = self.save_pending(&self.replay_options(origin), &failure);
            failure.saved = Some(saved.map_err(|error| error.to_string()));
        }
        // A flaky failure may need every round before it, and another needs only its own.
        let check = match failure.is_flaky() {
            true => self.check.clone(),
            false => self.check.clone().seed(self.report.last_seed),
        };
        failure.reproduce = check.reproduce_line(&failure, origin);
        self.report.failures.push(failure);
    }

    pub(super) fn replay_options(&self, origin: &Origin) -> RunOptions {
        let driver = match origin {
            Origin::Driver(driver) => Some(*driver),
            _ => None,
        };
        self.check.options(driver, MembershipQueries::All)
    }

    fn shrink_limits(&self, origin: &Origin) -> Limits {
        // proptest's way of saying "no limit" is 0 for the one and the largest number for the other.
        let config = &self.check.proptest;
        let milliseconds = Some(config.max_shrink_time).filter(|&time| time > 0);
        let time = milliseconds.map(|time| Duration::from_millis(time.into()));
        let candidates = Some(config.max_shrink_iters).filter(|&most| most < u32::MAX);
        Limits {
            time: self
                .check
                .shrink_time
                .or(time)
                .unwrap_or(DEFAULT_SHRINK_TIME),
            candidates: candidates.map_or(u64::MAX, u64::from),
            // A driver finds a fault again once a simpler one is fixed, but a stored trace stands for its own.
            keeps_the_fault: matches!(origin, Origin::File(_) | Origin::Given),
            // An earlier interrupt has ended the search, and leaves its last finding to be shrunk.
            is_interrupted: match (self.check.is_interrupted)() {
                true => || false,
                false => self.check.is_interrupted,
            },
        }
    }
}

/// Replays `finding` on a fresh subject, and makes it what the replay saw. Returns what happened
/// instead if the subject does not fail the same way each time.
fn check_reproducible(
    runner: &mut Runner,
    options: &RunOptions,
    finding: &mut Finding,
) -> Result<Option<String>, Error> {
    runner.end_subject()?;
    let (alone, hangs) = (runner.is_in_doubt(finding), finding.failed_step.is_hang());
    for attempt in 0..if hangs { 1 } else { REPLAYS } {
        let search = runner.replay(&finding.trace, options, alone)?;
        let Some(again) = search.finding else {
            return Ok(Some("the same steps passed on a fresh subject".into()));
        };
        // The first replay asks `contains` more than a driver does, so it may see more, and sooner.
        let same = again.trace == finding.trace
            && again.failed_step.breaks_the_same_as(&finding.failed_step);
        if attempt > 0 && !same {
            let (broke, step) = (&again.failed_step.violations[0], again.trace.len());
            let instead = format!("another replay broke {} at step {step}", broke.obligation());
            return Ok(Some(instead));
        }
        *finding = again;
    }
    Ok(None)
}

/// Reading a set can change it, as it fills a lazy cache. Plain code must then read it too.
fn needs_its_looks(
    runner: &mut Runner,
    options: &RunOptions,
    finding: &Finding,
) -> Result<bool, Error> {
    let (subject, Finding { trace, failed_step }) = (&runner.target.declaration, finding);
    // Such a property would pass for want of a look to compare with, though the fault is the same.
    let cannot_tell = failed_step.violations[0].property().compares_two_looks();
    if subject.code.0.is_empty() || !subject.quiet || failed_step.is_hang() || cannot_tell {
        return Ok(false);
    }
    let quiet = Trace::of_calls(trace.calls().iter().map(|it| it.clone().with_quiet(true)));
    if quiet == *trace {
        return Ok(false);
    }
    let alone = runner.is_in_doubt(finding);
    Ok(runner.replay(&quiet, options, alone)?.finding.is_none())
}
