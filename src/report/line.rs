//! The rows of a picture: which of a look's arrays to draw, and what their cells say.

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
    /// In the order of their indices.
    Some(Vec<Cell>),
}

struct Cell {
    index: usize,
    value: i64,
    is_junk: bool,
}

fn cell_at(cells: &[Cell], index: usize) -> Option<&Cell> {
    Some(&cells[cells.binary_search_by_key(&index, |it| it.index).ok()?])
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

    fn of_some(name: &'static str, field: Field, cells: Vec<Cell>) -> Self {
        let (label, cells, boundary, marked) = ("", Cells::Some(cells), None, Vec::new());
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
            Cells::Some(cells) => cells.last().map_or(0, |cell| cell.index + 1),
        }
    }

    fn get(&self, index: usize) -> Option<i64> {
        match &self.cells {
            Cells::All(cells) => cells.get(index),
            Cells::Some(cells) => cell_at(cells, index).map(|cell| cell.value),
        }
    }

    pub(super) fn is_junk(&self, index: usize) -> bool {
        match &self.cells {
            Cells::All(cells) => {
                self.field == Field::Dense
                    && self.boundary <= Some(index as i64)
                    && index < cells.len()
            }
            Cells::Some(cells) => cell_at(cells, index).is_some_and(|cell| cell.is_junk),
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
            Cells::Some(cells) => Box::new(cells.iter().map(|cell| cell.index)),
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
        let mut members = Vec::from_iter(dense.iter().take(look.size.max(0) as usize));
        let mut sparse = sparse.clone();
        members.sort_unstable();
        sparse.sort_unstable();
        let cell = |&(key, value): &Pair| Cell {
            index: key as usize,
            value,
            is_junk: members.binary_search(&key).is_err(),
        };
        let cells = sparse.iter().map(cell).collect();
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
    let by_key = payloads_by_key(payloads);
    let cell = |index, value| Cell {
        index,
        value,
        is_junk: false,
    };
    if lines.is_empty() {
        let keys = (0..by_key.len()).map(|index| cell(index, by_key[index].0));
        lines.push(Line::of_some("key", Field::Live, keys.collect()));
    }
    let listed = lines[0]
        .boundary
        .map_or(usize::MAX, |size| size.max(0) as usize);
    let keys = Vec::from_iter((0..listed).map_while(|index| lines[0].get(index)));
    let rows = 1 + usize::from(by_key.iter().any(|(_, given)| given[1].is_some()));
    for row in 0..rows {
        let mut cells = Vec::new();
        for (index, key) in keys.iter().enumerate() {
            let found = by_key.binary_search_by_key(key, |it| it.0).ok();
            cells.extend(found.and_then(|it| Some(cell(index, by_key[it].1[row]?))));
        }
        let mut line = Line::of_some(["payload", "or"][row], Field::Payloads, cells);
        if row + 1 == rows {
            line.marked
                .extend((0..keys.len()).filter(|&it| wrong_keys.contains(&(keys[it] as usize))));
        }
        lines.insert(1 + row, line);
    }
}

/// Each key, ascending, with its first payload and the first that differs from that.
fn payloads_by_key(payloads: &[Pair]) -> Vec<(i64, [Option<i64>; 2])> {
    let mut order = Vec::from_iter((0..payloads.len()).map(|it| (payloads[it].0, it as i64)));
    order.sort_unstable();
    let mut by_key = Vec::new();
    for places in order.chunk_by(|left, right| left.0 == right.0) {
        let mut given = places.iter().map(|it| payloads[it.1 as usize].1);
        let first = given.next();
        by_key.push((places[0].0, [first, given.find(|&it| Some(it) != first)]));
    }
    by_key
}
