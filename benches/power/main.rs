//! How many faults of the catalogue each driver catches, how soon, and how short it makes them.
//!
//! `cargo bench --bench power -- --help` lists the filters. `docs/power.md` has the method.

mod baseline;
mod drivers;
mod fuzzer;
mod methods;
mod minimum;
mod reference;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;
use std::{panic, thread};

use clap::Parser;
use sparsecheck::catalog::{self, Entry, Exposure};

use drivers::Runs;
use fuzzer::Fuzzer;
use minimum::Minimum;

#[derive(Parser)]
struct Arguments {
    /// Only the rows whose `NAME:VIEW` contains one of these
    filters: Vec<String>,
    /// How many seeds to run, from 0
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// How many seeds libFuzzer gets; 0 leaves its column out
    #[arg(long, default_value_t = 1)]
    fuzz_seeds: u64,
    /// How long libFuzzer may take for each seed, in seconds
    #[arg(long, default_value_t = 60)]
    fuzz_time: u64,
    /// The fuzz target `faulty`, if it is built already
    #[arg(long, value_name = "PROGRAM")]
    fuzzer: Option<PathBuf>,
    /// Leave the baseline's column out
    #[arg(long)]
    no_baseline: bool,
    /// Make the runs brief, as they are by default in a build that is not optimised
    #[arg(long)]
    brief: bool,
    /// How many rows to measure at once
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=256))]
    jobs: u64,
    /// Print each row as it ends, and each shrunk trace that is not minimal, on standard error
    #[arg(long)]
    verbose: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// One run that caught a fault.
#[derive(Clone)]
struct Catch {
    /// Up to and including the first that failed, if the run can tell.
    steps: Option<u64>,
    /// The length of the shrunk trace and its N, if the run shrinks.
    shrunk: Option<(usize, usize)>,
}

/// An entry for each seed.
type Column = Vec<Option<Catch>>;

struct Row {
    name: String,
    needs_a_fuzzer: bool,
    minimum: Minimum,
    runs: Runs,
    fuzzer: Column,
    baseline: Column,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let chosen = |&(entry, view): &(&Entry, Exposure)| {
        let name = format!("{}:{view}", entry.name);
        arguments.filters.is_empty() || arguments.filters.iter().any(|part| name.contains(part))
    };
    let (faulty, correct): (Vec<_>, Vec<_>) = catalog::entries()
        .flat_map(|entry| entry.views.iter().map(move |&view| (entry, view)))
        .filter(chosen)
        .partition(|(entry, _)| entry.is_faulty());
    if faulty.is_empty() && correct.is_empty() {
        eprintln!("error: no row matches; `sparsecheck catalog` lists the names");
        return ExitCode::from(2);
    }
    let fuzzer = (arguments.fuzz_seeds > 0 && !faulty.is_empty())
        .then(|| Fuzzer::new(arguments.fuzzer.as_deref()));
    let fuzzer = match fuzzer.transpose() {
        Ok(fuzzer) => fuzzer,
        Err(cause) => {
            eprintln!("error: {cause}; `--fuzz-seeds 0` runs without libFuzzer");
            return ExitCode::from(2);
        }
    };
    silence_expected_panics();

    let rows = in_parallel(&faulty, arguments.jobs, |_, entry, view| {
        measure(entry, view, fuzzer.as_ref(), &arguments)
    });
    // A correct set costs a whole run, so each row takes one seed, and the rows share them out.
    let alarms = in_parallel(&correct, arguments.jobs, |index, entry, view| {
        drivers::raises_alarm(entry, view, index as u64 % arguments.seeds, arguments.brief)
    });
    table::print(&rows, &alarms);
    let missed = rows
        .iter()
        .filter(|row| !row.needs_a_fuzzer)
        .flat_map(|row| &row.runs.default)
        .any(Option::is_none);
    ExitCode::from(u8::from(missed || alarms.contains(&true)))
}

fn measure(
    entry: &'static Entry,
    view: Exposure,
    fuzzer: Option<&Fuzzer>,
    arguments: &Arguments,
) -> Row {
    let name = format!("{}:{view}", entry.name);
    let started = std::time::Instant::now();
    let minimum = minimum::of(entry, view);
    // Shrinking and confirming so long a trace costs as much as a dozen other rows.
    let seeds = arguments
        .seeds
        .min(if minimum.size.0 > 10_000 { 3 } else { u64::MAX });
    let runs = drivers::run(entry, view, seeds, arguments.brief, |trace| {
        let found = (trace.steps().len(), trace.universe().n());
        assert!(
            found >= minimum.size,
            "{name}: {trace:?} is below the minimum"
        );
        if arguments.verbose && found != minimum.size {
            eprintln!(
                "{name}: {found:?} for {:?}: {:.300}",
                minimum.size,
                format!("{trace:?}")
            );
        }
    });
    let fuzz = |fuzzer: &Fuzzer| {
        let seeds = 0..arguments.fuzz_seeds;
        seeds
            .map(|seed| fuzzer.run(&name, entry.hangs(), seed, arguments.fuzz_time))
            .collect()
    };
    // The baseline has no model to hand to an operation.
    let has_none = arguments.no_baseline
        || entry
            .target(view)
            .declaration()
            .has(sparsecheck::Event::Removal);
    let baseline_seeds = if has_none { 0 } else { seeds };
    let row = Row {
        fuzzer: fuzzer.map(fuzz).unwrap_or_default(),
        baseline: (0..baseline_seeds)
            .map(|seed| baseline::run(entry, view, seed))
            .collect(),
        name,
        needs_a_fuzzer: entry.needs_a_fuzzer,
        minimum,
        runs,
    };
    if arguments.verbose {
        eprintln!("{} {:.1?}", table::line(&row), started.elapsed());
    }
    row
}

/// The baseline and the search fail by panicking, thousands of times.
fn silence_expected_panics() {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let file = info.location().map_or("", |location| location.file());
        if !file.contains("catalog") && !file.ends_with("baseline.rs") {
            previous(info);
        }
    }));
}

fn in_parallel<T: Send>(
    subjects: &[(&'static Entry, Exposure)],
    jobs: u64,
    measure: impl Fn(usize, &'static Entry, Exposure) -> T + Sync,
) -> Vec<T> {
    let queue = Mutex::new(subjects.iter().enumerate());
    let results = Mutex::new(Vec::new());
    let take = || queue.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..jobs {
            scope.spawn(|| {
                while let Some((index, &(entry, view))) = take() {
                    let result = measure(index, entry, view);
                    results.lock().unwrap().push((index, result));
                }
            });
        }
    });
    let mut results = results.into_inner().unwrap();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
