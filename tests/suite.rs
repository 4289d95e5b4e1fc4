//! The tests that run under Rust's own test runner. They are one program, which is quicker to
//! build than several.

mod catalog;
mod harness;
#[cfg(unix)]
mod process;
mod regression;
mod released;
mod state_machine;
