//! What runs inside a fuzz target.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::codec::test_case;
use crate::assert::judge_variable;
use crate::check::Check;
use crate::error::Error;
use crate::lockstep::{Heartbeat, Judge, LockstepLoop, MembershipQueries, RunOptions, Timeout};

/// Over all the runs of this process.
static STEPS_JUDGED: AtomicU64 = AtomicU64::new(0);

impl Check {
    /// The body of a fuzz target: judges the trace that `bytes` [`decode`](super::decode) to, on the calling
    /// thread. Hangs are left to the fuzzer's own time limit. `SPARSECHECK_JUDGE` overrides the
    /// [`judge`](Self::judge).
    ///
    /// ```
    /// use sparsecheck::{Builtin, Check, Level};
    ///
    /// Check::of::<Builtin>().level(Level::Ref2).fuzz(b"any bytes \xff\xc1 at all");
    /// ```
    ///
    /// # Panics
    /// If a step breaks a property or the adapter is wrong, which is how a fuzzer learns of it.
    #[track_caller]
    pub fn fuzz(&self, bytes: &[u8]) {
        static JUDGE: LazyLock<Option<Judge>> =
            LazyLock::new(|| judge_variable().unwrap_or_else(|error| panic!("error: {error}")));
        let judge = JUDGE.unwrap_or(self.judge);
        #[cfg(unix)]
        super::stack::prepare();
        let answered = super::night::answer(self, bytes).map(|it| it.map(|()| None));
        match answered.unwrap_or_else(|| self.failure_on(bytes, judge)) {
            Ok(None) => {}
            Ok(Some(failure)) => panic!(
                "{failure}\n  steps judged: {}\n\
                 `sparsecheck fuzz` shrinks this input and saves it as a pending trace.",
                STEPS_JUDGED.load(Relaxed),
            ),
            Err(error) => panic!("error: {error}"),
        }
    }

    /// What the steps of `bytes` break, in a few lines.
    fn failure_on(&self, bytes: &[u8], judge: Judge) -> Result<Option<String>, Error> {
        let (declaration, timeout) = (self.judged()?, Timeout::Fixed(Duration::from_secs(5)));
        let options = RunOptions::new(self.level, MembershipQueries::Sampled, timeout);
        let heartbeat = Heartbeat::default();
        let case = test_case(bytes, &declaration);
        let mut lockstep = LockstepLoop::new(self.target.clone());
        let run = lockstep.run(&case, &options.judged_by(judge), &heartbeat)?;
        STEPS_JUDGED.fetch_add(run.coverage.steps(), Relaxed);
        let Some(mut failed_step) = run.failed_step else {
            return Ok(None);
        };
        let trace = case.trace_until(run.coverage.steps(), &declaration);
        failed_step.confirm(&trace, &declaration, self.level, judge)?;
        let outline = failed_step.outline(declaration.name(), self.level, &trace);
        Ok(Some(outline))
    }
}
