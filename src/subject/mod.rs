//! Subjects: the sets under test, and how the harness reaches them.

mod adapter;
mod answer;
mod classic;
mod column;
mod declaration;
mod discipline;
mod guard;
mod in_process;
mod integer;
mod observation;
mod panics;
mod snapshot;
mod target;
mod view;

pub use adapter::Subject;
pub(crate) use adapter::changes_by_answer;
pub use answer::Answer;
pub(crate) use classic::Classic;
pub use declaration::Declaration;
pub use discipline::{Undoes, Wipeout};
pub use integer::Integer;
pub(crate) use observation::{Listing, Members, Observation};
pub(crate) use panics::{not_answered, witness};
pub use snapshot::Field;
pub(crate) use snapshot::{Bound, Fields, Pairs, Snapshot};
pub use target::Target;
pub(crate) use target::{Backend, Reach, Session, Stop};
pub(crate) use view::Questions;
pub use view::View;
