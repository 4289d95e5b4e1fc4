//! An iterator yields each member once, although one is removed on the way.

use sparsecheck_model::{Set, iteration};

use super::{Broken, Claim, Definition, Event, Evidence, Field, Level, Transition};

const VISITS: Claim = Claim::theorem("visited")
    .in_machine(iteration::NAME)
    .only(|event| event == Event::IterateRemove);

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Visited],
    only_with: Some(Event::IterateRemove),
    is_tested: |run| run.judged.has(Event::IterateRemove),
    claims: &[VISITS],
    check,
    headline: "a removal upset the iterator",
    consequence: "A propagator that removes as it iterates will pass over a value, or see one twice.",
};

fn check(step: &Transition) -> Option<Broken> {
    VISITS.applies_to(step.event()).then_some(())?;
    if let Some((_, sentence)) = step.lacks(DEFINITION.needs) {
        return Some((VISITS, sentence.into()));
    }
    let (visited, b) = (
        step.after.visited?,
        step.call.step.values()[1] - step.universe.lo(),
    );
    let d_before = step.model.d.union(&Set::from([b]));
    if iteration::visited(visited, &d_before, b) {
        return None;
    }
    let words = [
        "the iterator yielded",
        "was no member",
        "the iterator skipped",
        "was a member all along",
    ];
    let evidence = Evidence::of_listing(
        Field::Visited,
        visited,
        &d_before,
        Some(b),
        step.universe,
        words,
    );
    Some((VISITS, evidence.against(Field::Visited.if_shown(true))))
}
