//! Coverage-guided fuzzing: traces as the bytes that a fuzzer mutates.

mod codec;

pub use codec::{MAX_N, decode, encode};
