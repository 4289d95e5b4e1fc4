//! Steps checked in a second, beside a plain state-machine test. Prints the tables of
//! `docs/speed.md`.

mod baseline;
mod descending;

use std::time::Instant;

use descending::Descending;
use sparsecheck::{Builtin, Check, Driver, Level, Subject, Target, Verdict};

const ROUNDS: u64 = 5;

/// Steps a second in the median round. `run` takes a seed and returns its steps.
fn rate(run: impl Fn(u64) -> u64) -> f64 {
    let round = |seed| {
        let start = Instant::now();
        run(seed) as f64 / start.elapsed().as_secs_f64()
    };
    let mut rates: Vec<f64> = (0..ROUNDS).map(round).collect();
    rates.sort_by(f64::total_cmp);
    rates[rates.len() / 2]
}

fn random_steps(check: &Check, n: usize, steps: u64, seed: u64) -> u64 {
    let report = check
        .clone()
        .driver(Driver::Random)
        .n(n)
        .steps(steps)
        .seed(seed)
        .run()
        .expect("the settings are right");
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    report.steps()
}

fn ours() -> Check {
    looking::<Builtin>().level(Level::Ref2)
}

/// The baseline looks after every step, so these runs do too.
fn looking<S: Subject>() -> Check {
    Check::new(Target::declaring::<S>(S::declare().quiet(false)))
}

fn compare<const N: usize>(cases: u32, steps: u64) {
    let baseline = rate(|seed| baseline::run::<N>(cases, seed));
    let [ref2, ref1, two_jobs] = [ours(), looking::<Descending>(), ours().jobs(2)]
        .map(|check| rate(|seed| random_steps(&check, N, steps, seed)));
    let beside = |rate: f64, other: f64| format!("{} ({:.1} ×)", readable(rate), rate / other);
    println!(
        "| {N} | {} | {} | {} | {} |",
        readable(baseline),
        beside(ref2, baseline),
        beside(ref1, baseline),
        beside(two_jobs, ref2)
    );
}

fn readable(rate: f64) -> String {
    match rate {
        1e6.. => format!("{:.2} M", rate / 1e6),
        1e4.. => format!("{:.1} k", rate / 1e3),
        _ => format!("{rate:.0}"),
    }
}

/// The most memory that this process has held so far, in KiB, where the system tells.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .trim()
        .trim_end_matches(" kB")
        .parse()
        .ok()
}

fn main() {
    // First, since a peak never comes down again.
    let peaks = [1_000_000, 30_000_000].map(|steps| {
        random_steps(&ours(), 64, steps, 0);
        peak_memory()
    });
    println!(
        "| N | Baseline | Our set at `ref2` | Equal work at `ref1` | Our set, 2 jobs (× 1 job) |\n|--:|--:|--:|--:|--:|"
    );
    compare::<64>(3000, 4_000_000);
    compare::<1024>(400, 2_000_000);
    compare::<65_536>(10, 64_000);
    if let [Some(short), Some(long)] = peaks {
        println!(
            "\nPeak memory at N = 64: {short} KiB after 1 M steps, {long} KiB after 30 M more ({:.2} ×).",
            long / short
        );
    }
}
