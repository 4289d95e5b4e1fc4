//! Executable transcriptions of the Event-B machines for sparse sets, after Maximiliano Cristiá
//! and Catherine Dubois, *Comparing EventB, {log} and Why3 Models of Sparse Sets*.
//!
//! Each component is a module, each event a module inside it, and each label a function of the
//! variables that its formula mentions. A trailing underscore is a prime: `size_d_` is sizeD'.
//!
//! ```
//! use sparsecheck_model::{domain, formula, ref1, ref2};
//!
//! let n = 3;
//! let (d, before) = (domain::initialisation::act1(n), ref1::initialisation::state(n));
//!
//! let after = ref2::remove::step(&before, 0).unwrap();
//! assert_eq!(after.dom_d, [2, 1, 0]);
//! assert!(ref1::remove::act1(n, &before, 0, &after));
//! assert!(ref1::inv6(&after.dom_d, after.size_d, &domain::remove::act1(&d, 0)));
//! assert_eq!(formula(ref1::NAME, "inv6"), Some("domD[0‥sizeD−1] = D"));
//! ```
//!
//! Any arrays and any size may be given, however corrupt: nothing panics or overflows. A
//! predicate that is not well defined is false, and an action that is not gives `None`. Only the
//! initialisations allocate in proportion to a number, N.
//!
//! [`labeling`] is no machine: it transcribes a search that is proved in Why3.

pub mod abstract_set;
pub mod backtracking;
pub mod batches;
pub mod classic;
pub mod ctx;
pub mod ctx1;
pub mod ctx2;
pub mod delta;
pub mod domain;
pub mod growth;
pub mod insertion;
pub mod iteration;
mod kind;
#[cfg(feature = "labeling")]
pub mod labeling;
pub mod layout;
pub mod listing;
pub mod maps;
pub mod narrowing;
#[cfg(feature = "obligations")]
pub mod obligations;
pub mod operations;
pub mod packing;
pub mod payloads;
pub mod queries;
pub mod ref1;
pub mod ref2;
pub mod ref3;
pub mod relations;
pub mod removals;
pub mod sets;
pub mod start;
mod state;
pub mod store;
pub mod swaps;
mod text;
pub mod undoing;
pub mod wipeout;

pub use kind::ObligationKind;
pub use sets::Set;
pub use state::State;
pub use text::{components, formula, is_trivial, labels, source};
