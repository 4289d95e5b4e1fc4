//! A last moment to say what a thread was doing, before its abort or fault ends the process.
//!
//! A handler may do next to nothing: the stack may be full, and the heap corrupt. So it only wakes
//! a thread that has its own of both, and waits for that.

#![allow(unsafe_code, reason = "no safe interface catches a fault")]

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};
use std::{mem, ptr};

use libc::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, c_int, sigaction};

use crate::sync::lock;

const SIGNALS: [(c_int, &str); 5] = [
    (SIGABRT, "SIGABRT"),
    (SIGBUS, "SIGBUS"),
    (SIGFPE, "SIGFPE"),
    (SIGILL, "SIGILL"),
    (SIGSEGV, "SIGSEGV"),
];

/// The reporter may wait for a lock that the dying thread holds, and the process must still end.
const TIME_TO_REPORT: Duration = Duration::from_secs(10);

type Report = Arc<dyn Fn(&'static str) + Send + Sync>;

/// By the number of each watched thread.
static REPORTS: Mutex<BTreeMap<usize, Report>> = Mutex::new(BTreeMap::new());
static REPORTER: OnceLock<Option<Thread>> = OnceLock::new();
static EARLIER_HANDLERS: OnceLock<[sigaction; SIGNALS.len()]> = OnceLock::new();
/// The number of the first thread that was hit, and its signal.
static DYING: OnceLock<(usize, c_int)> = OnceLock::new();
static IS_DYING: AtomicBool = AtomicBool::new(false);
static IS_REPORTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static OWN_NUMBER: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `work`. If a fatal signal hits this thread meanwhile, `report` gets its name on another
/// thread, and the process then ends as it would have.
pub(super) fn watch(report: impl Fn(&'static str) + Send + Sync + 'static, work: impl FnOnce()) {
    static THREADS: AtomicUsize = AtomicUsize::new(0);
    REPORTER.get_or_init(start);
    let number = THREADS.fetch_add(1, SeqCst);
    lock(&REPORTS).insert(number, Arc::new(report));
    OWN_NUMBER.set(Some(number));
    work();
    OWN_NUMBER.set(None);
    lock(&REPORTS).remove(&number);
}

fn start() -> Option<Thread> {
    let reporter = thread::Builder::new().spawn(wait_and_report).ok()?;
    // SAFETY: `sigaction` is plain data, and all zeroes are the default action.
    let mut own: sigaction = unsafe { mem::zeroed() };
    let mut earlier = [own; SIGNALS.len()];
    own.sa_sigaction = handle as extern "C" fn(c_int) as usize;
    // Rust gives each thread a second stack, on which to notice that the first is full.
    own.sa_flags = libc::SA_ONSTACK;
    for ((signal, _), earlier) in SIGNALS.iter().zip(&mut earlier) {
        // SAFETY: the pointer is valid, and the action is only read.
        unsafe { libc::sigaction(*signal, ptr::null(), earlier) };
    }
    EARLIER_HANDLERS.get_or_init(|| earlier);
    for (signal, _) in SIGNALS {
        // SAFETY: `handle` neither allocates nor takes a lock.
        unsafe { libc::sigaction(signal, &own, ptr::null_mut()) };
    }
    Some(reporter.thread().clone())
}

fn wait_and_report() {
    let &(number, signal) = loop {
        match DYING.get() {
            Some(dying) => break dying,
            None => thread::park(),
        }
    };
    let report = lock(&REPORTS).get(&number).cloned();
    if let (Some(report), Some((_, name))) = (report, SIGNALS.iter().find(|it| it.0 == signal)) {
        report(name);
    }
    IS_REPORTED.store(true, SeqCst);
}

extern "C" fn handle(signal: c_int) {
    if let (Some(number), Some(Some(reporter))) = (OWN_NUMBER.get(), REPORTER.get()) {
        // Only one thread sets it, so none has to wait for another there.
        if !IS_DYING.swap(true, SeqCst) {
            DYING.get_or_init(|| (number, signal));
            reporter.unpark();
        }
        let started = Instant::now();
        while !IS_REPORTED.load(SeqCst) && started.elapsed() < TIME_TO_REPORT {
            thread::sleep(Duration::from_millis(1));
        }
    }
    for ((signal, _), earlier) in SIGNALS
        .iter()
        .zip(EARLIER_HANDLERS.get().into_iter().flatten())
    {
        // SAFETY: the system gave this very action.
        unsafe { libc::sigaction(*signal, earlier, ptr::null_mut()) };
    }
    // A fault happens again by itself on return, and then reaches the earlier handler.
    if signal == SIGABRT {
        // SAFETY: it may be called in a handler.
        unsafe { libc::raise(signal) };
    }
}
