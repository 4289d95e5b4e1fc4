//! Choosing what to show of arrays and sets that are too long to print.

use std::collections::BTreeSet;

use crate::text::{grouped, joined};

const WHOLE_ARRAY: usize = 16;
const MAX_COLUMNS: usize = 14;
const MAX_ITEMS: usize = 8;

/// The indices to draw of arrays of `length` cells: `wanted`, most wanted first, and as far as
/// there is room their neighbours.
pub(super) fn columns(length: usize, wanted: impl IntoIterator<Item = usize>) -> Vec<usize> {
    if length <= WHOLE_ARRAY {
        return (0..length).collect();
    }
    let wanted: Vec<usize> = wanted.into_iter().chain([0, length - 1]).collect();
    let neighbours = wanted
        .iter()
        .flat_map(|&index| [index.saturating_sub(1), index.saturating_add(1)]);
    let mut chosen = BTreeSet::new();
    for index in wanted
        .iter()
        .copied()
        .chain(neighbours)
        .filter(|&index| index < length)
    {
        if chosen.len() < MAX_COLUMNS {
            chosen.insert(index);
        }
    }
    chosen.into_iter().collect()
}

/// `{0‥62, 64}`, with any repeats kept.
pub(super) fn set_text(values: impl IntoIterator<Item = i64>) -> String {
    let mut values: Vec<i64> = values.into_iter().collect();
    values.sort_unstable();
    runs_text(&values, ['{', '}'])
}

/// `[3, 0‥2, 0]`, in the order given.
pub(super) fn list_text(values: impl IntoIterator<Item = i64>) -> String {
    runs_text(&Vec::from_iter(values), ['[', ']'])
}

fn runs_text(values: &[i64], [open, close]: [char; 2]) -> String {
    let mut items = Vec::new();
    for run in values.chunk_by(|&value, &next| value.checked_add(1) == Some(next)) {
        match run {
            [first, _, _, .., last] => items.push(format!("{first}‥{last}")),
            _ => items.extend(run.iter().map(i64::to_string)),
        }
    }
    if items.len() <= MAX_ITEMS {
        return format!("{open}{}{close}", joined(items, ", "));
    }
    items.splice(MAX_ITEMS / 2..items.len() - 2, ["…".into()]);
    format!(
        "{open}{}{close} ({} values)",
        joined(items, ", "),
        grouped(values.len())
    )
}
