//! Reviewing a regression corpus: its files one by one, and what they cover together.

mod stored_trace;
mod survey;

pub(crate) use stored_trace::{ReviewState, StoredTrace};
pub(crate) use survey::{Goal, Survey};
