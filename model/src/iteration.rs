//! MACHINE `Iteration`: one run of an iterator whose cursor walks down from the size.
//!
//! D stays the members that it began with, `visited` lists the `count` values that it has yielded,
//! and b may be removed at any point, after which another b may be chosen. The text's `passed = 1` is `true` here. V, which is
//! `removed` here, is what has been removed.

use crate::sets::{apply, image};
use crate::{Set, State};

pub use crate::domain::inv1 as inv18;
pub use crate::ref1::{inv1, inv2, inv3, inv4, inv5};

/// The component's name in the Event-B text.
pub const NAME: &str = "Iteration";

/// Theorem of `narrow`: visited ∈ 0‥count−1 ↣ D ∧ D ∖ V ⊆ visited\[0‥count−1\], where
/// count is its length.
pub fn visited(visited: &[i64], d: &Set, removed: &Set) -> bool {
    let count = visited.len() as i64;
    once(visited, count, d) && d.minus(removed).minus(&image(visited, 0..count)).is_empty()
}

/// Theorem of `clear` and of `skip`: visited ∈ 0‥count−1 ↣ D ∧ visited\[0‥count−1\] = D, where
/// count is its length.
pub fn visited_all(visited: &[i64], d: &Set) -> bool {
    let count = visited.len() as i64;
    once(visited, count, d) && image(visited, 0..count) == *d
}

/// cursor ∈ 0‥sizeD
pub fn cursor(size_d: i64, cursor: i64) -> bool {
    (0..=size_d).contains(&cursor)
}

/// count ∈ ℕ ∧ visited ∈ 0‥count−1 ↣ D
pub fn once(visited: &[i64], count: i64, d: &Set) -> bool {
    count == visited.len() as i64 && image(visited, 0..count).intersection(d).len() == visited.len()
}

/// domD\[0‥cursor−1\] ⊆ D ∖ visited\[0‥count−1\]
pub fn ahead(dom_d: &[i64], cursor: i64, visited: &[i64], count: i64, d: &Set) -> bool {
    let unvisited = d.minus(&image(visited, 0..count));
    image(dom_d, 0..cursor).minus(&unvisited).is_empty()
}

/// (D ∖ (V ∪ {b})) ∖ visited\[0‥count−1\] ⊆ domD\[0‥cursor−1\]
pub fn behind(
    dom_d: &[i64],
    cursor: i64,
    visited: &[i64],
    count: i64,
    d: &Set,
    removed: &Set,
    b: i64,
) -> bool {
    let owed = d
        .minus(&remove::act6(removed, b))
        .minus(&image(visited, 0..count));
    owed.minus(&image(dom_d, 0..cursor)).is_empty()
}

/// passed = 0 ⇒ D ∖ visited\[0‥count−1\] ⊆ domD\[0‥cursor−1\]
pub fn owed(
    dom_d: &[i64],
    cursor: i64,
    visited: &[i64],
    count: i64,
    d: &Set,
    passed: bool,
) -> bool {
    let unvisited = d.minus(&image(visited, 0..count));
    passed || unvisited.minus(&image(dom_d, 0..cursor)).is_empty()
}

/// domD\[0‥sizeD−1\] = D ∖ V
pub fn members(dom_d: &[i64], size_d: i64, d: &Set, removed: &Set) -> bool {
    image(dom_d, 0..size_d) == d.minus(removed)
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    pub use crate::operations::clear::act2 as act6;
    pub use crate::ref1::remove::grd1 as act2;

    /// mapD, domD, sizeD, D, cursor :∣ any arrays ∧ domD'\[0‥sizeD'−1\] = D' ∧ cursor' = sizeD'
    pub fn act1(n: i64, s_: &State, d_: &Set, cursor_: i64) -> bool {
        crate::operations::init_with::act1(n, d_, s_) && cursor_ == s_.size_d
    }

    /// visited, count ≔ ∅, 0
    pub fn act3() -> (Vec<i64>, i64) {
        (Vec::new(), 0)
    }

    /// passed ≔ 0
    pub fn act5() -> bool {
        false
    }
}

/// EVENT next
pub mod next {
    use super::*;

    pub use crate::backtracking::restore::act3 as act4;
    pub use crate::backtracking::restore::grd1;
    pub use crate::backtracking::save::act2;

    /// visited ≔ visited ∪ {count ↦ domD(cursor−1)}, where count is its length.
    pub fn act1(dom_d: &[i64], cursor: i64, visited: &[i64]) -> Option<Vec<i64>> {
        Some([visited, &[apply(dom_d, cursor.checked_sub(1)?)?]].concat())
    }
}

/// EVENT remove: the paper's swap, for a b that the cursor has passed.
pub mod remove {
    use super::*;

    pub use crate::operations::insert::act2 as act6;
    pub use crate::ref2::remove::{act1, act2, act3, grd1};

    /// mapD(b) ∈ cursor‥sizeD−1
    pub fn grd2(map_d: &[i64], size_d: i64, cursor: i64, b: i64) -> bool {
        apply(map_d, b).is_some_and(|index| (cursor..size_d).contains(&index))
    }
}

/// EVENT pass: the paper's `remove` with the cursor as the size, for a b that is still ahead.
pub mod pass {
    pub use crate::ref2::remove::act3 as act4;
    pub use crate::ref2::remove::grd3 as grd2;
    pub use crate::ref2::remove::{act1, act2, grd1};

    /// passed ≔ 1
    pub fn act5() -> bool {
        true
    }
}

/// EVENT choose
pub mod choose {
    use super::*;

    pub use super::initialisation::act2;

    /// b ∈ V
    pub fn grd1(removed: &Set, b: i64) -> bool {
        removed.contains(b)
    }
}

/// EVENT pop: a drain removes the last member as it yields it.
pub mod pop {
    use super::*;

    pub use super::next::{act1, act2, act4, grd1};
    pub use super::remove::act3;

    /// cursor = sizeD
    pub fn grd2(size_d: i64, cursor: i64) -> bool {
        cursor == size_d
    }

    /// V ≔ V ∪ {domD(cursor−1)}
    pub fn act6(dom_d: &[i64], cursor: i64, removed: &Set) -> Option<Set> {
        Some(remove::act6(removed, apply(dom_d, cursor.checked_sub(1)?)?))
    }
}

/// EVENT narrow: the end of a run that removed any members.
pub mod narrow {
    use super::*;

    /// cursor = 0
    pub fn grd1(cursor: i64) -> bool {
        cursor == 0
    }

    /// passed = 0 ∨ b ∈ V
    pub fn grd2(passed: bool, removed: &Set, b: i64) -> bool {
        !passed || removed.contains(b)
    }
}

/// EVENT clear: the end of a drain.
pub mod clear {
    /// sizeD = 0
    pub fn grd1(size_d: i64) -> bool {
        size_d == 0
    }

    /// passed = 0
    pub fn grd2(passed: bool) -> bool {
        !passed
    }
}

/// EVENT skip: the end of a run that removed nothing.
pub mod skip {
    pub use super::clear::grd2;
    pub use super::narrow::grd1;
    pub use crate::ref1::inv6 as grd3;
}
