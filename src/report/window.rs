//! Choosing what to show of arrays and sets that are too long to print.

use crate::text::{grouped, joined};

const WHOLE_ARRAY: usize = 16;
const MAX_COLUMNS: usize = 14;
const MAX_ITEMS: usize = 8;

/// The indices to draw of arrays of `length` cells: `wanted`, most wanted first, and as far as
/// there is room their neighbours.
pub(super) fn columns(length: usize, wanted: &[usize]) -> Vec<usize> {
    if length <= WHOLE_ARRAY {
        return (0..length).collect();
    }
    let mut wanted = [wanted, &[0, length - 1]].concat();
    for index in wanted.clone() {
        wanted.extend([index.saturating_sub(1), index.saturating_add(1)]);
    }
    let mut chosen = Vec::new();
    for index in wanted {
        if index < length && chosen.len() < MAX_COLUMNS && !chosen.contains(&index) {
            chosen.push(index);
        }
    }
    chosen.sort_unstable();
    chosen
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
