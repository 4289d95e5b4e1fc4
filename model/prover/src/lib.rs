//! Proves the Event-B text in `model/eventb` for every N. `model/prove` runs it.
//!
//! [`project`] has rossi generate Rodin's proof obligations. [`sequent`] breaks each into goals,
//! following [`hints`]; [`smt`] translates a goal, and [`solver`] has cvc5 or z3 prove it. Those
//! steps are trusted, except the hints. [`controls`] shows that they can fail, and [`changes`]
//! that they are about steps which do something.
//!
//! [`rust`] proves the compiled set against the same invariants.

pub mod changes;
pub mod controls;
pub mod hints;
pub mod project;
pub mod proof;
pub mod report;
pub mod row;
pub mod rust;
pub mod sequent;
pub mod smt;
pub mod solver;

/// An error is its message.
pub type Result<T> = std::result::Result<T, String>;
