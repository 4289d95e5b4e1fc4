//! `min` and `max` are those of D.

use super::{Broken, Definition, Field, Level, Transition};
use crate::subject::Bound;

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Domain,
    needs: &[Field::Min, Field::Max],
    is_tested: |_| true,
    check,
    headline: "the least or the greatest member is wrong",
    consequence: "Code that trusts the bounds will pass over members, or reach for absent values.",
};

fn check(step: &Transition) -> Option<Broken> {
    let ends = [
        (Field::Min, step.after.min, step.d.iter().next()?),
        (Field::Max, step.after.max, step.d.iter().next_back()?),
    ];
    ends.into_iter().find_map(|(field, shown, right)| {
        let value = |offset| field.cell(offset, step.universe);
        let said = match shown {
            Bound::At(offset) if offset != right => format!("{field} is {}", value(offset)),
            Bound::None => format!("the set says that it has no {field}"),
            Bound::Hidden => step.lacks(&[field])?.1,
            _ => return None,
        };
        let formula = format!("D ≠ ∅ ⇒ {field} = {field}(D)");
        let evidence = format!("{said}; it should be {}", value(right));
        Some(Broken::new("bounds/INV", &formula, evidence))
    })
}
