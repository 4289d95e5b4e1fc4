//! Options that several commands share.

use std::env;
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use clap::Args;

use super::child_process;
use super::own_sets::OwnSets;
use super::project::{self, TestBuild};
use crate::check::{Caller, Check};
use crate::error::Error;
use crate::lockstep::{Judge, Level};
use crate::process::{self, START_TIMEOUT, signals};
use crate::subject::{Location, Target};
use crate::trace::Corpus;

/// Which set to use.
#[derive(Args)]
pub(super) struct Choice {
    /// A set of this Rust project or of this program, or one from the catalogue of faulty and correct ones
    #[arg(long, value_name = "NAME")]
    subject: Option<String>,
}

impl Choice {
    pub(super) fn target(&self, sets: &OwnSets) -> Result<Target, Error> {
        sets.find(self.subject.as_deref())
    }
}

/// Which subject to run, and how to judge it.
#[derive(Args)]
pub(super) struct Judging {
    /// The machine to hold the subject to: domain, ref1 or ref2 [default: ref1, or that of the project's test]
    #[arg(long)]
    level: Option<Level>,

    /// Which steps the transcribed machines judge: auto, or machines for every step, at any cost
    #[arg(long, default_value_t)]
    judge: Judge,

    /// Leave this event or operation out of the run; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    without: Vec<String>,

    /// Keep universes and arguments from LO to HI, both included
    #[arg(long, value_name = "LO..HI", allow_hyphen_values = true, value_parser = range)]
    range: Option<RangeInclusive<i64>>,

    /// Keep universes to at most N values
    #[arg(long, value_name = "N")]
    max_n: Option<usize>,

    /// How long one step may take [default: 5 for each 2^20 values]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// How long shrinking may take [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    shrink_time: Option<Duration>,

    /// How long COMMAND may take to start and answer `hello` [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "command")]
    start_timeout: Option<Duration>,

    #[command(flatten)]
    choice: Choice,

    #[command(flatten)]
    pub(super) build: TestBuild,

    /// A program that speaks the line protocol, and its arguments; no shell reads them
    #[arg(last = true, value_name = "COMMAND", conflicts_with = "subject")]
    command: Vec<OsString>,
}

impl Judging {
    /// If a set of this program's own aborts, the whole command starts again with it in a child process.
    pub(super) fn check(&self, sets: &OwnSets) -> Result<Check, Error> {
        if let Some(check) = self.check_in_the_project(sets, None)? {
            return Ok(check);
        }
        let mut check = self.settings(self.target(sets)?);
        if let Some(set) = self.own_type(sets, None) {
            check.earlier_abort = child_process::take_the_abort()?;
            match check.earlier_abort {
                Some(_) => check.target = child_process::start(set)?,
                None => check.restart = Some(child_process::restart),
            }
        }
        Ok(check)
    }

    /// For a command that cannot start again, as it asks or writes as it goes.
    pub(super) fn check_in_a_child_process(
        &self,
        sets: &OwnSets,
        preferred: Option<&str>,
    ) -> Result<Check, Error> {
        if let Some(check) = self.check_in_the_project(sets, preferred)? {
            return Ok(check);
        }
        let mut check = self.settings(self.target(sets)?);
        if let Some(set) = self.own_type(sets, preferred) {
            // A `main` that prints something first cannot serve, and its set runs here.
            check.target = child_process::start(set).unwrap_or(set.clone());
        }
        Ok(check)
    }

    fn check_in_the_project(
        &self,
        sets: &OwnSets,
        preferred: Option<&str>,
    ) -> Result<Option<Check>, Error> {
        if !looks_for_a_project(sets) {
            return Ok(None);
        }
        let chosen = self.choice.subject.as_deref();
        let Some(set) = self.build.find(chosen, preferred)? else {
            return Ok(None);
        };
        let level = self.level.map_or_else(|| set.level.parse(), Ok);
        let level = level.map_err(|error| Error::Usage(error.to_string()))?;
        Ok(Some(self.settings(set.start()?).level(level)))
    }

    /// The chosen subject, if it is a Rust type of this program's own. `preferred` comes before the default.
    fn own_type<'a>(&self, sets: &'a OwnSets, preferred: Option<&str>) -> Option<&'a Target> {
        let set = match self.choice.subject.as_deref() {
            None => sets.get(preferred).or(sets.get(None)),
            chosen => sets.get(chosen),
        };
        set.filter(|set| self.command.is_empty() && set.location == Location::InProcess)
    }

    fn settings(&self, target: Target) -> Check {
        let mut check = Check::new(target)
            .level(self.level.unwrap_or_default())
            .judge(self.judge);
        if let Some(timeout) = self.timeout {
            check = check.timeout(timeout);
        }
        if let Some(time) = self.shrink_time {
            check = check.shrink_time(time);
        }
        check = self
            .without
            .iter()
            .map(String::as_str)
            .fold(check, Check::without_operation);
        check = self.range.iter().cloned().fold(check, Check::range);
        check = self.max_n.into_iter().fold(check, Check::max_n);
        check.is_interrupted = signals::is_interrupted;
        check.on_finding = signals::spare_the_first_signal;
        check.caller = Caller::Command {
            program: own_name(),
            subject: self.subject_arguments(),
        };
        check
    }

    fn target(&self, sets: &OwnSets) -> Result<Target, Error> {
        let Some((program, arguments)) = self.command.split_first() else {
            // A script whose variable is empty must not get a pass for another set.
            if names_a_program() {
                return Err(Error::Usage("`--` is not followed by a command".into()));
            }
            return self.choice.target(sets);
        };
        signals::listen();
        let mut command = Command::new(program);
        command.args(arguments);
        process::start(command, self.start_timeout.unwrap_or(START_TIMEOUT), None)
    }

    /// The arguments that choose the same subject again. They go last on a line.
    fn subject_arguments(&self) -> Vec<OsString> {
        let mut words = Vec::new();
        if let Some(name) = &self.choice.subject {
            words.extend(["--subject".into(), name.into()]);
        }
        for features in &self.build.features {
            words.push(format!("--features={features}").into());
        }
        // The line has any other level already. This one may differ from that of the project's test.
        if self.level == Some(Level::default()) {
            words.push(format!("--level={}", Level::default()).into());
        }
        if let Some(timeout) = self.start_timeout {
            words.extend([
                "--start-timeout".into(),
                timeout.as_secs_f64().to_string().into(),
            ]);
        }
        if !self.command.is_empty() {
            words.push("--".into());
            words.extend_from_slice(&self.command);
        }
        words
    }
}

/// Whether the line has a `--`, even with nothing after it.
fn names_a_program() -> bool {
    env::args_os().any(|word| word == "--")
}

fn looks_for_a_project(sets: &OwnSets) -> bool {
    sets.is_the_built_in_set() && !names_a_program()
}

/// The `given` one, or else the subject's.
pub(super) fn corpus_folder(given: Option<PathBuf>, sets: &OwnSets) -> Result<PathBuf, Error> {
    match given {
        Some(folder) => Ok(folder),
        None if looks_for_a_project(sets) => project::corpus_folder(),
        None => Ok(Corpus::DEFAULT_FOLDER.into()),
    }
}

/// How this program was called, for the commands that it prints.
pub(super) fn own_name() -> OsString {
    env::args_os().next().unwrap_or("sparsecheck".into())
}

fn range(text: &str) -> Result<RangeInclusive<i64>, String> {
    let ends = ["..=", "..", "‥"]
        .iter()
        .find_map(|dots| text.split_once(dots));
    let range = ends.and_then(|(lo, hi)| Some(lo.trim().parse().ok()?..=hi.trim().parse().ok()?));
    (range.filter(|range| !range.is_empty()))
        .ok_or_else(|| "expected two 64-bit integers, the lesser first, such as -100..100".into())
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| "expected a number of seconds above 0, such as 2 or 0.5".into())
}

pub(super) fn duration(text: &str) -> Result<Duration, String> {
    const YEAR: Duration = Duration::from_secs(365 * 24 * 3600);
    let units = [('s', 1), ('m', 60), ('h', 3600)].into_iter();
    let mut readings = units.filter_map(|(unit, size)| Some((text.strip_suffix(unit)?, size)));
    let (number, size) = readings.next().unwrap_or((text, 1));
    (seconds(number).ok())
        .and_then(|time| time.checked_mul(size))
        .filter(|&time| time <= YEAR)
        .ok_or_else(|| "expected a time above 0 and up to a year, such as 90s, 10m or 8h".into())
}

#[cfg(test)]
mod tests {
    use super::duration;

    #[test]
    fn times_have_units() {
        for (text, seconds) in [("90", 90), ("90s", 90), ("10m", 600), ("1.5h", 5400)] {
            assert_eq!(duration(text).unwrap().as_secs(), seconds);
        }
        for text in ["", "h", "0", "-1m", "8 hours", "1e18h", "9000h"] {
            assert!(duration(text).is_err(), "{text}");
        }
    }
}
