//! MACHINE `Undoing`: the paper's arrays with checkpoints that can undo anything. A size is not
//! enough for that, so `restore` is told the members, and no event has to keep the tail.

use crate::ref1::well_formed;
use crate::{Set, State};

pub use crate::backtracking::{inv9, inv11};
pub use crate::ref1::{inv1, inv2, inv3, inv4, inv5, inv6, inv8};

/// The component's name in the Event-B text.
pub const NAME: &str = "Undoing";

/// INITIALISATION
pub mod initialisation {
    pub use crate::backtracking::initialisation::{act1, act2, act3, act4, act6, state};
}

/// EVENT narrow ANY S, which is `keep` here: every event that refines `narrow` in `Operations`.
pub mod narrow {
    use super::*;

    pub use crate::narrowing::narrow::{act2, grd1, members};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`]
    pub fn act1(n: i64, s: &State, keep: &Set, s_: &State) -> bool {
        well_formed(n, s_) && members(&s.dom_d, s.size_d, keep, &s_.dom_d, s_.size_d)
    }
}

/// EVENT insert ANY v. It is also `put`, since v may be a member.
pub mod insert {
    pub use crate::insertion::insert::{act1, act2, grd1, members};
}

/// EVENT save
pub mod save {
    pub use crate::backtracking::save::{act2, act4};
    pub use crate::operations::init_with::{act1, members};
}

/// EVENT restore
pub mod restore {
    use super::*;

    pub use crate::backtracking::restore::{act2, act3, act5, grd1};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`]
    pub fn act1(n: i64, depth: i64, trail: &[Set], s_: &State) -> bool {
        well_formed(n, s_) && members(depth, trail, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = trail\[{depth−1}\]
    pub fn members(depth: i64, trail: &[Set], dom_d_: &[i64], size_d_: i64) -> bool {
        inv6(dom_d_, size_d_, &act2(depth, trail))
    }
}
