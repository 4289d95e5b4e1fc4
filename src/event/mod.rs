//! The events, each described once, and the model's state that they act on.
//!
//! Outside [`table`] and the calls to a Rust subject, no code names an event. It reads the
//! [`Description`], or asks for a class of [`Events`], so a new event joins in by itself.

mod call;
mod class;
mod description;
mod in_place_model;
mod in_place_set;
pub mod limits;
mod step;
mod table;
mod universe;

pub(crate) use call::Call;
pub(crate) use class::Events;
pub(crate) use description::{Checkpoints, Description, Effect, Kind, PAYLOADS, Paper, Proof};
pub(crate) use in_place_model::InPlaceModel;
pub(crate) use step::distinct;
pub use table::{Event, Step};
pub use universe::Universe;
