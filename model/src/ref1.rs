//! MACHINE `SparseSets_ref1` REFINES `Domain`: Fig. 2 of the paper.
//!
//! Its events are predicates over the states before and after, not algorithms, so they judge any
//! implementation.

use crate::sets::{apply, compose, identity, image, restrict};
use crate::sets::{is_total_function, is_total_injection};
use crate::{Set, State};

/// The component's name in the Event-B text.
pub const NAME: &str = "SparseSets_ref1";

/// domD ∈ 0‥N−1 → 0‥N−1
pub fn inv1(n: i64, dom_d: &[i64]) -> bool {
    is_total_function(dom_d, 0..n, 0..n)
}

/// mapD ∈ 0‥N−1 → 0‥N−1
pub fn inv2(n: i64, map_d: &[i64]) -> bool {
    is_total_function(map_d, 0..n, 0..n)
}

/// sizeD ∈ 0‥N
pub fn inv3(n: i64, size_d: i64) -> bool {
    (0..=n).contains(&size_d)
}

/// domD ; mapD = (0‥N−1) ◁ id
pub fn inv4(n: i64, dom_d: &[i64], map_d: &[i64]) -> bool {
    compose(dom_d, map_d).eq(identity(0..n))
}

/// mapD ; domD = (0‥N−1) ◁ id
pub fn inv5(n: i64, dom_d: &[i64], map_d: &[i64]) -> bool {
    compose(map_d, dom_d).eq(identity(0..n))
}

/// domD\[0‥sizeD−1\] = D, the gluing invariant
pub fn inv6(dom_d: &[i64], size_d: i64, d: &Set) -> bool {
    image(dom_d, 0..size_d) == *d
}

/// Theorem: ∀x,v· x ∈ 0‥N−1 ∧ v ∈ 0‥N−1 ⇒ (mapD(v) = x ⇔ domD(x) = v)
pub fn inv7(n: i64, dom_d: &[i64], map_d: &[i64]) -> bool {
    // One direction of ⇔, in which only x = f(v) can matter.
    let implies =
        |f, g, v| apply(f, v).is_some_and(|x| !(0..n).contains(&x) || apply(g, x) == Some(v));
    (0..n).all(|v| implies(map_d, dom_d, v) && implies(dom_d, map_d, v))
}

/// Theorem: domD ∈ 0‥N−1 ↣ 0‥N−1
pub fn inv8(n: i64, dom_d: &[i64]) -> bool {
    is_total_injection(dom_d, 0..n, 0..n)
}

/// inv1 to inv5, which every before-after predicate asks of the state after. inv3 is the first
/// correction to the paper.
pub fn well_formed(
    n: i64,
    State {
        dom_d,
        map_d,
        size_d,
    }: &State,
) -> bool {
    inv1(n, dom_d)
        && inv2(n, map_d)
        && inv3(n, *size_d)
        && inv4(n, dom_d, map_d)
        && inv5(n, dom_d, map_d)
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    /// mapD, domD ≔ (0‥N−1) ◁ id, (0‥N−1) ◁ id
    pub fn act1(n: i64) -> (Vec<i64>, Vec<i64>) {
        ((0..n).collect(), (0..n).collect())
    }

    /// sizeD ≔ N
    pub fn act2(n: i64) -> i64 {
        n
    }

    /// Both actions.
    pub fn state(n: i64) -> State {
        let (map_d, dom_d) = act1(n);
        State::new(dom_d, map_d, act2(n))
    }
}

/// EVENT remove REFINES remove ANY v
pub mod remove {
    use super::*;

    /// v ∈ 0‥N−1
    pub fn grd1(n: i64, v: i64) -> bool {
        (0..n).contains(&v)
    }

    /// 0 < sizeD
    pub fn grd2(size_d: i64) -> bool {
        0 < size_d
    }

    /// mapD(v) < sizeD
    pub fn grd3(map_d: &[i64], size_d: i64, v: i64) -> bool {
        apply(map_d, v).is_some_and(|index| index < size_d)
    }

    /// All three guards.
    pub fn guards(n: i64, s: &State, v: i64) -> bool {
        grd1(n, v) && grd2(s.size_d) && grd3(&s.map_d, s.size_d, v)
    }

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, v: i64, s_: &State) -> bool {
        well_formed(n, s_)
            && members(&s.dom_d, s.size_d, v, &s_.dom_d, s_.size_d)
            && size(s.size_d, s_.size_d)
            && tail(n, &s.dom_d, s.size_d, &s_.dom_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∖ {v}
    pub fn members(dom_d: &[i64], size_d: i64, v: i64, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == image(dom_d, 0..size_d).minus(&Set::from([v]))
    }

    /// sizeD' < sizeD
    pub fn size(size_d: i64, size_d_: i64) -> bool {
        size_d_ < size_d
    }

    /// (sizeD‥N−1) ◁ domD' = (sizeD‥N−1) ◁ domD
    pub fn tail(n: i64, dom_d: &[i64], size_d: i64, dom_d_: &[i64]) -> bool {
        restrict(size_d..n, dom_d_).eq(restrict(size_d..n, dom_d))
    }
}

/// EVENT bind REFINES bind ANY v, which the paper describes but does not print.
pub mod bind {
    use super::*;

    pub use super::remove::{grd1, grd2, grd3, guards, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, v: i64, s_: &State) -> bool {
        well_formed(n, s_)
            && members(v, &s_.dom_d, s_.size_d)
            && size(s.size_d, s_.size_d)
            && tail(n, &s.dom_d, s.size_d, &s_.dom_d)
    }

    /// domD'\[0‥sizeD'−1\] = {v}
    pub fn members(v: i64, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == Set::from([v])
    }

    /// sizeD' ≤ sizeD. Not strict, since a singleton cannot shrink: the second correction.
    pub fn size(size_d: i64, size_d_: i64) -> bool {
        size_d_ <= size_d
    }
}
