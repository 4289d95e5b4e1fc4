//! MACHINE `Sets`: a set that grows and shrinks, with checkpoints that can undo either.
//!
//! The text's `result = 1` is `true` here. Each `result` guard but those of [`skip`] and
//! [`contains`] is [`changed`], of D and what act1 makes of it.

use crate::Set;

pub use crate::backtracking::{inv9, inv11};
pub use crate::domain::inv1;

/// The component's name in the Event-B text.
pub const NAME: &str = "Sets";

/// D' ≠ D, which a step on values returns.
pub fn changed(d: &Set, d_: &Set) -> bool {
    d_ != d
}

/// INITIALISATION
pub mod initialisation {
    pub use crate::backtracking::initialisation::act4 as act2;
    pub use crate::backtracking::initialisation::act6 as act3;
    pub use crate::domain::initialisation::act1;
}

/// EVENT `init_empty`
pub mod init_empty {
    pub use crate::backtracking::insert::grd3 as grd2;
    pub use crate::operations::clear::act2 as act1;
}

/// EVENT `init_with` ANY V
pub mod init_with {
    pub use super::init_empty::grd2;
    pub use crate::operations::init_with::{act2 as act1, grd1};
}

/// EVENT `remove` ANY v result
pub mod remove {
    pub use crate::operations::remove::{act2 as act1, grd1};
}

/// EVENT `bind` ANY v result
pub mod bind {
    pub use crate::operations::bind::{act2 as act1, grd1};
}

/// EVENT `remove_below` ANY v result
pub mod remove_below {
    pub use crate::operations::remove_below::{act2 as act1, grd1};
}

/// EVENT `remove_above` ANY v result
pub mod remove_above {
    pub use crate::operations::remove_above::{act2 as act1, grd1};
}

/// EVENT `intersect` ANY V result
pub mod intersect {
    pub use crate::operations::intersect::{act2 as act1, grd1};
}

/// EVENT clear
pub mod clear {
    pub use crate::operations::clear::act2 as act1;
}

/// EVENT `iterate_remove` ANY a b result
pub mod iterate_remove {
    pub use crate::operations::iterate_remove::{act2 as act1, grd1};
}

/// EVENT subtract ANY V result
pub mod subtract {
    pub use crate::operations::subtract::{act2 as act1, grd1};
}

/// EVENT insert ANY v result
pub mod insert {
    pub use crate::operations::insert::{act2 as act1, grd1};
}

/// EVENT put ANY v result
pub mod put {
    pub use super::insert::{act1, grd1};
}

/// EVENT skip ANY result
pub mod skip {
    /// result ≠ 1
    pub fn result() -> bool {
        false
    }
}

/// EVENT contains ANY v result
pub mod contains {
    use super::*;

    pub use super::remove::grd1;

    /// result = 1 ⇔ v ∈ D
    pub fn result(d: &Set, v: i64) -> bool {
        d.contains(v)
    }
}

/// EVENT save
pub mod save {
    pub use crate::backtracking::save::act2;
    pub use crate::backtracking::save::act4 as act3;
}

/// EVENT restore
pub mod restore {
    pub use crate::backtracking::restore::act2 as act1;
    pub use crate::backtracking::restore::act3 as act2;
    pub use crate::backtracking::restore::act5 as act3;
    pub use crate::backtracking::restore::grd1;
}
