//! The call returns in time. The watchdog or the session reports one that does not.

use super::{Definition, Level};

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Domain,
    needs: &[],
    is_tested: |run| run.sent.count() > 0,
    check: |_| None,
    consequence: "A call that the set declares it takes stalls the solver.",
};
