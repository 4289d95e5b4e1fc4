//! `min` and `max` are those of D.

use super::{Broken, Definition, Field, Level, Transition};
use crate::subject::Bound;

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Domain,
    needs: &[Field::Min, Field::Max],
    is_tested: |_| true,
    check,
    consequence: "Propagators that read the bounds will prune values that they must keep, or keep \
                  ones that they must prune.",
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
            _ => return None,
        };
        let formula = format!("D ≠ ∅ ⇒ {field} = {field}(D)");
        let evidence = format!("{said}, but D's is {}", value(right));
        Some(Broken::new("bounds/INV", &formula, evidence))
    })
}
