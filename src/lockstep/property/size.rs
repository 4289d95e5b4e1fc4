//! The conjunct `size`: narrowing does not grow the set, and removing a member shrinks it.

use sparsecheck_model::{narrowing, ref1, removals};

use super::{Broken, Claim, Definition, Event, Events, Level, Transition};

const NO_GROWTH: Claim = Claim::action("act1/size").only(|event| event.is(Events::NARROWING));
const SHRINKS: Claim = NO_GROWTH.in_the_paper();
const OF_A_BATCH: Claim = Claim::of_a_batch(removals::NAME, "size");

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Ref1,
    needs: &[],
    only_with: None,
    is_tested: |run| run.judged.and(Events::NARROWING).count() > 0,
    claims: &[NO_GROWTH, SHRINKS, OF_A_BATCH],
    check,
    headline: "the size did not go down as it should",
    consequence: "Code that waits for the set to shrink, or to stop changing, may wait for ever.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (old, new) = (
        step.size_before().filter(|_| !step.observer.after_quiet)?,
        step.after.size,
    );
    let (claim, kept) = match (step.event(), step.model.was_a_member) {
        (Event::Remove, true) => (SHRINKS, ref1::remove::size(old, new)),
        (Event::Bind, true) => (SHRINKS, ref1::bind::size(old, new)),
        _ if step.is_a_batch_of_removals() => (OF_A_BATCH, narrowing::narrow::size(old, new)),
        (event, _) if NO_GROWTH.applies_to(event) => (NO_GROWTH, narrowing::narrow::size(old, new)),
        _ => return None,
    };
    (!kept).then(|| (claim, format!("size went from {old} to {new}").into()))
}
