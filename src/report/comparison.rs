//! The model beside the subject, a row for each thing that the subject says.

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
    let row = |field, [model, subject]: [String; 2]| Row {
        field,
        model,
        subject,
    };
    let expected = &record.expected;
    if expected.failed || after.failed {
        return vec![row(
            Some(Field::Failed),
            [expected, after].map(|it| it.failed.to_string()),
        )];
    }
    let fields = {
        use Field::*;
        [
            Dom, Dense, Live, Members, Min, Max, Payloads, Result, Returned, Removed, Visited,
        ]
    };
    let of_field = |field| Some(row(Some(field), texts(field, record, after)?));
    let size = row(None, [expected, after].map(|it| it.size.to_string()));
    [size]
        .into_iter()
        .chain(fields.into_iter().filter_map(of_field))
        .collect()
}

/// What the model and the subject say of `field`, if both say something.
fn texts(field: Field, record: &StepRecord, after: &Snapshot<Packed>) -> Option<[String; 2]> {
    let (expected, value) = (&record.expected, |offset| {
        Field::Dom.cell(offset, record.universe)
    });
    let bounds = |right, shown| match (right, shown) {
        (Bound::At(right), Bound::At(shown)) => {
            Some([right, shown].map(|it| value(it).to_string()))
        }
        (Bound::At(right), Bound::None) => Some([value(right).to_string(), "none".into()]),
        _ => None,
    };
    Some(match field {
        Field::Min => bounds(expected.min, after.min)?,
        Field::Max => bounds(expected.max, after.max)?,
        Field::Result => [expected.result?, after.result?].map(|it| it.to_string()),
        Field::Returned => [expected.returned.as_ref()?, after.returned.as_ref()?]
            .map(|it| list_text(it.iter().copied())),
        Field::Payloads => {
            let pairs = [expected.payloads.as_ref()?, after.payloads.as_ref()?];
            let [right, shown] = pairs.map(|pairs| {
                let mut pairs = pairs.clone();
                pairs.sort_unstable();
                pairs.dedup();
                pairs
            });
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
            let members = list.iter().take(after.listed(field, list.len())?);
            [
                set_text(record.d().iter().map(value)),
                set_text(members.map(value)),
            ]
        }
    })
}

/// The pairs of `own`, those that `other` lacks first if there is no room for all. Both are sorted.
fn pairs_text(own: &[Pair], other: &[Pair], value: impl Fn(i64) -> i64) -> String {
    let mut chosen = Vec::new();
    for is_shared in [false, true] {
        for pair in own {
            if chosen.len() < MAX_PAIRS && other.binary_search(pair).is_ok() == is_shared {
                chosen.push(*pair);
            }
        }
    }
    chosen.sort_unstable();
    let more = (own.len() > MAX_PAIRS).then(|| "…".to_owned());
    let pairs = chosen
        .iter()
        .map(|(key, payload)| format!("{} ↦ {payload}", value(*key)));
    format!("{{{}}}", joined(pairs.chain(more), ", "))
}
