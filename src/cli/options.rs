//! Options that several commands share.

use std::env;
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use clap::parser::ValueSource;
use clap::{Args, CommandFactory};

use super::adapters::{is_an_adapter, project_files};
use super::own_sets::OwnSets;
use super::project::{self, TestBuild};
use crate::check::{Caller, Check};
use crate::error::Error;
use crate::lockstep::{Judge, Level};
use crate::process::{self, START_TIMEOUT, signals};
use crate::subject::Target;
use crate::text::{joined, shell_word, shown};
use crate::trace::Corpus;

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

    /// A set of this Rust project or of this program, or one from the catalogue of faulty and correct ones
    #[arg(long, value_name = "NAME")]
    subject: Option<String>,

    #[command(flatten)]
    pub(super) build: TestBuild,

    /// A program that speaks the line protocol, and its arguments; no shell reads them
    #[arg(last = true, value_name = "COMMAND", conflicts_with = "subject")]
    command: Vec<OsString>,
}

impl Judging {
    /// If no subject is chosen, one called `preferred` comes before the default.
    pub(super) fn check(&self, sets: &OwnSets, preferred: Option<&str>) -> Result<Check, Error> {
        let (target, own_level) = self.target(sets, preferred)?;
        let mut check = Check::new(target)
            .level(self.level.unwrap_or(own_level))
            .judge(self.judge);
        check = self.timeout.into_iter().fold(check, Check::timeout);
        check = self.shrink_time.into_iter().fold(check, Check::shrink_time);
        check = (self.without.iter()).fold(check, |it, name| it.without_operation(name));
        check = self.range.iter().cloned().fold(check, Check::range);
        check = self.max_n.into_iter().fold(check, Check::max_n);
        check.is_interrupted = signals::is_interrupted;
        check.on_finding = signals::spare_the_first_signal;
        let (program, options) = (own_name(), Self::as_typed());
        check.caller = Caller::Command { program, options };
        Ok(check)
    }

    /// With the level that it is held to unless another is given.
    fn target(&self, sets: &OwnSets, preferred: Option<&str>) -> Result<(Target, Level), Error> {
        let chosen = self.subject.as_deref();
        let target = if let Some((program, arguments)) = self.command.split_first() {
            signals::listen();
            let mut command = Command::new(program);
            command.args(arguments);
            process::start(command, self.start_timeout.unwrap_or(START_TIMEOUT), None)?
        } else if names_a_program() {
            // A script whose variable is empty must not get a pass for another set.
            return Err(Error::Usage("`--` is not followed by a command".into()));
        } else if sets.is_the_built_in_set()
            && let Some(set) = self.build.find(chosen, preferred)?
        {
            return Ok((set.start()?, set.level.parse()?));
        } else {
            if sets.is_the_built_in_set() && chosen.is_none() {
                refuse_beside_an_adapter()?;
            }
            sets.start(chosen, preferred)?
        };
        Ok((target, Level::default()))
    }

    /// The options of this struct as the user gave them, for the line that reproduces a failure.
    fn as_typed() -> String {
        let mut typed = &super::Arguments::command().get_matches();
        while let Some((_, inner)) = typed.subcommand() {
            typed = inner;
        }
        let mut line = String::new();
        for option in Self::augment_args(clap::Command::new("")).get_arguments() {
            let id = option.get_id().as_str();
            if typed.value_source(id) != Some(ValueSource::CommandLine) {
                continue;
            }
            let values = typed.get_raw(id).into_iter().flatten().map(shell_word);
            line += &match option.get_long() {
                None => format!(" -- {}", joined(values, " ")),
                Some(name) if !option.get_action().takes_values() => format!(" --{name}"),
                Some(name) => values.map(|value| format!(" --{name}={value}")).collect(),
            };
        }
        line
    }
}

/// A verdict on the built-in set would be taken for one on the project's own.
fn refuse_beside_an_adapter() -> Result<(), Error> {
    // This may be a home folder, and no project.
    const MOST_FILES: usize = 5000;
    let adapter = project_files()
        .take(MOST_FILES)
        .find(|it| is_an_adapter(it));
    adapter.map_or(Ok(()), |path| {
        Err(Error::Usage(format!(
            "end this line with `--` and the command that runs {}; for the built-in set, give `--subject built-in`",
            shown(&path)
        )))
    })
}

/// Whether the line has a `--`, even with nothing after it.
fn names_a_program() -> bool {
    env::args_os().any(|word| word == "--")
}

/// The `given` one, or else the subject's.
pub(super) fn corpus_folder(given: Option<PathBuf>, sets: &OwnSets) -> Result<PathBuf, Error> {
    match given {
        Some(folder) => Ok(folder),
        None if sets.is_the_built_in_set() && !names_a_program() => project::corpus_folder(),
        None => Ok(Corpus::DEFAULT_FOLDER.into()),
    }
}

/// How this program was called, for the commands that it prints.
pub(super) fn own_name() -> String {
    shell_word(env::args_os().next().unwrap_or("sparsecheck".into()))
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
