//! What runs inside a fuzz target.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::codec::Decoder;
use super::decode;
use super::request::Request;
use crate::check::Check;
use crate::error::Error;
use crate::event::{Call, InPlaceModel};
use crate::lockstep::{
    Case, Generator, Heartbeat, Lockstep, MembershipQueries, Run, RunOptions, Timeout,
};
use crate::subject::{Declaration, set_trace_for_abort};

/// The sum of N over the steps of one run. A step costs about N, so this gives a large universe
/// a few steps and no more of the fuzzer's time than a long run on a small one.
const WORK_PER_RUN: usize = 1 << 20;

/// Over all the runs of this process.
static STEPS_JUDGED: AtomicU64 = AtomicU64::new(0);

impl Check {
    /// The body of a fuzz target: judges the trace that `bytes` [`decode`] to, on the calling
    /// thread. A run ends early once the sizes of its steps' universes add up to 2²⁰; a set that
    /// started empty counts for little more than its members. Hangs are
    /// left to the fuzzer's own time limit.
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
        if let Some(request) = Request::of_this_process() {
            return request.answer(self, bytes);
        }
        let judged = self
            .judged()
            .and_then(|allowed| Ok((self.judge(bytes, &allowed)?, allowed)));
        let (run, declaration) = match judged {
            Ok(judged) => judged,
            Err(error) => panic!("error: {error}"),
        };
        let steps = run.coverage.steps();
        let in_all = STEPS_JUDGED.fetch_add(steps, Relaxed) + steps;
        if let Some(failed_step) = run.failed_step {
            let trace = Case::of_traces([&decode(bytes, &declaration)]).trace_until(steps);
            panic!(
                "{}\n  steps judged: {in_all}\n\
                 `sparsecheck fuzz` shrinks this input and saves it as a pending trace.",
                failed_step.outline(declaration.name(), self.level, &trace),
            );
        }
    }

    fn judge(&self, bytes: &[u8], declaration: &Declaration) -> Result<Run, Error> {
        let options = RunOptions::new(
            self.level,
            MembershipQueries::Sampled,
            Timeout::Scaled(Duration::from_secs(5)),
        );
        let heartbeat = Arc::<Heartbeat>::default();
        let (input, declared, beats) = (bytes.to_vec(), declaration.clone(), heartbeat.clone());
        set_trace_for_abort(move || {
            Case::of_traces([&decode(&input, &declared)]).trace_until(beats.steps())
        });
        let mut generator = Budgeted {
            generator: Decoder::new(bytes, declaration),
            work: 0,
        };
        Lockstep::new(self.target.clone()).run(&mut generator, &options, &heartbeat)
    }
}

struct Budgeted<S> {
    generator: S,
    work: usize,
}

impl<S: Generator> Generator for Budgeted<S> {
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call> {
        let n = model.universe().n();
        self.work += if model.started_empty() {
            model.size() + n / 64
        } else {
            n
        };
        if self.work > WORK_PER_RUN {
            return None;
        }
        self.generator.next_call(model)
    }
}
