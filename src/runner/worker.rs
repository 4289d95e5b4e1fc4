//! A thread that owns one subject, and runs the cases that it is given.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use super::fatal_signal;
use crate::error::Error;
use crate::load::Priority;
use crate::lockstep::{Heartbeat, LockstepLoop, Run, RunOptions, TestCase};
use crate::subject::{Declaration, STACK_BYTES, Target, panic_message};
use crate::trace::Trace;

/// Is told the trace on which a subject is about to end this process, and the name of the signal.
pub(crate) type OnAbort = Arc<dyn Fn(Trace, &'static str) + Send + Sync>;

#[derive(Clone)]
pub(super) struct Job {
    /// Its place among the cases of a search.
    pub(super) index: usize,
    pub(super) case: TestCase,
    pub(super) subject: Arc<Declaration>,
    pub(super) options: RunOptions,
    pub(super) heartbeat: Arc<Heartbeat>,
    pub(super) outcomes: Sender<(usize, Result<Run, Error>)>,
}

pub(super) struct Worker {
    pub(super) jobs: Sender<Job>,
    pub(super) priority: Arc<Priority>,
    thread: JoinHandle<()>,
}

impl Worker {
    pub(super) fn spawn(target: Target, on_abort: Option<OnAbort>) -> Result<Self, Error> {
        let ((jobs, inbox), priority) = (mpsc::channel::<Job>(), Arc::<Priority>::default());
        let own_priority = priority.clone();
        let work = move || {
            own_priority.tie_to_this_thread();
            let mut lockstep = LockstepLoop::new(target);
            for job in inbox {
                let report = on_abort.clone().map(|on_abort| {
                    let Job {
                        case,
                        subject,
                        heartbeat,
                        ..
                    } = job.clone();
                    move |signal| {
                        on_abort(case.trace_until(heartbeat.steps().max(1), &subject), signal)
                    }
                });
                let run = || lockstep.run_case(&job.case, &job.options, &job.heartbeat);
                // A subject's panics never come this far.
                let outcome =
                    fatal_signal::watch(report, || panic::catch_unwind(AssertUnwindSafe(run)));
                let outcome = outcome.unwrap_or_else(|it| {
                    Err(Error::Internal(format!(
                        "it panicked: {}",
                        panic_message(&*it)
                    )))
                });
                // The runner may have given up on this thread and gone.
                let _ = job.outcomes.send((job.index, outcome));
            }
        };
        let builder = thread::Builder::new().name("sparsecheck".into());
        let thread = (builder.stack_size(STACK_BYTES).spawn(work))
            .map_err(|error| Error::Usage(format!("cannot start a thread: {error}")))?;
        Ok(Self {
            jobs,
            priority,
            thread,
        })
    }

    /// Waits until the thread has dropped its session.
    pub(super) fn join(self) {
        drop(self.jobs);
        let _ = self.thread.join();
    }
}
