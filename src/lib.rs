//! A sparse set, and a harness that checks any sparse set against an Event-B model.

#![cfg_attr(not(feature = "harness"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod search;
mod set;

pub use search::{Labeling, Store};
pub use set::{Checkpoint, SetError, SparseSet};
