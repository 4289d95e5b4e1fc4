//! MACHINE `Classic` REFINES `Maps`: the set of Briggs and Torczon, in which only the members'
//! cells mean anything.
//!
//! `dense` is an array of any length, and `sparse` a [relation](crate::relations). Every event
//! takes newDense, newSparse and newSize as parameters, with the guards [`cells`], [`index`] and
//! [`members`]. Its act6 only assigns them.

use crate::Set;
use crate::relations::{at, dom, is_function, positions, related, restricted};
use crate::sets::{Pair, apply, image, restrict};

pub use self::inv6 as members;

/// The component's name in the Event-B text.
pub const NAME: &str = "Classic";

/// dense ∈ ℕ ⇸ ℤ, as any array is.
pub fn inv1(_dense: &[i64]) -> bool {
    true
}

/// sparse ∈ ℤ ⇸ ℤ
pub fn inv2(sparse: &[Pair]) -> bool {
    is_function(sparse)
}

/// size ∈ ℕ ∧ 0‥size−1 ⊆ dom(dense)
pub fn inv3(dense: &[i64], size: i64) -> bool {
    (0..=dense.len() as i64).contains(&size)
}

/// D ◁ sparse = ((0‥size−1) ◁ dense)∼
pub fn inv4(dense: &[i64], sparse: &[Pair], size: i64, d: &Set) -> bool {
    restricted(d, sparse) == positions(dense, size)
}

/// dense\[0‥size−1\] = D, the gluing invariant
pub fn inv6(dense: &[i64], size: i64, d: &Set) -> bool {
    image(dense, 0..size) == *d
}

/// Theorem: ∀v· v ∈ D ⇔ [`finds`]
pub fn lookup(dense: &[i64], sparse: &[Pair], size: i64, d: &Set) -> bool {
    let agrees = |v| finds(dense, sparse, size, v) == Some(d.contains(v));
    d.union(&dom(sparse)).iter().all(agrees)
}

/// v ∈ dom(sparse) ∧ sparse(v) ∈ 0‥size−1 ∧ dense(sparse(v)) = v, or `None` where that is not
/// well defined. The `answer` of `contains` is that this is the result.
pub fn finds(dense: &[i64], sparse: &[Pair], size: i64, v: i64) -> Option<bool> {
    Some(
        related(sparse, v).next().is_some()
            && (0..size).contains(&at(sparse, v)?)
            && apply(dense, at(sparse, v)?)? == v,
    )
}

/// [`inv1`], [`inv2`] and [`inv3`] of the new arrays.
pub fn cells(dense_: &[i64], sparse_: &[Pair], size_: i64) -> bool {
    inv2(sparse_) && inv3(dense_, size_)
}

/// ((0‥newSize−1) ◁ newDense)∼ ⊆ newSparse
pub fn index(dense_: &[i64], sparse_: &[Pair], size_: i64) -> bool {
    restrict(0..size_, dense_).all(|(i, v)| sparse_.binary_search(&(v, i)).is_ok())
}

/// Theorem `answer` of a narrowing event, and of `skip`:
/// ∃k· k ∈ ℕ ∧ newSize = size−k ∧ (result = 1 ⇔ k ≠ 0)
pub fn fell(size: i64, size_: i64, result: bool) -> bool {
    size_ <= size && result == (size_ != size)
}

/// Theorem `answer` of `insert` and `put`: ∃k· k ∈ 0‥1 ∧ newSize = size+k ∧ (result = 1 ⇔ k ≠ 0)
pub fn rose(size: i64, size_: i64, result: bool) -> bool {
    size.checked_add(result.into()) == Some(size_)
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    /// dense, sparse, size :∣ size' = N ∧ [`cells`] ∧ [`index`] ∧ dense'\[0‥size'−1\] = 0‥N−1
    pub fn act6(n: i64, dense_: &[i64], sparse_: &[Pair], size_: i64) -> bool {
        size_ == n
            && cells(dense_, sparse_, size_)
            && index(dense_, sparse_, size_)
            && image(dense_, 0..size_).iter().eq(0..n)
    }
}

/// EVENT sort
pub mod sort {
    use super::*;

    /// ∀x,y· x ∈ D ∧ y ∈ D ∧ x < y ⇒ newSparse(x) < newSparse(y)
    pub fn ranks(d: &Set, sparse_: &[Pair]) -> bool {
        let ranks = d.iter().map(|x| at(sparse_, x));
        ranks.is_sorted_by(|x, y| x.is_some() && x < y)
    }

    /// Theorem: ∀i· i ∈ 1‥newSize−1 ⇒ newDense(i−1) < newDense(i)
    pub fn order(dense_: &[i64], size: i64) -> bool {
        let values = (0..size).map(|i| apply(dense_, i));
        values.is_sorted_by(|x, y| x.is_some() && x < y)
    }
}
