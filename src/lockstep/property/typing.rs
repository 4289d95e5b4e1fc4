//! inv1 to inv3: the arrays and the size are in range.

use sparsecheck_model::ref1;

use super::{Broken, Definition, Evidence, Field, Level, Transition};

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Ref1,
    needs: &[Field::Dom],
    is_tested: |_| true,
    check,
    headline: "an entry or the size is out of range",
    consequence: "A later lookup will index outside an array.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (n, after) = (step.n(), &step.after);
    if let Some((field, sentence)) = step.lacks(&[Field::Dom, Field::Map]) {
        let label = if field == Field::Dom { "inv1" } else { "inv2" };
        return Some(Broken::invariant(label, sentence));
    }
    let ill_typed = |field, array| Evidence::ill_typed(field, array, step.universe);
    Some(match (after.dom, after.map) {
        (Some(dom), _) if !ref1::inv1(n, dom) => {
            Broken::invariant("inv1", ill_typed(Field::Dom, dom))
        }
        (_, Some(map)) if !ref1::inv2(n, map) => {
            Broken::invariant("inv2", ill_typed(Field::Map, map))
        }
        _ if !ref1::inv3(n, after.size) => {
            Broken::invariant("inv3", format!("size is {}, outside 0‥{n}", after.size))
        }
        _ => return None,
    })
}
