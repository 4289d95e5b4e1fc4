//! A Rust subject that ends this process, as by a double free or a stack overflow.

use std::io::{self, Write};
use std::sync::Arc;

use super::outcome::Origin;
use super::pending::pending_file;
use super::reproduce::replay_command;
use super::test_command::way_from_the_shell;
use super::{Check, Failure, Report};
use crate::lockstep::FailedStep;
use crate::runner::OnAbort;
use crate::subject::{Fault, Location};
use crate::text::shell_word;
use crate::trace::Trace;
use crate::trace::folder::write_under_a_free_name;

const HINT: &str = "The set has ended this process, so its trace is not shrunk. The last line does \
                    that, with the set in a child process.";

impl Check {
    pub(super) fn on_abort(&self) -> Option<OnAbort> {
        let check = self.clone();
        // Straight to standard error, since what a test captures is lost with the process.
        let print = move |trace, signal: &str| {
            let _ = io::stderr().write_all(check.report_an_abort(trace, signal).as_bytes());
        };
        (self.target.location == Location::InProcess).then(|| Arc::new(print) as OnAbort)
    }

    /// The subject cannot be run again here, so the trace is reported and saved as it is.
    fn report_an_abort(&self, trace: Trace, signal: &str) -> String {
        let accepted = self.corpus.accepted().unwrap_or_default();
        let origin = match accepted.iter().find(|file| *file.trace() == trace) {
            Some(file) => Origin::File(file.path().to_owned()),
            None => Origin::Elsewhere("a run that it aborted".into()),
        };
        let subject = self.target.declaration();
        let message = format!("the process was killed by {signal}");
        let failed_step = FailedStep::of_a_fault(Fault::Crash, trace.last_step(), &message);
        let mut failure = Failure::new(trace, failed_step, origin.in_words(self.seed));
        if self.save_failures == Some(true) && origin.file().is_none() {
            let (stem, text) = pending_file(subject.name(), self.level, &failure);
            let saved =
                write_under_a_free_name(&self.corpus.pending_folder(), &stem, text.as_bytes());
            failure.saved = Some(saved.map_err(|error| error.to_string()));
        }
        failure.reproduce = self.reproduce_line(&failure, &origin);
        failure.hints.push(HINT.into());

        let cd = way_from_the_shell().map(|way| format!("cd {} && ", shell_word(way)));
        let action = replay_command(&failure, &origin).unwrap_or("check".into());
        let (cd, name) = (cd.unwrap_or_default(), shell_word(subject.name()));
        let mut report = Report::new(subject.clone(), self.level, self.seed);
        report.failures.push(failure);
        format!("\n{report}  shrink      {cd}sparsecheck {action} --subject {name}\n")
    }
}
