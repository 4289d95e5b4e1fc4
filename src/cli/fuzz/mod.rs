//! `sparsecheck fuzz`: a night of fuzzing, from the build to the summary.

mod child;
mod findings;
mod fuzzer;
mod interrupt;
mod log;
mod night;
mod project;
mod schedule;
mod summary;
mod triage;

use std::num::NonZero;
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use clap::Args;

use super::output::{self, PAINT, Status};
use crate::error::Error;
use crate::trace::Corpus;
use fuzzer::Fuzzer;
use project::{Project, Sanitizer};

#[derive(Args)]
pub(super) struct Arguments {
    /// The targets to run [default: all, apart from those marked `on-request`]
    #[arg(value_name = "TARGET")]
    targets: Vec<String>,

    /// How long to fuzz in all, after the build, such as 90s, 10m or 8h
    #[arg(long, default_value = "8h", value_parser = duration)]
    time: Duration,

    /// How many fuzzers to run at once [default: one for each core]
    #[arg(long, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,

    /// How long one input may take before it is a finding
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    timeout: u16,

    /// The sanitizer to build with
    #[arg(long, value_enum, default_value = "auto")]
    sanitizer: Sanitizer,

    /// The regression corpus: it seeds the fuzzers, and findings go to its `pending` folder
    #[arg(long, value_name = "DIR", default_value = Corpus::DEFAULT_FOLDER)]
    corpus: PathBuf,

    /// The cargo-fuzz project
    #[arg(long, value_name = "DIR", default_value = "fuzz")]
    fuzz_dir: PathBuf,

    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Error> {
    let project = Project::open(&arguments.fuzz_dir)?;
    let names = project.choose(&arguments.targets)?;
    // A mistake in the corpus should not wait for the build.
    Corpus::new(&arguments.corpus).accepted()?;
    interrupt::listen();
    let build = project.build(&names, arguments.sanitizer)?;
    let fuzzers = names
        .iter()
        .map(|name| Fuzzer::prepare(name, build.binary(name), arguments));
    let fuzzers = fuzzers.collect::<Result<Vec<_>, _>>()?;

    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let jobs = arguments.jobs.map_or_else(cores, usize::from);
    let summary = night::run(&fuzzers, arguments.time, jobs, build.sanitizer);
    output::print(&if arguments.json {
        format!("{}\n", summary.json())
    } else {
        summary.text(PAINT)
    })?;
    for problem in summary.problems() {
        output::error(&Error::Usage(problem));
    }
    Ok(summary.status())
}

/// Says what is going on, on standard error. The night goes on if that has closed.
fn note(text: impl std::fmt::Display) {
    use std::io::Write;
    let _ = writeln!(anstream::stderr(), "{text}");
}

fn duration(text: &str) -> Result<Duration, String> {
    const YEAR: Duration = Duration::from_secs(365 * 24 * 3600);
    let units = [('s', 1), ('m', 60), ('h', 3600)].into_iter();
    let mut readings = units.filter_map(|(unit, size)| Some((text.strip_suffix(unit)?, size)));
    let (number, size) = readings.next().unwrap_or((text, 1));
    (super::options::seconds(number).ok())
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
