//! MACHINE `Payloads` REFINES `Classic`: the array `data` holds the payload of each key in `dense`.
//!
//! Every event takes newData as a parameter, with the guard [`follow`]. Its act7 only assigns it.

use crate::relations::{related, relation};
use crate::sets::{Pair, apply, restrict};

/// The component's name in the Event-B text.
pub const NAME: &str = "Payloads";

/// data ∈ ℕ ⇸ ℤ, as any array is.
pub fn inv17(_data: &[i64]) -> bool {
    true
}

/// ((0‥size−1) ◁ dense)∼;data, the pairs that the set holds.
pub fn held(dense: &[i64], size: i64, data: &[i64]) -> Vec<Pair> {
    relation(restrict(0..size, dense).filter_map(|(i, v)| Some((v, apply(data, i)?))))
}

/// [`held`] = P. The pairs may come in any order, and more than once.
pub fn payload(pairs: &[Pair], p: &[Pair]) -> bool {
    relation(pairs.iter().copied()) == p
}

/// newData ∈ ℕ ⇸ ℤ ∧ ((0‥newSize−1) ◁ newDense);P ⊆ newData. For an event that can add a key, P
/// is the new one.
pub fn follow(dense_: &[i64], size_: i64, p: &[Pair], data_: &[i64]) -> bool {
    restrict(0..size_, dense_).all(|(i, v)| related(p, v).all(|x| apply(data_, i) == Some(x)))
}

/// INITIALISATION
pub mod initialisation {
    /// data ≔ (0‥N−1) × {0}
    pub fn act7(n: i64) -> Vec<i64> {
        (0..n).map(|_| 0).collect()
    }
}
