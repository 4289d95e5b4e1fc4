//! `min` and `max` are those of D.

use sparsecheck_model::{Set, queries};

use super::{Broken, Claim, Definition, Field, Level, Transition};
use crate::subject::Bound;

const MIN: Claim = Claim::of("bounds/min").in_machine(queries::NAME);
const MAX: Claim = Claim::of("bounds/max").in_machine(queries::NAME);

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Domain,
    needs: &[Field::Min, Field::Max],
    only_with: None,
    is_tested: |_| true,
    claims: &[MIN, MAX],
    check,
    headline: "the least or the greatest member is wrong",
    consequence: "Code that trusts the bounds will pass over members, or reach for absent values.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (after, d) = (&step.after, step.d);
    let ends = [
        (
            MIN,
            Field::Min,
            after.min,
            queries::min as fn(&Set, i64) -> bool,
            d.min()?,
        ),
        (MAX, Field::Max, after.max, queries::max, d.max()?),
    ];
    ends.into_iter()
        .find_map(|(claim, field, shown, holds, right)| {
            let value = |offset| field.cell(offset, step.universe);
            let said = match shown {
                Bound::At(offset) if !holds(d, offset) => format!("{field} is {}", value(offset)),
                Bound::None => format!("the set says that it has no {field}"),
                Bound::Hidden => step.lacks(&[field])?.1,
                _ => return None,
            };
            let evidence = format!("{said}; it should be {}", value(right));
            Some((claim, evidence.into()))
        })
}
