//! The model beside the subject, a row for each thing that the subject says.

use std::collections::BTreeSet;

use sparsecheck_model::sets::Pair;

use super::Paint;
use super::window::{list_text, set_text};
use crate::lockstep::{StepRecord, Violation};
use crate::subject::{Bound, Field, Snapshot};
use crate::text::joined;

const MAX_PAIRS: usize = 4;

/// What the model and the subject say of a field, or of the size.
pub(super) struct Row {
    pub(super) field: Option<Field>,
    /// Whether a violation says so.
    pub(super) is_wrong: bool,
    pub(super) texts: [String; 2],
}

impl Row {
    pub(super) fn label(&self) -> &'static str {
        match self.field {
            Some(Field::Dom) => "dom[..size]",
            _ => self.field_name(),
        }
    }

    pub(super) fn field_name(&self) -> &'static str {
        self.field.map_or("size", Field::name)
    }
}

pub(super) fn rows(
    record: &StepRecord,
    after: &Snapshot,
    with_payloads: bool,
    violations: &[Violation],
) -> Vec<Row> {
    use Field::*;
    let row = |field: Option<Field>, texts| Row {
        field,
        is_wrong: violations.iter().any(|it| match field {
            Some(field) => field.is_in(it.evidence.wrong_fields),
            None => it.evidence.wrong_size,
        }),
        texts,
    };
    let both = [&record.expected, after];
    if both.iter().any(|it| it.failed) {
        return vec![row(Some(Failed), both.map(|it| it.failed.to_string()))];
    }
    let mut rows = vec![row(None, both.map(|it| it.size.to_string()))];
    for field in [
        Dom, Dense, Live, Members, Min, Max, Payloads, Result, Returned, Removed, Visited,
    ] {
        let texts = texts(field, record, after).filter(|_| with_payloads || field != Payloads);
        rows.extend(texts.map(|texts| row(Some(field), texts)));
    }
    rows
}

/// `set` is the number of the set, if there are several.
pub(super) fn side_by_side(rows: &[Row], set: Option<usize>, paint: Paint) -> Vec<String> {
    let widths = rows.iter().map(|it| it.texts[0].chars().count());
    let width = widths.fold("model".len(), usize::max);
    let set = set.map_or(String::new(), |set| format!("set {set}"));
    let mut text = paint.labelled(&set, [format!("{:width$}     subject", "model")]);
    for row in rows {
        let [model, subject] = &row.texts;
        let subject = match row.is_wrong {
            true => paint.bad(format!("≠  {subject}")),
            false => format!("   {subject}"),
        };
        text.extend(paint.labelled(row.label(), [format!("{model:width$}  {subject}")]));
    }
    text
}

/// What the model and the subject say of `field`, if both say something.
fn texts(field: Field, record: &StepRecord, after: &Snapshot) -> Option<[String; 2]> {
    let expected = &record.expected;
    let value = |offset: &i64| Field::Dom.cell(*offset, record.universe);
    let bounds = |right, shown| match (right, shown) {
        (Bound::At(right), Bound::At(shown)) => {
            Some([right, shown].map(|it| value(&it).to_string()))
        }
        (Bound::At(right), Bound::None) => Some([value(&right).to_string(), "none".into()]),
        _ => None,
    };
    Some(match field {
        Field::Min => bounds(expected.min, after.min)?,
        Field::Max => bounds(expected.max, after.max)?,
        Field::Result => [expected.result?, after.result?].map(|it| it.to_string()),
        Field::Returned => [expected.returned.clone()?, after.returned.clone()?].map(list_text),
        Field::Payloads => {
            let [right, shown] =
                [expected.payloads.clone()?, after.payloads.clone()?].map(BTreeSet::from_iter);
            [
                pairs_text(&right, &shown, value),
                pairs_text(&shown, &right, value),
            ]
        }
        Field::Removed | Field::Visited => [
            set_text(expected.list(field)?.iter().map(value)),
            list_text(after.list(field)?.iter().map(value)),
        ],
        _ => {
            let list = after.list(field)?;
            [record.d(), &list[..after.listed(field, list.len())?]]
                .map(|it| set_text(it.iter().map(value)))
        }
    })
}

/// The pairs of `own`, those that `other` lacks first if there is no room for all.
fn pairs_text(own: &BTreeSet<Pair>, other: &BTreeSet<Pair>, value: impl Fn(&i64) -> i64) -> String {
    let chosen = BTreeSet::from_iter(
        own.difference(other)
            .chain(own.intersection(other))
            .take(MAX_PAIRS),
    );
    let pairs = (chosen.iter()).map(|(key, payload)| format!("{} ↦ {payload}", value(key)));
    let more = (own.len() > MAX_PAIRS).then(|| "…".to_owned());
    format!("{{{}}}", joined(pairs.chain(more), ", "))
}
