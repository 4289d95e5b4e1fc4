//! MACHINE `Insertion`: putting a value back. The value leaves the tail, so there is no tail
//! condition, and [`crate::backtracking`] allows the event only while no checkpoint is open.

use crate::ref1::well_formed;
use crate::sets::image;
use crate::{Set, State};

pub use crate::narrowing::initialisation;
pub use crate::ref1::{inv1, inv2, inv3, inv4, inv5, inv6};

/// The component's name in the Event-B text.
pub const NAME: &str = "Insertion";

/// EVENT insert ANY v
pub mod insert {
    use super::*;

    pub use crate::ref1::remove::grd1;

    /// v ∉ D
    pub fn grd2(d: &Set, v: i64) -> bool {
        !d.contains(v)
    }

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`]
    pub fn act1(n: i64, s: &State, v: i64, s_: &State) -> bool {
        well_formed(n, s_) && members(&s.dom_d, s.size_d, v, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∪ {v}
    pub fn members(dom_d: &[i64], size_d: i64, v: i64, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == image(dom_d, 0..size_d).union(&Set::from([v]))
    }

    /// D ≔ D ∪ {v}
    pub fn act2(d: &Set, v: i64) -> Set {
        d.union(&Set::from([v]))
    }
}
