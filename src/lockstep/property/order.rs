//! The theorem `order`: after `sort`, the members ascend.

use sparsecheck_model::classic;

use super::{Broken, Claim, Definition, Event, Evidence, Field, Level, Transition};

const ORDER: Claim = Claim::theorem("order")
    .in_machine(classic::NAME)
    .only(|event| event == Event::Sort);

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Dense, Field::Live],
    only_with: Some(|it| it.event() == Event::Sort),
    is_tested: |run| run.judged.has(Event::Sort),
    claims: &[ORDER],
    check,
    headline: "the members are out of order after a sort",
    consequence: "Code that merges or bisects the sorted members will pass over some.",
};

/// Either listing may ascend: an iterator that runs down `dense` gives the opposite order to it.
fn check(step: &Transition) -> Option<Broken> {
    ORDER.applies_to(step.event()).then_some(())?;
    let shown = (step.after.lists()).filter(|(field, _)| DEFINITION.needs.contains(field));
    let listings =
        Vec::from_iter(shown.filter_map(|(field, list)| {
            Some((field, &list[..step.after.listed(field, list.len())?]))
        }));
    if (listings.iter()).any(|(_, list)| classic::sort::order(list, list.len() as i64)) {
        return None;
    }
    let &(field, list) = listings.first()?;
    let index = list
        .windows(2)
        .position(|it| it[0] >= it[1])
        .expect("they do not ascend");
    let [first, second] = [index, index + 1].map(|it| field.cell(list[it], step.universe));
    let has = if field == Field::Live {
        "the iterator yields"
    } else {
        "dense has"
    };
    let text = format!("{has} {first} before {second}");
    Some((ORDER, Evidence::at(field, [index, index + 1], text)))
}
