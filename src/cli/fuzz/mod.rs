//! `sparsecheck fuzz`: a night of fuzzing, from the build to the summary.

mod child;
mod fuzzer;
mod night;
mod project;
mod summary;
mod triage;
mod wrapper;

use std::num::NonZero;
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use clap::Args;

use super::options::{corpus_folder, duration};
use super::output::{self, Status, note};
use super::own_sets::OwnSets;
use super::project::fuzz_folder;
use crate::error::Error;
use crate::lockstep::Judge;
use crate::process::signals;
use crate::text::counted;
use crate::trace::Corpus;
use fuzzer::Fuzzer;
use night::Night;
use project::{Project, Sanitizer};
use summary::{Summary, clock};
pub(super) use wrapper::stand_in_for_rustc;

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

    /// Which steps the transcribed machines judge: auto, or machines for every step, at any cost
    /// [default: the target's own setting]
    #[arg(long)]
    judge: Option<Judge>,

    /// The sanitizer to build with
    #[arg(long, value_enum, default_value = "auto")]
    sanitizer: Sanitizer,

    /// The regression corpus: it seeds the fuzzers, and findings go to its `pending` folder [default: tests/corpus]
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,

    /// The cargo-fuzz project [default: fuzz]
    #[arg(long, value_name = "DIR")]
    fuzz_dir: Option<PathBuf>,

    /// Refuse to build unless the project's Cargo.lock is up to date
    #[arg(long)]
    locked: bool,

    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments, sets: &OwnSets) -> Result<Status, Error> {
    let folder = arguments.fuzz_dir.clone().map_or_else(fuzz_folder, Ok)?;
    let project = Project::open(&folder)?;
    let names = project.choose(&arguments.targets)?;
    // A mistake in the corpus should not wait for the build.
    let corpus = corpus_folder(arguments.corpus.clone(), sets)?;
    let accepted = Corpus::new(&corpus).accepted()?;
    if arguments.locked {
        project.require_a_current_lock_file()?;
    }
    signals::spare_the_first_signal();
    let build = project.build(&names, arguments.sanitizer)?;
    let fuzzers = (names.iter())
        .map(|name| Fuzzer::new(name, build.binaries[name].clone(), &folder, arguments));
    let mut night = Night {
        fuzzers: &fuzzers.collect::<Result<Vec<_>, _>>()?,
        corpus: &corpus,
        summary: Summary::new(&names, build.sanitizer),
    };
    (0..names.len()).try_for_each(|index| night.seed(index, &folder, &accepted))?;

    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let jobs = arguments.jobs.map_or_else(cores, usize::from);
    note(format_args!(
        "fuzzing {} for {} with {} (sanitizer: {})",
        names.join(", "),
        clock(arguments.time.as_secs_f64()),
        counted(jobs, "job"),
        build.sanitizer,
    ));
    let summary = night.run(arguments.time, jobs);
    output::print(&match arguments.json {
        true => format!("{}\n", serde_json::json!(summary)),
        false => summary.text(),
    })?;
    for problem in summary.problems() {
        output::error(&Error::Usage(problem));
    }
    Ok(summary.outcome().1)
}
