//! Running stored traces: those of the corpus, or those that are given.

use super::check_run::{CheckRun, Found};
use super::outcome::Origin;
use super::{FileResult, FileStatus, Stage};
use crate::drivers::Driver;
use crate::error::Error;
use crate::lockstep::{MembershipQueries, RunOptions};
use crate::runner::{Finding, Search};
use crate::shrink::Complexity;
use crate::text::shown;
use crate::trace::TraceFile;

/// What came of a file, or why it was skipped.
type Replayed = Result<Search, FileStatus>;

impl CheckRun<'_> {
    pub(super) fn run_corpus(&mut self) -> Result<Found, Error> {
        let (files, listed) = (self.check.corpus.accepted()?, self.report.files.len());
        let found = self.run_files(&files, Some(Driver::Corpus));
        // After a failure the files are run again, and have been named already.
        self.report.files.truncate(listed.max(files.len()));
        found
    }

    /// Runs every file, and returns the simplest failure.
    pub(super) fn run_files(
        &mut self,
        files: &[TraceFile],
        driver: Option<Driver>,
    ) -> Result<Found, Error> {
        let options = RunOptions {
            watcher: self.check.watcher.clone(),
            sends_ahead: self.check.watcher.is_none(),
            ..self.check.options(driver, MembershipQueries::All)
        };
        let scope = Vec::from_iter(driver.map(|_| self.check.corpus.describe()));
        let (mut traces, mut steps, mut findings) = (0, 0, Vec::new());
        for (file, replayed) in files.iter().zip(self.replay_with_ends(files, &options)?) {
            let left_out = replayed
                .as_ref()
                .map_or(Vec::new(), |it| left_out(file, it));
            let status = match replayed {
                Err(skipped) => skipped,
                Ok(search) => {
                    self.report.count(&search);
                    (traces, steps) = (traces + 1, steps + search.steps);
                    self.status_of(file, search, &mut findings)?
                }
            };
            let path = file.path().to_owned();
            self.report.files.push(FileResult {
                path,
                status,
                left_out,
            });
        }
        self.report.add_stage(Stage {
            driver,
            traces,
            steps,
            scope,
        });
        Ok(findings
            .into_iter()
            .min_by_key(|(finding, _)| Complexity::of(&finding.trace)))
    }

    /// How a file that was run fared. If it failed, that is added to `findings`.
    fn status_of(
        &self,
        file: &TraceFile,
        search: Search,
        findings: &mut Vec<(Finding, Origin)>,
    ) -> Result<FileStatus, Error> {
        let position = search.position();
        let Some(mut finding) = search.finding else {
            return Ok(FileStatus::Passed);
        };
        self.run_on_the_machines(&mut finding)?;
        let line = file.line_of(position as usize - 1);
        let violation = finding.failed_step.violations[0].clone();
        let origin = (file.stored_at()).map_or(Origin::Given, |it| Origin::File(it.to_owned()));
        findings.push((finding, origin));
        Ok(FileStatus::Failed { line, violation })
    }

    /// Files share a program's process, unless one may have spoilt it for the rest: then each gets its own.
    fn replay_with_ends(
        &mut self,
        files: &[TraceFile],
        options: &RunOptions,
    ) -> Result<Vec<Replayed>, Error> {
        let mut replayed = self.replay_each(files, options, files.len() == 1)?;
        let exit = self.runner.end_subject()?;
        let mut findings = replayed.iter().flatten().flat_map(|it| &it.finding);
        if exit.is_some() || files.len() > 1 && findings.any(|it| self.runner.is_in_doubt(it)) {
            replayed = self.replay_each(files, options, true)?;
        }
        if let Some(exit) = exit {
            // If no single file causes it, the last is reported, and replaying that shows it as flaky.
            let passed = replayed.iter().flatten().all(|it| it.finding.is_none());
            let last = (replayed.iter_mut().zip(files)).rfind(|it| passed && it.0.is_ok());
            if let Some((Ok(search), file)) = last {
                search.finding = Some(Finding::unclean_exit(file.trace().clone(), &exit));
            }
        }
        Ok(replayed)
    }

    fn replay_each(
        &mut self,
        files: &[TraceFile],
        options: &RunOptions,
        alone: bool,
    ) -> Result<Vec<Replayed>, Error> {
        let replay_one = |file: &TraceFile| {
            if let Some(skipped) = self.reason_to_skip(file) {
                return Ok(Err(skipped));
            }
            let search =
                self.runner
                    .replay(&self.allowed.resolved(file.trace()), options, alone)?;
            if let Some(finding) = &search.finding
                && let Some(too_slow) = self.too_slow_for(finding)?
            {
                return Err(Error::Usage(format!("{}: {too_slow}", shown(file.path()))));
            }
            Ok(Ok(search))
        };
        files.iter().map(replay_one).collect()
    }

    fn reason_to_skip(&self, file: &TraceFile) -> Option<FileStatus> {
        let refused = self.allowed.first_refused(file.trace())?;
        let reason = match self.check.target.declaration().first_refused(file.trace()) {
            Some(own) if own.index == refused.index => own.reason,
            _ => format!(
                "this run at level {} is narrowed to leave it out",
                self.check.level
            ),
        };
        let line = file.line_of(refused.index);
        Some(FileStatus::Skipped { line, reason })
    }
}

fn left_out(file: &TraceFile, search: &Search) -> Vec<(usize, String)> {
    let (mut lines, mut unsent) = (Vec::new(), 0);
    for step in &search.left_out {
        unsent += u64::from(!step.was_sent);
        if step.after + unsent <= search.position() {
            let line = file.line_of((step.after + unsent) as usize - 1);
            lines.push((line, format!("`{}` {}", step.call.operation, step.refusal)));
        }
    }
    lines
}
