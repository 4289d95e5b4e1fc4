//! MACHINE `Growth` REFINES `Undoing`: the mirror image of [`crate::backtracking`]. Under a
//! checkpoint the set only grows, and keeps its [`head`]. That a size then gives the saved members
//! is `restore/act1/SIM`.

use crate::ref1::well_formed;
use crate::sets::{apply, restrict};
use crate::{Set, State, undoing};

pub use crate::backtracking::{inv10, inv14};

/// The component's name in the Event-B text.
pub const NAME: &str = "Growth";

/// (0‥saved−1) ◁ domD' = (0‥saved−1) ◁ domD, where saved is the latest saved size before the step.
pub fn head(saved: i64, dom_d: &[i64], dom_d_: &[i64]) -> bool {
    restrict(0..saved, dom_d_).eq(restrict(0..saved, dom_d))
}

/// The conjunct `head`: 0 < depth ⇒ [`head`] of sizes(depth−1)
pub fn keeps_head(depth: i64, sizes: &[i64], dom_d: &[i64], dom_d_: &[i64]) -> bool {
    depth <= 0 || apply(sizes, depth - 1).is_some_and(|saved| head(saved, dom_d, dom_d_))
}

/// ∀k· k ∈ 0‥depth−1 ⇒ sizes(k) ≤ sizeD
pub fn inv12(size_d: i64, depth: i64, sizes: &[i64]) -> bool {
    (0..depth).all(|k| apply(sizes, k).is_some_and(|size| size <= size_d))
}

/// ∀j,k· j ∈ 0‥depth−1 ∧ k ∈ j‥depth−1 ⇒ sizes(j) ≤ sizes(k)
pub fn inv13(depth: i64, sizes: &[i64]) -> bool {
    let defined = (0..depth).all(|k| apply(sizes, k).is_some());
    defined && restrict(0..depth, sizes).is_sorted_by_key(|(_, size)| size)
}

/// INITIALISATION
pub mod initialisation {
    pub use crate::backtracking::initialisation::act5;
}

/// EVENT narrow: `Undoing`'s, with one more guard.
pub mod narrow {
    pub use crate::backtracking::insert::grd3;
}

/// EVENT insert ANY v. It is also `put`, while depth = 0 leaves the head free.
pub mod insert {
    use super::*;

    pub use crate::undoing::insert::{act2, grd1, members};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`keeps_head`]
    pub fn act1(n: i64, s: &State, depth: i64, sizes: &[i64], v: i64, s_: &State) -> bool {
        undoing::insert::act1(n, s, v, s_)
            && size(s.size_d, s_.size_d)
            && keeps_head(depth, sizes, &s.dom_d, &s_.dom_d)
    }

    /// sizeD ≤ sizeD'
    pub fn size(size_d: i64, size_d_: i64) -> bool {
        size_d <= size_d_
    }
}

/// EVENT contains REFINES narrow
pub mod contains {
    use super::*;

    pub use crate::operations::contains::{act2, members, size};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`keeps_head`]
    pub fn act1(n: i64, s: &State, depth: i64, sizes: &[i64], d: &Set, s_: &State) -> bool {
        undoing::save::act1(n, d, s_)
            && size(s.size_d, s_.size_d)
            && keeps_head(depth, sizes, &s.dom_d, &s_.dom_d)
    }
}

/// EVENT save
pub mod save {
    pub use super::contains::{act1, members, size};
    pub use crate::backtracking::save::{act2, act3, act4};
}

/// EVENT restore
pub mod restore {
    use super::*;

    pub use crate::backtracking::restore::{act2, act3, act4, act5, grd1, size};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`size`] ∧ [`keeps_head`]
    pub fn act1(n: i64, s: &State, depth: i64, sizes: &[i64], s_: &State) -> bool {
        well_formed(n, s_)
            && size(depth, sizes, s_.size_d)
            && keeps_head(depth, sizes, &s.dom_d, &s_.dom_d)
    }
}
