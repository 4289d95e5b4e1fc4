//! inv6: the size, and every listing of the members, is D's.

use sparsecheck_model::{Set, ref1};

use super::evidence::first_repeat;
use super::{Broken, Definition, Evidence, Field, Level, Transition};

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Domain,
    needs: &[Field::Dom, Field::Live, Field::Members],
    is_tested: |_| true,
    check,
    consequence: "The solver sees the wrong domain, so it can miss solutions or report false ones.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (after, d) = (step.after, step.d);
    let is_d = |field, list: &[i64]| match &after.dom {
        Some(dom) if field == Field::Dom => ref1::inv6(dom, after.size, d),
        _ => list.len() == d.len() && ref1::inv6(list, list.len() as i64, d),
    };
    let evidence = match after.listings().find(|&(field, list)| !is_d(field, list)) {
        Some((field, list)) => not_d(field, list, step),
        None if after.size == d.len() as i64 => return None,
        None => format!("size is {}, but |D| is {}", after.size, d.len()).into(),
    };
    Some(Broken::invariant("inv6", evidence))
}

fn not_d(field: Field, list: &[i64], step: &Transition) -> Evidence {
    let value = |cell| field.cell(cell, step.universe);
    let (has, lacks) = match field {
        Field::Members => ("contains says yes to", "contains says no to"),
        Field::Live => ("the iterator yields", "the iterator does not yield"),
        _ => ("dom[..size] has", "dom[..size] lacks"),
    };
    let strangers = (0..list.len()).filter(|&index| !step.d.contains(list[index]));
    if let Some(index) = strangers.clone().next() {
        let text = format!("{has} {}, which is not in D", value(list[index]));
        return Evidence::at(field, strangers, text);
    }
    if let Some(pair) = first_repeat(list) {
        return Evidence::at(field, pair, format!("{has} {} twice", value(list[pair[0]])));
    }
    let missing = step
        .d
        .minus(&Set::from_iter(list.iter().copied()))
        .iter()
        .next();
    let missing = value(missing.expect("the list is not D"));
    format!("{lacks} {missing}, which is in D").into()
}
