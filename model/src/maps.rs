//! MACHINE `Maps` REFINES `Sets`: P gives each member a payload, which is 0 unless `put` gave it.
//!
//! P is a [relation](crate::relations), and `trail_p[k]` is P at checkpoint k. Each event extends
//! that of [`crate::abstract_set`], and only what it adds is here.

use crate::Set;
use crate::backtracking::members_at;
use crate::relations::{dom, is_function, related, restricted, updated};
use crate::sets::Pair;

/// The component's name in the Event-B text.
pub const NAME: &str = "Maps";

/// trailP\[{k}\]
fn payloads_at(trail_p: &[Vec<Pair>], k: i64) -> &[Pair] {
    let entry = usize::try_from(k).ok().and_then(|k| trail_p.get(k));
    entry.map_or(&[], Vec::as_slice)
}

/// P ∈ D → ℕ
pub fn inv15(d: &Set, p: &[Pair]) -> bool {
    is_function(p) && dom(p) == *d && p.iter().all(|&(_, x)| 0 <= x)
}

/// ∀k· trailP\[{k}\] ∈ trail\[{k}\] → ℕ
pub fn inv16(trail: &[Set], trail_p: &[Vec<Pair>]) -> bool {
    (0..trail.len().max(trail_p.len()) as i64)
        .all(|k| inv15(&members_at(trail, k), payloads_at(trail_p, k)))
}

/// P ≔ D' ◁ P: act4 of every event that only takes values away.
pub fn narrowed(p: &[Pair], d_: &Set) -> Vec<Pair> {
    restricted(d_, p)
}

/// P ≔ D' × {0}: act4 of INITIALISATION, `init_empty` and `init_with`.
pub fn started(d_: &Set) -> Vec<Pair> {
    d_.iter().map(|v| (v, 0)).collect()
}

/// INITIALISATION
pub mod initialisation {
    use super::*;

    /// trailP ≔ ∅
    pub fn act5() -> Vec<Vec<Pair>> {
        Vec::new()
    }
}

/// EVENT insert. A member keeps its payload.
pub mod insert {
    use super::*;

    /// P ≔ {v ↦ 0} <+ P
    pub fn act4(p: &[Pair], v: i64) -> Vec<Pair> {
        match related(p, v).next() {
            Some(_) => p.to_vec(),
            None => updated(p, v, 0),
        }
    }
}

/// EVENT put ANY x
pub mod put {
    use super::*;

    /// x ∈ ℕ1
    pub fn grd2(x: i64) -> bool {
        1 <= x
    }

    /// P ≔ P <+ {v ↦ x}
    pub fn act4(p: &[Pair], v: i64, x: i64) -> Vec<Pair> {
        updated(p, v, x)
    }
}

/// EVENT save
pub mod save {
    use super::*;

    /// trailP ≔ trailP ∪ ({depth} × P)
    pub fn act5(trail_p: &mut Vec<Vec<Pair>>, p: &[Pair]) {
        trail_p.push(p.to_vec());
    }
}

/// EVENT restore
pub mod restore {
    use super::*;

    /// P ≔ trailP\[{depth−1}\]
    pub fn act4(depth: i64, trail_p: &[Vec<Pair>]) -> Vec<Pair> {
        payloads_at(trail_p, depth.saturating_sub(1)).to_vec()
    }

    /// trailP ≔ {depth−1} ⩤ trailP
    pub fn act5(trail_p: &mut Vec<Vec<Pair>>) {
        trail_p.pop();
    }
}
