//! Finding and wording the cells that make a predicate false. Nothing here decides a verdict.

use std::collections::HashSet;

use sparsecheck_model::Set;

use crate::event::Universe;
use crate::subject::{Field, Fields};

/// A picture marks no more cells than this for one violation.
const MAX_CELLS: usize = 16;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Evidence {
    pub(crate) text: String,
    /// The fields that do not say what the model says. A report marks these, and decides nothing itself.
    pub(crate) wrong_fields: Fields,
    /// Likewise for the size.
    pub(crate) wrong_size: bool,
    /// The offending cells of the state after the step.
    pub(crate) cells: Vec<(Field, usize)>,
}

impl From<String> for Evidence {
    fn from(text: String) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }
}

impl Evidence {
    pub(super) fn at(field: Field, indices: impl IntoIterator<Item = usize>, text: String) -> Self {
        let cells = indices.into_iter().map(|index| (field, index));
        let cells = cells.take(MAX_CELLS).collect();
        Self {
            cells,
            ..text.into()
        }
    }

    pub(super) fn against(self, wrong_fields: Fields) -> Self {
        Self {
            wrong_fields,
            ..self
        }
    }

    /// The cells from `start` on in which two arrays differ. `text` gets the first one's index
    /// and its two entries.
    pub(super) fn differing(
        field: Field,
        arrays: [&[i64]; 2],
        start: usize,
        universe: Universe,
        text: fn(Field, usize, [String; 2]) -> String,
    ) -> Self {
        let [left, right] = arrays;
        let cells =
            (start..left.len().max(right.len())).filter(|&at| left.get(at) != right.get(at));
        let first = cells.clone().next().expect("the arrays differ");
        let entries = arrays.map(|array| entry(field, array, first, universe));
        Self::at(field, cells, text(field, first, entries))
    }

    /// Why `list` does not have each of `wanted` once and no more. It may lack the `optional` ones.
    pub(super) fn of_listing(
        field: Field,
        list: &[i64],
        wanted: &Set,
        optional: &[i64],
        universe: Universe,
        [has, unwanted_because, lacks, wanted_because]: [&str; 4],
    ) -> Self {
        let value = |cell| field.cell(cell, universe);
        let strangers = (0..list.len()).filter(|&index| !wanted.contains(list[index]));
        if let Some(index) = strangers.clone().next() {
            let text = format!("{has} {}, which {unwanted_because}", value(list[index]));
            return Self::at(field, strangers, text);
        }
        if let Some(pair) = first_repeat(list) {
            return Self::at(field, pair, format!("{has} {} twice", value(list[pair[0]])));
        }
        let mut listed = vec![false; universe.n()];
        (list.iter().chain(optional)).for_each(|&offset| listed[offset as usize] = true);
        let missing = wanted.iter().find(|&offset| !listed[offset as usize]);
        let missing = value(missing.expect("the list is wrong"));
        Self::at(
            field,
            [],
            format!("{lacks} {missing}, which {wanted_because}"),
        )
    }

    /// Why `array` is not a function from 0‥N−1 to 0‥N−1.
    pub(super) fn ill_typed(field: Field, array: &[i64], universe: Universe) -> Self {
        let n = universe.n();
        let cells = (0..array.len()).filter(|&index| !(0..n as i64).contains(&array[index]));
        let text = match cells.clone().next() {
            Some(index) if array.len() == n => {
                let [is, lo, hi] =
                    [array[index], 0, n as i64 - 1].map(|it| field.cell(it, universe));
                format!("{field}[{index}] is {is}, outside {lo}‥{hi}")
            }
            _ => format!("{field} has length {}, but N is {n}", array.len()),
        };
        Self::at(field, cells, text)
    }
}

pub(super) fn entry(field: Field, array: &[i64], index: usize, universe: Universe) -> String {
    let cell = array.get(index).map(|&cell| field.cell(cell, universe));
    cell.map_or("missing".into(), |cell| cell.to_string())
}

pub(super) fn first_repeat(list: &[i64]) -> Option<[usize; 2]> {
    // A hash set of a whole large universe would take more memory than all the rest.
    let (mut near, mut far) = (vec![false; list.len()], HashSet::new());
    let second = list
        .iter()
        .position(|&cell| match near.get_mut(cell as usize) {
            Some(seen) => std::mem::replace(seen, true),
            None => !far.insert(cell),
        })?;
    Some([list.iter().position(|&cell| cell == list[second])?, second])
}
