//! The rows of a picture: which of a look's arrays to draw, and what their cells say.

use std::collections::{BTreeMap, BTreeSet};

use sparsecheck_model::sets::Pair;

use crate::event::Universe;
use crate::lockstep::Packed;
use crate::subject::{Field, Snapshot};

/// One drawn array.
pub(super) struct Line<'a> {
    pub(super) label: &'static str,
    pub(super) name: &'static str,
    field: Field,
    cells: Cells<'a>,
    /// The index that the size boundary is drawn before.
    pub(super) boundary: Option<i64>,
    pub(super) marked: Vec<usize>,
}

enum Cells<'a> {
    All(&'a Packed),
    /// Each with whether it is junk.
    Some(BTreeMap<usize, (i64, bool)>),
}

impl<'a> Line<'a> {
    pub(super) fn of(field: Field, cells: &'a Packed, boundary: Option<i64>) -> Self {
        let (label, name, cells, marked) = ("", field.name(), Cells::All(cells), Vec::new());
        Self {
            label,
            name,
            field,
            cells,
            boundary,
            marked,
        }
    }

    fn of_some(
        name: &'static str,
        field: Field,
        cells: impl Iterator<Item = (usize, (i64, bool))>,
    ) -> Self {
        let (label, cells, boundary, marked) = ("", Cells::Some(cells.collect()), None, Vec::new());
        Self {
            label,
            name,
            field,
            cells,
            boundary,
            marked,
        }
    }

    pub(super) fn len(&self) -> usize {
        match &self.cells {
            Cells::All(cells) => cells.len(),
            Cells::Some(cells) => cells.last_key_value().map_or(0, |(index, _)| index + 1),
        }
    }

    fn get(&self, index: usize) -> Option<i64> {
        match &self.cells {
            Cells::All(cells) => cells.get(index),
            Cells::Some(cells) => cells.get(&index).map(|cell| cell.0),
        }
    }

    pub(super) fn is_junk(&self, index: usize) -> bool {
        match &self.cells {
            Cells::All(cells) => {
                self.field == Field::Dense
                    && self.boundary <= Some(index as i64)
                    && index < cells.len()
            }
            Cells::Some(cells) => cells.get(&index).is_some_and(|cell| cell.1),
        }
    }

    pub(super) fn text(&self, index: usize, universe: Universe) -> String {
        match self.get(index).map(|cell| self.field.cell(cell, universe)) {
            // A marker such as the greatest `u32` would make every column wide.
            Some(..-999 | 10_000..) if self.is_junk(index) => "(…)".into(),
            Some(cell) if self.is_junk(index) => format!("({cell})"),
            Some(cell) => cell.to_string(),
            None => String::new(),
        }
    }

    /// The indices at which it differs from an earlier drawing of the same array.
    pub(super) fn changes_from(&self, earlier: &Self) -> impl Iterator<Item = usize> {
        let indices: Box<dyn Iterator<Item = usize>> = match &self.cells {
            Cells::All(cells) => Box::new(0..cells.len().min(earlier.len())),
            Cells::Some(cells) => Box::new(cells.keys().copied()),
        };
        indices.filter(|&index| self.get(index) != earlier.get(index))
    }
}

/// The set's own arrays, or the iterator's order if that is all the order there is to see.
pub(super) fn lines_of<'a>(
    label: &'static str,
    look: &'a Snapshot<Packed>,
    offending: &[(Field, usize)],
    with_payloads: bool,
) -> Vec<Line<'a>> {
    let marked = |field| {
        offending
            .iter()
            .filter(move |it| it.0 == field)
            .map(|it| it.1)
    };
    let has_an_array = look.dom.is_some() || look.dense.is_some();
    let drawn = look.lists().filter(|&(field, _)| match field {
        Field::Live => !has_an_array || marked(field).next().is_some(),
        Field::Members | Field::Removed => false,
        Field::Visited => marked(field).next().is_some(),
        _ => true,
    });
    let line = |(field, cells)| Line::of(field, cells, look.listed(field, 0).map(|_| look.size));
    let mut lines = Vec::from_iter(drawn.map(line));
    if let Some((sparse, dense)) = look.sparse.as_ref().zip(look.dense.as_ref()) {
        let members = BTreeSet::from_iter(dense.iter().take(look.size.max(0) as usize));
        let cell = |(key, index)| (key as usize, (index, !members.contains(&key)));
        let cells = sparse.iter().copied().map(cell);
        let after_dense =
            lines.partition_point(|line| ![Field::Live, Field::Visited].contains(&line.field));
        lines.insert(after_dense, Line::of_some("sparse", Field::Sparse, cells));
    }
    for line in &mut lines {
        line.marked.extend(marked(line.field));
    }
    if let Some(payloads) = look.payloads.as_ref().filter(|_| with_payloads) {
        add_payloads(
            &mut lines,
            payloads,
            &Vec::from_iter(marked(Field::Payloads)),
        );
    }
    if let Some(first) = lines.first_mut() {
        first.label = label;
    }
    lines
}

/// Each payload goes under its key. One that a key has twice over gets a second row.
fn add_payloads(lines: &mut Vec<Line>, payloads: &[Pair], wrong_keys: &[usize]) {
    let mut by_key = BTreeMap::<i64, Vec<i64>>::new();
    for (key, payload) in payloads.iter().copied() {
        let given = by_key.entry(key).or_default();
        given.extend(Some(payload).filter(|it| !given.contains(it) && given.len() < 2));
    }
    if lines.is_empty() {
        let keys = by_key.keys().map(|&key| (key, false)).enumerate();
        lines.push(Line::of_some("key", Field::Live, keys));
    }
    let listed = lines[0]
        .boundary
        .map_or(usize::MAX, |size| size.max(0) as usize);
    let keys = Vec::from_iter((0..listed).map_while(|index| lines[0].get(index)));
    let rows = by_key.values().map(Vec::len).max().unwrap_or(1);
    for row in 0..rows {
        let cell = |(index, key)| Some((index, (*by_key.get(key)?.get(row)?, false)));
        let cells = keys.iter().enumerate().filter_map(cell);
        let mut line = Line::of_some(["payload", "or"][row], Field::Payloads, cells);
        if row + 1 == rows {
            line.marked
                .extend((0..keys.len()).filter(|&it| wrong_keys.contains(&(keys[it] as usize))));
        }
        lines.insert(1 + row, line);
    }
}
