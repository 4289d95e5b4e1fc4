#![cfg_attr(feature = "harness", doc = include_str!("../README.md"))]
#![cfg_attr(
    not(feature = "harness"),
    doc = "A sparse set, a backtracking store of them, and labeling."
)]
#![cfg_attr(not(feature = "harness"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

#[cfg(feature = "harness")]
mod builtin;
#[cfg(feature = "harness")]
pub mod catalog;
#[cfg(feature = "harness")]
mod check;
#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "harness")]
mod corpus;
#[cfg(feature = "harness")]
mod drivers;
#[cfg(feature = "harness")]
mod error;
#[cfg(feature = "harness")]
pub mod fuzz;
#[cfg(feature = "harness")]
mod lockstep;
#[cfg(feature = "harness")]
mod process;
#[cfg(feature = "harness")]
mod report;
#[cfg(feature = "harness")]
mod runner;
mod search;
mod set;
#[cfg(feature = "harness")]
mod shrink;
#[cfg(feature = "harness")]
mod subject;
#[cfg(feature = "harness")]
mod text;
#[cfg(feature = "harness")]
pub mod trace;

pub use search::{Labeling, Store};
pub use set::{Checkpoint, SetError, SparseSet};

#[cfg(feature = "harness")]
#[doc(hidden)]
pub use process::judge_transcript;
#[cfg(feature = "harness")]
pub use {
    builtin::Builtin,
    check::{Check, assert_conforms},
    drivers::{Driver, state_machine::traces},
    error::Error,
    lockstep::{Corner, Coverage, Level, Property, Violation},
    proptest,
    report::{Failure, Report, Verdict},
    subject::{Declaration, Integer, Subject, Target, View},
    trace::{Event, Step, Trace, TraceFile, Universe},
};

#[cfg(all(doctest, feature = "harness"))]
#[doc = include_str!("../docs/checking.md")]
struct ManualExamples;
