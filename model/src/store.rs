//! MACHINE `Store`: sets 0‥count−1 on one trail.
//!
//! `sets[i]` is the members of set i, and `trail_s[k]` is `sets` at checkpoint k. A concrete state
//! is a number x, which holds the members `holds[x]`. An action that adds or drops an entry expects
//! one for each set, or for each open checkpoint. The act3 of `use`, `save` and `restore` only
//! assigns states or newStates.

use crate::Set;
use crate::backtracking::members_at;
use crate::sets::{apply, overridden};

pub use crate::backtracking::inv9;
pub use crate::backtracking::inv11 as inv1;

/// The component's name in the Event-B text.
pub const NAME: &str = "Store";

/// trailS\[{k}\]
fn sets_at(trail_s: &[Vec<Set>], k: i64) -> &[Set] {
    let entry = usize::try_from(k).ok().and_then(|k| trail_s.get(k));
    entry.map_or(&[], Vec::as_slice)
}

/// current ∈ 0‥count−1
pub fn inv2(count: i64, current: i64) -> bool {
    (0..count).contains(&current)
}

/// states ∈ 0‥count−1 → ℤ
pub fn inv3(count: i64, states: &[i64]) -> bool {
    states.len() as i64 == count.max(0)
}

/// counts ∈ 0‥depth−1 → ℕ1
pub fn inv10(depth: i64, counts: &[i64]) -> bool {
    inv3(depth, counts) && counts.iter().all(|&count| 1 <= count)
}

/// ∀k· k ∈ 0‥depth−1 ⇒ trailS\[{k}\] ∈ 0‥counts(k)−1 ↔ 0‥N−1
pub fn inv11(n: i64, depth: i64, counts: &[i64], trail_s: &[Vec<Set>]) -> bool {
    (0..depth).all(|k| apply(counts, k).is_some_and(|count| inv1(n, count, sets_at(trail_s, k))))
}

/// (0‥depth−1) ◁ trailS = trailS
pub fn inv12(depth: i64, trail_s: &[Vec<Set>]) -> bool {
    (0..)
        .zip(trail_s)
        .all(|(k, sets)| k < depth || sets.iter().all(Set::is_empty))
}

/// states;holds = sets. With [`inv3`], it is the guard `holds` of `save` and `restore`.
pub fn glue(states: &[i64], holds: &[Set], sets: &[Set]) -> bool {
    let held = |i| apply(states, i).map(|x| members_at(holds, x));
    (0..states.len().max(sets.len()) as i64)
        .all(|i| held(i).unwrap_or_default() == members_at(sets, i))
}

/// holds\[{x}\] = D: the guard `holds` of `step`, `new` and `copy`, of the new members.
pub fn holds(holds: &[Set], x: i64, d: &Set) -> bool {
    members_at(holds, x) == *d
}

/// sets\[{i}\]
pub fn members(sets: &[Set], i: i64) -> Set {
    members_at(sets, i)
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    /// sets ≔ {0} × (0‥N−1)
    pub fn act1(n: i64) -> Vec<Set> {
        vec![(0..n).collect()]
    }

    /// count, current ≔ 1, 0
    pub fn act2() -> (i64, i64) {
        (1, 0)
    }

    /// states ≔ {0 ↦ 0}
    pub fn act3() -> Vec<i64> {
        vec![0]
    }

    /// depth, counts, trailS ≔ 0, ∅, ∅
    pub fn act4() -> (i64, Vec<i64>, Vec<Vec<Set>>) {
        (0, Vec::new(), Vec::new())
    }

    /// holds :∣ holds'\[{0}\] = 0‥N−1
    pub fn act7(n: i64, holds_: &[Set]) -> bool {
        members_at(holds_, 0).iter().eq(0..n)
    }
}

/// EVENT step ANY V x: any event of the current set, with V as its new D.
pub mod step {
    use super::*;

    pub use crate::domain::inv1 as grd1;

    /// sets ≔ ({current} ⩤ sets) ∪ ({current} × V), if there is such a set.
    pub fn act1(sets: &mut [Set], current: i64, list: &Set) {
        if let Some(set) = usize::try_from(current).ok().and_then(|i| sets.get_mut(i)) {
            set.clone_from(list);
        }
    }

    /// states ≔ states <+ {current ↦ x}
    pub fn act3(states: &[i64], current: i64, x: i64) -> Option<Vec<i64>> {
        overridden(states, &[(current, x)])
    }
}

/// EVENT new ANY V x
pub mod new {
    pub use super::step::grd1;
    pub use crate::backtracking::save::act3;
    pub use crate::backtracking::save::act4 as act1;

    /// count, current ≔ count+1, count
    pub fn act2(count: i64) -> Option<(i64, i64)> {
        Some((count.checked_add(1)?, count))
    }
}

/// EVENT copy ANY x
pub mod copy {
    use super::*;

    pub use super::new::{act2, act3};
    pub use crate::backtracking::insert::grd3 as grd1;

    /// sets ≔ sets ∪ ({count} × sets\[{current}\])
    pub fn act1(sets: &mut Vec<Set>, current: i64) {
        sets.push(members(sets, current));
    }
}

/// EVENT use ANY i
pub mod use_ {
    pub use super::inv2 as grd1;

    /// current ≔ i
    pub fn act2(i: i64) -> i64 {
        i
    }
}

/// EVENT save ANY newStates
pub mod save {
    use super::*;

    pub use crate::backtracking::save::act2 as act4;
    pub use crate::backtracking::save::act3 as act5;

    /// trailS ≔ trailS ∪ ({depth} × sets)
    pub fn act6(trail_s: &mut Vec<Vec<Set>>, sets: &[Set]) {
        trail_s.push(sets.to_vec());
    }
}

/// EVENT restore ANY newStates
pub mod restore {
    use super::*;

    pub use crate::backtracking::restore::act3 as act4;
    pub use crate::backtracking::restore::act4 as act5;
    pub use crate::backtracking::restore::grd1;

    /// sets ≔ trailS\[{depth−1}\]
    pub fn act1(depth: i64, trail_s: &[Vec<Set>]) -> Vec<Set> {
        sets_at(trail_s, depth.saturating_sub(1)).to_vec()
    }

    /// count, current ≔ counts(depth−1), max(({current} ∩ (0‥counts(depth−1)−1)) ∪ {0})
    pub fn act2(current: i64, depth: i64, counts: &[i64]) -> Option<(i64, i64)> {
        let count = apply(counts, depth.checked_sub(1)?)?;
        Some((count, if inv2(count, current) { current } else { 0 }))
    }

    /// trailS ≔ {depth−1} ⩤ trailS
    pub fn act6(trail_s: &mut Vec<Vec<Set>>) {
        trail_s.pop();
    }
}
