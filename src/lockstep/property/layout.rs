//! ref2's actions: the arrays are exactly the paper's.

use sparsecheck_model::{layout, swaps};

use super::{Broken, Claim, Definition, Events, Evidence, Field, Level, Transition};

const DOM_ALONE: Claim = Claim::action("act1").in_machine(swaps::NAME);
/// An event that swaps has an action for each array, and the others one for both.
const FIRST: Claim = Claim::action("act1").in_machine(layout::NAME);
const SECOND: Claim = Claim::action("act2")
    .in_machine(layout::NAME)
    .only(|event| event.is(Events::NARROWING));

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Ref2,
    needs: &[Field::Dom],
    only_with: None,
    is_tested: |_| true,
    claims: &[DOM_ALONE, FIRST, SECOND],
    check,
    headline: "the arrays are not in the paper's order",
    consequence: "The set may well be right, but it is not the paper's algorithm; level ref1 takes \
                  any layout.",
};

fn check(step: &Transition) -> Option<Broken> {
    let ([paper_dom, paper_map], event) = (step.model.arrays.as_ref()?, step.event());
    let (field, arrays) = match (step.after.dom, step.after.map) {
        (Some(dom), _) if dom != paper_dom => (Field::Dom, [dom, paper_dom]),
        (_, Some(map)) if map != paper_map => (Field::Map, [map, paper_map]),
        _ => return None,
    };
    let claim = match (field, step.after.map) {
        (_, None) => DOM_ALONE,
        (Field::Map, _) if SECOND.applies_to(event) => SECOND,
        _ => FIRST,
    };
    let text = |field, at, [is, right]: [String; 2]| {
        format!("{field}[{at}] is {is}; the paper's is {right}")
    };
    let evidence = Evidence::differing(field, arrays, 0, step.universe, text);
    Some((claim, evidence))
}
