//! MACHINE `Listing` REFINES `Undoing`: the members and the bounds of [`crate::queries`], for the
//! events of [`crate::undoing`].

pub use crate::queries::{bounds, inv1, inv6, max, min};

/// The component's name in the Event-B text.
pub const NAME: &str = "Listing";

/// INITIALISATION
pub mod initialisation {
    pub use crate::queries::initialisation::{act7, act9};
}

/// EVENT narrow, with S as V.
pub mod narrow {
    pub use crate::queries::intersect::{act7, act9};
}

/// EVENT insert
pub mod insert {
    pub use crate::queries::insert::{act7, act9};
}

/// EVENT save
pub mod save {
    pub use crate::queries::save::{act7, act9};
}

/// EVENT restore
pub mod restore {
    pub use crate::queries::restore::{act7, act9};
}
