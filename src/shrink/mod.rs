//! Makes a failing trace as simple as can be found. Every candidate is judged by running it.

mod draft;
mod numbers;
mod order;
mod replace;
mod rewrite;
mod runs;
mod search;

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::{Duration, Instant};

pub(crate) use order::Complexity;

use crate::drivers::step_cost;
use crate::error::Error;
use crate::lockstep::{MembershipQueries, RunOptions, TestCase, Timeout, Violation};
use crate::runner::{Finding, Runner, Search};
use crate::subject::{Declaration, Location};
use crate::trace::Trace;
use draft::{Draft, Preserve};
use numbers::Number;
use rewrite::Rewrite;

/// Passes that are quadratic or worse take on only so many steps, or values of a list.
const SHORT: usize = 24;

/// Each call that never returns costs a thread for good when the subject is in this process.
const MAX_STUCK_THREADS: usize = 16;

/// So many steps, sent one at a time, take about as long as starting a program.
const LONG: usize = 1000;

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) time: Duration,
    pub(crate) candidates: u64,
    /// Whether a candidate must fail in the same way. Otherwise any failure will do.
    pub(crate) keeps_the_fault: bool,
    pub(crate) is_interrupted: fn() -> bool,
}

pub(crate) struct Shrunk {
    pub(crate) finding: Finding,
    /// Why a simpler trace may exist that was not tried.
    pub(crate) stopped_early: Option<String>,
    /// The adapter's mistake, if that is why.
    pub(crate) error: Option<Error>,
}

enum Halt {
    Limit(String),
    Error(Error),
}

/// `true` if a simpler failing trace was found.
type Progress = Result<bool, Halt>;

struct Shrinker<'a> {
    runner: &'a mut Runner,
    declaration: Declaration,
    options: RunOptions,
    limits: Limits,
    started: Instant,
    /// Of the finding that it was given.
    first_violation: Violation,
    best: Finding,
    complexity: Complexity,
    draft: Draft,
    /// Fingerprints of the edited traces that have run.
    tried: HashSet<u64>,
    /// Those, and the enumerated ones.
    candidates: u64,
    hangs: usize,
    /// Once a failure may be due to an earlier trace, candidates are blamed only if they fail alone.
    isolates: bool,
}

pub(crate) fn shrink(
    runner: &mut Runner,
    declaration: &Declaration,
    options: &RunOptions,
    finding: Finding,
    limits: Limits,
) -> Result<Shrunk, Error> {
    let mut shrinker = Shrinker {
        declaration: declaration.clone(),
        isolates: runner.is_in_doubt(&finding),
        runner,
        options: RunOptions::new(
            options.level,
            MembershipQueries::Sampled,
            impatient(options.timeout),
        ),
        limits,
        started: Instant::now(),
        complexity: Complexity::of(&finding.trace),
        draft: Draft::of(&finding.trace),
        first_violation: finding.failed_step.violations[0].clone(),
        best: finding,
        tried: HashSet::new(),
        candidates: 0,
        hangs: 0,
    };
    let (stopped_early, error) = match shrinker.run() {
        Ok(()) => (None, None),
        Err(Halt::Limit(reason)) => (Some(reason), None),
        Err(Halt::Error(error @ Error::Adapter(_))) => {
            (Some("a trace that could not be judged".into()), Some(error))
        }
        Err(Halt::Error(error)) => return Err(error),
    };
    Ok(Shrunk {
        finding: shrinker.best,
        stopped_early,
        error,
    })
}

/// Candidates get a tenth of the timeout. The result is confirmed with all of it.
fn impatient(timeout: Timeout) -> Timeout {
    let shorten = |limit: Duration| (limit / 10).max(Duration::from_millis(200)).min(limit);
    match timeout {
        Timeout::Fixed(limit) => Timeout::Fixed(shorten(limit)),
        Timeout::Scaled(limit) => Timeout::Scaled(shorten(limit)),
    }
}

/// Roughly what running a trace costs, in steps on a small universe.
fn cost(trace: &Trace) -> usize {
    let looks = trace.len() - trace.quiet_steps();
    trace.turns() - looks + looks * step_cost(trace.universe().n())
}

impl Shrinker<'_> {
    fn run(&mut self) -> Result<(), Halt> {
        use Rewrite::*;
        self.rewrite_operations(Look)?;
        // Most faults have a tiny trace, and searching upward from nothing meets it first.
        self.search_small_universes()?;
        loop {
            while self.rewrite_operations(Look)?
                | self.rewrite_operations(Split)?
                | self.rewrite_operations(FirstOperation)?
                | self.rewrite_operations(InsertForPut)?
                | self.unroll()?
                | self.shorten_runs()?
                | self.rewrite_operations(Delete)?
                | self.rename_keys()?
                | self.lower(Number::N)?
                | self.replace_the_start()?
                | self.lower(Number::Lo)?
                | self.rewrite_stretches(Delete)?
            {}
            // The costliest passes come last, so that they run on the simplest trace.
            let improved = self.rewrite_stretches(Look)?
                || self.rewrite_stretches(Split)?
                || self.merge_steps()?
                || self.rewrite_operations(LeastPayloads)?
                || self.rewrite_operations(LeastValues)?
                || self.lower_arguments()?
                || self.replace_steps()?
                || self.move_steps()?
                || self.search_alike()?
                || self.search_shorter()?;
            if !improved {
                return Ok(());
            }
        }
    }

    fn length(&self) -> usize {
        self.best.trace.len()
    }

    /// Whether the best trace has quiet steps.
    fn is_quiet(&self) -> bool {
        self.best.trace.quiet_steps() > 0
    }

    fn location(&self) -> Location {
        self.runner.target.location
    }

    /// Tries `draft` where it stands, with each way of keeping its values.
    fn try_draft(&mut self, draft: &Draft, ways: &[Preserve]) -> Progress {
        let declaration = self.declaration.clone();
        self.try_each(
            ways.iter()
                .filter_map(|&preserve| draft.repaired(preserve, &declaration)),
        )
    }

    /// Takes the first of `candidates` that is simpler than the best so far, and fails.
    fn try_each(&mut self, candidates: impl IntoIterator<Item = Trace>) -> Progress {
        const BATCH_COST: usize = 2000;
        let (mut batch, mut batch_cost) = (Vec::new(), 0);
        for candidate in candidates {
            self.check_limits()?;
            if batch.last() != Some(&candidate)
                && self.is_simpler(&candidate)
                && !self.tried.contains(&fingerprint(&candidate))
            {
                batch_cost += cost(&candidate);
                batch.push(candidate);
            }
            let allowed = self.limits.candidates - self.candidates;
            if batch_cost >= BATCH_COST || batch.len() as u64 >= allowed {
                if self.run_batch(&batch)? {
                    return Ok(true);
                }
                (batch, batch_cost) = (Vec::new(), 0);
            }
        }
        self.run_batch(&batch)
    }

    fn is_simpler(&self, trace: &Trace) -> bool {
        trace.turns() < self.complexity.turns || Complexity::of(trace) < self.complexity
    }

    /// Like [`try_each`](Self::try_each), for as many of `candidates` as one pass may spend.
    fn try_affordable(&mut self, candidates: impl Iterator<Item = Trace>) -> Progress {
        let mut left = self.budget();
        self.try_each(candidates.take_while(|candidate| {
            let affordable = left > 0;
            left = left.saturating_sub(cost(candidate));
            affordable
        }))
    }

    fn run_batch(&mut self, mut batch: &[Trace]) -> Progress {
        while !batch.is_empty() {
            self.check_limits()?;
            let (mut steps_run, improved) = self.run_case(TestCase::of_traces(batch))?;
            while let (Some((trace, rest)), 1..) = (batch.split_first(), steps_run) {
                steps_run = steps_run.saturating_sub(trace.len() as u64);
                self.tried.insert(fingerprint(trace));
                self.candidates += 1;
                batch = rest;
            }
            if improved {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs traces up to the first that fails. Returns the steps taken, and whether that trace
    /// became the best.
    fn run_case(&mut self, case: TestCase) -> Result<(u64, bool), Halt> {
        let search = self.search_case(case);
        // The signal may have hit a program too, whose end is then no failure.
        self.check_for_an_interrupt()?;
        let search = search.map_err(Halt::Error)?;
        let steps = search.position();
        let Some(finding) = search.finding else {
            return Ok((steps, false));
        };
        self.hangs += usize::from(finding.failed_step.is_hang());
        // Under the shortened timeout a slow step looks like a hang, so only a hang may become one.
        let counts = !finding.failed_step.is_hang() || self.best.failed_step.is_hang();
        let is_allowed = !self.limits.keeps_the_fault
            || (finding.failed_step).shows_the_fault_of(&self.first_violation);
        let improved = counts && is_allowed && self.is_simpler(&finding.trace);
        if improved {
            self.complexity = Complexity::of(&finding.trace);
            self.draft = Draft::of(&finding.trace);
            self.best = finding;
        }
        Ok((steps, improved))
    }

    fn search_case(&mut self, case: TestCase) -> Result<Search, Error> {
        let deadline = self.started.checked_add(self.limits.time);
        // A call that does not return is tried again in a new process, which only a long trace repays.
        self.options.sends_ahead = self.best.failed_step.fault().is_none() || self.length() > LONG;
        if !self.isolates {
            let search = self
                .runner
                .search_until(case.clone(), &self.options, deadline)?;
            self.isolates = search.finding.iter().any(|it| self.runner.is_in_doubt(it));
            if !self.isolates {
                return Ok(search);
            }
        }
        self.runner.isolate(case.traces(), &self.options, deadline)
    }

    fn check_for_an_interrupt(&self) -> Result<(), Halt> {
        match (self.limits.is_interrupted)() {
            true => Err(Halt::Limit("an interrupt".into())),
            false => Ok(()),
        }
    }

    fn check_limits(&self) -> Result<(), Halt> {
        self.check_for_an_interrupt()?;
        let reached = if self.started.elapsed() >= self.limits.time {
            format!("its time limit of {} s", self.limits.time.as_secs_f64())
        } else if self.candidates >= self.limits.candidates {
            format!("its limit of {} candidates", self.limits.candidates)
        } else if self.hangs >= MAX_STUCK_THREADS && self.location() == Location::InProcess {
            format!("its limit of {MAX_STUCK_THREADS} calls that never return")
        } else {
            return Ok(());
        };
        Err(Halt::Limit(reached))
    }

    /// Finds by bisection how far from `current` toward 0 a number can go. `attempt` tries
    /// the best trace with the number changed.
    fn bisect(
        &mut self,
        current: i64,
        mut attempt: impl FnMut(&mut Self, i64) -> Progress,
    ) -> Progress {
        let (mut passes, mut fails) = (0, i128::from(current));
        // If one closer does not fail either, the number is most likely at its threshold already.
        let mut next = fails + (passes - fails).signum();
        while (fails - passes).abs() > 1 {
            if attempt(self, next as i64)? {
                fails = next;
            } else if fails == i128::from(current) {
                break;
            } else {
                passes = next;
            }
            next = passes.midpoint(fails);
        }
        Ok(fails != i128::from(current))
    }
}

fn fingerprint(trace: &Trace) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(trace)
}
