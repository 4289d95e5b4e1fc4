//! The machines' own proof obligations, tested by enumeration for small N.
//!
//! Each is tried from every state that satisfies the invariants, reachable or not. This tests the
//! Rust transcriptions; the proofs for every N are about the Event-B text.
//!
//! ```
//! let rows = sparsecheck_model::obligations::check(3, 1, |_| {}).unwrap();
//! assert!(rows.iter().all(|row| row.counterexample.is_none()));
//! ```

mod batches;
mod cells;
mod classic;
mod extensions;
mod growth;
mod iteration;
mod layouts;
mod losses;
mod maps;
mod operations;
mod packing;
mod paper;
mod queries;
mod removals;
mod run;
mod states;
mod store;
mod sweep;
#[cfg(test)]
mod tests;
mod undoing;

use std::fmt;

pub use crate::ObligationKind as Kind;

/// A bound that takes a second or two.
pub const DEFAULT_MAX_N: u64 = 7;

/// The largest bound that [`check`] accepts. There are (N+1)! states, so this one takes hours.
pub const LARGEST_MAX_N: u64 = 11;

/// What was tried for one N.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// States before.
    pub states: u64,
    /// Cases tried from them: one for each choice of parameters and of the state after.
    pub steps: u64,
}

/// The result for one obligation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The Event-B component.
    pub machine: &'static str,
    /// Rodin's name for the obligation, such as `remove/inv6/INV`.
    pub name: String,
    /// The last part of the name.
    pub kind: Kind,
    /// The largest N tried. It is below the bound asked for where the obligation ranges over all
    /// states after, all sets S or all stacks of checkpoints.
    pub max_n: u64,
    /// States before, summed over N = 1 to `max_n`.
    pub states: u64,
    /// Cases tried, summed likewise.
    pub steps: u64,
    /// The same counts for N = 1, 2, … `max_n` separately.
    pub by_n: Vec<Counts>,
    /// The first case in which the obligation fails, whatever the number of jobs.
    pub counterexample: Option<String>,
}

/// How far a run has come, in units of about equal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Units finished.
    pub done: u64,
    /// Units in the whole run.
    pub total: u64,
}

/// The bound given to [`check`] is 0 or above [`LARGEST_MAX_N`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoundError {
    max_n: u64,
}

impl fmt::Display for BoundError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let why = match self.max_n {
            0 => "a universe has at least one value",
            _ => "there are (N+1)! states to try",
        };
        write!(
            f,
            "the largest N must be from 1 to {LARGEST_MAX_N}, not {}: {why}",
            self.max_n
        )
    }
}

impl std::error::Error for BoundError {}

/// Tries every obligation of every machine for N = 1 to `max_n`, on up to `jobs` threads.
///
/// `progress` is called from those threads, one call at a time. The states are streamed, so
/// memory does not grow with `max_n`.
pub fn check(
    max_n: u64,
    jobs: usize,
    progress: impl FnMut(Progress) + Send,
) -> Result<Vec<Row>, BoundError> {
    if !(1..=LARGEST_MAX_N).contains(&max_n) {
        return Err(BoundError { max_n });
    }
    let mut sweeps = paper::sweeps();
    for more in [
        extensions::sweeps,
        operations::sweeps,
        queries::sweeps,
        layouts::sweeps,
        maps::sweeps,
        classic::sweeps,
        packing::sweeps,
        losses::sweeps,
        undoing::sweeps,
        growth::sweeps,
        iteration::sweeps,
        store::sweeps,
        batches::sweeps,
        removals::sweeps,
    ] {
        sweeps.extend(more());
    }
    Ok(run::run(&sweeps, max_n as i64, jobs, progress))
}
