//! inv4 and inv5, or inv8 without `map`: the arrays are inverse permutations.

use sparsecheck_model::ref1;
use sparsecheck_model::sets::apply;

use super::evidence::{entry, first_repeat};
use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};
use crate::event::Universe;

const DOM_THEN_MAP: Claim = Claim::of("inv4");
const MAP_THEN_DOM: Claim = Claim::of("inv5");
const INJECTIVE: Claim = Claim::of("inv8");

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Ref1,
    needs: &[Field::Dom],
    is_tested: |_| true,
    claims: &[DOM_THEN_MAP, MAP_THEN_DOM, INJECTIVE],
    check,
    headline: "the two arrays disagree on where a value is",
    consequence: "A later lookup finds the wrong entry, so a removal takes out the wrong value.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (n, dom, map) = (step.n(), step.after.dom?, step.after.map);
    if let Some((_, sentence)) = step.lacks(&[Field::Map]) {
        return Some((DOM_THEN_MAP, sentence.into()));
    }
    let claim = match map {
        Some(map) if !ref1::inv4(n, dom, map) => DOM_THEN_MAP,
        Some(map) if !ref1::inv5(n, dom, map) => MAP_THEN_DOM,
        None if !ref1::inv8(n, dom) => INJECTIVE,
        _ => return None,
    };
    Some((claim, evidence(dom, map, step.universe)))
}

fn evidence(dom: &[i64], map: Option<&[i64]>, universe: Universe) -> Evidence {
    let value = |index| entry(Field::Dom, dom, index, universe);
    if let Some([first, second]) = first_repeat(dom) {
        let text = format!("dom has {} twice, at {first} and {second}", value(first));
        return Evidence::at(Field::Dom, [first, second], text);
    }
    for (index, &offset) in dom.iter().enumerate() {
        if let Some(said) = map.and_then(|map| apply(map, offset))
            && said != index as i64
        {
            return Evidence {
                text: format!(
                    "dom has {} at index {index}, but map says {said}",
                    value(index)
                ),
                field: None,
                cells: vec![(Field::Dom, index), (Field::Map, offset as usize)],
            };
        }
    }
    match map {
        Some(map) if map.len() != universe.n() => Evidence::ill_typed(Field::Map, map, universe),
        _ => Evidence::ill_typed(Field::Dom, dom, universe),
    }
}
