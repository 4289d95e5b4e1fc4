//! Catching a subject's panics without printing them, unless one is about to end the process.

use std::any::Any;
use std::cell::Cell;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::path::{Path, PathBuf};
use std::sync::Once;

use super::{Fault, Stop};
use crate::error::Error;
use crate::event::Event;
use crate::text::{escaped, joined};

#[derive(Clone, Copy, PartialEq)]
enum State {
    OutsideACall,
    InACall,
    Panicked,
}

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State::OutsideACall) };
    /// The place and the message of the latest panic. An earlier call may have caught it itself,
    /// so it counts only in the state `Panicked`.
    static LATEST: Cell<Option<(String, String)>> = const { Cell::new(None) };
}

/// With what the adapter lacks.
struct NotImplemented(Event, String);

/// Unwinds out of a default method, so that a gap in the adapter is not blamed on the set.
pub(super) fn not_implemented(event: Event) -> ! {
    let mut gap = format!("does not implement `Subject::{event}`");
    if event == Event::Init {
        gap += "; a set that starts empty declares `Event::InitEmpty` in its place";
    }
    panic::resume_unwind(Box::new(NotImplemented(event, gap)))
}

/// Likewise, for an event that has no method of its own.
pub(crate) fn not_answered(event: Event) -> ! {
    let gap = format!("its `Subject::answer` does not take `Step::{event:?}`");
    panic::resume_unwind(Box::new(NotImplemented(event, gap)))
}

/// Panics outside [`catch`] still reach the hook that was there before.
pub(super) fn install_quiet_hook() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if STATE.get() == State::OutsideACall {
                return previous(info);
            }
            let has_panicked = STATE.replace(State::Panicked) == State::Panicked;
            let place = |at: &panic::Location| format!("{}:{}", shortened(at.file()), at.line());
            let place = info.location().map(place).unwrap_or_default();
            let panic = (place, panic_message(info.payload()).to_owned());
            let earlier = LATEST.replace(Some(panic.clone())).filter(|_| has_panicked);
            if is_fatal(info) {
                print_before_abort(earlier.into_iter().chain([panic]));
            }
        }));
    });
}

/// `can_unwind` is not stable yet, but its `Debug` shows it.
fn is_fatal(info: &PanicHookInfo<'_>) -> bool {
    cfg!(panic = "abort") || format!("{info:?}").contains("can_unwind: false")
}

/// Straight to standard error, since what a test captures is lost with the process.
fn print_before_abort(panics: impl Iterator<Item = (String, String)>) {
    let mut text = String::from("\n");
    for (place, message) in panics {
        let message = joined(message.lines().map(escaped), "\n");
        text += &format!("the set panicked at {}:\n{message}\n", escaped(&place));
    }
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> &str {
    (payload.downcast_ref::<&str>().copied())
        .or_else(|| payload.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("a payload that is not text")
}

/// A dependency's file from its crate's folder on, so that reports match between machines.
fn shortened(file: &str) -> String {
    let parts: Vec<_> = Path::new(file).iter().collect();
    match parts.iter().rposition(|part| *part == "src") {
        Some(src @ 1..) if Path::new(file).is_absolute() => parts[src - 1..]
            .iter()
            .collect::<PathBuf>()
            .display()
            .to_string(),
        _ => file.to_owned(),
    }
}

#[inline]
pub(super) fn catch(call: impl FnOnce()) -> Result<(), Stop> {
    STATE.set(State::InACall);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    let state = STATE.replace(State::OutsideACall);
    outcome.map_err(|payload| describe(&*payload, state))
}

fn describe(payload: &(dyn Any + Send), state: State) -> Stop {
    if let Some(NotImplemented(event, gap)) = payload.downcast_ref() {
        return Stop::Error(Error::Adapter(format!(
            "the adapter declares `{event}` but {gap}"
        )));
    }
    let message = panic_message(payload);
    Stop::Fault(
        Fault::Crash,
        match LATEST.take().filter(|_| state == State::Panicked) {
            Some((place, _)) => format!("panicked at {place}: {message}"),
            None => format!("panicked: {message}"),
        },
    )
}
