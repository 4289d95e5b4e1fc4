//! A stated effect is a witness for the proved batches. The models cannot take one that is none, so
//! it is reported before they step.

use super::{Definition, Events, Level};

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[],
    only_with: Some(|it| it.is(Events::STATED)),
    is_tested: |run| !run.called.and(Events::STATED).is_empty(),
    claims: &[],
    check: |_| None,
    headline: "a call took or added a key that it cannot have",
    consequence: "Its caller handles a key that was not there, or the same key twice.",
};
