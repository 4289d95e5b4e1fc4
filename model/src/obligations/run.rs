//! Runs sweeps over their states, on several threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use super::states::Space;
use super::sweep::Sweep;
use super::{Counts, Progress, Row};

/// Indices that a thread takes at a time.
const CHUNK: u64 = 8;

/// What one thread saw of one sweep at one N.
struct Tally {
    counts: Counts,
    /// For each obligation, its first counterexample, with the index of the state.
    failures: Vec<Option<(u64, String)>>,
}

/// One pass over the states of a space, shared by all the sweeps that start from them.
struct Pass<'a> {
    n: i64,
    space: Space,
    /// Each with its position among all sweeps.
    sweeps: Vec<(usize, &'a Sweep)>,
    next_index: AtomicU64,
}

pub fn run(
    sweeps: &[Sweep],
    max_n: i64,
    jobs: usize,
    progress: impl FnMut(Progress) + Send,
) -> Vec<Row> {
    let passes: Vec<Pass> = (1..=max_n)
        .flat_map(|n| Space::ALL.map(|space| Pass::new(sweeps, n, space)))
        .filter(|pass| !pass.sweeps.is_empty())
        .collect();
    let total = passes
        .iter()
        .map(|pass| pass.indices() * pass.weight())
        .sum();
    let reporter = Mutex::new((0, progress));
    let advance = |units: u64| {
        let (done, progress) = &mut *reporter.lock().expect("the progress callback panicked");
        *done += units;
        progress(Progress { done: *done, total });
    };

    let mut rows: Vec<Vec<Row>> = sweeps.iter().map(empty_rows).collect();
    for pass in &passes {
        let threads = jobs.clamp(1, pass.indices().div_ceil(CHUNK).min(256) as usize);
        let tallies: Vec<Vec<Tally>> = thread::scope(|scope| {
            let workers: Vec<_> = (0..threads)
                .map(|_| scope.spawn(|| pass.work(&advance)))
                .collect();
            workers
                .into_iter()
                .map(|worker| worker.join().expect("a sweep panicked"))
                .collect()
        });
        for (i, (position, _)) in pass.sweeps.iter().enumerate() {
            record(
                &mut rows[*position],
                tallies.iter().map(|of_thread| &of_thread[i]),
            );
        }
    }
    rows.concat()
}

impl<'a> Pass<'a> {
    fn new(sweeps: &'a [Sweep], n: i64, space: Space) -> Self {
        let sweeps = sweeps
            .iter()
            .enumerate()
            .filter(|(_, sweep)| sweep.space == space && n <= sweep.max_n);
        Pass {
            n,
            space,
            sweeps: sweeps.collect(),
            next_index: AtomicU64::new(0),
        }
    }

    fn indices(&self) -> u64 {
        self.space.indices(self.n)
    }

    /// The rough cost of one index.
    fn weight(&self) -> u64 {
        self.sweeps.len() as u64
    }

    fn work(&self, advance: &impl Fn(u64)) -> Vec<Tally> {
        let fresh = |sweep: &Sweep| Tally {
            counts: Counts::default(),
            failures: vec![None; sweep.obligations.len()],
        };
        let mut lanes: Vec<_> = self
            .sweeps
            .iter()
            .map(|&(_, sweep)| (sweep, sweep.any.values(self.n), fresh(sweep)))
            .collect();
        loop {
            let start = self.next_index.fetch_add(CHUNK, Ordering::Relaxed);
            let end = (start + CHUNK).min(self.indices());
            if start >= end {
                return lanes.into_iter().map(|(_, _, tally)| tally).collect();
            }
            for index in start..end {
                self.space.visit(self.n, index, &mut |before| {
                    for (sweep, values, tally) in &mut lanes {
                        tally.counts.states += 1;
                        sweep.cases(before, values, |case| {
                            tally.counts.steps += 1;
                            for (obligation, failure) in
                                sweep.obligations.iter().zip(&mut tally.failures)
                            {
                                if failure.is_none() && !(obligation.holds)(case) {
                                    *failure = Some((index, case.describe(self.space)));
                                }
                            }
                        });
                    }
                });
            }
            advance((end - start) * self.weight());
        }
    }
}

fn empty_rows(sweep: &Sweep) -> Vec<Row> {
    let rows = sweep.obligations.iter().map(|obligation| Row {
        machine: sweep.machine,
        name: obligation.name.clone(),
        kind: obligation.kind,
        max_n: 0,
        states: 0,
        steps: 0,
        by_n: Vec::new(),
        counterexample: None,
    });
    rows.collect()
}

/// Adds the next N to a sweep's rows.
fn record<'a>(rows: &mut [Row], tallies: impl Iterator<Item = &'a Tally> + Clone) {
    let counts = Counts {
        states: tallies.clone().map(|tally| tally.counts.states).sum(),
        steps: tallies.clone().map(|tally| tally.counts.steps).sum(),
    };
    for (i, row) in rows.iter_mut().enumerate() {
        row.max_n += 1;
        row.states += counts.states;
        row.steps += counts.steps;
        row.by_n.push(counts);
        let first = tallies
            .clone()
            .filter_map(|tally| tally.failures[i].as_ref())
            .min();
        if row.counterexample.is_none() {
            row.counterexample = first.map(|(_, case)| case.clone());
        }
    }
}
