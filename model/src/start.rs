//! MACHINE `Start`: a full set in any layout.

use crate::State;
use crate::ctx1::are_inverse;

pub use crate::ref1::{inv1, inv2, inv3, inv4, inv5, inv6, inv8};

/// The component's name in the Event-B text.
pub const NAME: &str = "Start";

/// INITIALISATION
pub mod initialisation {
    use super::*;

    pub use crate::domain::initialisation::act1 as act2;

    /// mapD, domD, sizeD :∣ [`are_inverse`] ∧ [`size`]
    pub fn act1(n: i64, s_: &State) -> bool {
        are_inverse(n, &s_.dom_d, &s_.map_d) && size(n, s_.size_d)
    }

    /// sizeD' = N
    pub fn size(n: i64, size_d_: i64) -> bool {
        size_d_ == n
    }
}
