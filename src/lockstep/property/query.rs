//! A query gives the model's answer. The adapter compares the two, so no proof is cited.

use super::{Definition, Events, Level, Transition};
use crate::text::excerpt;

pub(in crate::lockstep) const FORMULA: &str = "the set answers as the model does";

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[],
    only_with: Some(|it| it.reads_the_model() && !it.is(Events::STATED)),
    is_tested: |run| run.has_queried,
    claims: &[],
    check: |_| None,
    headline: "a query gave the wrong answer",
    consequence: "Code that acts on the answer is misled about what the set holds.",
};

/// The two answers, if they differ.
pub(in crate::lockstep) fn broken(step: &Transition) -> Option<String> {
    let mismatch = step.after.mismatch.as_ref()?;
    let [got, expected] = [&mismatch.got, &mismatch.expected].map(|it| excerpt(it, 300));
    Some(format!("got       {got}\nexpected  {expected}"))
}
