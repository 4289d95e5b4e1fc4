//! Checks as `#[test]`s: they panic with the report.

use std::ffi::OsString;
use std::{env, thread};

use crate::check::{Caller, Check, JUDGE_VARIABLE, Report, SEED_VARIABLE, TRACE_VARIABLE, Verdict};
use crate::error::Error;
use crate::lockstep::Judge;
use crate::subject::Subject;
use crate::test_server::is_run_by_the_command;
use crate::text::excerpt;
use crate::trace::{Trace, TraceFile};

/// Checks `S` with the default settings: the body of a `#[test]`. See [`Check::assert`].
#[track_caller]
pub fn assert_conforms<S: Subject>() {
    Check::of::<S>().assert();
}

impl Check {
    /// Runs the check inside a test. The report of a pass goes to the test's captured output, where
    /// `--show-output` finds it.
    ///
    /// A failure is written to the corpus's `pending` folder unless `CI` is set.
    /// `SPARSECHECK_SEED` overrides the seed, and `SPARSECHECK_JUDGE` the [`judge`](Self::judge).
    /// `SPARSECHECK_TRACE`, holding steps separated by `;`
    /// or the path of a `.trace` file, runs that trace instead of the drivers.
    ///
    /// The `sparsecheck` command reaches the set through this call, at the same level and with the
    /// same narrowing.
    ///
    /// # Panics
    /// With the text of the report, unless the verdict is a pass.
    #[track_caller]
    pub fn assert(&self) {
        match self.answer_the_command() {
            Ok(()) => self.require_a_pass(Self::run),
            Err(error) => panic!("error: {error}"),
        }
    }

    /// Like [`assert`](Self::assert) for one trace, such as one from [`traces`](crate::traces).
    /// A failure is shrunk.
    ///
    /// # Panics
    /// With the text of the report, unless the verdict is a pass.
    #[track_caller]
    pub fn assert_trace(&self, trace: &Trace) {
        self.require_a_pass(|check| check.shrink(trace, "the test's own trace"));
    }

    #[track_caller]
    fn require_a_pass(&self, run: impl FnOnce(&Self) -> Result<Report, Error>) {
        if is_run_by_the_command() {
            return;
        }
        match self.in_a_test().and_then(|check| check.run_or_replay(run)) {
            Ok(report) if report.verdict() == Verdict::Pass => print!("{report}"),
            Ok(report) => panic!("\n{report}"),
            Err(error) => panic!("error: {error}"),
        }
    }

    fn in_a_test(&self) -> Result<Self, Error> {
        let mut check = self.clone();
        check.caller = Caller::Test(
            thread::current()
                .name()
                .filter(|&name| name != "main")
                .map(str::to_owned),
        );
        check
            .save_failures
            .get_or_insert(env::var_os("CI").is_none());
        if let Some(seed) = variable(SEED_VARIABLE) {
            let seed = seed.to_string_lossy();
            let not_a_seed = |_| {
                Error::Usage(format!(
                    "{SEED_VARIABLE} must be a whole number, not `{}`",
                    excerpt(&seed, 40)
                ))
            };
            check.seed = seed.trim().parse().map_err(not_a_seed)?;
        }
        check.judge = judge_variable()?.unwrap_or(check.judge);
        Ok(check)
    }

    fn run_or_replay(
        &self,
        run: impl FnOnce(&Self) -> Result<Report, Error>,
    ) -> Result<Report, Error> {
        match variable(TRACE_VARIABLE) {
            Some(path) if path.as_encoded_bytes().ends_with(b".trace") => {
                self.replay(&[TraceFile::read(path)?])
            }
            Some(steps) => {
                let trace = steps.to_string_lossy().parse();
                self.replay_trace(
                    &trace.map_err(|error| Error::Usage(format!("{TRACE_VARIABLE}: {error}")))?,
                )
            }
            None => run(self),
        }
    }
}

pub(crate) fn judge_variable() -> Result<Option<Judge>, Error> {
    let judge = variable(JUDGE_VARIABLE).map(|name| name.to_string_lossy().trim().parse());
    (judge.transpose()).map_err(|error| Error::Usage(format!("{JUDGE_VARIABLE}: {error}")))
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}
