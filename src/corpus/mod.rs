//! Reviewing a regression corpus: its files one by one, and what they cover together.

mod entry;
mod survey;

pub(crate) use entry::{Entry, State};
pub(crate) use survey::{Goal, Kind, Row, Survey};
