//! An iterator yields each member once, although members are removed on the way.

use sparsecheck_model::{Set, iteration};

use super::{Broken, Claim, Definition, Event, Events, Evidence, Field, Level, Transition};

const THEOREM: Claim = Claim::theorem("visited").in_machine(iteration::NAME);
const VISITS: Claim = THEOREM.named_after("narrow/");
const VISITS_ALL: Claim = THEOREM
    .only(|event| matches!(event, Event::Clear | Event::Skip))
    .with_headline(
        "a call did not yield each member once",
        "Code that handles what it yields will pass over a value, or handle one twice.",
    );

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Visited],
    only_with: None,
    is_tested: |run| !run.judged.and(Events::VISITING).is_empty(),
    claims: &[VISITS, VISITS_ALL],
    check,
    headline: "a removal upset the iterator",
    consequence: "A propagator that removes as it iterates will pass over a value, or see one twice.",
};

fn check(step: &Transition) -> Option<Broken> {
    let d_before = step.model.to_visit.as_ref()?;
    let owes_all = VISITS_ALL.applies_to(step.event());
    let claim = if owes_all { VISITS_ALL } else { VISITS };
    if let Some((_, sentence)) = step.lacks(DEFINITION.needs) {
        return Some((claim, sentence.into()));
    }
    let visited = step.after.visited?;
    // A member may be removed before the iterator comes to it.
    let (holds, excused) = match (owes_all, d_before.minus(&step.model.d)) {
        (true, _) => (iteration::visited_all(visited, d_before), Set::default()),
        (false, removed) => (iteration::visited(visited, d_before, &removed), removed),
    };
    if holds {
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
        d_before,
        excused.as_slice(),
        step.universe,
        words,
    );
    Some((claim, evidence.against(Field::Visited.bit_if(true))))
}
