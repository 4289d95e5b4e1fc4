//! MACHINE `Delta` REFINES `Backtracking`: what a set has lost since a checkpoint is at the start
//! of its tail.

use crate::Set;
use crate::backtracking::members_at;
use crate::sets::{apply, image, restrict};

/// The component's name in the Event-B text.
pub const NAME: &str = "Delta";

/// `removed` lists saved ∖ D, each value once.
pub fn delta(removed: &[i64], saved: &Set, d: &Set) -> bool {
    let lost = saved.minus(d);
    removed.len() == lost.len() && Set::from_iter(removed.iter().copied()) == lost
}

/// Theorem `delta`: ∀k· k ∈ 0‥depth−1 ⇒ the cells sizeD‥sizes(k)−1 of domD exist, and are the
/// [`delta`] of trail\[{k}\]
pub fn theorem(
    dom_d: &[i64],
    size_d: i64,
    d: &Set,
    depth: i64,
    sizes: &[i64],
    trail: &[Set],
) -> bool {
    let holds = |k, size| {
        let (cells, removed): (Vec<_>, Vec<_>) = restrict(size_d..size, dom_d).unzip();
        cells.into_iter().eq(size_d..size) && delta(&removed, &members_at(trail, k), d)
    };
    (0..depth).all(|k| apply(sizes, k).is_some_and(|size| holds(k, size)))
}

/// EVENT look ANY removed
pub mod look {
    use super::*;

    pub use crate::backtracking::restore::grd1;

    /// removed = domD\[sizeD‥sizes(depth−1)−1\]
    pub fn cells(dom_d: &[i64], size_d: i64, depth: i64, sizes: &[i64]) -> Option<Set> {
        Some(image(dom_d, size_d..apply(sizes, depth.checked_sub(1)?)?))
    }

    /// Theorem: removed = trail\[{depth−1}\] ∖ D
    pub fn lost(d: &Set, depth: i64, trail: &[Set]) -> Set {
        members_at(trail, depth.saturating_sub(1)).minus(d)
    }
}
