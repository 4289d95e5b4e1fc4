//! MACHINE `Batches` REFINES `Maps`: one call, made of any number of turns, and what it returns.
//!
//! had(t) is the payload that the key of turn t had before that turn, if it was a member, and
//! `hits` lists those turns. `changes` counts the turns that changed D, and `diff` has the keys
//! that they added or removed. Each turn extends an event of [`crate::maps`], and only what it adds
//! is here. The text's 1 is `true` in `adds`, `found`, `grows` and `result`.
//!
//! ```
//! use sparsecheck_model::{Set, batches, maps};
//!
//! // A batch that removes 3, 5 and 3 again.
//! let (before, mut returned) = (Set::from([3, 4]), Vec::new());
//! let (mut d, mut p) = (before.clone(), vec![(3, 30), (4, 40)]);
//! for v in [3, 5, 3] {
//!     batches::hand_back(&mut returned, &p, v);
//!     d = d.minus(&Set::from([v]));
//!     p = maps::narrowed(&p, &d);
//! }
//! assert_eq!(returned, [30]);
//! assert!(batches::result(&before, &d));
//! ```

use crate::Set;
use crate::relations::{dom, related, relation};
use crate::sets::{Pair, image, is_total_function};

pub use self::remove::act6 as hand_back;
pub use self::reply::result;

/// The component's name in the Event-B text.
pub const NAME: &str = "Batches";

/// count ∈ ℕ ∧ returned ∈ 0‥count−1 → ℕ
pub fn list(returned: &[i64], count: i64) -> bool {
    count == returned.len() as i64 && returned.iter().all(|&x| 0 <= x)
}

/// turns ∈ ℕ ∧ hits ∈ 0‥count−1 → 0‥turns−1
pub fn hits(hits: &[i64], count: i64, turns: i64) -> bool {
    0 <= turns && is_total_function(hits, 0..count, 0..turns)
}

/// ∀i,j,s,t· i ↦ s ∈ hits ∧ j ↦ t ∈ hits ∧ i < j ⇒ s < t
pub fn order(hits: &[i64]) -> bool {
    hits.is_sorted_by(|s, t| s < t)
}

/// had = hits∼;returned
pub fn had(returned: &[i64], hits: &[i64], had: &[Pair]) -> bool {
    had == relation(hits.iter().copied().zip(returned.iter().copied()))
}

/// (grows = 0 ∧ diff ⊆ oldD ∧ D = oldD ∖ diff) ∨ (grows = 1 ∧ diff ∩ oldD = ∅ ∧ D = oldD ∪ diff)
pub fn monotone(old_d: &Set, d: &Set, diff: &Set, grows: bool) -> bool {
    match grows {
        false => diff.minus(old_d).is_empty() && *d == old_d.minus(diff),
        true => diff.intersection(old_d).is_empty() && *d == old_d.union(diff),
    }
}

/// changes ∈ ℕ ∧ (changes = 0 ⇔ diff = ∅)
pub fn changes(diff: &Set, changes: i64) -> bool {
    0 <= changes && (changes == 0) == diff.is_empty()
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    pub use super::call::{act6, act7, act8, act9};

    /// oldD, grows ≔ 0‥N−1, 0
    pub fn act10(n: i64) -> (Set, bool) {
        ((0..n).collect(), false)
    }
}

/// EVENT call ANY adds: the turns that follow all add keys, or all remove them.
pub mod call {
    use super::*;

    /// adds ∈ 0‥1, as any `bool` is.
    pub fn grd1(_adds: bool) -> bool {
        true
    }

    /// returned ≔ ∅
    pub fn act6() -> Vec<i64> {
        Vec::new()
    }

    /// hits, count ≔ ∅, 0
    pub fn act7() -> (Vec<i64>, i64) {
        (Vec::new(), 0)
    }

    /// had, turns ≔ ∅, 0
    pub fn act8() -> (Vec<Pair>, i64) {
        (Vec::new(), 0)
    }

    /// changes, diff ≔ 0, ∅
    pub fn act9() -> (i64, Set) {
        (0, Set::default())
    }

    /// oldD, grows ≔ D, adds
    pub fn act10(d: &Set, adds: bool) -> (Set, bool) {
        (d.clone(), adds)
    }
}

/// EVENT remove ANY found
pub mod remove {
    use super::*;

    pub use crate::abstract_set::contains::result as found;

    /// grows = 0
    pub fn grd3(grows: bool) -> bool {
        !grows
    }

    /// returned ≔ returned ∪ ({count} × P\[{v}\]), where count is its length. P is as it was
    /// before the turn.
    pub fn act6(returned: &mut Vec<i64>, p: &[Pair], v: i64) {
        returned.extend(related(p, v));
    }

    /// hits, count ≔ hits ∪ ((count‥count+(found−1)) × {turns}), count+found, where count is its
    /// length.
    pub fn act7(hits: &[i64], turns: i64, found: bool) -> (Vec<i64>, i64) {
        let hits = [hits, found.then_some(turns).as_slice()].concat();
        let count = hits.len() as i64;
        (hits, count)
    }

    /// had, turns ≔ had ∪ ({turns} × P\[{v}\]), turns+1
    pub fn act8(had: &[Pair], turns: i64, p: &[Pair], v: i64) -> Option<(Vec<Pair>, i64)> {
        let now = related(p, v).map(|x| (turns, x));
        Some((relation(now.chain(had.to_vec())), turns.checked_add(1)?))
    }

    /// changes ≔ changes+result
    pub fn act9(changes: i64, result: bool) -> Option<i64> {
        changes.checked_add(result.into())
    }

    /// diff ≔ diff ∪ (D ∩ {v})
    pub fn act10(diff: &Set, d: &Set, v: i64) -> Set {
        diff.union(&d.intersection(&Set::from([v])))
    }
}

/// EVENT bind ANY found
pub mod bind {
    use super::*;

    pub use super::remove::{act6, act7, act8, act9, found, grd3};

    /// diff ≔ diff ∪ (D ∖ {v})
    pub fn act10(diff: &Set, d: &Set, v: i64) -> Set {
        diff.union(&d.minus(&Set::from([v])))
    }
}

/// EVENT insert ANY found
pub mod insert {
    use super::*;

    pub use super::remove::{act6, act7, act8, act9, found};

    /// grows = 1
    pub fn grd3(grows: bool) -> bool {
        grows
    }

    /// diff ≔ diff ∪ ({v} ∖ D)
    pub fn act10(diff: &Set, d: &Set, v: i64) -> Set {
        diff.union(&Set::from([v]).minus(d))
    }
}

/// EVENT put ANY found
pub mod put {
    pub use super::insert::{act6, act7, act8, act9, act10, found, grd3};
}

/// EVENT contains ANY found. Its result is that of [`crate::abstract_set::contains`].
pub mod contains {
    pub use super::remove::{act6, act7, act8, found};
}

/// EVENT reply ANY result: the end of the call.
pub mod reply {
    use super::*;

    /// result = 1 ⇔ 0 < changes
    pub fn grd1(changes: i64) -> bool {
        0 < changes
    }

    /// Theorem: result = 1 ⇔ D ≠ oldD
    pub fn result(old_d: &Set, d: &Set) -> bool {
        d != old_d
    }

    /// Theorem: returned = hits;had ∧ hits\[0‥count−1\] = dom(had)
    pub fn returned(returned: &[i64], count: i64, hits: &[i64], had: &[Pair]) -> bool {
        let composed = (0..)
            .zip(hits)
            .flat_map(|(i, &t)| related(had, t).map(move |x| (i, x)));
        composed.eq((0..).zip(returned.iter().copied())) && image(hits, 0..count) == dom(had)
    }
}
