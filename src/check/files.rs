//! Running stored traces: those of the corpus, or those that are given.

use super::check_run::{CheckRun, Found};
use super::outcome::Origin;
use super::{FileResult, FileStatus, Stage};
use crate::drivers::Driver;
use crate::error::Error;
use crate::lockstep::{MembershipQueries, RunOptions};
use crate::shrink::Complexity;
use crate::subject::Declaration;
use crate::text::grouped;
use crate::trace::TraceFile;

/// Stored traces up to this N are run before the subject has been timed.
const UNTIMED_N: usize = 1024;

impl CheckRun<'_> {
    pub(super) fn run_corpus(&mut self) -> Result<Found, Error> {
        let (files, listed) = (self.check.corpus.accepted()?, self.report.files.len());
        let is_large = |file: &TraceFile| {
            let mut universes = file
                .trace()
                .steps()
                .iter()
                .filter_map(|step| step.universe());
            universes.any(|it| it.n() > UNTIMED_N)
                && self.allowed.first_refused(file.trace()).is_none()
        };
        if files.iter().any(is_large) {
            self.time_the_subject()?;
        }
        let found = self.run_files(&files, Some(Driver::Corpus));
        // After a workaround the files are run again, and have been named already.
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
            ..self.check.options(driver, MembershipQueries::All)
        };
        let scope = Vec::from_iter(driver.map(|_| self.check.corpus.describe()));
        let (mut traces, mut steps, mut findings) = (0, 0, Vec::new());
        for file in files {
            let status = loop {
                if let Some(skipped) = self.reason_to_skip(file) {
                    break skipped;
                }
                let search = self.runner.replay(file.trace(), &options)?;
                if self.is_only_slow(&search, &options)? {
                    continue;
                }
                self.report.count(&search);
                (traces, steps) = (traces + 1, steps + search.steps);
                let Some(mut finding) = search.finding else {
                    break FileStatus::Passed;
                };
                self.run_on_the_machines(&mut finding)?;
                let (line, violation) = (
                    file.line_of(search.steps as usize - 1),
                    finding.failed_step.violations[0].clone(),
                );
                let origin = file
                    .stored_at()
                    .map_or(Origin::Given, |it| Origin::File(it.to_owned()));
                findings.push((finding, origin));
                break FileStatus::Failed { line, violation };
            };
            let path = file.path().to_owned();
            self.report.files.push(FileResult { path, status });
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

    fn reason_to_skip(&self, file: &TraceFile) -> Option<FileStatus> {
        let index = self.allowed.first_refused(file.trace())?.index;
        let refusal = |by: &Declaration| {
            by.first_refused(file.trace())
                .filter(|it| it.index == index)
        };
        let reason = match refusal(self.check.target.declaration()) {
            Some(own) => own.reason,
            None if refusal(self.runner.target().declaration()).is_some() => {
                "this run is narrowed to leave it out".into()
            }
            None if refusal(&self.report.declaration).is_some() => format!(
                "level {} judges only remove, bind, save and restore, within their guards",
                self.check.level
            ),
            None => format!(
                "the set is too slow above N = {}",
                grouped(self.allowed.largest_n())
            ),
        };
        let line = file.line_of(index);
        Some(FileStatus::Skipped { line, reason })
    }
}
