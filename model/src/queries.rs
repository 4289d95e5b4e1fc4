//! MACHINE `Queries` REFINES `Operations`: what a caller sees without the arrays.
//!
//! `members` is what the set lists, and minD and maxD are its bounds, all counted from LO like D.
//! `values` is the same set in the caller's own numbers. Each event extends that of
//! [`crate::operations`], and only the added actions are here.

use crate::sets::apply;
use crate::{Set, operations};

pub use crate::domain::inv1;

/// The component's name in the Event-B text.
pub const NAME: &str = "Queries";

/// members = D
pub fn inv6(members: &Set, d: &Set) -> bool {
    members == d
}

/// values = {x ∣ x−LO ∈ D}
pub fn offset(lo: i64, values: &Set, d: &Set) -> bool {
    d.shifted(lo).as_ref() == Some(values)
}

/// [`min`] ∧ [`max`]
pub fn bounds(d: &Set, min_d: i64, max_d: i64) -> bool {
    min(d, min_d) && max(d, max_d)
}

/// D ≠ ∅ ⇒ minD = min(D)
pub fn min(d: &Set, min_d: i64) -> bool {
    d.min().is_none_or(|least| min_d == least)
}

/// D ≠ ∅ ⇒ maxD = max(D)
pub fn max(d: &Set, max_d: i64) -> bool {
    d.max().is_none_or(|greatest| max_d == greatest)
}

/// Theorem: values = {x ∣ x−LO ∈ 0‥N−1 ∧ mapD(x−LO) < sizeD}
pub fn lookup(n: i64, lo: i64, values: &Set, map_d: &[i64], size_d: i64) -> bool {
    let is_member = |&v: &i64| apply(map_d, v).is_some_and(|index| index < size_d);
    n <= map_d.len() as i64 && offset(lo, values, &(0..n).filter(is_member).collect())
}

/// min(set ∪ {N}), max(set ∪ {−1})
fn ends(n: i64, set: &Set) -> (i64, i64) {
    (set.iter().fold(n, i64::min), set.iter().fold(-1, i64::max))
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    pub use crate::domain::initialisation::act1 as act7;

    /// values ≔ LO‥LO+(N−1)
    pub fn act8(n: i64, lo: i64) -> Option<Set> {
        act7(n).shifted(lo)
    }

    /// minD, maxD ≔ 0, N−1
    pub fn act9(n: i64) -> Option<(i64, i64)> {
        Some((0, n.checked_sub(1)?))
    }
}

/// EVENT `init_with`
pub mod init_with {
    use super::*;

    pub use crate::operations::init_with::act2 as act7;

    /// values ≔ {x ∣ x−LO ∈ V}
    pub fn act8(lo: i64, list: &Set) -> Option<Set> {
        list.shifted(lo)
    }

    /// minD, maxD ≔ min(V ∪ {N}), max(V ∪ {−1})
    pub fn act9(n: i64, list: &Set) -> (i64, i64) {
        ends(n, list)
    }
}

/// EVENT `init_empty`
pub mod init_empty {
    pub use super::clear::{act7, act8};
}

/// EVENT remove
pub mod remove {
    use super::*;

    pub use crate::operations::remove::act2 as act7;

    /// values ≔ values ∖ {LO+v}
    pub fn act8(lo: i64, values: &Set, v: i64) -> Option<Set> {
        Some(values.minus(&Set::from([lo.checked_add(v)?])))
    }

    /// minD, maxD ≔ min((D ∖ {v}) ∪ {N}), max((D ∖ {v}) ∪ {−1})
    pub fn act9(n: i64, d: &Set, v: i64) -> (i64, i64) {
        ends(n, &operations::remove::act2(d, v))
    }
}

/// EVENT bind
pub mod bind {
    use super::*;

    pub use crate::operations::bind::act2 as act7;

    /// values ≔ values ∩ {LO+v}
    pub fn act8(lo: i64, values: &Set, v: i64) -> Option<Set> {
        Some(values.intersection(&Set::from([lo.checked_add(v)?])))
    }

    /// minD, maxD ≔ v, v
    pub fn act9(v: i64) -> (i64, i64) {
        (v, v)
    }
}

/// EVENT `remove_below`
pub mod remove_below {
    use super::*;

    pub use crate::operations::remove_below::act2 as act7;

    /// values ≔ {x ∣ x ∈ values ∧ LO+v ≤ x}
    pub fn act8(lo: i64, values: &Set, v: i64) -> Option<Set> {
        let bound = lo.checked_add(v)?;
        Some(values.such_that(|x| bound <= x))
    }

    /// minD ≔ min((D ∩ (v‥N−1)) ∪ {N})
    pub fn act9(n: i64, d: &Set, v: i64) -> i64 {
        ends(n, &operations::remove_below::act2(n, d, v)).0
    }
}

/// EVENT `remove_above`
pub mod remove_above {
    use super::*;

    pub use crate::operations::remove_above::act2 as act7;

    /// values ≔ {x ∣ x ∈ values ∧ x ≤ LO+v}
    pub fn act8(lo: i64, values: &Set, v: i64) -> Option<Set> {
        let bound = lo.checked_add(v)?;
        Some(values.such_that(|x| x <= bound))
    }

    /// maxD ≔ max((D ∩ (0‥v)) ∪ {−1})
    pub fn act9(d: &Set, v: i64) -> i64 {
        operations::remove_above::act2(d, v).max().unwrap_or(-1)
    }
}

/// EVENT intersect
pub mod intersect {
    use super::*;

    pub use crate::operations::intersect::act2 as act7;

    /// values ≔ values ∩ {x ∣ x−LO ∈ V}
    pub fn act8(lo: i64, values: &Set, list: &Set) -> Option<Set> {
        Some(values.intersection(&list.shifted(lo)?))
    }

    /// minD, maxD ≔ min((D ∩ V) ∪ {N}), max((D ∩ V) ∪ {−1})
    pub fn act9(n: i64, d: &Set, list: &Set) -> (i64, i64) {
        ends(n, &d.intersection(list))
    }
}

/// EVENT clear
pub mod clear {
    pub use crate::operations::clear::act2 as act7;
    pub use crate::operations::clear::act2 as act8;
}

/// EVENT `iterate_remove`, with b as v.
pub mod iterate_remove {
    pub use super::remove::{act7, act8, act9};
}

/// EVENT subtract
pub mod subtract {
    use super::*;

    pub use crate::operations::subtract::act2 as act7;

    /// values ≔ values ∖ {x ∣ x−LO ∈ V}
    pub fn act8(lo: i64, values: &Set, list: &Set) -> Option<Set> {
        Some(values.minus(&list.shifted(lo)?))
    }

    /// minD, maxD ≔ min((D ∖ V) ∪ {N}), max((D ∖ V) ∪ {−1})
    pub fn act9(n: i64, d: &Set, list: &Set) -> (i64, i64) {
        ends(n, &d.minus(list))
    }
}

/// EVENT insert
pub mod insert {
    use super::*;

    pub use crate::operations::insert::act2 as act7;

    /// values ≔ values ∪ {LO+v}
    pub fn act8(lo: i64, values: &Set, v: i64) -> Option<Set> {
        Some(values.union(&Set::from([lo.checked_add(v)?])))
    }

    /// minD, maxD ≔ min(D ∪ {v}), max(D ∪ {v})
    pub fn act9(d: &Set, v: i64) -> (i64, i64) {
        (d.iter().fold(v, i64::min), d.iter().fold(v, i64::max))
    }
}

/// EVENT put
pub mod put {
    pub use super::insert::{act7, act8, act9};
}

/// EVENT save
pub mod save {
    use super::*;

    /// members ≔ members
    pub fn act7(members: &Set) -> Set {
        members.clone()
    }

    /// values ≔ values
    pub fn act8(values: &Set) -> Set {
        values.clone()
    }

    /// minD, maxD ≔ minD, maxD
    pub fn act9(min_d: i64, max_d: i64) -> (i64, i64) {
        (min_d, max_d)
    }
}

/// EVENT restore
pub mod restore {
    use super::*;

    pub use crate::operations::restore::act2 as act7;

    /// values ≔ {x ∣ x−LO ∈ trail\[{depth−1}\]}
    pub fn act8(lo: i64, depth: i64, trail: &[Set]) -> Option<Set> {
        act7(depth, trail).shifted(lo)
    }

    /// minD, maxD ≔ min(trail\[{depth−1}\] ∪ {N}), max(trail\[{depth−1}\] ∪ {−1})
    pub fn act9(n: i64, depth: i64, trail: &[Set]) -> (i64, i64) {
        ends(n, &act7(depth, trail))
    }
}
