//! Subjects: the sets under test, and how the harness reaches them.

mod adapter;
mod answer;
mod classic;
mod column;
mod declaration;
mod guard;
mod in_process;
mod integer;
mod observer;
mod panics;
mod policy;
mod snapshot;
mod target;
mod view;

pub use adapter::Subject;
pub(crate) use adapter::changes_by_answer;
pub use answer::Answer;
pub(crate) use classic::Classic;
pub use declaration::Declaration;
pub use integer::Integer;
pub(crate) use observer::{Listing, Members, Observer};
pub(crate) use panics::{not_answered, set_trace_for_abort};
pub use policy::{Undoes, Wipeout};
pub use snapshot::Field;
pub(crate) use snapshot::{Bound, Fields, Pairs, Snapshot};
pub use target::Target;
pub(crate) use target::{Backend, Location, Session, Stop};
pub(crate) use view::Questions;
pub use view::View;
