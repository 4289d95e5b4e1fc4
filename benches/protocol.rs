//! What checking a program costs, beside what the program itself takes over the same requests.
//!
//! `cargo bench --bench protocol -- COMMAND…` prints a row of the table in `docs/speed.md`.

use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, io};

use sparsecheck::{Check, Driver, Target, Verdict};

const ROUNDS: usize = 5;

type Settings = fn(Check) -> Check;

fn command(words: &[String]) -> Command {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]);
    command
}

/// Returns the steps.
fn check(command: Command, settings: Settings) -> u64 {
    let check = Check::new(Target::command(command).expect("it speaks the protocol"));
    let report = settings(check.corpus("no-corpus")).run().expect("it runs");
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    report.steps()
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn compare(words: &[String], settings: Settings) -> io::Result<String> {
    let requests = tempfile::NamedTempFile::new()?;
    let mut recorder = Command::new("sh");
    recorder
        .args(["-c", r#"tee "$0" | "$@""#])
        .arg(requests.path())
        .args(words);
    let steps = check(recorder, settings);

    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let mut alone = command(words);
        alone.stdin(File::open(&requests)?).stdout(Stdio::null());
        let alone = seconds(|| assert!(alone.status().is_ok_and(|status| status.success())));
        let checked = seconds(|| _ = check(command(words), settings));
        rounds.push((checked / alone, checked));
    }
    rounds.sort_by(|left, right| left.0.total_cmp(&right.0));
    let (ratio, checked) = rounds[ROUNDS / 2];
    Ok(format!(
        "{checked:.1} s, {:.1} µs a step ({ratio:.2} ×)",
        checked * 1e6 / steps as f64
    ))
}

fn main() -> io::Result<()> {
    let mut words = Vec::from_iter(env::args().skip(1).filter(|word| word != "--bench"));
    if words.is_empty() {
        words = vec![env!("CARGO_BIN_EXE_sparsecheck").into(), "serve".into()];
    }
    let small = compare(&words, |check| {
        check.driver(Driver::Random).n(16).steps(300_000)
    })?;
    println!(
        "| {} | {small} | {} |",
        words.join(" "),
        compare(&words, |check| check)?
    );
    Ok(())
}
