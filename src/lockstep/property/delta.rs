//! The delta theorem: what a set says that it has lost since the latest checkpoint is what it lost.

use sparsecheck_model::delta;

use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};

const DELTA: Claim = Claim::theorem("delta")
    .in_machine(delta::NAME)
    .named_after("")
    .with_formula(delta::NAME, "look/lost");

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Removed],
    only_with: None,
    is_tested: |_| true,
    claims: &[DELTA],
    check,
    headline: "the set misreports what it has lost",
    consequence: "A propagator that reads the delta will miss a removal, or act on one that did \
                  not happen.",
};

fn check(step: &Transition) -> Option<Broken> {
    if let Some((_, sentence)) = step.lacks(DEFINITION.needs) {
        return Some((DELTA, sentence.into()));
    }
    let (removed, saved) = step.after.removed.zip(step.model.saved.as_ref())?;
    if delta::delta(removed, saved, &step.model.d) {
        return None;
    }
    let words = [
        "removed has",
        "was not lost since the checkpoint",
        "removed lacks",
        "was lost since the checkpoint",
    ];
    let evidence = Evidence::of_listing(
        Field::Removed,
        removed,
        &saved.minus(&step.model.d),
        &[],
        step.universe,
        words,
    );
    Some((DELTA, evidence.against(Field::Removed.bit_if(true))))
}
