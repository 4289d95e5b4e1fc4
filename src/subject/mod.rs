//! Subjects: the sets under test, and how the harness reaches them.

mod adapter;
mod answer;
pub mod argument;
mod classic;
mod column;
mod declaration;
mod field;
#[cfg(test)]
mod fixtures;
mod guard;
mod handles;
mod hash_index;
mod in_process;
mod integer;
mod ledger;
mod observer;
mod operations;
mod panics;
mod policy;
#[cfg(feature = "harness")]
mod reply;
mod snapshot;
mod statement;
mod target;
mod tracked;
mod view;

pub use adapter::Subject;
pub use answer::Answer;
pub(crate) use answer::Mismatch;
pub(crate) use declaration::Code;
pub use declaration::Declaration;
pub use field::Field;
pub(crate) use field::Fields;
pub(crate) use guard::GENERATED_SETS;
pub use handles::{Handles, Versions};
pub(crate) use in_process::STACK_BYTES;
pub use integer::Integer;
pub(crate) use observer::{Listing, Observer};
pub use operations::Operations;
#[cfg(feature = "harness")]
pub(crate) use panics::not_answered;
pub(crate) use panics::panic_message;
pub use policy::{Undoes, Wipeout};
pub(crate) use snapshot::{Bound, Snapshot};
pub(crate) use statement::{Ending, Statement};
pub use target::Target;
pub(crate) use target::{Backend, Fault, Location, Pipelining, Session, Stop, UncleanExit};
pub use tracked::Tracked;
pub(crate) use view::QueriedValues;
pub use view::View;
