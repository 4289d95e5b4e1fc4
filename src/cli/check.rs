//! `sparsecheck check`.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::Args;

use super::options::{Judging, corpus_folder, duration};
use super::output::{self, Bar, Status};
use super::own_sets::OwnSets;
use crate::check::Check;
use crate::drivers::Driver;
use crate::error::Error;
use crate::process::signals;

#[derive(Args)]
pub(super) struct Arguments {
    /// The seed of the proptest and random drivers
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// How many sets to run at once; the report does not depend on it
    #[arg(long, value_name = "J", default_value_t = 1)]
    jobs: usize,

    /// Keep checking with new seeds for so long, such as 90s, 10m or 8h; Ctrl-C reports sooner
    #[arg(long, value_name = "T", value_parser = duration)]
    time: Option<Duration>,

    /// The regression corpus; failures are written to its `pending` folder [default: tests/corpus]
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,

    /// Do not write a failure to the corpus
    #[arg(long)]
    no_save: bool,

    /// After a failure, go on without the operation at fault
    #[arg(long)]
    keep_going: bool,

    /// Take the full run where a brief one is the default: for a program, or in a debug build
    #[arg(long)]
    full: bool,

    /// Run only these drivers: corpus, exhaustive, proptest, random [default: all, in that order]
    #[arg(long, value_delimiter = ',')]
    driver: Vec<Driver>,

    /// The size of every universe of the random driver
    #[arg(long)]
    n: Option<usize>,

    /// How many steps the random driver takes in all
    #[arg(long, value_name = "K")]
    steps: Option<u64>,

    #[command(flatten)]
    format: output::Format,

    #[command(flatten)]
    judging: Judging,
}

pub(super) fn run(mut arguments: Arguments, sets: &OwnSets) -> Result<Status, Error> {
    if arguments.time.is_some() {
        signals::spare_the_first_signal();
    }
    arguments.judging.build.is_optimised = arguments.full || arguments.time.is_some();
    let check = arguments.judging.check(sets, None)?;
    let check = check
        .seed(arguments.seed)
        .jobs(arguments.jobs)
        .keep_going(arguments.keep_going)
        .corpus(corpus_folder(arguments.corpus, sets)?)
        .save_failures(!arguments.no_save);
    let mut check = arguments.driver.into_iter().fold(check, Check::driver);
    if arguments.full {
        check = check.brief(false);
    }
    check = arguments.n.into_iter().fold(check, Check::n);
    check = arguments.steps.into_iter().fold(check, Check::steps);
    check = arguments.time.into_iter().fold(check, Check::time);

    let bar = Bar::new();
    let shown = bar.clone();
    check.progress = Some(Arc::new(move |activity, steps| match steps {
        Some((done, expected)) => shown.show(activity, done, expected),
        None => shown.wait(activity),
    }));
    let report = check.run();
    bar.clear();
    output::report(&report?, &arguments.format)
}
