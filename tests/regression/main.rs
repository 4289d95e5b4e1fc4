//! Tests of trace files, the regression corpus and their commands.

#![cfg(feature = "cli")]

mod add;
mod itf;
mod limits;
mod mistakes;
mod pending;
mod replay;
mod report;
mod review;
mod scratch;
mod shipped;
mod spelling;
