#![cfg_attr(feature = "in-process", doc = include_str!("../README.md"))]
#![cfg_attr(
    not(feature = "in-process"),
    doc = "A sparse set, a backtracking store of them, and labeling."
)]
#![cfg_attr(not(feature = "in-process"), no_std)]
// The harness needs unsafe code to catch fatal signals and to redirect standard output.
#![cfg_attr(not(feature = "in-process"), forbid(unsafe_code))]

extern crate alloc;

#[cfg(feature = "in-process")]
mod assert;
#[cfg(feature = "in-process")]
mod builtin;
#[cfg(feature = "harness")]
#[doc(hidden)]
pub mod catalog;
#[cfg(feature = "in-process")]
mod check;
#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "cli")]
mod corpus;
#[cfg(feature = "in-process")]
mod drivers;
#[cfg(feature = "in-process")]
mod error;
#[cfg(feature = "in-process")]
mod event;
#[cfg(feature = "harness")]
pub mod fuzz;
#[cfg(feature = "in-process")]
mod load;
#[cfg(feature = "in-process")]
mod lockstep;
#[cfg(feature = "harness")]
mod process;
#[cfg(feature = "in-process")]
mod report;
#[cfg(feature = "in-process")]
mod runner;
mod search;
#[cfg(feature = "in-process")]
mod serve;
mod set;
#[cfg(feature = "in-process")]
mod shrink;
#[cfg(feature = "in-process")]
pub mod state_machine;
#[cfg(feature = "in-process")]
mod subject;
#[cfg(feature = "in-process")]
mod sync;
#[cfg(feature = "in-process")]
mod test_server;
#[cfg(feature = "in-process")]
mod text;
#[cfg(feature = "in-process")]
pub mod trace;

pub use search::{Labeling, Store};
pub use set::{Checkpoint, Scope, SetError, SparseSet};

#[cfg(feature = "harness")]
pub use arbitrary;
#[cfg(feature = "harness")]
#[doc(hidden)]
pub use fuzz::judge_transcript;
#[cfg(feature = "in-process")]
pub use {
    assert::assert_conforms,
    builtin::Builtin,
    check::{Check, Failure, Report, Verdict},
    drivers::{Driver, state_machine::traces},
    error::Error,
    event::{Event, ModelView, Step, Universe},
    lockstep::{Judge, Level, Property, Violation},
    proptest, proptest_state_machine,
    subject::{
        Answer, Declaration, Field, Handles, Integer, Operations, Subject, Target, Tracked, Undoes,
        Versions, View, Wipeout, argument,
    },
    trace::{Trace, TraceFile},
};

#[cfg(all(doctest, feature = "harness"))]
#[doc = include_str!("../docs/getting-started.md")]
#[doc = include_str!("../docs/guide/domain.md")]
#[doc = include_str!("../docs/guide/map.md")]
#[doc = include_str!("../docs/guide/operations.md")]
#[doc = include_str!("../docs/guide/store.md")]
#[doc = include_str!("../docs/reference/rust.md")]
struct ManualExamples;
