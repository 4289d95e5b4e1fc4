//! Running the drivers, and replaying traces.

use std::ops::ControlFlow;
use std::time::Duration;

use super::outcome::Origin;
use super::{Check, FileResult, FileStatus, Progress, Report, Stage};
use crate::drivers::{Driver, exhaustive, random, state_machine};
use crate::error::Error;
use crate::lockstep::{Coverage, Rigor, Terms, Timeout};
use crate::runner::{Finding, Runner};
use crate::shrink::Complexity;
use crate::subject::Declaration;
use crate::text::{grouped, inert};
use crate::trace::{Trace, TraceFile};

const MAX_JOBS: usize = 256;

impl Check {
    /// Runs the drivers in order, up to the first failure, which is shrunk and replayed.
    ///
    /// # Errors
    /// If the settings or the adapter are wrong, or a trace of the corpus has a mistake.
    pub fn run(&self) -> Result<Report, Error> {
        let mut report = self.empty_report()?;
        self.validate_for_drivers(&report.declaration)?;
        let mut runner = Runner::new(self.target.clone());
        for &driver in Driver::ALL.iter().filter(|&&driver| self.runs(driver)) {
            if let Some((finding, origin)) = self.drive(driver, &mut runner, &mut report)? {
                report.failure = Some(self.investigate(&mut runner, finding, &origin, true)?);
                break;
            }
        }
        runner.conclude()?;
        Ok(report)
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
            Some(Origin::Elsewhere(inert(found_by))),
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
        let mut report = self.empty_report()?;
        let mut runner = Runner::new(self.target.clone());
        if let Some((finding, file)) = self.run_files(files, None, &mut runner, &mut report)? {
            report.failure =
                Some(self.investigate(&mut runner, finding, &origin.unwrap_or(file), shrink)?);
        }
        runner.conclude()?;
        Ok(report)
    }

    /// Runs one file once, on a fresh subject. A failure shows in the report's `files` only.
    #[cfg(feature = "cli")]
    pub(crate) fn glance(&self, file: &TraceFile) -> Result<(Report, Option<Finding>), Error> {
        let (mut report, mut runner) = (self.empty_report()?, Runner::new(self.target.clone()));
        let found = self.run_files(std::slice::from_ref(file), None, &mut runner, &mut report)?;
        Ok((report, found.map(|(finding, _)| finding)))
    }

    fn runs(&self, driver: Driver) -> bool {
        self.drivers.is_empty() || self.drivers.contains(&driver)
    }

    fn empty_report(&self) -> Result<Report, Error> {
        self.target.declaration().validate()?;
        if self.timeout == Timeout::Fixed(Duration::ZERO) {
            return Err(Error::Usage("the timeout must be above 0".into()));
        }
        Ok(Report {
            declaration: self.judged(),
            level: self.level,
            seed: self.seed,
            stages: Vec::new(),
            coverage: Coverage::default(),
            files: Vec::new(),
            failure: None,
        })
    }

    fn validate_for_drivers(&self, declaration: &Declaration) -> Result<(), Error> {
        let (name, largest) = (declaration.name(), declaration.largest_n());
        let mistake = match self.n {
            _ if declaration.is_idle() => format!(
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
            Some(n) if !(1..=largest).contains(&n) => format!(
                "n must be from 1 to {} for `{name}`, not {n}",
                grouped(largest)
            ),
            _ => return Ok(()),
        };
        Err(Error::Usage(mistake))
    }

    pub(super) fn terms(&self, driver: Option<Driver>, rigor: Rigor) -> Terms {
        let timeout = match (driver, self.proptest.timeout) {
            (Some(Driver::Proptest), milliseconds @ 1..) => {
                Timeout::Fixed(Duration::from_millis(milliseconds.into()))
            }
            _ => self.timeout,
        };
        Terms {
            level: self.level,
            rigor,
            timeout,
            watcher: None,
        }
    }

    pub(super) fn tell(&self, progress: Progress) {
        if let Some(listener) = &self.progress {
            listener(progress);
        }
    }

    fn drive(
        &self,
        driver: Driver,
        runner: &mut Runner,
        report: &mut Report,
    ) -> Result<Option<(Finding, Origin)>, Error> {
        let (declaration, reach) = (&report.declaration, self.target.reach);
        let plan = match driver {
            Driver::Corpus => {
                return self.run_files(&self.corpus.accepted()?, Some(driver), runner, report);
            }
            Driver::Exhaustive => exhaustive::plan(declaration, reach),
            Driver::Proptest => state_machine::plan(declaration, &self.proptest, self.seed),
            Driver::Random => random::plan(declaration, reach, self.seed, self.n, self.steps),
        };
        let search = runner.search(
            plan.cases,
            &self.terms(Some(driver), plan.rigor),
            self.jobs,
            &mut |steps| {
                self.tell(Progress::Driving {
                    driver,
                    steps,
                    expected_steps: plan.expected_steps,
                });
                ControlFlow::Continue(())
            },
        )?;
        report.coverage.add(&search.coverage);
        report.stages.push(Stage {
            driver: Some(driver),
            traces: search.coverage.traces(),
            steps: search.steps,
            scope: plan.scope,
        });
        Ok(search
            .finding
            .map(|finding| (finding, Origin::Driver(driver))))
    }

    /// Runs every file, and returns the simplest failure.
    fn run_files(
        &self,
        files: &[TraceFile],
        driver: Option<Driver>,
        runner: &mut Runner,
        report: &mut Report,
    ) -> Result<Option<(Finding, Origin)>, Error> {
        let terms = Terms {
            watcher: self.watcher.clone(),
            ..self.terms(driver, Rigor::Thorough)
        };
        let scope = driver.map(|_| self.corpus.describe());
        let mut stage = Stage {
            driver,
            traces: 0,
            steps: 0,
            scope: scope.into_iter().collect(),
        };
        let mut findings = Vec::new();
        for file in files {
            let status = if let Some(misfit) = report.declaration.misfit(file.trace()) {
                let reason = match self.target.declaration().misfit(file.trace()) {
                    Some(own) if own.index == misfit.index => own.reason,
                    _ => format!(
                        "level {} judges only remove, bind, save and restore, within their guards",
                        self.level
                    ),
                };
                FileStatus::Skipped {
                    line: file.line_of(misfit.index),
                    reason,
                }
            } else {
                let search = runner.replay(file.trace(), &terms)?;
                report.coverage.add(&search.coverage);
                stage.traces += 1;
                stage.steps += search.steps;
                search.finding.map_or(FileStatus::Passed, |finding| {
                    let violation = finding.breach.violations[0].clone();
                    findings.push((
                        finding,
                        file.stored_at()
                            .map_or(Origin::Given, |path| Origin::File(path.to_owned())),
                    ));
                    FileStatus::Failed {
                        line: file.line_of(search.steps as usize - 1),
                        violation,
                    }
                })
            };
            report.files.push(FileResult {
                path: file.path().to_owned(),
                status,
            });
        }
        report.stages.push(stage);
        Ok(findings
            .into_iter()
            .min_by_key(|(finding, _)| Complexity::of(&finding.trace)))
    }
}
