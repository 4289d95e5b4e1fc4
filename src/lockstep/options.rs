//! The terms on which a script is run.

use std::sync::Arc;
use std::time::Duration;

use super::{Level, StepRecord};
use crate::event::Call;

/// How much is done at a step beyond watching every cell of the arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MembershipQueries {
    /// `contains` is asked about the touched values and a window that sweeps the universe, and
    /// about all of it after quiet steps and at the end of a trace.
    Sampled,
    /// `contains` is asked about all of the universe, and the literal machines run if N is small.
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
    pub(crate) watcher: Option<Watcher>,
    /// Whether to note how long the subject takes over each step.
    pub(crate) timed: bool,
    /// Whether a program may be sent steps ahead. Each failure then costs two starts of it.
    pub(crate) sends_ahead: bool,
}

impl RunOptions {
    pub(crate) fn new(level: Level, queries: MembershipQueries, timeout: Timeout) -> Self {
        let (watcher, timed, sends_ahead) = (None, false, false);
        Self {
            level,
            queries,
            timeout,
            watcher,
            timed,
            sends_ahead,
        }
    }
}
