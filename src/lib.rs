#![cfg_attr(feature = "harness", doc = include_str!("../README.md"))]
#![cfg_attr(
    not(feature = "harness"),
    doc = "A sparse set, a backtracking store of them, and labeling."
)]
#![cfg_attr(not(feature = "harness"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

#[cfg(feature = "harness")]
mod assert;
#[cfg(feature = "harness")]
mod builtin;
#[cfg(feature = "harness")]
pub mod catalog;
#[cfg(feature = "harness")]
mod check;
#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "cli")]
mod corpus;
#[cfg(feature = "harness")]
mod drivers;
#[cfg(feature = "harness")]
mod error;
#[cfg(feature = "harness")]
mod event;
#[cfg(feature = "harness")]
pub mod fuzz;
#[cfg(feature = "harness")]
mod load;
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
pub mod state_machine;
#[cfg(feature = "harness")]
mod subject;
#[cfg(feature = "harness")]
mod sync;
#[cfg(feature = "harness")]
mod text;
#[cfg(feature = "harness")]
pub mod trace;

pub use search::{Labeling, Store};
pub use set::{Checkpoint, Scope, SetError, SparseSet};

#[cfg(feature = "harness")]
#[doc(hidden)]
pub use fuzz::judge_transcript;
#[cfg(feature = "harness")]
pub use {
    arbitrary,
    assert::assert_conforms,
    builtin::Builtin,
    check::{Check, Failure, Report, Verdict},
    drivers::{Driver, state_machine::traces},
    error::Error,
    event::{Event, Step, Universe},
    lockstep::{Corner, Coverage, Level, Property, Violation},
    proptest, proptest_state_machine,
    subject::{Answer, Declaration, Field, Integer, Subject, Target, Undoes, View, Wipeout},
    trace::{Trace, TraceFile},
};

#[cfg(all(doctest, feature = "harness"))]
#[doc = include_str!("../docs/checking.md")]
#[doc = include_str!("../docs/maps.md")]
#[doc = include_str!("../docs/stores.md")]
struct ManualExamples;
