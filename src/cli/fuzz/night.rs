//! Runs the fuzzers in turns until the time is up, and goes on after each crash.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::findings::{self, Finding};
use super::fuzzer::{Artifact, Fuzzer};
use super::schedule::Schedule;
use super::summary::{Row, Summary, clock};
use super::{interrupt, note, triage};
use crate::cli::output::Bar;
use crate::error::Error;
use crate::sync::lock;
use crate::text::{counted, joined};

/// A target that dies so often in one way with no input to blame is given up.
const BLAMELESS_DEATHS: u64 = 3;

struct Night<'a> {
    fuzzers: &'a [Fuzzer],
    deadline: Instant,
    schedule: Mutex<Schedule>,
    findings: Mutex<Vec<Finding>>,
}

pub(super) fn run(
    fuzzers: &[Fuzzer],
    budget: Duration,
    jobs: usize,
    sanitizer: &'static str,
) -> Summary {
    note(format_args!(
        "fuzzing {} for {} with {} (sanitizer: {sanitizer})",
        joined(fuzzers.iter().map(|fuzzer| &fuzzer.name), ", "),
        clock(budget),
        counted(jobs, "job"),
    ));
    let started = Instant::now();
    let night = Night {
        fuzzers,
        deadline: started + budget,
        schedule: Mutex::new(Schedule::new(fuzzers.len(), budget)),
        findings: Mutex::default(),
    };
    let bar = Bar::new();
    let show = |stage| bar.show(stage, started.elapsed().as_secs(), budget.as_secs());
    in_parallel(jobs, |job| night.take_turns(job), || show("fuzzing"));
    let gathered: Vec<usize> = fuzzers.iter().map(Fuzzer::corpus_size).collect();
    let next = AtomicUsize::new(0);
    // Inputs that hang since the last night would each take the whole timeout.
    let allowed = (budget / 10).max(Duration::from_secs(30));
    in_parallel(
        jobs,
        |_| night.minimise(&next, allowed),
        || show("minimising"),
    );
    bar.clear();

    let stats = lock(&night.schedule).stats.clone();
    let rows = fuzzers.iter().zip(stats).zip(gathered);
    let rows = rows.map(|((fuzzer, stats), gathered)| Row {
        target: fuzzer.name.clone(),
        stats,
        trace_seeds: fuzzer.trace_seeds,
        gathered,
        kept: fuzzer.corpus_size(),
    });
    Summary {
        rows: rows.collect(),
        findings: std::mem::take(&mut lock(&night.findings)),
        time: started.elapsed(),
        sanitizer,
        interrupted: interrupt::happened(),
    }
}

impl Night<'_> {
    fn take_turns(&self, job: usize) {
        while !interrupt::happened() {
            let left = self.deadline.saturating_duration_since(Instant::now());
            let Some((index, granted)) = lock(&self.schedule).start_turn(left) else {
                return;
            };
            let started = Instant::now();
            let outcome = self.turn(index, granted, job);
            let mut schedule = lock(&self.schedule);
            schedule.end_turn(index, granted, started.elapsed());
            if let Err(error) = outcome {
                schedule.stats[index].retired = Some(error.to_string());
            }
        }
    }

    /// An error means that the target cannot go on.
    fn turn(&self, index: usize, time: Duration, job: usize) -> Result<(), Error> {
        let fuzzer = &self.fuzzers[index];
        let (ending, artifact) = fuzzer.fuzz(time, job)?;
        lock(&self.schedule).stats[index].executions += ending.log.executions();
        if artifact.is_none() && ending.status.is_none_or(|status| status.success()) {
            return Ok(());
        }
        let artifact = artifact.as_ref();
        let timed_out = artifact.filter(|_| ending.log.timed_out());
        if let Some(input) = timed_out
            && fuzzer.passes(&input.path)?
        {
            return self.dismiss(index, input);
        }
        let diagnosis = triage::diagnose(fuzzer, &ending, artifact)?;
        if let Some(input) = timed_out.filter(|_| diagnosis.passed_again) {
            // The input is slow as a whole, so every start would end on it.
            fuzzer.withdraw(&input.bytes);
            return self.dismiss(index, input);
        }
        let mut findings = lock(&self.findings);
        findings::record(&mut findings, fuzzer, diagnosis, artifact, &ending.log)?;

        let keeps_dying = |finding: &Finding| {
            let blameless = finding.target == fuzzer.name && finding.artifacts.is_empty();
            blameless && finding.times >= BLAMELESS_DEATHS
        };
        let obstacle = match artifact {
            Some(artifact) if artifact.bytes.is_empty() => {
                "it fails on the empty input, with which libFuzzer always starts"
            }
            None if findings.iter().any(keeps_dying) => "it keeps dying with no input to blame",
            _ => return Ok(()),
        };
        Err(Error::Usage(obstacle.into()))
    }

    /// For a time-out that was no hang, as when the machine was suspended.
    fn dismiss(&self, index: usize, input: &Artifact) -> Result<(), Error> {
        lock(&self.schedule).stats[index].stalls += 1;
        let name = &self.fuzzers[index].name;
        note(format_args!(
            "{name} timed out once, but nothing hangs on that input"
        ));
        std::fs::remove_file(&input.path).map_err(Error::io(&input.path))
    }

    fn minimise(&self, next: &AtomicUsize, allowed: Duration) {
        while let Some(fuzzer) = self.fuzzers.get(next.fetch_add(1, Relaxed))
            && !interrupt::happened()
        {
            if let Err(error) = fuzzer.minimise(Instant::now() + allowed) {
                let name = &fuzzer.name;
                note(format_args!(
                    "the corpus of {name} is not minimised: {error}"
                ));
            }
        }
    }
}

/// Runs `work` on each of `jobs` threads, and `tick` now and then until they have all ended.
fn in_parallel(jobs: usize, work: impl Fn(usize) + Sync, tick: impl Fn()) {
    thread::scope(|scope| {
        let work = &work;
        let threads: Vec<_> = (0..jobs)
            .map(|job| scope.spawn(move || work(job)))
            .collect();
        while !threads.iter().all(|thread| thread.is_finished()) {
            tick();
            thread::sleep(Duration::from_millis(50));
        }
    });
}
