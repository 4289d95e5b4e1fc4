//! MACHINE `Layout` REFINES `Swaps`: the events of `SparseSets_ref2`, with checkpoints.

pub use crate::ref2::{bind, remove};

/// The component's name in the Event-B text.
pub const NAME: &str = "Layout";

/// INITIALISATION
pub mod initialisation {
    pub use crate::backtracking::initialisation::{act1, act2, act4, act5, state};
}

/// EVENT save REFINES save
pub mod save {
    pub use crate::swaps::save::{act2, act3};

    /// domD, mapD ≔ domD, mapD
    pub fn act1(dom_d: &[i64], map_d: &[i64]) -> (Vec<i64>, Vec<i64>) {
        (dom_d.to_vec(), map_d.to_vec())
    }
}

/// EVENT restore REFINES restore
pub mod restore {
    pub use super::save::act1;
    pub use crate::swaps::restore::{act3, act4, act6, grd1};
}
