//! The conjunct `size`: narrowing does not grow the set, and removing a member shrinks it.

use sparsecheck_model::narrowing;

use super::{Broken, Definition, Events, Level, Transition};

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Ref1,
    needs: &[],
    is_tested: |run| run.judged.and(Events::NARROWING).count() > 0,
    check,
    headline: "the size did not go down as it should",
    consequence: "Code that waits for the set to shrink, or to stop changing, may wait for ever.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (old, new) = (step.size_before()?, step.after.size);
    let kept = match step.in_the_paper() {
        Some((paper, _)) => (paper.size)(old, new),
        None => !step.event().is(Events::NARROWING) || narrowing::narrow::size(old, new),
    };
    (!kept).then(|| Broken::conjunct(step, "size", format!("size went from {old} to {new}")))
}
