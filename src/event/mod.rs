//! The events, each described once, and the model's state that they act on.
//!
//! Outside [`table`] and the calls to a Rust subject, no code names an event. It reads the
//! [`Description`], or asks for a class of [`Events`], so a new event joins in by itself.

mod class;
mod description;
pub mod limits;
mod shadow;
mod slots;
mod step;
mod table;
mod universe;

pub(crate) use class::Events;
pub(crate) use description::{Checkpoints, Description, Effect, Kind, PAYLOADS, Paper, Proof};
pub(crate) use shadow::Shadow;
pub(crate) use step::{Request, Turn, can_be_quiet, distinct};
pub use table::{Event, Step};
pub use universe::Universe;
