//! Finding and wording the cells that make a predicate false. Nothing here decides a verdict.

use std::collections::HashMap;
use std::fmt;

use sparsecheck_model::Set;
use sparsecheck_model::sets::apply;

use super::observation::Bound;
use crate::trace::Universe;

/// A picture marks no more cells than this for one violation.
const MAX_CELLS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Row {
    Dom,
    Map,
    Live,
    Members,
}

impl Row {
    /// A cell as the subject has it: `map` holds indices, the other rows values.
    pub(crate) fn cell(self, cell: i64, universe: Universe) -> i64 {
        if self == Self::Map {
            cell
        } else {
            cell.wrapping_add(universe.lo())
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Dom => "dom",
            Self::Map => "map",
            Self::Live => "live",
            Self::Members => "members",
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Evidence {
    pub(crate) text: String,
    /// The offending cells of the state after the step.
    pub(crate) cells: Vec<(Row, usize)>,
}

impl From<String> for Evidence {
    fn from(text: String) -> Self {
        Self {
            text,
            cells: Vec::new(),
        }
    }
}

fn cells(row: Row, indices: impl IntoIterator<Item = usize>) -> Vec<(Row, usize)> {
    indices
        .into_iter()
        .take(MAX_CELLS)
        .map(|index| (row, index))
        .collect()
}

fn entry(row: Row, array: &[i64], index: usize, universe: Universe) -> String {
    array.get(index).map_or("missing".into(), |&cell| {
        row.cell(cell, universe).to_string()
    })
}

fn first_repeat(list: &[i64]) -> Option<[usize; 2]> {
    let mut seen = HashMap::new();
    list.iter()
        .enumerate()
        .find_map(|(index, cell)| Some([seen.insert(cell, index)?, index]))
}

pub(super) fn ill_typed(row: Row, array: &[i64], universe: Universe) -> Evidence {
    let n = universe.n();
    let cells = cells(
        row,
        (0..array.len()).filter(|&index| !(0..n as i64).contains(&array[index])),
    );
    let text = match cells.first() {
        Some(&(_, index)) if array.len() == n => {
            let range = if row == Row::Map {
                format!("0‥{}", n - 1)
            } else {
                universe.to_string()
            };
            format!(
                "{row}[{index}] is {}, outside {range}",
                entry(row, array, index, universe)
            )
        }
        _ => format!("{row} has length {}, but N is {n}", array.len()),
    };
    Evidence { text, cells }
}

pub(super) fn not_inverse(dom: &[i64], map: Option<&[i64]>, universe: Universe) -> Evidence {
    let value = |index| entry(Row::Dom, dom, index, universe);
    if let Some([first, second]) = first_repeat(dom) {
        let text = format!("dom has {} twice, at {first} and {second}", value(first));
        return Evidence {
            text,
            cells: cells(Row::Dom, [first, second]),
        };
    }
    let Some(map) = map else {
        return ill_typed(Row::Dom, dom, universe);
    };
    let misplaced = (0..dom.len()).find_map(|index| {
        Some((
            index,
            apply(map, dom[index]).filter(|&said| said != index as i64)?,
        ))
    });
    match misplaced {
        Some((index, said)) => Evidence {
            text: format!(
                "dom has {} at index {index}, but map says {said}",
                value(index)
            ),
            cells: vec![(Row::Dom, index), (Row::Map, dom[index] as usize)],
        },
        None if map.len() != universe.n() => ill_typed(Row::Map, map, universe),
        None => ill_typed(Row::Dom, dom, universe),
    }
}

pub(super) fn not_d(row: Row, list: &[i64], d: &Set, universe: Universe) -> Evidence {
    let value = |cell| row.cell(cell, universe);
    let (has, lacks) = match row {
        Row::Members => ("contains says yes to", "contains says no to"),
        Row::Live => ("the iterator yields", "the iterator does not yield"),
        _ => ("dom[..size] has", "dom[..size] lacks"),
    };
    let strangers = cells(
        row,
        (0..list.len()).filter(|&index| !d.contains(list[index])),
    );
    if let Some(&(_, index)) = strangers.first() {
        return Evidence {
            text: format!("{has} {}, which is not in D", value(list[index])),
            cells: strangers,
        };
    }
    if let Some(pair) = first_repeat(list) {
        return Evidence {
            text: format!("{has} {} twice", value(list[pair[0]])),
            cells: cells(row, pair),
        };
    }
    let listed: Set = list.iter().copied().collect();
    let missing = d.minus(&listed).iter().next().expect("the list is not D");
    format!("{lacks} {}, which is in D", value(missing)).into()
}

fn differences(row: Row, left: &[i64], right: &[i64], start: usize) -> Vec<(Row, usize)> {
    cells(
        row,
        (start..left.len().max(right.len())).filter(|&index| left.get(index) != right.get(index)),
    )
}

pub(super) fn moved(old: &[i64], new: &[i64], start: i64, universe: Universe) -> Evidence {
    let cells = differences(Row::Dom, old, new, start.max(0) as usize);
    let index = cells[0].1;
    let [was, is] = [old, new].map(|dom| entry(Row::Dom, dom, index, universe));
    Evidence {
        text: format!("dom[{index}] lies in the tail; it was {was} and is now {is}"),
        cells,
    }
}

pub(super) fn not_the_papers(
    row: Row,
    shown: &[i64],
    right: &[i64],
    universe: Universe,
) -> Evidence {
    let cells = differences(row, shown, right, 0);
    let index = cells[0].1;
    let [is, should_be] = [shown, right].map(|array| entry(row, array, index, universe));
    Evidence {
        text: format!("{row}[{index}] is {is}; the paper's is {should_be}"),
        cells,
    }
}

pub(super) fn wrong_bound(name: &str, shown: Bound, right: i64, universe: Universe) -> Evidence {
    let right = Row::Dom.cell(right, universe);
    match shown {
        Bound::At(offset) => format!(
            "{name} is {}, but D's is {right}",
            Row::Dom.cell(offset, universe)
        ),
        _ => format!("the set says that it has no {name}, but D's is {right}"),
    }
    .into()
}
