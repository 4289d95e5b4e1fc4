//! inv1 to inv3: the arrays and the size are in range.

use sparsecheck_model::ref1;

use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};

const DOM: Claim = Claim::invariant("inv1");
const MAP: Claim = Claim::invariant("inv2");
const SIZE: Claim = Claim::invariant("inv3");

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Ref1,
    needs: &[Field::Dom],
    only_with: None,
    is_tested: |_| true,
    claims: &[DOM, MAP, SIZE],
    check,
    headline: "an entry or the size is out of range",
    consequence: "A later lookup will index outside an array.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (n, after) = (step.n(), &step.after);
    if let Some((field, sentence)) = step.lacks(&[Field::Dom, Field::Map]) {
        let claim = if field == Field::Dom { DOM } else { MAP };
        return Some((claim, sentence.into()));
    }
    let ill_typed = |field, array| Evidence::ill_typed(field, array, step.universe);
    Some(match (after.dom, after.map) {
        (Some(dom), _) if !ref1::inv1(n, dom) => (DOM, ill_typed(Field::Dom, dom)),
        (_, Some(map)) if !ref1::inv2(n, map) => (MAP, ill_typed(Field::Map, map)),
        _ if !ref1::inv3(n, after.size) => (
            SIZE,
            format!("size is {}, outside 0‥{n}", after.size).into(),
        ),
        _ => return None,
    })
}
