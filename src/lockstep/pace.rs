//! The one rule for slow sets. Drivers go up by size, and the smallest universes set the pace. Once
//! a set has fallen far behind that pace, they go no higher.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

/// Universes up to this N set the pace.
const SMALL_N: usize = 64;
/// A set keeps up if it takes at most so many times as long for the same [cost](crate::event::Call::cost).
const SLACK: f64 = 8.0;
/// It may fall behind by this share of the timeout. A step that takes less still returns in time
/// on a set of twice the size, even if its time grows as the cube of that.
const SHARE_OF_THE_TIMEOUT: f64 = 1.0 / 8.0;
/// Reading the clock at each step on a small set would slow it down.
const COST_OF_A_LAP: u64 = 1024;

/// What the jobs of a run have learnt of their subject's speed.
pub(crate) struct Pace {
    small_n: usize,
    small_nanoseconds: AtomicU64,
    small_cost: AtomicU64,
    ceiling: AtomicUsize,
}

impl Pace {
    pub(crate) fn new(smallest_n: usize) -> Self {
        Self {
            small_n: smallest_n.max(SMALL_N),
            small_nanoseconds: 0.into(),
            small_cost: 0.into(),
            ceiling: usize::MAX.into(),
        }
    }

    /// The N above which the set has been too slow, if it has.
    pub(crate) fn ceiling(&self) -> Option<usize> {
        Some(self.ceiling.load(Relaxed)).filter(|&n| n < usize::MAX)
    }

    pub(crate) fn allows(&self, n: usize) -> bool {
        n <= self.ceiling.load(Relaxed)
    }

    pub(crate) fn is_small(&self, n: usize) -> bool {
        n <= self.small_n
    }
}

/// Times the steps of one job.
#[derive(Default)]
pub(super) struct Stopwatch {
    lap_began: Option<Instant>,
    /// Of the steps since then.
    cost: u64,
    seconds_behind: f64,
}

impl Stopwatch {
    pub(super) fn start(&mut self) {
        (self.lap_began, self.cost) = (Some(Instant::now()), 0);
    }

    /// Notes a step on `n` values, and says whether the set is still fast enough for that size.
    #[inline]
    pub(super) fn keeps_up(&mut self, pace: &Pace, n: usize, cost: u64, timeout: Duration) -> bool {
        self.cost += cost;
        if !pace.is_small(n) || self.cost >= COST_OF_A_LAP {
            self.end_the_lap(pace, n, timeout);
        }
        pace.allows(n)
    }

    fn end_the_lap(&mut self, pace: &Pace, n: usize, timeout: Duration) {
        let (now, cost) = (Instant::now(), std::mem::take(&mut self.cost));
        let taken = now - self.lap_began.replace(now).unwrap_or(now);
        if pace.is_small(n) {
            (pace.small_nanoseconds).fetch_add(taken.as_nanos() as u64, Relaxed);
            pace.small_cost.fetch_add(cost, Relaxed);
        } else if let small_cost @ 1.. = pace.small_cost.load(Relaxed) {
            let small_seconds = pace.small_nanoseconds.load(Relaxed) as f64 / 1e9;
            let allowed = SLACK * small_seconds * cost as f64 / small_cost as f64;
            self.seconds_behind = (self.seconds_behind + taken.as_secs_f64() - allowed).max(0.0);
            if self.seconds_behind > SHARE_OF_THE_TIMEOUT * timeout.as_secs_f64() {
                pace.ceiling.fetch_min(n - 1, Relaxed);
                self.seconds_behind = 0.0;
            }
        }
    }
}
