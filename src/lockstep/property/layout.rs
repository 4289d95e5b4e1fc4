//! ref2's actions: the arrays are exactly the paper's.

use sparsecheck_model::{State, layout, ref1, swaps};

use super::{Broken, Claim, Definition, Events, Evidence, Field, Level, Transition};

const DOM_ALONE: Claim = Claim::action("act1").in_machine(swaps::NAME);
/// An event that swaps has an action for each array, and the others one for both.
const FIRST: Claim = Claim::action("act1").in_machine(layout::NAME);
const SECOND: Claim = Claim::action("act2")
    .in_machine(layout::NAME)
    .only(|event| event.is(Events::NARROWING));

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Ref2,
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
    let (paper, event) = (paper_state(step)?, step.event());
    let (field, arrays) = match (step.after.dom, step.after.map) {
        (Some(dom), _) if *dom != paper.dom_d => (Field::Dom, [dom, &paper.dom_d]),
        (_, Some(map)) if *map != paper.map_d => (Field::Map, [map, &paper.map_d]),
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

/// The state after ref2's actions. The step before had the paper's layout, so they start there.
pub(in crate::lockstep) fn paper_state(step: &Transition) -> Option<State> {
    let Some(size) = step.size_before() else {
        return Some(ref1::initialisation::state(step.n()));
    };
    // Nobody saw where they start. The model has taken the same actions in place.
    if step.seen.after_quiet {
        let map = Vec::from_iter(step.model.map().iter().map(|&slot| i64::from(slot)));
        let dom = Vec::from_iter((0..map.len()).map(|slot| step.model.offset_at(slot) as i64));
        return Some(State::new(dom, map, step.d.len() as i64));
    }
    let dom = step.seen.dom_before()?;
    let mut map = vec![0; dom.len()];
    for (index, &offset) in (0..).zip(&dom) {
        map[offset as usize] = index;
    }
    match step.in_the_paper() {
        Some((paper, v)) => (paper.layout)(&State::new(dom, map, size), v),
        None => Some(State::new(dom, map, step.d.len() as i64)),
    }
}
