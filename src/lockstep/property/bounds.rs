//! `min` and `max` are those of D.

use sparsecheck_model::queries;

use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};
use crate::subject::Bound;

const MIN: Claim = Claim::invariant("bounds/min").in_machine(queries::NAME);
const MAX: Claim = Claim::invariant("bounds/max").in_machine(queries::NAME);

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Min, Field::Max],
    only_with: None,
    is_tested: |_| true,
    claims: &[MIN, MAX],
    check,
    headline: "the least or the greatest member is wrong",
    consequence: "Code that trusts the bounds will pass over members, or reach for absent values.",
};

fn check(step: &Transition) -> Option<Broken> {
    // Both predicates hold of an empty set, whatever it shows.
    let (after, d) = (&step.after, &step.model.d);
    let (least, greatest) = d.min().zip(d.max())?;
    let wrong_min = flaw(Field::Min, after.min, |min| queries::min(d, min), step);
    let wrong_max = flaw(Field::Max, after.max, |max| queries::max(d, max), step);
    let fields = Field::Min.bit_if(wrong_min.is_some()) | Field::Max.bit_if(wrong_max.is_some());
    let (claim, said, right) = match wrong_min {
        Some(said) => (MIN, said, least),
        None => (MAX, wrong_max?, greatest),
    };
    let text = format!(
        "{said}; it should be {}",
        step.universe.value(right as usize)
    );
    Some((claim, Evidence::from(text).against(fields)))
}

/// What is wrong with a bound of a set that has members, if anything.
fn flaw(
    field: Field,
    shown: Bound,
    holds: impl Fn(i64) -> bool,
    step: &Transition,
) -> Option<String> {
    match shown {
        Bound::At(offset) if holds(offset) => None,
        Bound::At(offset) => Some(format!("{field} is {}", field.cell(offset, step.universe))),
        Bound::None => Some(format!("the set says that it has no {field}")),
        Bound::Hidden => (step.lacks(&[field])).map(|(_, sentence)| match step.after.size {
            // An adapter leaves the bounds out then, so it is not to blame.
            0 => format!("the set says that it is empty, and so has no {field}"),
            _ => sentence,
        }),
    }
}
