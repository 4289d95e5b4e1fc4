//! An iterator yields each member once, although members are removed on the way.

use sparsecheck_model::iteration;

use super::{Broken, Claim, Definition, Event, Events, Evidence, Field, Level, Transition};

const VISITS: Claim = Claim::theorem("visited")
    .in_machine(iteration::NAME)
    .only(|event| event.is(Events::VISITING));
const VISITS_ALL: Claim = VISITS.with_headline(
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
    // It may be removed before the iterator comes to it.
    let removed =
        (step.event() == Event::IterateRemove).then(|| step.call.numbers()[1] - step.universe.lo());
    let claim = removed.map_or(VISITS_ALL, |_| VISITS);
    if let Some((_, sentence)) = step.lacks(DEFINITION.needs) {
        return Some((claim, sentence.into()));
    }
    let visited = step.after.visited?;
    let holds = match removed {
        Some(b) => iteration::visited(visited, d_before, b),
        None => iteration::visited_all(visited, d_before),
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
        removed,
        step.universe,
        words,
    );
    Some((claim, evidence.against(Field::Visited.bit_if(true))))
}
