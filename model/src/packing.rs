//! MACHINE `Packing` REFINES `Payloads`: the usual algorithm of a classic set.
//!
//! The guards `dense`, `sparse`, `size` and `data` each fix a parameter, and the function of that
//! name gives its value. Where an event has none, the array stays as it is.

use crate::relations::{at, updated};
use crate::sets::{Pair, apply, image, overridden};

/// The component's name in the Event-B text.
pub const NAME: &str = "Packing";

/// v ∈ dense\[0‥size−1\], which the guards `present` and `absent` ask.
pub fn has(dense: &[i64], size: i64, v: i64) -> bool {
    image(dense, 0..size).contains(v)
}

/// f <+ {i ↦ y}, or `None` if that is not an array. It may be one cell longer.
fn written(f: &[i64], i: i64, y: i64) -> Option<Vec<i64>> {
    match i == f.len() as i64 {
        true => Some([f, &[y]].concat()),
        false => overridden(f, &[(i, y)]),
    }
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    pub use crate::payloads::initialisation::act7;

    /// dense, sparse, size ≔ (0‥N−1) ◁ id, (0‥N−1) ◁ id, N
    pub fn act6(n: i64) -> (Vec<i64>, Vec<Pair>, i64) {
        ((0..n).collect(), crate::sets::identity(0..n).collect(), n)
    }
}

/// EVENT put REFINES put: append. `insert` is the same, with 0 for x.
pub mod put {
    use super::*;

    pub use crate::abstract_set::put::grd1;
    pub use crate::maps::put::grd2;

    /// newDense = dense <+ {size ↦ v}
    pub fn dense(dense: &[i64], size: i64, v: i64) -> Option<Vec<i64>> {
        written(dense, size, v)
    }

    /// newSparse = sparse <+ {v ↦ size}
    pub fn sparse(sparse: &[Pair], size: i64, v: i64) -> Vec<Pair> {
        updated(sparse, v, size)
    }

    /// newSize = size+1
    pub fn size(size: i64) -> Option<i64> {
        size.checked_add(1)
    }

    /// newData = data <+ {size ↦ x}
    pub fn data(data: &[i64], size: i64, x: i64) -> Option<Vec<i64>> {
        written(data, size, x)
    }
}

/// EVENT overwrite REFINES put
pub mod overwrite {
    use super::*;

    pub use super::put::{grd1, grd2};

    /// newData = data <+ {sparse(v) ↦ x}
    pub fn data(sparse: &[Pair], data: &[i64], v: i64, x: i64) -> Option<Vec<i64>> {
        written(data, at(sparse, v)?, x)
    }
}

/// EVENT remove REFINES remove: move the last member into the gap.
pub mod remove {
    use super::*;

    pub use crate::abstract_set::remove::grd1;

    /// newDense = dense <+ {sparse(v) ↦ dense(size−1)}
    pub fn dense(dense: &[i64], sparse: &[Pair], size: i64, v: i64) -> Option<Vec<i64>> {
        written(dense, at(sparse, v)?, apply(dense, self::size(size)?)?)
    }

    /// newSparse = sparse <+ {dense(size−1) ↦ sparse(v)}
    pub fn sparse(dense: &[i64], sparse: &[Pair], size: i64, v: i64) -> Option<Vec<Pair>> {
        let last = apply(dense, self::size(size)?)?;
        Some(updated(sparse, last, at(sparse, v)?))
    }

    /// newSize = size−1
    pub fn size(size: i64) -> Option<i64> {
        size.checked_sub(1)
    }

    /// newData = data <+ {sparse(v) ↦ data(size−1)}
    pub fn data(data: &[i64], sparse: &[Pair], size: i64, v: i64) -> Option<Vec<i64>> {
        dense(data, sparse, size, v)
    }
}

/// EVENT clear REFINES clear
pub mod clear {
    /// newSize = 0
    pub fn size() -> i64 {
        0
    }
}
