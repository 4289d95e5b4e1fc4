//! MACHINE `Narrowing`: every event that only takes values away, as D ≔ D ∩ S under ref1's
//! predicate.

use crate::ref1::well_formed;
use crate::sets::image;
use crate::{Set, State};

pub use crate::ref1::{inv1, inv2, inv3, inv4, inv5, inv6};

/// The component's name in the Event-B text.
pub const NAME: &str = "Narrowing";

/// INITIALISATION: ref1's, then `Domain`'s.
pub mod initialisation {
    pub use crate::domain::initialisation::act1 as act3;
    pub use crate::ref1::initialisation::{act1, act2, state};
}

/// EVENT narrow ANY S, which is `keep` here.
pub mod narrow {
    use super::*;

    pub use crate::ref1::bind::{size, tail};

    /// S ⊆ ℤ, which only gives S its type.
    pub fn grd1(_keep: &Set) -> bool {
        true
    }

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, keep: &Set, s_: &State) -> bool {
        well_formed(n, s_)
            && members(&s.dom_d, s.size_d, keep, &s_.dom_d, s_.size_d)
            && size(s.size_d, s_.size_d)
            && tail(n, &s.dom_d, s.size_d, &s_.dom_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∩ S
    pub fn members(dom_d: &[i64], size_d: i64, keep: &Set, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == image(dom_d, 0..size_d).intersection(keep)
    }

    /// D ≔ D ∩ S
    pub fn act2(d: &Set, keep: &Set) -> Set {
        d.intersection(keep)
    }
}
