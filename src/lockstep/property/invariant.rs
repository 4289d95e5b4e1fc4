//! The subject's own invariants hold. It judges them itself, so no proof is cited.

use super::{Definition, Field, Level, Transition};
use crate::text::{excerpt, joined};

pub(in crate::lockstep) const FORMULA: &str = "the subject's own invariants hold";

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Broken],
    only_with: None,
    is_tested: |_| true,
    claims: &[],
    check: |_| None,
    headline: "the set broke an invariant of its own",
    consequence: "Its methods rely on that, so a later call may go wrong.",
};

/// A line for each that does not hold, if there is one.
pub(in crate::lockstep) fn broken(step: &Transition) -> Option<String> {
    let names = step.after.broken.as_ref().filter(|it| !it.is_empty())?;
    let line = |name: &String| format!("`{}` does not hold", excerpt(name, 200));
    Some(joined(names.iter().map(line), "\n"))
}
