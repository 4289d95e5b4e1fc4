//! MACHINE `Domain`: the abstract specification, Fig. 1 of the paper.

use crate::Set;

/// The component's name in the Event-B text.
pub const NAME: &str = "Domain";

/// D ⊆ 0‥N−1
pub fn inv1(n: i64, d: &Set) -> bool {
    d.is_within(0..n)
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    /// D ≔ 0‥N−1
    pub fn act1(n: i64) -> Set {
        (0..n).collect()
    }
}

/// EVENT remove ANY v
pub mod remove {
    use super::*;

    /// v ∈ D
    pub fn grd1(d: &Set, v: i64) -> bool {
        d.contains(v)
    }

    /// D ≔ D ∖ {v}
    pub fn act1(d: &Set, v: i64) -> Set {
        d.minus(&Set::from([v]))
    }
}

/// EVENT bind ANY v, which the paper describes but does not print.
pub mod bind {
    use super::*;

    pub use super::remove::grd1;

    /// D ≔ {v}
    pub fn act1(v: i64) -> Set {
        Set::from([v])
    }
}
