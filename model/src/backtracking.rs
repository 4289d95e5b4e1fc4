//! MACHINE `Backtracking`: checkpoints 0‥depth−1 over the events of `Narrowing` and `Insertion`.
//!
//! `sizes` holds sizeD at each checkpoint, and is all that an implementation keeps. `trail`
//! relates each checkpoint to the members that D had there: `trail[k]` is the image of {k}. The
//! actions on these two expect one entry for each open checkpoint.

use crate::ctx1::are_inverse;
use crate::sets::{apply, image, is_total_function, restrict};
use crate::{Set, State};

pub use crate::narrowing::narrow;
pub use crate::ref1::{inv1, inv2, inv3, inv4, inv5, inv6};

/// The component's name in the Event-B text.
pub const NAME: &str = "Backtracking";

/// trail\[{k}\]
pub(crate) fn members_at(trail: &[Set], k: i64) -> Set {
    let entry = usize::try_from(k).ok().and_then(|k| trail.get(k));
    entry.cloned().unwrap_or_default()
}

/// depth ∈ ℕ
pub fn inv9(depth: i64) -> bool {
    0 <= depth
}

/// sizes ∈ 0‥depth−1 → 0‥N
pub fn inv10(n: i64, depth: i64, sizes: &[i64]) -> bool {
    is_total_function(sizes, 0..depth, 0..n.saturating_add(1))
}

/// trail ∈ 0‥depth−1 ↔ 0‥N−1
pub fn inv11(n: i64, depth: i64, trail: &[Set]) -> bool {
    (0..)
        .zip(trail)
        .all(|(k, d)| d.is_empty() || k < depth && d.is_within(0..n))
}

/// ∀k· k ∈ 0‥depth−1 ⇒ sizeD ≤ sizes(k)
pub fn inv12(size_d: i64, depth: i64, sizes: &[i64]) -> bool {
    (0..depth).all(|k| apply(sizes, k).is_some_and(|size| size_d <= size))
}

/// ∀j,k· j ∈ 0‥depth−1 ∧ k ∈ j‥depth−1 ⇒ sizes(k) ≤ sizes(j)
pub fn inv13(depth: i64, sizes: &[i64]) -> bool {
    let defined = (0..depth).all(|k| apply(sizes, k).is_some());
    defined && restrict(0..depth, sizes).is_sorted_by(|(_, at_j), (_, at_k)| at_k <= at_j)
}

/// ∀k· k ∈ 0‥depth−1 ⇒ domD\[0‥sizes(k)−1\] = trail\[{k}\], the restore theorem
pub fn inv14(dom_d: &[i64], depth: i64, sizes: &[i64], trail: &[Set]) -> bool {
    (0..depth)
        .all(|k| apply(sizes, k).is_some_and(|size| image(dom_d, 0..size) == members_at(trail, k)))
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    pub use crate::narrowing::initialisation::{act1, act2, act3, state};

    /// depth ≔ 0
    pub fn act4() -> i64 {
        0
    }

    /// sizes ≔ ∅
    pub fn act5() -> Vec<i64> {
        Vec::new()
    }

    /// trail ≔ ∅
    pub fn act6() -> Vec<Set> {
        Vec::new()
    }
}

/// EVENT insert ANY v: `Insertion`'s, with one more guard.
pub mod insert {
    pub use crate::insertion::insert::{act1, act2, grd1, grd2, members};

    /// depth = 0
    pub fn grd3(depth: i64) -> bool {
        depth == 0
    }
}

/// EVENT put ANY v: `insert`, for a value that may be a member already.
pub mod put {
    pub use super::insert::{act1, act2, grd1, grd3, members};
}

/// EVENT save. The members may change places.
pub mod save {
    use super::*;

    pub use crate::ref1::remove::tail;

    /// mapD, domD, sizeD :∣ [`are_inverse`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, s_: &State) -> bool {
        are_inverse(n, &s_.dom_d, &s_.map_d)
            && size(s.size_d, s_.size_d)
            && tail(n, &s.dom_d, s.size_d, &s_.dom_d)
    }

    /// sizeD' = sizeD
    pub fn size(size_d: i64, size_d_: i64) -> bool {
        size_d_ == size_d
    }

    /// depth ≔ depth+1
    pub fn act2(depth: i64) -> Option<i64> {
        depth.checked_add(1)
    }

    /// sizes ≔ sizes ∪ {depth ↦ sizeD}
    pub fn act3(sizes: &mut Vec<i64>, size_d: i64) {
        sizes.push(size_d);
    }

    /// trail ≔ trail ∪ ({depth} × D)
    pub fn act4(trail: &mut Vec<Set>, d: &Set) {
        trail.push(d.clone());
    }
}

/// EVENT restore. act1 says nothing about the members: that they are act2's is
/// `restore/inv6/INV`.
pub mod restore {
    use super::*;

    /// 0 < depth
    pub fn grd1(depth: i64) -> bool {
        0 < depth
    }

    /// mapD, domD, sizeD :∣ [`are_inverse`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, depth: i64, sizes: &[i64], s_: &State) -> bool {
        are_inverse(n, &s_.dom_d, &s_.map_d)
            && size(depth, sizes, s_.size_d)
            && tail(n, &s.dom_d, &s_.dom_d, s_.size_d)
    }

    /// sizeD' = sizes(depth−1)
    pub fn size(depth: i64, sizes: &[i64], size_d_: i64) -> bool {
        apply(sizes, depth.saturating_sub(1)) == Some(size_d_)
    }

    /// (sizeD'‥N−1) ◁ domD' = (sizeD'‥N−1) ◁ domD
    pub fn tail(n: i64, dom_d: &[i64], dom_d_: &[i64], size_d_: i64) -> bool {
        restrict(size_d_..n, dom_d_).eq(restrict(size_d_..n, dom_d))
    }

    /// D ≔ trail\[{depth−1}\]
    pub fn act2(depth: i64, trail: &[Set]) -> Set {
        members_at(trail, depth.saturating_sub(1))
    }

    /// depth ≔ depth−1
    pub fn act3(depth: i64) -> Option<i64> {
        depth.checked_sub(1)
    }

    /// sizes ≔ {depth−1} ⩤ sizes
    pub fn act4(sizes: &mut Vec<i64>) {
        sizes.pop();
    }

    /// trail ≔ {depth−1} ⩤ trail
    pub fn act5(trail: &mut Vec<Set>) {
        trail.pop();
    }
}
