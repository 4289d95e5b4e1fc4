//! Coverage-guided fuzzing with `cargo-fuzz`. A target for your own [`Subject`] is one line:
//!
//! ```text
//! libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sparsecheck::fuzz::run::<MySet>(bytes));
//! ```
//!
//! [`Check::fuzz`] does the same with other settings. The command `sparsecheck fuzz` runs such
//! targets for a night, and turns what they find into shrunk traces.

mod codec;
pub(crate) mod request;
mod target;

pub use codec::{MAX_N, decode, encode};

use crate::{Check, Subject};

/// The body of a fuzz target for `S`, with the default settings. See [`Check::fuzz`].
#[track_caller]
pub fn run<S: Subject>(bytes: &[u8]) {
    Check::of::<S>().fuzz(bytes);
}
