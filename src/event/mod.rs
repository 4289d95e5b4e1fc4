//! The events, and the two models that they act on.
//!
//! [`table`] has one [`Rule`] for each event. A rule says what its event does to the [`Machines`],
//! which are transcribed from the proved ones, and to the [`InPlaceModel`], which is fast. An
//! [`Operation`] is an event under its own word, or a subject's method that refines one.

mod call;
mod class;
mod context;
mod define;
mod effect;
mod in_place_model;
mod in_place_set;
mod kind;
pub mod limits;
mod machines;
mod model_state;
mod model_view;
mod operation;
mod rule;
mod signature;
mod store_machine;
mod table;
#[cfg(test)]
mod tests;
mod universe;
mod words;

pub(crate) use call::{Call, distinct, repeated};
pub(crate) use class::Events;
pub(crate) use context::{Refusal, TraceContext};
pub(crate) use effect::Effect;
pub(crate) use in_place_model::{InPlaceModel, Source};
pub(crate) use in_place_set::InPlaceSet;
pub(crate) use kind::{Kind, PAYLOADS};
pub(crate) use machines::Machines;
pub(crate) use model_state::{ModelState, Variables};
pub use model_view::ModelView;
pub(crate) use operation::Operation;
pub(crate) use rule::{Checkpoints, Rule};
pub(crate) use signature::Signature;
pub use table::{Event, Step};
pub use universe::Universe;
