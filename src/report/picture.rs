//! The arrays before and after a step, drawn over one row of indices.

use super::Paint;
use super::comparison::side_by_side;
use super::line::{Line, lines_of};
use super::window::columns;
use crate::event::Universe;
use crate::lockstep::{StepRecord, Violation};
use crate::subject::Field;

pub(crate) fn picture(record: &StepRecord, violations: &[Violation], paint: Paint) -> Vec<String> {
    if record.quiet {
        return Vec::new();
    }
    let offending: Vec<(Field, usize)> = violations
        .iter()
        .flat_map(|violation| violation.evidence.cells.iter().copied())
        .collect();
    // Payloads that are all 0, and rightly so, say nothing.
    let snapshots = record
        .before
        .iter()
        .chain(&record.after)
        .chain([&record.expected]);
    let payloads = snapshots
        .flat_map(|it| it.payloads.iter().flatten())
        .any(|pair| pair.1 != 0)
        || offending.iter().any(|cell| cell.0 == Field::Payloads);
    let (mut lines, earlier) = (
        Vec::new(),
        if record.after_quiet {
            "last look"
        } else {
            "before"
        },
    );
    lines
        .extend((record.before.iter()).flat_map(|before| lines_of(earlier, before, &[], payloads)));
    lines.extend(
        (record.after.iter()).flat_map(|after| lines_of("after", after, &offending, payloads)),
    );
    if let Some(paper) = &record.expected.dom {
        let mut line = Line::of(Field::Dom, paper, Some(record.expected.size));
        line.label = "paper";
        lines.push(line);
    }
    let mut blocks = vec![draw(record.universe, &lines, paint)];
    blocks.extend(
        (record.after.iter()).map(|after| side_by_side(record, after, payloads, violations, paint)),
    );
    blocks.retain(|block| !block.is_empty());
    blocks.join(&String::new())
}

/// Offending cells first, then the boundaries, then cells that the step changed.
fn chosen_columns(lines: &[Line]) -> Vec<usize> {
    let (mut marked, mut boundaries, mut changed) = (Vec::new(), Vec::new(), Vec::new());
    for (position, line) in lines.iter().enumerate() {
        marked.extend(line.marked.iter().take(3));
        if let Some(Ok(size)) = line.boundary.map(usize::try_from) {
            boundaries.extend([size.saturating_sub(1), size]);
        }
        if let Some(earlier) = lines[..position].iter().find(|it| it.name == line.name) {
            changed.extend(line.changes_from(earlier).take(3));
        }
    }
    let length = lines.iter().map(Line::len).max().unwrap_or(0);
    columns(length, &[marked, boundaries, changed].concat())
}

/// The columns of a picture, which all its rows share.
struct Grid {
    /// The index and the width of each.
    columns: Vec<(usize, usize)>,
    name_width: usize,
}

impl Grid {
    fn of(lines: &[Line], universe: Universe) -> Self {
        let width = |index: usize| {
            let cells = lines
                .iter()
                .map(|it| it.text(index, universe).chars().count());
            (index, cells.fold(index.to_string().len(), usize::max))
        };
        Self {
            columns: chosen_columns(lines).into_iter().map(width).collect(),
            name_width: (lines.iter().map(|it| it.name.len())).fold("index".len(), usize::max),
        }
    }

    /// `cell` gives the text for an index, padded to a width. `gap` stands for skipped columns.
    fn row(
        &self,
        name: &str,
        boundary: Option<i64>,
        gap: &str,
        cell: impl Fn(usize, usize) -> String,
    ) -> String {
        let bar = |index: usize| match boundary == Some(index as i64) {
            true => " | ",
            false => "   ",
        };
        let (mut drawn, mut next) = (format!("{name:0$}", self.name_width), 0);
        for &(index, width) in &self.columns {
            if index != next {
                drawn += &format!("{}{gap}", bar(next));
            }
            drawn += &format!("{}{}", bar(index), cell(index, width));
            next = index + 1;
        }
        drawn + bar(next)
    }
}

fn draw(universe: Universe, lines: &[Line], paint: Paint) -> Vec<String> {
    let grid = Grid::of(lines, universe);
    if grid.columns.is_empty() {
        return Vec::new();
    }
    let indices = grid.row("index", None, "…", |index, width| {
        format!("{index:>width$}")
    });
    let mut text = paint.labelled("", [indices]);
    for line in lines {
        let cells = grid.row(line.name, line.boundary, "…", |index, width| {
            let padded = format!("{:>width$}", line.text(index, universe));
            match line.marked.contains(&index) {
                true => paint.bad(padded),
                false => padded,
            }
        });
        let size = line
            .boundary
            .map_or(String::new(), |size| format!("  size {size}"));
        text.extend(paint.labelled(line.label, [cells + &size]));
        if !line.marked.is_empty() {
            let carets = |index, width| match line.marked.contains(&index) {
                true => paint.bad("^".repeat(width)),
                false => " ".repeat(width),
            };
            text.extend(paint.labelled("", [grid.row("", None, " ", carets)]));
        }
    }
    let shows_junk = |line: &Line| grid.columns.iter().any(|it| line.is_junk(it.0));
    if lines.iter().any(shows_junk) {
        text.extend(paint.labelled("", ["A cell in brackets is junk, and may hold anything."]));
    }
    text
}
