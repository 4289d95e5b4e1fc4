//! A Rust subject that ends this process, as by a double free or a stack overflow.

use std::io::{self, Write};
use std::iter;
use std::sync::Arc;

use super::check_run::{CheckRun, Found};
use super::outcome::Origin;
use super::pending::pending_file;
use super::reproduce::LONGEST_INLINE;
use super::test_command::way_from_the_shell;
use super::{Check, Failure, Report};
use crate::error::Error;
use crate::lockstep::FailedStep;
use crate::runner::OnAbort;
use crate::subject::{Fault, Location};
use crate::text::shell_word;
use crate::trace::Trace;
use crate::trace::folder::write_under_a_free_name;

/// The steps up to the one in which the process got `signal`.
#[derive(Clone)]
pub(crate) struct Abort {
    pub(crate) trace: Trace,
    pub(crate) signal: String,
}

impl Check {
    pub(super) fn on_abort(&self) -> Option<OnAbort> {
        let check = self.clone();
        let on_abort = move |trace, signal: &str| {
            let signal = signal.into();
            check.act_on(&Abort { trace, signal });
        };
        (self.target.location == Location::InProcess).then(|| Arc::new(on_abort) as OnAbort)
    }

    fn act_on(&self, abort: &Abort) {
        if let Some(restart) = self.restart {
            restart(abort);
        }
        // Straight to standard error, since what a test captures is lost with the process.
        let _ = io::stderr().write_all(self.report_on(abort).as_bytes());
    }

    /// The subject cannot be run again here, so the trace is reported and saved as it is.
    fn report_on(&self, abort: &Abort) -> String {
        let (declaration, origin) = (self.target.declaration(), self.origin_of(abort));
        let mut failure = abort.failure(&origin, self.seed);
        if self.save_failures == Some(true) && !matches!(origin, Origin::File(_)) {
            let (stem, text) = pending_file(declaration.name(), self.level, &failure);
            let saved =
                write_under_a_free_name(&self.corpus.pending_folder(), &stem, text.as_bytes());
            failure.saved = Some(saved.map_err(|error| error.to_string()));
        }
        failure.reproduce = self.reproduce_line(&failure, &origin);
        let shrink = how_to_shrink(&failure, &origin, declaration.name());
        let hint = "The set has ended this process, so its trace is not shrunk. The last line does that, \
                    with the set in a child process.";
        failure.hints.push(hint.into());
        let mut report = Report::new(declaration.clone(), self.level, self.seed);
        report.failures.push(failure);
        format!("\n{report}  shrink      {shrink}\n")
    }

    fn origin_of(&self, abort: &Abort) -> Origin {
        let files = self.corpus.accepted().unwrap_or_default();
        let stored = (files.iter()).find(|file| *file.trace() == abort.trace);
        stored.map_or(Origin::Elsewhere("a run that it aborted".into()), |file| {
            Origin::File(file.path().to_owned())
        })
    }
}

impl Abort {
    fn failure(&self, origin: &Origin, seed: u64) -> Failure {
        let message = format!("the process was killed by {}", self.signal);
        let failed_step = FailedStep::of_a_fault(Fault::Crash, self.trace.last_step(), &message);
        Failure::new(self.trace.clone(), failed_step, origin.in_words(seed))
    }
}

fn how_to_shrink(failure: &Failure, origin: &Origin, subject: &str) -> String {
    let steps = failure.trace.inline();
    let action = match failure.saved_to().or(origin.file()) {
        Some(file) => format!("replay {}", shell_word(file)),
        None if steps.len() <= LONGEST_INLINE => format!("replay --trace {}", shell_word(steps)),
        None => "check".into(),
    };
    let command = format!("sparsecheck {action} --subject {}", shell_word(subject));
    match way_from_the_shell() {
        Some(way) => format!("cd {} && {command}", shell_word(way)),
        None => command,
    }
}

/// For a run that was started again after an abort, with the subject in a child process.
impl CheckRun<'_> {
    /// The drivers of such a run are brief, and may never come to the same trace.
    pub(super) fn replay_the_abort(&mut self) -> Result<Found, Error> {
        let Some(abort) = &self.check.earlier_abort else {
            return Ok(None);
        };
        let origin = self.check.origin_of(abort);
        let options = self.replay_options(&origin);
        let trace = self.allowed.resolved(&abort.trace);
        let search = self.runner.isolate(iter::once(trace), &options, None)?;
        Ok(search.finding.map(|finding| (finding, origin)))
    }

    /// A set that has ended a process does not pass, even if it will not do so again.
    pub(super) fn keep_the_abort(&mut self) {
        if let Some(abort) = &self.check.earlier_abort
            && self.report.failures.is_empty()
        {
            let origin = self.check.origin_of(abort);
            let mut failure = abort.failure(&origin, self.check.seed);
            failure.flaky = Some("the same steps passed in a child process".into());
            self.record(failure, &origin);
        }
    }
}
