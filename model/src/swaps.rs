//! MACHINE `Swaps` REFINES `Operations`: the paper's layout, for a set that shows no mapD. Each
//! act1 is about domD alone.

use crate::sets::{apply, apply_converse, overridden};

/// The component's name in the Event-B text.
pub const NAME: &str = "Swaps";

/// INITIALISATION
pub mod initialisation {
    pub use self::act1 as act7;
    pub use crate::backtracking::initialisation::{act2, act4, act5};

    /// domD ≔ (0‥N−1) ◁ id; act7 does the same to mapD.
    pub fn act1(n: i64) -> Vec<i64> {
        (0..n).collect()
    }
}

/// EVENT remove REFINES remove ANY v
pub mod remove {
    use super::*;

    pub use crate::ref2::remove::{act3, grd1, grd2, grd3, guards};

    /// domD ≔ domD <+ {domD∼(v) ↦ domD(sizeD−1), sizeD−1 ↦ v}
    pub fn act1(dom_d: &[i64], size_d: i64, v: i64) -> Option<Vec<i64>> {
        let (index, last) = (apply_converse(dom_d, v)?, size_d.checked_sub(1)?);
        overridden(dom_d, &[(index, apply(dom_d, last)?), (last, v)])
    }

    /// mapD ≔ mapD <+ {v ↦ sizeD−1, domD(sizeD−1) ↦ domD∼(v)}
    pub fn act2(dom_d: &[i64], map_d: &[i64], size_d: i64, v: i64) -> Option<Vec<i64>> {
        let (index, last) = (apply_converse(dom_d, v)?, size_d.checked_sub(1)?);
        overridden(map_d, &[(v, last), (apply(dom_d, last)?, index)])
    }
}

/// EVENT bind REFINES bind ANY v
pub mod bind {
    use super::*;

    pub use crate::ref2::bind::{act3, grd1, grd2, grd3, guards};

    /// domD ≔ domD <+ {domD∼(v) ↦ domD(0), 0 ↦ v}
    pub fn act1(dom_d: &[i64], v: i64) -> Option<Vec<i64>> {
        let index = apply_converse(dom_d, v)?;
        overridden(dom_d, &[(index, apply(dom_d, 0)?), (0, v)])
    }

    /// mapD ≔ mapD <+ {v ↦ 0, domD(0) ↦ domD∼(v)}
    pub fn act2(dom_d: &[i64], map_d: &[i64], v: i64) -> Option<Vec<i64>> {
        let index = apply_converse(dom_d, v)?;
        overridden(map_d, &[(v, 0), (apply(dom_d, 0)?, index)])
    }
}

/// EVENT save REFINES save
pub mod save {
    pub use self::act1 as act7;
    pub use crate::backtracking::save::{act2, act3};

    /// domD ≔ domD; act7 does the same to mapD.
    pub fn act1(dom_d: &[i64]) -> Vec<i64> {
        dom_d.to_vec()
    }
}

/// EVENT restore REFINES restore
pub mod restore {
    use super::*;

    pub use super::save::{act1, act7};
    pub use crate::backtracking::restore::{act3, act4, grd1};

    /// sizeD ≔ sizes(depth−1)
    pub fn act6(depth: i64, sizes: &[i64]) -> Option<i64> {
        apply(sizes, depth.checked_sub(1)?)
    }
}
