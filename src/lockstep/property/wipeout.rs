//! A set signals a failure exactly when it declares that it does, and would be empty.

use sparsecheck_model::wipeout;

use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};
use crate::event::Events;
use crate::text::counted;

const SIGNAL: Claim = Claim::theorem("wipeout")
    .in_machine(wipeout::NAME)
    .named_after("narrow/");

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Failed],
    only_with: None,
    is_tested: |_| true,
    claims: &[SIGNAL, UNDUE],
    check,
    headline: "a wipe-out was not signalled",
    consequence: "The search goes on with a variable that has no value, and may report a solution.",
};

const UNDUE: Claim = SIGNAL.with_headline(
    "the set failed without cause",
    "The search gives up a branch, and loses the solutions in it.",
);

fn check(step: &Transition) -> Option<Broken> {
    let (failed, left) = (step.after.failed, step.model.d.len());
    let is_right = if step.expectations.may_fail {
        wipeout::wipeout(failed, &step.model.d)
    } else {
        !failed
    };
    if is_right {
        return None;
    }
    let (claim, text): (_, String) = match left {
        _ if !failed => (SIGNAL, "no member is left, but the set did not fail".into()),
        0 if step.event().is(Events::EMPTYING) => (
            UNDUE,
            "the set failed as it was emptied, but does not declare `wipeout` \"fails\"".into(),
        ),
        0 => (UNDUE, "the set failed, but no wipe-out was due".into()),
        _ => (
            UNDUE,
            format!(
                "the set failed, but should have {} left",
                counted(left, "member")
            ),
        ),
    };
    Some((
        claim,
        Evidence::from(text).against(Field::Failed.bit_if(true)),
    ))
}
