//! Timing a subject on larger and larger sets, to tell a slow step from one that hangs.

use std::iter;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use crate::drivers::TimeCost;
use crate::error::Error;
use crate::load::slowdown;
use crate::lockstep::{Case, RunOptions};
use crate::runner::{Finding, Runner};

const FIRST_N: usize = 16;
/// A long trace is timed for no longer than this on one size.
pub(super) const SAMPLE_TIME: Duration = Duration::from_secs(8);
/// Below this many seconds a step's time says more of the machine than of the subject.
const NOISE: f64 = 0.002;
/// Growth for each doubling of N that lies between linear, 2, and quadratic, 4.
pub(super) const STEEP: f64 = 2.8;

/// The seconds that each step took on one size.
struct Sample {
    n: usize,
    steps: Vec<f64>,
}

impl Sample {
    fn slowest(&self) -> f64 {
        self.steps.iter().copied().fold(0.0, f64::max)
    }

    fn total(&self) -> f64 {
        self.steps.iter().sum()
    }
}

#[derive(Default)]
pub(super) struct Timings {
    /// By doubling sizes.
    samples: Vec<Sample>,
    /// The last size that was timed, if the next would have been too costly.
    pub(super) ceiling: Option<usize>,
    /// A failure that ended the timing.
    pub(super) found: Option<Finding>,
}

impl Timings {
    /// A sample that is taken `again` keeps the shorter time of each step.
    fn add(&mut self, n: usize, durations: &[Duration], again: bool) {
        let times = durations.iter().map(Duration::as_secs_f64);
        match self.samples.last_mut().filter(|_| again) {
            Some(sample) => {
                (sample.steps.iter_mut().zip(times)).for_each(|(old, new)| *old = old.min(new))
            }
            None => self.samples.push(Sample {
                n,
                steps: times.collect(),
            }),
        }
    }

    /// Notes why there is no sample for `n`.
    fn end_at(&mut self, n: usize, finding: Option<Finding>, timeout: Duration) {
        let hangs = finding.as_ref().is_some_and(|it| it.failed_step.is_hang());
        match self.samples.iter().rfind(|sample| sample.n < n) {
            // It was let through for a busy machine's sake, but is slow on any.
            Some(below) if hangs && self.overrun(n, timeout) > 1.0 => self.ceiling = Some(below.n),
            _ => self.found = finding,
        }
    }

    /// By what factor the time grows when N doubles: at least as N does.
    fn growth(&self) -> f64 {
        let [earlier @ .., last] = &self.samples[self.samples.len().saturating_sub(3)..] else {
            return 2.0;
        };
        match earlier.first() {
            Some(first) if last.slowest() >= NOISE => {
                let ratio = last.total() / first.total().max(f64::MIN_POSITIVE);
                ratio.powf(1.0 / earlier.len() as f64).clamp(2.0, 8.0)
            }
            _ => 2.0,
        }
    }

    /// Whether the usual number of steps on the larger sizes may take very long.
    pub(super) fn is_steep(&self) -> bool {
        self.growth() >= STEEP || self.ceiling.is_some()
    }

    /// The sample nearest below `n`, and how many times costlier `n` is.
    fn nearest(&self, n: usize) -> (&Sample, f64) {
        let sample = &self.samples[self
            .samples
            .partition_point(|it| it.n <= n)
            .saturating_sub(1)];
        (
            sample,
            self.growth()
                .powf((n as f64 / sample.n as f64).log2().max(0.0)),
        )
    }

    pub(super) fn time_cost(&self, n: usize) -> TimeCost {
        let (sample, factor) = self.nearest(n);
        let (first, last) = (sample.steps[0], sample.steps[sample.steps.len() - 1]);
        TimeCost {
            walk: (first + last) * factor,
            step: (sample.total() - first) / sample.steps.len() as f64 * factor,
        }
    }

    /// How many times over its allowance the slowest step on `n` values would go. The allowance
    /// is so far below `timeout` that a step which reaches that is far from what was predicted.
    fn overrun(&self, n: usize, timeout: Duration) -> f64 {
        let ((sample, factor), timeout) = (self.nearest(n), timeout.as_secs_f64());
        let share = if self.growth() >= STEEP { 10.0 } else { 4.0 };
        sample.slowest() * factor / (timeout / share).max((timeout / 2.0).min(0.5))
    }
}

/// Times the case that `make` gives for each of some doubling `sizes`, short of the largest, until
/// the next would be too costly.
pub(super) fn time_by_size(
    runner: &mut Runner,
    options: &RunOptions,
    sizes: RangeInclusive<usize>,
    make: impl Fn(usize) -> Option<Case>,
) -> Result<Timings, Error> {
    let options = RunOptions {
        timed: true,
        sends_ahead: false,
        ..RunOptions::new(options.level, options.queries, options.timeout)
    };
    let (mut timings, mut n, top) = (
        Timings::default(),
        FIRST_N.max(*sizes.start()),
        *sizes.end(),
    );
    while n < top
        && let Some(case) = make(n)
    {
        // Just past a power of two, the last sample would be the top itself over again.
        let next = if 2 * n + n / 8 >= top { top } else { 2 * n };
        let timeout = options.timeout.at(next);
        // A pause of the subject's own, as for its garbage, must not decide: it gets a second try.
        for again in [false, true] {
            let deadline = Some(Instant::now() + SAMPLE_TIME);
            let search = runner.search_until(iter::once(case.clone()), &options, deadline)?;
            if search.finding.is_some() || search.durations.is_empty() {
                timings.end_at(n, search.finding, timeout);
                return Ok(timings);
            }
            timings.add(n, &search.durations, again);
            if timings.overrun(next, timeout) <= 1.0 && !(next == top && timings.is_steep()) {
                break;
            }
        }
        let overrun = timings.overrun(next, timeout);
        if overrun > 1.0 && overrun > slowdown() {
            timings.ceiling = Some(n);
            break;
        }
        n = next;
    }
    Ok(timings)
}
