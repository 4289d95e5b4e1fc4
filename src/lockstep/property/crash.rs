//! The call returns. One that does not leaves no state to check, so the session reports it.

use super::{Definition, Level};

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[],
    only_with: None,
    is_tested: |run| !run.called.is_empty(),
    claims: &[],
    check: |_| None,
    headline: "a call crashed",
    consequence: "The set declares that it takes this call, and the call brings its caller down.",
};
