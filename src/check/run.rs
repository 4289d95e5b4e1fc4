//! The ways to start a run, and what its settings must satisfy.

use std::time::{Duration, Instant};

use proptest::test_runner::RngAlgorithm;

use super::check_run::CheckRun;
use super::outcome::Origin;
use super::{Check, FileStatus, Report};
use crate::drivers::{Budget, Driver};
use crate::error::Error;
use crate::event::Event;
use crate::lockstep::{MembershipQueries, RunOptions, Timeout};
#[cfg(feature = "cli")]
use crate::runner::Finding;
use crate::subject::{Declaration, Location};
use crate::text::{escaped, grouped};
use crate::trace::{Trace, TraceFile};

const MAX_JOBS: usize = 256;

impl Check {
    /// Runs the drivers in order, up to the first failure, which is shrunk and replayed.
    /// See also [`keep_going`](Self::keep_going).
    ///
    /// # Errors
    /// If the settings or the adapter are wrong, or a trace of the corpus has a mistake.
    pub fn run(&self) -> Result<Report, Error> {
        let mut check_run = CheckRun::new(self)?;
        self.validate_for_drivers(&check_run.allowed)?;
        let outcome = check_run.run_drivers();
        check_run.finish(outcome)
    }

    /// Runs `files` as they are. The report names each one that fails or is skipped, and shows
    /// the simplest failure.
    ///
    /// # Errors
    /// If the settings or the adapter are wrong.
    pub fn replay(&self, files: &[TraceFile]) -> Result<Report, Error> {
        self.replay_files(files, false, None)
    }

    /// Runs one trace as it is.
    ///
    /// # Errors
    /// If the settings or the adapter are wrong.
    pub fn replay_trace(&self, trace: &Trace) -> Result<Report, Error> {
        self.replay(&[TraceFile::unsaved("the trace", trace.clone())])
    }

    /// Runs a trace that `found_by` (such as "libFuzzer") made, and treats a failure as a
    /// driver's: it is shrunk, replayed and, if failures are saved, written to the corpus.
    ///
    /// # Errors
    /// If the settings or the adapter are wrong.
    pub fn shrink(&self, trace: &Trace, found_by: &str) -> Result<Report, Error> {
        let mut report = self.replay_files(
            &[TraceFile::unsaved("the trace", trace.clone())],
            true,
            Some(Origin::Elsewhere(escaped(found_by))),
        )?;
        report
            .files
            .retain(|file| matches!(file.status, FileStatus::Skipped { .. }));
        Ok(report)
    }

    pub(crate) fn replay_files(
        &self,
        files: &[TraceFile],
        shrink: bool,
        origin: Option<Origin>,
    ) -> Result<Report, Error> {
        let mut check_run = CheckRun::new(self)?;
        let origin_is_the_user = origin.is_none();
        if let Some((finding, file)) = check_run.run_files(files, None)? {
            let origin = origin.unwrap_or(file);
            let failure = check_run.investigate(finding, &origin, shrink)?;
            check_run.record(failure, &origin);
        } else if origin_is_the_user {
            files.iter().try_for_each(TraceFile::check_quiet_steps)?;
        }
        check_run.finish(Ok(()))
    }

    /// Runs one file once, on a fresh subject. A failure shows in the report's `files` only.
    #[cfg(feature = "cli")]
    pub(crate) fn run_once(&self, file: &TraceFile) -> Result<(Report, Option<Finding>), Error> {
        let mut check_run = CheckRun::new(self)?;
        let found = check_run.run_files(std::slice::from_ref(file), None)?;
        Ok((check_run.report, found.map(|(finding, _)| finding)))
    }

    pub(super) fn runs(&self, driver: Driver) -> bool {
        self.drivers.is_empty() || self.drivers.contains(&driver)
    }

    pub(super) fn chosen_drivers(&self) -> Vec<Driver> {
        Vec::from_iter(Driver::ALL.iter().copied().filter(|&it| self.runs(it)))
    }

    pub(super) fn budget(&self) -> Budget {
        let steps_are_costly = cfg!(unoptimised) || self.target.location == Location::OtherProcess;
        match self.brief.unwrap_or(steps_are_costly) {
            true => Budget::Brief,
            false => Budget::Full,
        }
    }

    /// Whether a run that began at `started` has been told to end, or has had its time.
    pub(super) fn is_over(&self, started: Instant) -> bool {
        (self.is_interrupted)() || self.time.is_some_and(|time| started.elapsed() >= time)
    }

    fn validate_for_drivers(&self, declaration: &Declaration) -> Result<(), Error> {
        let name = declaration.name();
        let (smallest, largest) = (declaration.min_n, declaration.largest_n());
        let mistake = match self.n {
            _ if declaration.has_only_starts() && !declaration.has(Event::Init) => format!(
                "level {} is the paper's algorithm, which starts with `init`, and `{name}` starts empty",
                self.level
            ),
            _ if declaration.has_only_starts() => format!(
                "level {} judges remove, bind, save and restore, and `{name}` declares none of them",
                self.level
            ),
            _ if !(1..=MAX_JOBS).contains(&self.jobs) => format!(
                "the number of jobs must be from 1 to {MAX_JOBS}, not {}",
                self.jobs
            ),
            _ if (self.n.is_some() || self.steps.is_some()) && !self.runs(Driver::Random) => {
                "n and steps are settings of the random driver, which is not chosen".into()
            }
            Some(n) if !(smallest..=largest).contains(&n) => format!(
                "n must be from {} to {} for `{name}`, not {n}",
                grouped(smallest),
                grouped(largest)
            ),
            _ if self.runs(Driver::Proptest) && self.proptest.rng_algorithm == RngAlgorithm::PassThrough => {
                "PROPTEST_RNG_ALGORITHM is `pt`, which passes given bytes through and cannot take a \
                 seed; use `cc` or `xs`".into()
            }
            _ => return Ok(()),
        };
        Err(Error::Usage(mistake))
    }

    pub(super) fn options(&self, driver: Option<Driver>, queries: MembershipQueries) -> RunOptions {
        let timeout = match (driver, self.proptest.timeout) {
            (Some(Driver::Proptest), milliseconds @ 1..) => {
                Timeout::Fixed(Duration::from_millis(milliseconds.into()))
            }
            _ => self.timeout,
        };
        RunOptions::new(self.level, queries, timeout).judged_by(self.judge)
    }

    pub(super) fn tell(&self, activity: &'static str, steps: Option<(u64, u64)>) {
        if let Some(listener) = &self.progress {
            listener(activity, steps);
        }
    }
}
