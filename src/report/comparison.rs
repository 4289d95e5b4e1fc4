//! The model beside the subject, a row for each thing that the subject says.

use std::collections::BTreeSet;

use sparsecheck_model::sets::Pair;

use super::Paint;
use super::window::{list_text, set_text};
use crate::lockstep::{Packed, StepRecord};
use crate::subject::{Bound, Field, Snapshot};
use crate::text::joined;

const MAX_PAIRS: usize = 4;

pub(super) fn side_by_side(
    record: &StepRecord,
    after: &Snapshot<Packed>,
    with_payloads: bool,
    wrong_fields: &[Field],
    paint: Paint,
) -> Vec<String> {
    let value = |offset| Field::Dom.cell(offset, record.universe);
    let d = &record.d;
    let (size, members) = (d.len(), set_text(d.iter().map(value)));
    let mut rows = vec![(
        "size",
        size.to_string(),
        after.size.to_string(),
        after.size == size as i64,
    )];
    for (field, list) in after.lists() {
        let Some(length) = after.listed(field, list.len()) else {
            continue;
        };
        let name = match field {
            Field::Dom => "dom[..size]",
            Field::Dense => "dense",
            _ => field.name(),
        };
        let mut listing = Vec::from_iter(list.iter().take(length));
        listing.sort_unstable();
        let agrees = d.iter().eq(listing.iter().copied());
        rows.push((
            name,
            members.clone(),
            set_text(listing.into_iter().map(value)),
            agrees,
        ));
    }
    let ends = [
        ("min", after.min, d.get(0)),
        ("max", after.max, d.get(size.wrapping_sub(1))),
    ];
    for (name, shown, right) in ends {
        let (Some(right), true) = (right, shown != Bound::Hidden) else {
            continue;
        };
        let said = if let Bound::At(offset) = shown {
            value(offset).to_string()
        } else {
            "none".into()
        };
        rows.push((
            name,
            value(right).to_string(),
            said,
            shown == Bound::At(right),
        ));
    }
    if let Some((shown, right)) = after.payloads.as_ref().zip(record.payloads.as_ref())
        && with_payloads
    {
        let shown = BTreeSet::from_iter(shown.keys.iter().zip(shown.entries.iter()));
        let right = BTreeSet::from_iter(d.iter().zip(right.iter()));
        let [model, subject] =
            [[&right, &shown], [&shown, &right]].map(|[own, other]| pairs_text(own, other, value));
        rows.push(("payloads", model, subject, shown == right));
    }
    if let Some((said, right)) = after.result.zip(record.due.result) {
        rows.push(("result", right.to_string(), said.to_string(), said == right));
    }
    for (field, shown, right) in [
        (Field::Removed, &after.removed, &record.due.removed),
        (Field::Visited, &after.visited, &record.due.visited),
    ] {
        if let Some((shown, right)) = shown.as_ref().zip(right.as_ref()) {
            let (model, subject) = (
                set_text(right.iter().map(value)),
                list_text(shown.iter().map(value)),
            );
            rows.push((field.name(), model, subject, !wrong_fields.contains(&field)));
        }
    }
    if let Some(right) = record.due.failed {
        rows.clear();
        rows.push((
            "failed",
            right.to_string(),
            after.failed.to_string(),
            right == after.failed,
        ));
    }

    let width = rows
        .iter()
        .map(|row| row.1.chars().count())
        .fold("model".len(), usize::max);
    let set = record.set.map_or(String::new(), |set| format!("set {set}"));
    let mut text = paint.labelled(&set, [format!("{:width$}     subject", "model")]);
    for (name, model, subject, agrees) in rows {
        let subject = if agrees {
            format!("   {subject}")
        } else {
            paint.bad(format!("≠  {subject}"))
        };
        text.extend(paint.labelled(name, [format!("{model:width$}  {subject}")]));
    }
    text
}

/// The pairs of `own`, those that `other` lacks first if there is no room for all.
fn pairs_text(own: &BTreeSet<Pair>, other: &BTreeSet<Pair>, value: impl Fn(i64) -> i64) -> String {
    let chosen = own.difference(other).chain(own.intersection(other));
    let chosen = BTreeSet::from_iter(chosen.take(MAX_PAIRS));
    let more = (own.len() > MAX_PAIRS).then(|| "…".to_owned());
    let pairs = chosen
        .iter()
        .map(|(key, payload)| format!("{} ↦ {payload}", value(*key)));
    format!("{{{}}}", joined(pairs.chain(more), ", "))
}
