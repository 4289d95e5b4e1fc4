//! Catching a subject's panics without printing them.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Once;

use super::Stop;
use crate::error::Error;
use crate::event::Event;

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    static LAST_LOCATION: Cell<Option<String>> = const { Cell::new(None) };
}

struct NotImplemented(Event);

/// Unwinds out of a default method, so that a gap in the adapter is not blamed on the set.
pub(super) fn not_implemented(event: Event) -> ! {
    panic::resume_unwind(Box::new(NotImplemented(event)))
}

/// Panics outside [`catch`] still reach the hook that was there before.
pub(super) fn install_quiet_hook() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if CATCHING.get() {
                let place =
                    |at: &panic::Location| format!("{}:{}", shortened(at.file()), at.line());
                LAST_LOCATION.set(info.location().map(place));
            } else {
                previous(info);
            }
        }));
    });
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
    CATCHING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    CATCHING.set(false);
    outcome.map_err(|payload| describe(&*payload))
}

fn describe(payload: &(dyn Any + Send)) -> Stop {
    if let Some(NotImplemented(event)) = payload.downcast_ref() {
        return Stop::Error(Error::Adapter(format!(
            "the adapter declares `{event}` but does not implement `Subject::{event}`"
        )));
    }
    let message = (payload.downcast_ref::<&str>().copied())
        .or_else(|| payload.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("a payload that is not text");
    Stop::Crash(match LAST_LOCATION.take() {
        Some(location) => format!("panicked at {location}: {message}"),
        None => format!("panicked: {message}"),
    })
}
