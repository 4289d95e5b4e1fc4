//! MACHINE `SparseSets_ref2` REFINES `SparseSets_ref1`: the algorithms, Fig. 3 of the paper.

use crate::State;
use crate::sets::{apply, overridden};

pub use crate::ref1::initialisation;

/// The component's name in the Event-B text.
pub const NAME: &str = "SparseSets_ref2";

/// EVENT remove REFINES remove ANY v
pub mod remove {
    use super::*;

    pub use crate::ref1::remove::{grd1, grd2, grd3, guards};

    /// domD ≔ domD <+ {mapD(v) ↦ domD(sizeD−1), sizeD−1 ↦ v}
    pub fn act1(dom_d: &[i64], map_d: &[i64], size_d: i64, v: i64) -> Option<Vec<i64>> {
        let last = size_d.checked_sub(1)?;
        overridden(dom_d, &[(apply(map_d, v)?, apply(dom_d, last)?), (last, v)])
    }

    /// mapD ≔ mapD <+ {v ↦ sizeD−1, domD(sizeD−1) ↦ mapD(v)}
    pub fn act2(dom_d: &[i64], map_d: &[i64], size_d: i64, v: i64) -> Option<Vec<i64>> {
        let last = size_d.checked_sub(1)?;
        overridden(map_d, &[(v, last), (apply(dom_d, last)?, apply(map_d, v)?)])
    }

    /// sizeD ≔ sizeD−1
    pub fn act3(size_d: i64) -> Option<i64> {
        size_d.checked_sub(1)
    }

    /// All three actions at once. The guards are the caller's to check.
    pub fn step(
        State {
            dom_d,
            map_d,
            size_d,
        }: &State,
        v: i64,
    ) -> Option<State> {
        Some(State {
            dom_d: act1(dom_d, map_d, *size_d, v)?,
            map_d: act2(dom_d, map_d, *size_d, v)?,
            size_d: act3(*size_d)?,
        })
    }
}

/// EVENT bind REFINES bind ANY v, from the paper's prose: swap v to index 0.
pub mod bind {
    use super::*;

    pub use crate::ref1::bind::{grd1, grd2, grd3, guards};

    /// domD ≔ domD <+ {mapD(v) ↦ domD(0), 0 ↦ v}
    pub fn act1(dom_d: &[i64], map_d: &[i64], v: i64) -> Option<Vec<i64>> {
        overridden(dom_d, &[(apply(map_d, v)?, apply(dom_d, 0)?), (0, v)])
    }

    /// mapD ≔ mapD <+ {v ↦ 0, domD(0) ↦ mapD(v)}
    pub fn act2(dom_d: &[i64], map_d: &[i64], v: i64) -> Option<Vec<i64>> {
        overridden(map_d, &[(v, 0), (apply(dom_d, 0)?, apply(map_d, v)?)])
    }

    /// sizeD ≔ 1
    pub fn act3() -> i64 {
        1
    }

    /// All three actions at once. The guards are the caller's to check.
    pub fn step(State { dom_d, map_d, .. }: &State, v: i64) -> Option<State> {
        Some(State {
            dom_d: act1(dom_d, map_d, v)?,
            map_d: act2(dom_d, map_d, v)?,
            size_d: act3(),
        })
    }
}
