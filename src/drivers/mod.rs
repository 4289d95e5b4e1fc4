//! The drivers: ways of choosing the traces to run.

mod aim;
pub(crate) mod exhaustive;
mod placement;
mod programme;
pub(crate) mod random;
pub(crate) mod state_machine;
mod style;
#[cfg(test)]
mod tests;
mod tour;
mod walk;

use std::fmt;
use std::str::FromStr;

pub(crate) use placement::Placement;

use crate::Error;
use crate::lockstep::{Case, Rigor};
use crate::text::{excerpt, joined};

/// A way of choosing traces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Driver {
    /// The accepted traces of the regression corpus.
    Corpus,
    /// Every sequence up to a bound, on small universes.
    Exhaustive,
    /// `proptest-state-machine`, under the `PROPTEST_*` variables.
    Proptest,
    /// Long seeded walks, on universes of all sizes.
    Random,
}

impl Driver {
    /// Every driver, in the order in which they run.
    pub const ALL: &[Driver] = &[Self::Corpus, Self::Exhaustive, Self::Proptest, Self::Random];

    /// Its name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Corpus => "corpus",
            Self::Exhaustive => "exhaustive",
            Self::Proptest => "proptest",
            Self::Random => "random",
        }
    }
}

impl fmt::Display for Driver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Driver {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL
            .iter()
            .copied()
            .find(|driver| driver.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                Error::Usage(format!(
                    "unknown driver `{}`; the drivers are {}",
                    excerpt(name, 40),
                    joined(Self::ALL, ", ")
                ))
            })
    }
}

/// What a driver will run.
pub(crate) struct Plan {
    pub(crate) cases: Box<dyn Iterator<Item = Case> + Send>,
    pub(crate) rigor: Rigor,
    /// About how many steps that is, for a progress bar.
    pub(crate) expected_steps: u64,
    /// What the cases cover, a line each, for the report.
    pub(crate) scope: Vec<String>,
}

/// A seed for case `index` that is unrelated to those of its neighbours.
fn case_seed(seed: u64, index: u64) -> u64 {
    let scrambled = |seed| fastrand::Rng::with_seed(seed).u64(..);
    scrambled(scrambled(seed) ^ index)
}
