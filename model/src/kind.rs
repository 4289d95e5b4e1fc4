//! The kinds of proof obligation.

use std::fmt;

/// The kind of an obligation, as in Rodin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ObligationKind {
    /// An event keeps an invariant.
    Inv,
    /// A theorem follows from the invariants.
    Thm,
    /// The concrete guards imply the abstract one.
    Grd,
    /// The concrete action is one that the abstract action allows.
    Sim,
    /// A before-after predicate has a solution.
    Fis,
    /// A formula is well defined.
    Wd,
}

impl fmt::Display for ObligationKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_uppercase())
    }
}
