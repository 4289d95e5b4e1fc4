//! MACHINE `Wipeout` REFINES `Backtracking`: a set that signals a failure where it would become
//! empty. It may stop half way, so its own size is sizeD+junk.
//!
//! Each event extends that of [`crate::backtracking`], and only what it adds is here. The act7 of
//! `narrow` only assigns its parameters.

use crate::Set;
use crate::sets::image;

/// The component's name in the Event-B text.
pub const NAME: &str = "Wipeout";

/// Theorem of `narrow`: failed = 1 ⇔ D ∩ S = ∅. `d_` is D ∩ S, the D that the step would leave.
pub fn wipeout(failed: bool, d_: &Set) -> bool {
    failed == d_.is_empty()
}

/// wiped = 0 ⇒ domD\[0‥sizeD+junk−1\] = D
pub fn inv6(wiped: i64, dom_d: &[i64], size_d: i64, junk: i64, d: &Set) -> bool {
    wiped != 0 || image(dom_d, 0..size_d.saturating_add(junk)) == *d
}

/// wiped = 0 ⇒ junk = 0
pub fn inv18(wiped: i64, junk: i64) -> bool {
    wiped != 0 || junk == 0
}

/// INITIALISATION
pub mod initialisation {
    /// wiped, junk ≔ 0, 0
    pub fn act7() -> (i64, i64) {
        (0, 0)
    }
}

/// EVENT narrow ANY failed x
pub mod narrow {
    use super::*;

    /// wiped = 0
    pub fn grd2(wiped: i64) -> bool {
        wiped == 0
    }

    /// failed ∈ 0‥1 ∧ (failed = 0 ⇒ x = 0)
    pub fn grd3(failed: bool, x: i64) -> bool {
        failed || x == 0
    }

    /// failed = 1 ⇔ domD\[0‥sizeD−1\] ∩ S = ∅
    pub fn cells(dom_d: &[i64], size_d: i64, keep: &Set) -> bool {
        image(dom_d, 0..size_d).intersection(keep).is_empty()
    }
}

/// EVENT put
pub mod put {
    pub use super::narrow::grd2;
}

/// EVENT save
pub mod save {
    pub use super::narrow::grd2;
}

/// EVENT restore
pub mod restore {
    pub use super::initialisation::act7;
}
