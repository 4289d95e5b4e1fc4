//! MACHINE `Operations` REFINES `Backtracking`: the events that a set is sent, under the names
//! that reports give them.
//!
//! V is `list` here. Each witness for `narrow`'s S is the new D, which `act2` gives.

use crate::narrowing::narrow;
use crate::ref1::well_formed;
use crate::sets::image;
use crate::{Set, State, backtracking};

pub use crate::backtracking::{initialisation, insert, put};
pub use crate::ref1::{inv1, inv2, inv3, inv4, inv5, inv6, inv8};

/// The component's name in the Event-B text.
pub const NAME: &str = "Operations";

/// All that a narrowing event asks, but for its members.
fn shrinks(n: i64, s: &State, s_: &State) -> bool {
    well_formed(n, s_)
        && narrow::size(s.size_d, s_.size_d)
        && narrow::tail(n, &s.dom_d, s.size_d, &s_.dom_d)
}

/// EVENT `init_with` REFINES narrow ANY V. A full set has no tail, so any layout may follow.
pub mod init_with {
    use super::*;

    pub use crate::domain::inv1 as grd1;
    pub use crate::start::initialisation::size as grd2;

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`]
    pub fn act1(n: i64, list: &Set, s_: &State) -> bool {
        well_formed(n, s_) && members(list, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = V
    pub fn members(list: &Set, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == *list
    }

    /// D ≔ V
    pub fn act2(list: &Set) -> Set {
        list.clone()
    }
}

/// EVENT `init_empty` REFINES narrow
pub mod init_empty {
    use super::*;

    pub use super::clear::{act2, members};
    pub use super::init_with::grd2;

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`]
    pub fn act1(n: i64, s_: &State) -> bool {
        well_formed(n, s_) && members(&s_.dom_d, s_.size_d)
    }
}

/// EVENT remove REFINES narrow ANY v
pub mod remove {
    use super::*;

    pub use crate::domain::remove::act1 as act2;
    pub use crate::narrowing::narrow::{size, tail};

    /// v ∈ ℤ, which only gives v its type.
    pub fn grd1(_v: i64) -> bool {
        true
    }

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, v: i64, s_: &State) -> bool {
        shrinks(n, s, s_) && members(&s.dom_d, s.size_d, v, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∖ {v}
    pub fn members(dom_d: &[i64], size_d: i64, v: i64, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == act2(&image(dom_d, 0..size_d), v)
    }
}

/// EVENT bind REFINES narrow ANY v
pub mod bind {
    use super::*;

    pub use super::remove::grd1;
    pub use crate::narrowing::narrow::{size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, v: i64, s_: &State) -> bool {
        shrinks(n, s, s_) && members(&s.dom_d, s.size_d, v, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∩ {v}
    pub fn members(dom_d: &[i64], size_d: i64, v: i64, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == act2(&image(dom_d, 0..size_d), v)
    }

    /// D ≔ D ∩ {v}
    pub fn act2(d: &Set, v: i64) -> Set {
        d.intersection(&Set::from([v]))
    }
}

/// EVENT remove_below REFINES narrow ANY v
pub mod remove_below {
    use super::*;

    pub use super::remove::grd1;
    pub use crate::narrowing::narrow::{size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, v: i64, s_: &State) -> bool {
        shrinks(n, s, s_) && members(n, &s.dom_d, s.size_d, v, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∩ (v‥N−1)
    pub fn members(
        n: i64,
        dom_d: &[i64],
        size_d: i64,
        v: i64,
        dom_d_: &[i64],
        size_d_: i64,
    ) -> bool {
        image(dom_d_, 0..size_d_) == act2(n, &image(dom_d, 0..size_d), v)
    }

    /// D ≔ D ∩ (v‥N−1)
    pub fn act2(n: i64, d: &Set, v: i64) -> Set {
        d.such_that(|x| (v..n).contains(&x))
    }
}

/// EVENT remove_above REFINES narrow ANY v
pub mod remove_above {
    use super::*;

    pub use super::remove::grd1;
    pub use crate::narrowing::narrow::{size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, v: i64, s_: &State) -> bool {
        shrinks(n, s, s_) && members(&s.dom_d, s.size_d, v, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∩ (0‥v)
    pub fn members(dom_d: &[i64], size_d: i64, v: i64, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == act2(&image(dom_d, 0..size_d), v)
    }

    /// D ≔ D ∩ (0‥v)
    pub fn act2(d: &Set, v: i64) -> Set {
        d.such_that(|x| (0..=v).contains(&x))
    }
}

/// EVENT intersect REFINES narrow ANY V
pub mod intersect {
    use super::*;

    pub use crate::narrowing::narrow::grd1;
    pub use crate::narrowing::narrow::{size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, list: &Set, s_: &State) -> bool {
        shrinks(n, s, s_) && members(&s.dom_d, s.size_d, list, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∩ V
    pub fn members(dom_d: &[i64], size_d: i64, list: &Set, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == act2(&image(dom_d, 0..size_d), list)
    }

    /// D ≔ D ∩ V
    pub fn act2(d: &Set, list: &Set) -> Set {
        d.intersection(list)
    }
}

/// EVENT clear REFINES narrow
pub mod clear {
    use super::*;

    pub use crate::narrowing::narrow::{size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, s_: &State) -> bool {
        shrinks(n, s, s_) && members(&s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = ∅
    pub fn members(dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_).is_empty()
    }

    /// D ≔ ∅
    pub fn act2() -> Set {
        Set::default()
    }
}

/// EVENT `iterate_remove` REFINES narrow ANY a b: `remove`, with b as v. [`crate::iteration`] has
/// what the iterator yields.
pub mod iterate_remove {
    use super::*;

    pub use super::remove::{act1, act2, members, size, tail};

    /// {a, b} ⊆ D
    pub fn grd1(d: &Set, a: i64, b: i64) -> bool {
        d.contains(a) && d.contains(b)
    }
}

/// EVENT subtract REFINES narrow ANY V
pub mod subtract {
    use super::*;

    pub use crate::narrowing::narrow::{grd1, size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, list: &Set, s_: &State) -> bool {
        shrinks(n, s, s_) && members(&s.dom_d, s.size_d, list, &s_.dom_d, s_.size_d)
    }

    /// domD'\[0‥sizeD'−1\] = domD\[0‥sizeD−1\] ∖ V
    pub fn members(dom_d: &[i64], size_d: i64, list: &Set, dom_d_: &[i64], size_d_: i64) -> bool {
        image(dom_d_, 0..size_d_) == act2(&image(dom_d, 0..size_d), list)
    }

    /// D ≔ D ∖ V
    pub fn act2(d: &Set, list: &Set) -> Set {
        d.minus(list)
    }
}

/// EVENT sort REFINES narrow. [`crate::classic::sort`] has the order that it leaves.
pub mod sort {
    use super::*;

    pub use super::init_with::members;
    pub use crate::backtracking::save::{size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`members`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, d: &Set, s_: &State) -> bool {
        save::act1(n, s, s_) && members(d, &s_.dom_d, s_.size_d)
    }

    /// D ≔ D
    pub fn act2(d: &Set) -> Set {
        d.clone()
    }
}

/// EVENT skip REFINES narrow: the members may change places, and the tail stays.
pub mod skip {
    pub use super::sort::{act1, act2, members, size, tail};
}

/// EVENT contains REFINES narrow ANY v. [`crate::abstract_set::contains`] has what it returns.
pub mod contains {
    pub use super::remove::grd1;
    pub use super::sort::{act1, act2, members, size, tail};
}

/// EVENT save REFINES save
pub mod save {
    use super::*;

    pub use crate::backtracking::save::{act2, act3, act4, size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, s_: &State) -> bool {
        inv3(n, s_.size_d) && backtracking::save::act1(n, s, s_)
    }
}

/// EVENT restore REFINES restore
pub mod restore {
    use super::*;

    pub use crate::backtracking::restore::{act2, act3, act4, act5, grd1, size, tail};

    /// mapD, domD, sizeD :∣ [`well_formed`] ∧ [`size`] ∧ [`tail`]
    pub fn act1(n: i64, s: &State, depth: i64, sizes: &[i64], s_: &State) -> bool {
        inv3(n, s_.size_d) && backtracking::restore::act1(n, s, depth, sizes, s_)
    }
}
