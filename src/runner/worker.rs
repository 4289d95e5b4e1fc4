//! A thread that owns one lockstep and takes cases from a shared queue.

use std::panic::{self, AssertUnwindSafe};
#[cfg(target_os = "linux")]
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use crate::error::Error;
use crate::lockstep::{Case, Heartbeat, Lockstep, Run, RunOptions, passed};
use crate::subject::{STACK_BYTES, Target, panic_message};
use crate::sync::lock;
use crate::trace::Trace;

/// The cases that nobody has taken yet, numbered. `None` once a case has failed.
pub(super) type Queue = Mutex<Option<Box<dyn Iterator<Item = (usize, Case)> + Send>>>;

/// Is told the trace on which a subject is about to end this process, and the name of the signal.
pub(crate) type OnAbort = Arc<dyn Fn(Trace, &'static str) + Send + Sync>;

pub(super) fn close(queue: &Queue) {
    *lock(queue) = None;
}

pub(super) struct Job {
    pub(super) queue: Arc<Queue>,
    pub(super) options: RunOptions,
    pub(super) messages: Sender<Message>,
}

pub(super) struct Outcome {
    pub(super) case: Case,
    pub(super) steps: u64,
    pub(super) run: Result<Run, Error>,
}

pub(super) enum Message {
    /// With the index of the case.
    Ran(usize, Box<Outcome>),
    Idle(thread::ThreadId),
    /// sparsecheck itself panicked; a subject's panics never come this far.
    Panicked(String),
}

#[derive(Clone)]
pub(super) struct Assignment {
    pub(super) index: usize,
    pub(super) case: Case,
    pub(super) heartbeat: Arc<Heartbeat>,
}

#[derive(Default)]
struct Status {
    assignment: Mutex<Option<Assignment>>,
    #[cfg(target_os = "linux")]
    os_thread: AtomicU32,
}

pub(super) struct Worker {
    jobs: Sender<Job>,
    status: Arc<Status>,
    thread: JoinHandle<()>,
}

impl Worker {
    pub(super) fn spawn(target: Target, on_abort: Option<OnAbort>) -> Result<Self, Error> {
        let (jobs, inbox) = mpsc::channel::<Job>();
        let status = Arc::<Status>::default();
        let shared = status.clone();
        let serve = move || {
            #[cfg(target_os = "linux")]
            shared
                .os_thread
                .store(crate::load::this_thread(), Ordering::Relaxed);
            let mut lockstep = Lockstep::new(target);
            for job in inbox {
                let outcome =
                    panic::catch_unwind(AssertUnwindSafe(|| drain(&job, &mut lockstep, &shared)));
                let idle = |()| Message::Idle(thread::current().id());
                let panicked = |payload: Box<_>| Message::Panicked(panic_message(&*payload).into());
                // The runner may have given up on this thread and gone.
                let _ = job.messages.send(outcome.map_or_else(panicked, idle));
            }
        };
        #[cfg(unix)]
        let serve = watched(serve, status.clone(), on_abort);
        #[cfg(not(unix))]
        drop(on_abort);
        let thread = thread::Builder::new()
            .name("sparsecheck".into())
            .stack_size(STACK_BYTES)
            .spawn(serve);
        let thread =
            thread.map_err(|error| Error::Usage(format!("cannot start a thread: {error}")))?;
        Ok(Self {
            jobs,
            status,
            thread,
        })
    }

    pub(super) fn id(&self) -> thread::ThreadId {
        self.thread.thread().id()
    }

    pub(super) fn start(&self, job: Job) {
        self.jobs
            .send(job)
            .expect("a worker lives as long as its sender");
    }

    pub(super) fn assignment(&self) -> Option<Assignment> {
        lock(&self.status.assignment).clone()
    }

    /// Waits until the thread has dropped its session.
    pub(super) fn join(self) {
        drop(self.jobs);
        let _ = self.thread.join();
    }

    /// A thread cannot be killed, so one that is stuck is left to spin at the lowest priority.
    pub(super) fn abandon(self) {
        #[cfg(target_os = "linux")]
        crate::load::lower_the_priority(self.status.os_thread.load(Ordering::Relaxed));
    }
}

#[cfg(unix)]
fn watched(serve: impl FnOnce(), status: Arc<Status>, on_abort: Option<OnAbort>) -> impl FnOnce() {
    move || {
        let Some(on_abort) = on_abort else {
            return serve();
        };
        let report = move |signal| {
            let assignment = lock(&status.assignment).clone();
            if let Some(Assignment {
                case, heartbeat, ..
            }) = assignment
            {
                on_abort(case.trace_until(heartbeat.steps().max(1)), signal);
            }
        };
        super::fatal_signal::watch(report, serve);
    }
}

fn drain(job: &Job, lockstep: &mut Lockstep, status: &Status) {
    let assign = |assignment| *lock(&status.assignment) = assignment;
    loop {
        let Some((index, case)) = lock(&job.queue).as_mut().and_then(Iterator::next) else {
            return assign(None);
        };
        let heartbeat = Arc::<Heartbeat>::default();
        assign(Some(Assignment {
            index,
            case: case.clone(),
            heartbeat: heartbeat.clone(),
        }));
        let run = lockstep.run_case(&case, &job.options, &heartbeat);
        if !passed(&run) {
            close(&job.queue);
        }
        let steps = run.as_ref().map_or(0, |run| run.coverage.steps());
        let outcome = Box::new(Outcome { case, steps, run });
        let _ = job.messages.send(Message::Ran(index, outcome));
    }
}
