//! The drivers: ways of choosing the traces to run.

mod counts;
mod dimensions;
pub(crate) mod exhaustive;
mod filling;
mod pairs;
mod pairwise_case;
pub(crate) mod picker;
mod placement;
mod plan;
mod quiet_policy;
pub(crate) mod random;
mod random_walks;
mod reuse;
mod schedule;
pub(crate) mod state_machine;
mod steps_to_try;
mod subsets;
#[cfg(test)]
mod tests;
mod tours;
pub(crate) mod value_pick;
mod walk;
mod walk_batch;
mod walk_kind;

pub(crate) use placement::Placement;
pub(crate) use schedule::TimeCost;
pub(crate) use steps_to_try::steps_to_try;

use crate::error::Error;
use crate::lockstep::{Case, MembershipQueries};
use crate::text::{excerpt, from_name, joined, named};
use crate::trace::Trace;

named! {
    /// A way of choosing traces. They run in this order.
    Driver {
        /// The accepted traces of the regression corpus.
        Corpus = "corpus",
        /// Every sequence up to a bound, on small universes.
        Exhaustive = "exhaustive",
        /// `proptest-state-machine`, under the `PROPTEST_*` variables.
        Proptest = "proptest",
        /// Long seeded walks, on universes of all sizes.
        Random = "random",
    }
}

impl Driver {
    pub(crate) fn takes_a_seed(self) -> bool {
        matches!(self, Self::Proptest | Self::Random)
    }
}

from_name!(Driver, "driver");

/// How many steps a run can afford.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Budget {
    Full,
    /// For where steps are costly: over the protocol, and in a build that is not optimised.
    Brief,
}

/// What a subject has turned out to be too slow for, whatever its universe.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SizeLimits {
    /// No walk costs a subject that searches its list for each value more than so long a list does.
    pub(crate) longest_list: Option<usize>,
    /// No walk gives a set that starts empty many more keys.
    pub(crate) most_members: Option<usize>,
}

/// What a driver will run.
pub(crate) struct Workload {
    pub(crate) cases: Box<dyn Iterator<Item = Case> + Send>,
    pub(crate) queries: MembershipQueries,
    /// About how many steps that is, for a progress bar.
    pub(crate) expected_steps: u64,
    /// What the cases cover, a line each, for the report.
    pub(crate) scope: Vec<String>,
}

impl Workload {
    pub(crate) fn traces(self) -> impl Iterator<Item = Trace> {
        self.cases.flat_map(|case| case.traces())
    }
}

/// Roughly what a step on `n` values costs, in steps on a small universe.
pub(crate) fn step_cost(n: usize) -> usize {
    1 + n / 128
}

/// A seed for case `index` that is unrelated to those of its neighbours.
fn case_seed(seed: u64, index: u64) -> u64 {
    let scrambled = |seed| fastrand::Rng::with_seed(seed).u64(..);
    scrambled(scrambled(seed) ^ index)
}
