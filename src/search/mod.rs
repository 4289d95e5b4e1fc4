//! Backtracking search: many domains on one trail, and labeling over them.

mod labeling;
mod narrow;
mod store;
mod trail;
mod unfixed;

pub use labeling::Labeling;
pub use store::Store;
