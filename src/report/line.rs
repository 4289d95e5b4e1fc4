//! The rows of a picture: which of a look's arrays to draw, and what their cells say.

use std::collections::{BTreeMap, HashMap, HashSet};

use sparsecheck_model::sets::Pair;

use crate::event::Universe;
use crate::subject::{Field, Snapshot};

/// One drawn array.
pub(super) struct Line {
    pub(super) label: &'static str,
    pub(super) name: &'static str,
    /// By index. An array may have gaps.
    pub(super) cells: BTreeMap<usize, Cell>,
    /// The index that the size boundary is drawn before.
    pub(super) boundary: Option<i64>,
    pub(super) marked: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) value: i64,
    pub(super) is_junk: bool,
}

impl Line {
    fn new(name: &'static str, cells: impl Iterator<Item = (usize, i64, bool)>) -> Self {
        let cells = cells.map(|(index, value, is_junk)| (index, Cell { value, is_junk }));
        Self {
            label: "",
            name,
            cells: cells.collect(),
            boundary: None,
            marked: Vec::new(),
        }
    }

    pub(super) fn of(
        field: Field,
        list: &[i64],
        boundary: Option<i64>,
        universe: Universe,
    ) -> Self {
        let is_junk = |index: usize| field == Field::Dense && boundary <= Some(index as i64);
        let cells = (0..list.len()).map(|at| (at, field.cell(list[at], universe), is_junk(at)));
        Self {
            boundary,
            ..Self::new(field.name(), cells)
        }
    }

    pub(super) fn text(&self, index: usize) -> String {
        match self.cells.get(&index).map(|it| (it.value, it.is_junk)) {
            // A marker such as the greatest `u32` would make every column wide.
            Some((..-999 | 10_000.., true)) => "(…)".into(),
            Some((value, true)) => format!("({value})"),
            Some((value, false)) => value.to_string(),
            None => String::new(),
        }
    }
}

/// The set's own arrays, or the iterator's order if that is all the order there is to see.
pub(super) fn lines_of(
    look: &Snapshot,
    universe: Universe,
    offending: &[(Field, usize)],
    with_payloads: bool,
) -> Vec<Line> {
    let marked = |field| Vec::from_iter(offending.iter().filter(|it| it.0 == field).map(|it| it.1));
    let drawn = look.lists().filter(|&(field, _)| match field {
        Field::Dom | Field::Map | Field::Dense => true,
        Field::Live => look.dom.is_none() && look.dense.is_none() || !marked(field).is_empty(),
        _ => field == Field::Visited && !marked(field).is_empty(),
    });
    let mut lines = Vec::new();
    for (field, list) in drawn {
        let boundary = look.listed(field, 0).map(|_| look.size);
        lines.push(Line {
            marked: marked(field),
            ..Line::of(field, list, boundary, universe)
        });
        if let (Field::Dense, Some(sparse)) = (field, &look.sparse) {
            let members: HashSet<_> = list.iter().take(look.size.max(0) as usize).collect();
            let cells = sparse
                .iter()
                .map(|(key, index)| (*key as usize, *index, !members.contains(key)));
            lines.push(Line {
                marked: marked(Field::Sparse),
                ..Line::new("sparse", cells)
            });
        }
    }
    if let Some(pairs) = look.payloads.as_ref().filter(|_| with_payloads) {
        if lines.is_empty() {
            let keys = Vec::from_iter(BTreeMap::from_iter(pairs.clone()).into_keys());
            lines.push(Line {
                name: "key",
                ..Line::of(Field::Live, &keys, None, universe)
            });
        }
        let rows = payload_lines(&lines[0], pairs, &marked(Field::Payloads), universe);
        lines.splice(1..1, rows);
    }
    lines
}

/// Each payload goes under its key. If a key has two, a second row has the other.
fn payload_lines(
    keys: &Line,
    pairs: &[Pair],
    wrong_keys: &[usize],
    universe: Universe,
) -> Vec<Line> {
    let first: HashMap<i64, i64> = pairs.iter().rev().copied().collect();
    let others: HashMap<i64, i64> = pairs
        .iter()
        .copied()
        .filter(|it| first[&it.0] != it.1)
        .collect();
    let members = (keys.cells.iter()).take(
        keys.boundary
            .map_or(usize::MAX, |size| size.max(0) as usize),
    );
    let members = members.map(|(&index, key)| (index, key.value.wrapping_sub(universe.lo())));
    let row = |name, payloads: &HashMap<i64, i64>| {
        let cells = members
            .clone()
            .filter_map(|(index, key)| Some((index, *payloads.get(&key)?, false)));
        Line::new(name, cells)
    };
    let mut rows = vec![row("payload", &first)];
    rows.extend((!others.is_empty()).then(|| row("or", &others)));
    let wrong = members.filter(|&(_, key)| wrong_keys.contains(&(key as usize)));
    rows.last_mut().expect("there is one").marked = wrong.map(|it| it.0).collect();
    rows
}
