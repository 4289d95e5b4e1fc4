//! MACHINE `SparseSets_ref3` REFINES `SparseSets_ref2`, from the paper's prose: removing the last
//! member needs no swap.

use crate::sets::apply;
use crate::{State, ref2};

pub use crate::ref2::{bind, initialisation};

/// The component's name in the Event-B text.
pub const NAME: &str = "SparseSets_ref3";

/// Theorem: ∀v· the guards of remove ⇒ those of removeLastButOne ∨ those of removeLast
pub fn thm1(n: i64, s: &State, v: i64) -> bool {
    !ref2::remove::guards(n, s, v)
        || remove_last_but_one::guards(n, s, v)
        || remove_last::guards(n, s, v)
}

/// EVENT removeLastButOne REFINES remove ANY v
pub mod remove_last_but_one {
    use super::*;

    pub use crate::ref2::remove::{act1, act2, act3, grd1, grd2, step};

    /// mapD(v) < sizeD−1
    pub fn grd3(map_d: &[i64], size_d: i64, v: i64) -> bool {
        apply(map_d, v).is_some_and(|index| i128::from(index) < i128::from(size_d) - 1)
    }

    /// All three guards.
    pub fn guards(n: i64, s: &State, v: i64) -> bool {
        grd1(n, v) && grd2(s.size_d) && grd3(&s.map_d, s.size_d, v)
    }
}

/// EVENT removeLast REFINES remove ANY v
pub mod remove_last {
    use super::*;

    pub use crate::ref2::remove::{act3, grd1, grd2};

    /// mapD(v) = sizeD−1
    pub fn grd3(map_d: &[i64], size_d: i64, v: i64) -> bool {
        apply(map_d, v).is_some_and(|index| i128::from(index) == i128::from(size_d) - 1)
    }

    /// All three guards.
    pub fn guards(n: i64, s: &State, v: i64) -> bool {
        grd1(n, v) && grd2(s.size_d) && grd3(&s.map_d, s.size_d, v)
    }

    /// act3, the only action. The guards are the caller's to check.
    pub fn step(s: &State) -> Option<State> {
        Some(State {
            size_d: act3(s.size_d)?,
            ..s.clone()
        })
    }
}
