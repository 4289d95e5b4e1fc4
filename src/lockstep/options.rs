//! How a generator's calls are run and judged.

use std::sync::Arc;
use std::time::Duration;

use super::{Level, Pace, StepRecord};
use crate::error::Error;
use crate::event::Call;
use crate::text::{from_name, named};

named! {
    /// Which steps the transcribed machines take and judge. A faster judge takes the others, and
    /// the machines run any failure before it is reported.
    #[derive(Default)]
    Judge {
        /// Those of a replay, the corpus and the proptest driver, on universes of up to 257 values.
        #[default]
        Auto = "auto",
        /// Every step, at whatever cost.
        Machines = "machines",
    }
}

from_name!(Judge, "judge");

impl Judge {
    /// The largest N at which the machines take the steps of a replay.
    pub(super) fn replays_up_to(self) -> usize {
        match self {
            Self::Auto => 257,
            Self::Machines => usize::MAX,
        }
    }
}

/// Which values `contains` is asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MembershipQueries {
    /// Those that a step touches and a window that sweeps the universe; all of it only after quiet
    /// steps and at the end of a trace.
    Sampled,
    /// All of the universe, as in a replay.
    All,
}

/// How long one step may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timeout {
    Fixed(Duration),
    /// So long for each 2²⁰ values of the universe, or part of that.
    Scaled(Duration),
}

impl Timeout {
    pub(crate) fn at(self, n: usize) -> Duration {
        match self {
            Self::Fixed(limit) => limit,
            Self::Scaled(limit) => limit.saturating_mul(n.div_ceil(1 << 20) as u32),
        }
    }
}

/// Is shown every step that passes.
pub(crate) type Watcher = Arc<dyn Fn(&Call, Option<&StepRecord>) + Send + Sync>;

#[derive(Clone)]
pub(crate) struct RunOptions {
    pub(crate) level: Level,
    pub(crate) queries: MembershipQueries,
    pub(crate) timeout: Timeout,
    /// The machines take and judge every step on a universe of up to so many values.
    pub(crate) machines_up_to: usize,
    pub(crate) watcher: Option<Watcher>,
    /// With one, a case ends where the subject is too slow for it.
    pub(crate) pace: Option<Arc<Pace>>,
    /// Whether a program may be sent steps ahead. Steps may then run twice.
    pub(crate) sends_ahead: bool,
    /// Whether the trace goes on in a later run, so that its set must not be dropped yet.
    pub(crate) is_continued: bool,
}

impl RunOptions {
    /// With the fast judge alone.
    pub(crate) fn new(level: Level, queries: MembershipQueries, timeout: Timeout) -> Self {
        Self {
            level,
            queries,
            timeout,
            machines_up_to: 0,
            watcher: None,
            pace: None,
            sends_ahead: true,
            is_continued: false,
        }
    }

    /// By default the machines join the runs that can afford to ask about all of the universe.
    pub(crate) fn judged_by(self, judge: Judge) -> Self {
        let machines_up_to = match (judge, self.queries) {
            (Judge::Auto, MembershipQueries::Sampled) => 0,
            _ => judge.replays_up_to(),
        };
        Self {
            machines_up_to,
            ..self
        }
    }
}
