//! The harness as a user meets it: the library, `#[test]`s and the command line.

mod adapters;
mod classic;
mod cli;
mod declarations;
mod drivers;
mod dropping;
mod handles;
mod hints;
mod in_tests;
mod judge;
mod keep_going;
mod kept_findings;
mod listed;
mod maps;
mod misbehaviour;
mod operations;
mod our_own;
mod ownership;
mod quiet;
mod reports;
mod rounds;
mod shape;
mod slow;
mod store;
mod toy;
mod vacuity;
