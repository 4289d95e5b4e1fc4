//! A last moment to say what a thread was doing, before its abort or fault ends the process.
//!
//! A handler may do next to nothing: the stack may be full, and the heap corrupt. So it only wakes
//! a thread that has its own of both, and waits for that.

#![allow(unsafe_code, reason = "no safe interface catches a fault")]

use std::cell::Cell;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};
use std::{mem, process, ptr};

use libc::{
    SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP, c_int, c_void, sigaction, siginfo_t,
};

use crate::sync::lock;

const SIGNALS: [(c_int, &str); 7] = [
    (SIGABRT, "SIGABRT"),
    (SIGBUS, "SIGBUS"),
    (SIGFPE, "SIGFPE"),
    (SIGILL, "SIGILL"),
    (SIGSEGV, "SIGSEGV"),
    (SIGSYS, "SIGSYS"),
    (SIGTRAP, "SIGTRAP"),
];

/// The reporter may wait for a lock that the dying thread holds, and the process must still end.
const TIME_TO_REPORT: Duration = Duration::from_secs(10);

type Handler = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);
type Report = Arc<dyn Fn(&'static str) + Send + Sync>;

/// Each with the number of its watched thread.
static REPORTS: Mutex<Vec<(usize, Report)>> = Mutex::new(Vec::new());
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
/// thread, and the process then ends.
pub(super) fn watch<T>(
    report: Option<impl Fn(&'static str) + Send + Sync + 'static>,
    work: impl FnOnce() -> T,
) -> T {
    static WATCHES: AtomicUsize = AtomicUsize::new(0);
    let Some(report) = report else { return work() };
    REPORTER.get_or_init(start);
    let number = WATCHES.fetch_add(1, SeqCst);
    lock(&REPORTS).push((number, Arc::new(report)));
    OWN_NUMBER.set(Some(number));
    let outcome = work();
    OWN_NUMBER.set(None);
    lock(&REPORTS).retain(|it| it.0 != number);
    outcome
}

fn start() -> Option<Thread> {
    let reporter = thread::Builder::new().spawn(wait_and_report).ok()?;
    // SAFETY: `sigaction` is plain data, and all zeroes are the default action.
    let mut own: sigaction = unsafe { mem::zeroed() };
    let mut earlier = [own; SIGNALS.len()];
    own.sa_sigaction = handle as Handler as usize;
    // Rust gives each thread a second stack, on which to notice that the first is full.
    own.sa_flags = libc::SA_ONSTACK | libc::SA_SIGINFO;
    for ((signal, _), earlier) in SIGNALS.iter().zip(&mut earlier) {
        // SAFETY: the pointer is valid, and the action is only read.
        unsafe { libc::sigaction(*signal, ptr::null(), earlier) };
    }
    EARLIER_HANDLERS.get_or_init(|| earlier);
    for (signal, _) in SIGNALS {
        // SAFETY: `handle` neither allocates nor takes a lock.
        unsafe { libc::sigaction(signal, &own, ptr::null_mut()) };
    }
    // SAFETY: the function lasts as long as the process.
    unsafe { libc::atexit(abort_if_watched) };
    Some(reporter.thread().clone())
}

/// A set that calls `exit` could otherwise end a test with status 0.
extern "C" fn abort_if_watched() {
    if OWN_NUMBER.get().is_some() {
        let _ =
            io::stderr().write_all(b"\nthe set called `exit`, which aborts the process instead\n");
        process::abort();
    }
}

fn wait_and_report() {
    let &(number, signal) = loop {
        match DYING.get() {
            Some(dying) => break dying,
            None => thread::park(),
        }
    };
    let report = lock(&REPORTS).iter().find(|it| it.0 == number).cloned();
    if let (Some((_, report)), Some((_, name))) = (report, SIGNALS.iter().find(|it| it.0 == signal))
    {
        report(name);
    }
    IS_REPORTED.store(true, SeqCst);
}

extern "C" fn handle(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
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
    let mut is_fatal = OWN_NUMBER.get().is_some();
    let earlier_handlers = SIGNALS
        .iter()
        .zip(EARLIER_HANDLERS.get().into_iter().flatten());
    for ((other, _), earlier) in earlier_handlers.clone() {
        // SAFETY: the system gave this very action.
        unsafe { libc::sigaction(*other, earlier, ptr::null_mut()) };
    }
    // Rust's own handler names a stack overflow, and a sanitizer's prints its report.
    for (_, earlier) in earlier_handlers.filter(|it| it.0.0 == signal) {
        match earlier.sa_sigaction {
            libc::SIG_DFL => is_fatal = true,
            libc::SIG_IGN => {}
            // SAFETY: it was installed as a handler. One that takes the signal alone ignores the rest.
            address => unsafe { mem::transmute::<usize, Handler>(address)(signal, info, context) },
        }
    }
    // A signal that was raised, or a trap, would not come again by itself.
    if is_fatal {
        // SAFETY: both may be called in a handler.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
