//! The drivers: ways of choosing the traces to run.
//!
//! All but the exhaustive one draw a [`Scenario`](scenario::Scenario), and so does the fuzzer.

pub(crate) mod builder;
mod choices;
mod drawn;
pub(crate) mod exhaustive;
pub(crate) mod pick;
mod picker;
mod placement;
pub(crate) mod planned;
pub(crate) mod player;
pub(crate) mod proptest;
pub(crate) mod random;
mod relation;
pub(crate) mod scale;
pub(crate) mod scenario;
pub(crate) mod state_machine;
mod steps_to_try;
mod subsets;

pub(crate) use placement::Placement;
pub(crate) use steps_to_try::steps_to_try;

use crate::error::Error;
use crate::lockstep::{MembershipQueries, TestCase};
use crate::text::{from_name, named};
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
        /// Planned scenarios for each operation and seeded ones, on universes of all sizes.
        Random = "random",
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

/// What a driver will run.
pub(crate) struct Workload {
    pub(crate) cases: Box<dyn Iterator<Item = TestCase> + Send>,
    pub(crate) queries: MembershipQueries,
    /// About how many steps that is, for a progress bar.
    pub(crate) expected_steps: u64,
    /// What the cases cover, a line each, for the report.
    pub(crate) scope: Vec<String>,
}

impl Workload {
    /// It asks as late as it can, since a slow set shows only as the cases run.
    pub(crate) fn on_sizes(mut self, allows: impl Fn(usize) -> bool + Send + 'static) -> Self {
        self.cases = Box::new(self.cases.filter(move |case| allows(case.n)));
        self
    }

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
