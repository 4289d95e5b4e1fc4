//! The model beside the subject, a row for each thing that the subject says.

use std::collections::BTreeSet;

use sparsecheck_model::sets::Pair;

use super::Paint;
use super::window::{list_text, set_text};
use crate::lockstep::{Packed, StepRecord, Violation};
use crate::subject::{Bound, Field, Snapshot};
use crate::text::joined;

const MAX_PAIRS: usize = 4;

/// What the model and the subject say of one field, or of the size.
struct Row {
    field: Option<Field>,
    model: String,
    subject: String,
}

/// A row is marked if one of `violations` says that it is wrong.
pub(super) fn side_by_side(
    record: &StepRecord,
    after: &Snapshot<Packed>,
    with_payloads: bool,
    violations: &[Violation],
    paint: Paint,
) -> Vec<String> {
    let mut rows = rows(record, after);
    rows.retain(|row| with_payloads || row.field != Some(Field::Payloads));
    let width = (rows.iter().map(|row| row.model.chars().count())).fold("model".len(), usize::max);
    let set = record.set.map_or(String::new(), |set| format!("set {set}"));
    let mut text = paint.labelled(&set, [format!("{:width$}     subject", "model")]);
    for Row {
        field,
        model,
        subject,
    } in rows
    {
        let is_wrong = violations.iter().any(|violation| match field {
            Some(field) => field.is_in(violation.evidence.wrong_fields),
            None => violation.evidence.wrong_size,
        });
        let subject = match is_wrong {
            true => paint.bad(format!("≠  {subject}")),
            false => format!("   {subject}"),
        };
        let name = match field {
            None => "size",
            Some(Field::Dom) => "dom[..size]",
            Some(field) => field.name(),
        };
        text.extend(paint.labelled(name, [format!("{model:width$}  {subject}")]));
    }
    text
}

fn rows(record: &StepRecord, after: &Snapshot<Packed>) -> Vec<Row> {
    let (expected, value) = (&record.expected, |offset| {
        Field::Dom.cell(offset, record.universe)
    });
    let mut rows = Vec::new();
    let mut add = |field, model, subject| {
        rows.push(Row {
            field,
            model,
            subject,
        })
    };
    if expected.failed || after.failed {
        add(
            Some(Field::Failed),
            expected.failed.to_string(),
            after.failed.to_string(),
        );
        return rows;
    }
    add(None, expected.size.to_string(), after.size.to_string());
    let members = set_text(record.d().iter().map(value));
    for (field, list) in after.lists() {
        if let Some(length) = after.listed(field, list.len()) {
            add(
                Some(field),
                members.clone(),
                set_text(list.iter().take(length).map(value)),
            );
        }
    }
    for (field, right, shown) in [
        (Field::Min, expected.min, after.min),
        (Field::Max, expected.max, after.max),
    ] {
        let text = |bound| match bound {
            Bound::At(offset) => value(offset).to_string(),
            _ => "none".into(),
        };
        if right != Bound::None && shown != Bound::Hidden {
            add(Some(field), text(right), text(shown));
        }
    }
    if let Some((right, shown)) = expected.payloads.as_ref().zip(after.payloads.as_ref()) {
        let [right, shown] = [right, shown].map(|pairs| pairs.iter().copied().collect());
        add(
            Some(Field::Payloads),
            pairs_text(&right, &shown, value),
            pairs_text(&shown, &right, value),
        );
    }
    if let Some((right, said)) = expected.result.zip(after.result) {
        add(Some(Field::Result), right.to_string(), said.to_string());
    }
    for (field, right, shown) in [
        (Field::Removed, &expected.removed, &after.removed),
        (Field::Visited, &expected.visited, &after.visited),
    ] {
        if let Some((right, shown)) = right.as_ref().zip(shown.as_ref()) {
            add(
                Some(field),
                set_text(right.iter().map(value)),
                list_text(shown.iter().map(value)),
            );
        }
    }
    rows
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
