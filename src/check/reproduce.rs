//! The line that makes a failure happen again.

#[cfg(feature = "cli")]
use std::{ffi::OsString, path::Path};

use super::outcome::Origin;
use super::test_command::test_command;
use super::{Check, Failure};
use crate::lockstep::Judge;
#[cfg(feature = "cli")]
use crate::lockstep::{Level, Timeout};
#[cfg(feature = "cli")]
use crate::text::joined;
use crate::text::shell_word;
#[cfg(feature = "cli")]
use crate::trace::Corpus;

pub(crate) const JUDGE_VARIABLE: &str = "SPARSECHECK_JUDGE";
pub(crate) const SEED_VARIABLE: &str = "SPARSECHECK_SEED";
pub(crate) const TRACE_VARIABLE: &str = "SPARSECHECK_TRACE";

/// A longer trace is not put on a command line.
pub(super) const LONGEST_INLINE: usize = 400;

/// How the run was started.
#[derive(Clone, Debug)]
pub(crate) enum Caller {
    Library,
    /// With the name of the test, where that is known.
    Test(Option<String>),
    /// With the program, and the arguments at the end that choose the subject.
    #[cfg(feature = "cli")]
    Command {
        program: OsString,
        subject: Vec<OsString>,
    },
}

impl Check {
    pub(super) fn reproduce_line(&self, failure: &Failure, origin: &Origin) -> String {
        let whole = failure.trace.inline();
        let file = failure.saved_to().or(origin.file());
        // A flaky failure may need all that ran before it, and a long trace does not fit a line.
        let rerun = matches!(origin, Origin::Driver(_))
            && (failure.is_flaky() || whole.len() > LONGEST_INLINE && file.is_none());
        let file = file.filter(|_| whole.len() > LONGEST_INLINE);
        match &self.caller {
            Caller::Library if rerun => format!("run the same check with seed {}", self.seed),
            Caller::Library => match file {
                Some(path) => format!("check.replay(&[TraceFile::read({path:?})?])"),
                None => format!("check.replay_trace(&{whole:?}.parse()?)"),
            },
            Caller::Test(name) => {
                let setting = match file {
                    _ if rerun => format!("{SEED_VARIABLE}={}", self.seed),
                    Some(path) => format!("{TRACE_VARIABLE}={}", shell_word(path)),
                    None => format!("{TRACE_VARIABLE}={}", shell_word(&whole)),
                };
                let judge = match self.judge {
                    Judge::Auto => String::new(),
                    judge => format!("{JUDGE_VARIABLE}={judge} "),
                };
                format!("{judge}{setting} {}", test_command(name.as_deref()))
            }
            #[cfg(feature = "cli")]
            Caller::Command { program, subject } => {
                let action = self.command_arguments(rerun, file, whole);
                let words = [program].into_iter().chain(&action).chain(subject);
                joined(words.map(shell_word), " ")
            }
        }
    }
}

#[cfg(feature = "cli")]
impl Check {
    /// The subcommand and its options. It runs the whole check again if `rerun`, or else replays
    /// `file` if there is one, or else `steps`.
    fn command_arguments(&self, rerun: bool, file: Option<&Path>, steps: String) -> Vec<OsString> {
        let mut words: Vec<OsString> = match file {
            _ if rerun => self
                .check_arguments()
                .into_iter()
                .map(OsString::from)
                .collect(),
            Some(path) => vec!["replay".into(), path.into()],
            None => vec!["replay".into(), "--trace".into(), steps.into()],
        };
        // Shrinking a later failure would end at the first.
        if !rerun && (file.is_some() || self.keep_going) {
            words.push("--no-shrink".into());
        }
        words.extend(self.judging_arguments().into_iter().map(OsString::from));
        words
    }

    fn check_arguments(&self) -> Vec<String> {
        let mut words = vec!["check".into(), "--seed".into(), self.seed.to_string()];
        words.extend(
            self.drivers
                .iter()
                .flat_map(|driver| ["--driver".into(), driver.to_string()]),
        );
        words.extend(self.n.iter().flat_map(|n| ["--n".into(), n.to_string()]));
        words.extend(
            self.steps
                .iter()
                .flat_map(|steps| ["--steps".into(), steps.to_string()]),
        );
        if let Some(time) = self.time {
            words.extend(["--time".into(), format!("{}s", time.as_secs_f64())]);
        }
        if self.jobs > 1 {
            words.extend(["--jobs".into(), self.jobs.to_string()]);
        }
        if self.corpus.folder != Path::new(Corpus::DEFAULT_FOLDER) {
            let folder = self.corpus.folder.to_string_lossy();
            words.extend(["--corpus".into(), folder.into_owned()]);
        }
        words.extend((self.brief == Some(false)).then(|| "--full".into()));
        words.extend(self.keep_going.then(|| "--keep-going".into()));
        words
    }

    fn judging_arguments(&self) -> Vec<String> {
        let mut words = Vec::from_iter(self.narrowings.iter().map(|it| it.option()));
        if self.level != Level::default() {
            words.extend(["--level".into(), self.level.to_string()]);
        }
        if self.judge != Judge::default() {
            words.extend(["--judge".into(), self.judge.to_string()]);
        }
        if let Timeout::Fixed(timeout) = self.timeout {
            words.extend(["--timeout".into(), timeout.as_secs_f64().to_string()]);
        }
        words
    }
}
