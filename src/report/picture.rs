//! The arrays before and after a step, drawn over one row of indices.

use super::Paint;
use super::comparison::side_by_side;
use super::line::{Line, lines_of};
use super::window::columns;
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
    let mut blocks = vec![draw(record, &lines, paint)];
    blocks.extend(
        (record.after.iter()).map(|after| side_by_side(record, after, payloads, violations, paint)),
    );
    blocks.retain(|block| !block.is_empty());
    blocks.join(&String::new())
}

/// Offending cells first, then the boundaries, then cells that the step changed.
fn chosen_columns(lines: &[Line]) -> Vec<usize> {
    let marked = lines
        .iter()
        .flat_map(|line| line.marked.iter().copied().take(3));
    let boundaries = lines
        .iter()
        .filter_map(|line| usize::try_from(line.boundary?).ok());
    let changed = lines.iter().enumerate().flat_map(|(position, line)| {
        let earlier = lines[..position].iter().find(|it| it.name == line.name);
        earlier
            .into_iter()
            .flat_map(|earlier| line.changes_from(earlier).take(3))
    });
    let length = lines.iter().map(Line::len).max().unwrap_or(0);
    columns(
        length,
        marked
            .chain(boundaries.flat_map(|size| [size.saturating_sub(1), size]))
            .chain(changed),
    )
}

fn draw(record: &StepRecord, lines: &[Line], paint: Paint) -> Vec<String> {
    let columns = chosen_columns(lines);
    if columns.is_empty() {
        return Vec::new();
    }
    let cell = |line: &Line, index: usize| line.text(index, record.universe);
    let names = lines
        .iter()
        .map(|line| line.name.len())
        .fold("index".len(), usize::max);
    let width = |index: usize| {
        lines
            .iter()
            .map(|line| cell(line, index).chars().count())
            .fold(index.to_string().len(), usize::max)
    };
    // `text` gives a cell padded to the width of its column.
    let row =
        |name: &str, boundary: Option<i64>, gap: &str, text: &dyn Fn(usize, usize) -> String| {
            let bar = |index: usize| {
                if boundary == Some(index as i64) {
                    " | "
                } else {
                    "   "
                }
            };
            let mut drawn = format!("{name:names$}");
            let mut next = 0;
            for &index in &columns {
                if index != next {
                    drawn += &format!("{}{gap}", bar(next));
                }
                drawn += &format!("{}{}", bar(index), text(index, width(index)));
                next = index + 1;
            }
            drawn + bar(next)
        };

    let mut text = paint.labelled(
        "",
        [row("index", None, "…", &|index, width| {
            format!("{index:>width$}")
        })],
    );
    for line in lines {
        let drawn = row(line.name, line.boundary, "…", &|index, width| {
            let padded = format!("{:>width$}", cell(line, index));
            if line.marked.contains(&index) {
                paint.bad(padded)
            } else {
                padded
            }
        });
        let size = line
            .boundary
            .map_or(String::new(), |size| format!("  size {size}"));
        text.extend(paint.labelled(line.label, [drawn + &size]));
        if !line.marked.is_empty() {
            let carets = |index, width| {
                if line.marked.contains(&index) {
                    paint.bad("^".repeat(width))
                } else {
                    " ".repeat(width)
                }
            };
            text.extend(paint.labelled("", [row("", None, " ", &carets)]));
        }
    }
    if lines
        .iter()
        .any(|line| columns.iter().any(|&index| line.is_junk(index)))
    {
        text.extend(paint.labelled("", ["A cell in brackets is junk, and may hold anything."]));
    }
    text
}
