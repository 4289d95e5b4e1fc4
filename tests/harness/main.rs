//! The harness as a user meets it: the library, `#[test]`s and the command line.

mod adapters;
mod cli;
mod in_tests;
mod misbehaviour;
mod reports;
mod shape;
mod toy;
