//! The call returns in time. The watchdog or the session reports one that does not.

use super::{Definition, Level};

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[],
    only_with: None,
    is_tested: |run| !run.called.is_empty(),
    claims: &[],
    check: |_| None,
    headline: "a call did not return",
    consequence: "The set declares that it takes this call, and the call stalls its caller.",
};
