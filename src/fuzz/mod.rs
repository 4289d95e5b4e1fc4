//! Coverage-guided fuzzing with `cargo-fuzz`. A target for your own [`Subject`] is one line:
//!
//! ```text
//! libfuzzer_sys::fuzz_target!(|case: sparsecheck::fuzz::Case<MySet>| case.check());
//! ```
//!
//! With [`mutate`] beside it, the fuzzer works on steps and finds far more. [`run`] takes bytes
//! in place of a [`Case`], and so does [`Check::fuzz`], for other settings. The command
//! `sparsecheck fuzz` runs such targets for a night, and turns what they find into shrunk traces.

#[cfg(feature = "cli")]
mod as_run;
mod case;
mod codec;
mod mutate;
pub(crate) mod night;
mod record;
#[cfg(unix)]
mod stack;
mod target;

pub use case::Case;
pub use codec::{MAX_N, decode, encode};
pub use mutate::mutate;

use crate::check::{Check, Report};
use crate::error::Error;
use crate::lockstep::Level;
use crate::process::play_back;
use crate::subject::Subject;

/// The body of a fuzz target for `S`, with the default settings. See [`Check::fuzz`].
#[track_caller]
pub fn run<S: Subject>(bytes: &[u8]) {
    Check::of::<S>().fuzz(bytes);
}

/// Judges a transcript: the reply to `hello`, then requests and replies on alternate lines.
/// Not a stable interface.
///
/// # Errors
/// If a reply breaks the protocol, or the requests are not one small set's trace.
#[doc(hidden)]
pub fn judge_transcript(transcript: &[u8], level: Level) -> Result<Report, Error> {
    let (target, trace) = play_back(transcript)?;
    Check::new(target).level(level).replay_trace(&trace)
}
