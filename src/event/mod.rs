//! The events, and the two models that they act on.
//!
//! [`table`] has one [`Rule`] for each event. A rule says what its event does to the [`Machines`],
//! which are transcribed from the proved ones, and to the [`InPlaceModel`], which is fast. An
//! [`Operation`] is an event under its own word, or a subject's method that refines one.

mod bookkeeping;
mod call;
mod class;
mod define;
mod in_place_model;
mod in_place_set;
mod kind;
pub mod limits;
mod machines;
mod model_state;
mod operation;
mod operation_step;
mod rule;
mod signature;
mod step;
mod store_machine;
mod table;
#[cfg(test)]
mod tests;
mod universe;

pub(crate) use bookkeeping::{Bookkeeping, OutsideGuard};
pub(crate) use call::Call;
pub(crate) use class::Events;
pub(crate) use in_place_model::InPlaceModel;
pub(crate) use in_place_set::InPlaceSet;
pub(crate) use kind::{Kind, PAYLOADS};
pub(crate) use machines::Machines;
pub(crate) use model_state::{ModelState, Variables};
pub(crate) use operation::Operation;
pub use operation_step::OperationStep;
pub(crate) use rule::{Checkpoints, Rule};
pub(crate) use signature::Signature;
pub(crate) use step::distinct;
pub use table::{Event, Step};
pub use universe::Universe;
