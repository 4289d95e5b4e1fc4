//! The line that makes a failure happen again.

use std::env;
use std::path::Path;

use super::outcome::Origin;
use super::test_command::test_command;
use super::{Check, Failure};
use crate::lockstep::Judge;
use crate::text::{joined, shell_word};

pub(crate) const JUDGE_VARIABLE: &str = "SPARSECHECK_JUDGE";
pub(crate) const SEED_VARIABLE: &str = "SPARSECHECK_SEED";
pub(crate) const TRACE_VARIABLE: &str = "SPARSECHECK_TRACE";

/// A longer trace is not put on a command line.
const LONGEST_INLINE: usize = 400;

/// How the run was started.
#[derive(Clone, Debug)]
pub(crate) enum Caller {
    Library,
    /// With the name of the test, where that is known.
    Test(Option<String>),
    /// With the program and the options that choose and judge the subject, quoted for a shell.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Command {
        program: String,
        options: String,
    },
}

impl Check {
    pub(super) fn reproduce_line(&self, failure: &Failure, origin: &Origin) -> String {
        let (steps, file) = steps_or_file(failure, origin);
        // A flaky failure may need all that ran before it, and a long trace does not fit a line.
        let reruns = matches!(origin, Origin::Driver(_))
            && (failure.is_flaky() || steps.len() > LONGEST_INLINE && file.is_none());
        match &self.caller {
            Caller::Library => match file {
                _ if reruns => format!("run the same check with seed {}", self.seed),
                Some(path) => format!("check.replay(&[TraceFile::read({path:?})?])"),
                None => format!("check.replay_trace(&{steps:?}.parse()?)"),
            },
            Caller::Test(name) => {
                let setting = match file {
                    _ if reruns => format!("{SEED_VARIABLE}={}", self.seed),
                    Some(path) => format!("{TRACE_VARIABLE}={}", shell_word(path)),
                    None => format!("{TRACE_VARIABLE}={}", shell_word(&steps)),
                };
                let judge = (self.judge != Judge::Auto)
                    .then(|| format!("{JUDGE_VARIABLE}={} ", self.judge));
                format!(
                    "{}{setting} {}",
                    judge.unwrap_or_default(),
                    test_command(name.as_deref())
                )
            }
            Caller::Command { program, options } => match replay_command(failure, origin) {
                Some(replay) if !reruns => {
                    // Shrinking a later failure would end at the first.
                    let as_it_is = (file.is_some() || self.keep_going).then_some(" --no-shrink");
                    format!(
                        "{program} {replay}{}{options}",
                        as_it_is.unwrap_or_default()
                    )
                }
                _ => joined(env::args_os().map(shell_word), " "),
            },
        }
    }
}

/// The steps on one line, and their file if they are too long for that.
fn steps_or_file<'a>(failure: &'a Failure, origin: &'a Origin) -> (String, Option<&'a Path>) {
    let steps = failure.trace.inline();
    let file = (failure.saved_to().or(origin.file())).filter(|_| steps.len() > LONGEST_INLINE);
    (steps, file)
}

/// The subcommand that runs the trace of `failure`, unless that is long and in no file.
pub(super) fn replay_command(failure: &Failure, origin: &Origin) -> Option<String> {
    match steps_or_file(failure, origin) {
        (_, Some(file)) => Some(format!("replay {}", shell_word(file))),
        (steps, None) => {
            (steps.len() <= LONGEST_INLINE).then(|| format!("replay --trace {}", shell_word(steps)))
        }
    }
}
