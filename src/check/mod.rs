//! A run from settings to report: driver, lockstep, shrinker.

mod abort;
mod check_run;
mod fault_kind;
mod files;
mod hint;
mod investigate;
mod isolate;
mod narrow;
mod outcome;
pub(crate) mod pending;
mod reproduce;
mod run;
mod shortfall;
mod test_command;
#[cfg(test)]
mod tests;
mod untried;
mod vacuity;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub use outcome::{Failure, Report, Verdict};
pub(crate) use outcome::{FileResult, FileStatus, Stage};
use proptest::test_runner::Config;
pub(crate) use reproduce::{Caller, JUDGE_VARIABLE, SEED_VARIABLE, TRACE_VARIABLE};

use crate::drivers::Driver;
use crate::lockstep::{Judge, Level, Timeout, Watcher};
use crate::subject::{Subject, Target};
use crate::trace::Corpus;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// Is told what a run is doing and, if it can be known, how many steps of how many are done.
pub(crate) type Progress = Arc<dyn Fn(&'static str, Option<(u64, u64)>) + Send + Sync>;

/// The settings of a run.
///
/// ```
/// use sparsecheck::{Builtin, Check, Driver, Level, Verdict};
///
/// let report = Check::of::<Builtin>().level(Level::Ref2).driver(Driver::Random).n(100).steps(2000).run()?;
/// assert_eq!((report.verdict(), report.steps()), (Verdict::Pass, 2000));
/// # Ok::<(), sparsecheck::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "settings do nothing until they are run"]
pub struct Check {
    pub(crate) target: Target,
    pub(crate) level: Level,
    pub(crate) judge: Judge,
    pub(crate) seed: u64,
    jobs: usize,
    pub(crate) timeout: Timeout,
    shrink_time: Option<Duration>,
    time: Option<Duration>,
    pub(crate) is_interrupted: fn() -> bool,
    /// Is called once something has been found, which an interrupt must not lose.
    pub(crate) on_finding: fn(),
    keep_going: bool,
    /// `None` leaves it to what a step costs.
    brief: Option<bool>,
    /// Names of events and operations. With the next two, they narrow the declaration.
    without: Vec<String>,
    range: Option<(i64, i64)>,
    max_n: Option<usize>,
    drivers: Vec<Driver>,
    n: Option<usize>,
    steps: Option<u64>,
    proptest: Config,
    corpus: Corpus,
    /// `None` leaves it to the way that the run is started.
    pub(crate) save_failures: Option<bool>,
    pub(crate) caller: Caller,
    pub(crate) watcher: Option<Watcher>,
    pub(crate) progress: Option<Progress>,
}

impl Check {
    /// The default settings for the Rust type `S`.
    pub fn of<S: Subject>() -> Self {
        Self::new(Target::of::<S>())
    }

    /// The default settings for `target`.
    pub fn new(target: Target) -> Self {
        Self {
            target,
            level: Level::default(),
            judge: Judge::default(),
            seed: 0,
            jobs: 1,
            timeout: Timeout::Scaled(DEFAULT_TIMEOUT),
            shrink_time: None,
            time: None,
            is_interrupted: || false,
            on_finding: || {},
            keep_going: false,
            brief: None,
            without: Vec::new(),
            range: None,
            max_n: None,
            drivers: Vec::new(),
            n: None,
            steps: None,
            proptest: Config::default(),
            corpus: Corpus::new(Corpus::DEFAULT_FOLDER),
            save_failures: None,
            caller: Caller::Library,
            watcher: None,
            progress: None,
        }
    }

    /// The machine to hold the subject to. The default is [`Level::Ref1`].
    pub fn level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// Which steps the transcribed machines take and judge. The default is [`Judge::Auto`].
    pub fn judge(self, judge: Judge) -> Self {
        Self { judge, ..self }
    }

    /// The seed of the proptest and random drivers. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How many sets to run at once; the report does not depend on it. The default is 1, which is
    /// safe for a subject with global state.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// How long one step may take before it is a `hang`. The default is 5 s for each 2²⁰ values
    /// of the universe, or part of that.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self {
            timeout: Timeout::Fixed(timeout),
            ..self
        }
    }

    /// How long the shrinker may take. The default is 20 s.
    pub fn shrink_time(self, shrink_time: Duration) -> Self {
        Self {
            shrink_time: Some(shrink_time),
            ..self
        }
    }

    /// Makes the run last `time`, unless it finds a failure: the proptest and random drivers run
    /// again and again, each time with the next seed. Shrinking comes on top.
    pub fn time(self, time: Duration) -> Self {
        Self {
            time: Some(time),
            ..self
        }
    }

    /// Whether to go on after a failure, without the operation at fault, so that one fault does not
    /// hide the rest. [`Report::failures`] then lists each. The default is to stop.
    pub fn keep_going(self, keep_going: bool) -> Self {
        Self { keep_going, ..self }
    }

    /// Whether to take fewer steps, and fewest on large universes. By default a run is brief where
    /// steps are costly: for a program, and if sparsecheck is compiled without optimisation.
    pub fn brief(self, brief: bool) -> Self {
        Self {
            brief: Some(brief),
            ..self
        }
    }

    /// Chooses a driver; call it again for another. With none chosen, all run.
    pub fn driver(mut self, driver: Driver) -> Self {
        self.drivers.push(driver);
        self
    }

    /// Makes the random driver use universes of `n` values only.
    pub fn n(self, n: usize) -> Self {
        Self { n: Some(n), ..self }
    }

    /// Makes the random driver take exactly `steps` steps in all.
    pub fn steps(self, steps: u64) -> Self {
        Self {
            steps: Some(steps),
            ..self
        }
    }

    /// The proptest driver's settings. The default follows the `PROPTEST_*` variables.
    ///
    /// `cases`, `rng_seed` and `rng_algorithm` decide the traces, and `timeout` limits each step.
    /// `max_shrink_time` and `max_shrink_iters` limit sparsecheck's shrinker, whichever driver
    /// found the failure. It replaces
    /// proptest's, as the corpus replaces its persistence. `fork` has no effect.
    pub fn proptest_config(self, proptest: Config) -> Self {
        Self { proptest, ..self }
    }

    /// The folder of the regression corpus. The default is `tests/corpus`. It need not exist.
    pub fn corpus(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            corpus: Corpus::new(folder),
            ..self
        }
    }

    /// Whether to write a new failure to the corpus's `pending` folder. By default
    /// [`run`](Self::run) does not, and [`assert`](Self::assert) does unless `CI` is set.
    pub fn save_failures(self, save: bool) -> Self {
        Self {
            save_failures: Some(save),
            ..self
        }
    }
}

impl fmt::Debug for Check {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut check = formatter.debug_struct("Check");
        check
            .field("target", &self.target)
            .field("level", &self.level)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
