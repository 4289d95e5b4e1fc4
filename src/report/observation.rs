//! The one thing to print that shows a failure, with what it should have been and what it was.

use std::collections::BTreeSet;

use sparsecheck_model::sets::Pair;

use super::comparison::{Row, rows};
use crate::check::Failure;
use crate::event::Kind;
use crate::lockstep::{Property, StepRecord};
use crate::subject::{Code, Fault, Field, Snapshot};
use crate::text::joined;

pub(super) struct Observation {
    /// The fields to print. There are none if the last call itself shows the fault.
    pub(super) shown: Vec<&'static str>,
    /// What to ask about, where the code of a field takes a key.
    pub(super) keys: Vec<i64>,
    pub(super) expected: String,
    pub(super) seen: String,
}

impl Observation {
    pub(super) fn of(failure: &Failure, code: &Code) -> Self {
        Self::against_the_model(failure, code).unwrap_or_else(|| Self::against_a_rule(failure))
    }

    /// Where the model has an answer of its own.
    fn against_the_model(failure: &Failure, code: &Code) -> Option<Self> {
        let record = failure.failed_step.record.as_deref()?;
        let after = record.after.as_ref()?;
        if let Some(mismatch) = &after.mismatch {
            let [expected, seen] = [&mismatch.expected, &mismatch.got].map(|it| it.to_string());
            let (shown, keys) = Default::default();
            return Some(Self {
                shown,
                keys,
                expected,
                seen,
            });
        }
        let wrong = rows(record, after, true, failure.violations()).into_iter();
        // An array is the hardest to read, as only its start counts.
        let is_hard_to_show = |row: &Row| {
            let is_an_answer = row.field.is_some_and(Field::is_an_answer);
            let is_an_array = matches!(row.field, Some(Field::Dom | Field::Dense));
            (
                !is_an_answer && code.of_field(row.field_name()).is_none(),
                is_an_array,
            )
        };
        let row = wrong.filter(|it| it.is_wrong).min_by_key(is_hard_to_show)?;
        let (keys, [expected, seen]) = match disputed_key(row.field, record, after) {
            Some((key, sentences)) => (vec![key], sentences),
            None => (
                Vec::new(),
                row.texts
                    .each_ref()
                    .map(|it| format!("{} = {it}", row.label())),
            ),
        };
        let shown = vec![row.field_name()];
        Some(Self {
            shown,
            keys,
            expected,
            seen,
        })
    }

    fn against_a_rule(failure: &Failure) -> Self {
        let violation = &failure.violations()[0];
        let mut shown = Vec::from_iter(violation.evidence.cells.iter().map(|it| it.0.name()));
        shown.dedup();
        shown.extend(match violation.property() {
            _ if violation.fault == Some(Fault::Handle) => Some("handle"),
            Property::Invariant => Some(Field::Broken.name()),
            Property::Size => Some("size"),
            _ => None,
        });
        let expected = match violation.property() {
            Property::Typing => "each array has N entries, and they and the size are in range",
            Property::Inverse => "the two arrays agree on where each value is",
            Property::Size => "the size does not grow, and goes down if a member is removed",
            Property::Tail => "the cells that an undo relies on stay as they were",
            Property::Layout => "a removal swaps its value with the last member",
            Property::Order => "the members ascend",
            Property::Invariant => "the set's own invariants hold",
            _ => violation.formula(),
        };
        let arguments = failure.trace.calls().iter().flat_map(|it| it.arguments());
        Self {
            shown,
            keys: arguments
                .filter_map(|(kind, name)| (kind == Kind::Fresh).then_some(name))
                .collect(),
            expected: expected.into(),
            // The frames of a stack are indented, and are the adapter's.
            seen: joined(
                violation.detail().lines().filter(|it| !it.starts_with(' ')),
                "\n",
            ),
        }
    }
}

/// For a field that is asked about one key at a time: the least key on which the model and the
/// subject differ, and what each says of it.
fn disputed_key(
    field: Option<Field>,
    record: &StepRecord,
    after: &Snapshot,
) -> Option<(i64, [String; 2])> {
    let entries = |look: &Snapshot| -> Option<BTreeSet<Pair>> {
        match field? {
            Field::Members => Some(look.members.iter().flatten().map(|&key| (key, 0)).collect()),
            Field::Payloads => Some(look.payloads.iter().flatten().copied().collect()),
            _ => None,
        }
    };
    let (right, said) = (entries(&record.expected)?, entries(after)?);
    let offset = right.symmetric_difference(&said).next()?.0;
    let key = Field::Members.cell(offset, record.universe);
    let sentence = |(own, other): (&BTreeSet<Pair>, _)| match own
        .difference(other)
        .chain(own)
        .find(|it| it.0 == offset)
    {
        None => format!("{key} is absent"),
        Some(_) if field == Some(Field::Members) => format!("{key} is a member"),
        Some((_, payload)) => format!("{key} has the payload {payload}"),
    };
    Some((key, [(&right, &said), (&said, &right)].map(sentence)))
}
