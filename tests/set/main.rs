//! Tests of the set, the store and labeling. They need no feature of the crate. The harness
//! checks the set and the store step by step, in `tests/harness/our_own.rs`.

mod checkpoints;
mod labeling;
mod memory;
mod operations;
mod proved_labeling;
#[expect(dead_code, reason = "its `main`")]
#[path = "../../examples/queens.rs"]
mod queens;
mod store;
mod traits;

use sparsecheck::SparseSet;

fn sorted<T: Ord>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    values
}

fn set_of(values: &[i32]) -> SparseSet {
    SparseSet::from_values(values).unwrap()
}
