//! The arrays before and after a step, drawn over one row of indices.

use super::Paint;
use super::comparison::{rows, side_by_side};
use super::line::{Line, lines_of};
use super::window::columns;
use crate::lockstep::{StepRecord, Violation};
use crate::subject::Field;

pub(crate) fn picture(record: &StepRecord, violations: &[Violation], paint: Paint) -> Vec<String> {
    if record.quiet {
        return Vec::new();
    }
    let offending = Vec::from_iter(violations.iter().flat_map(|it| it.evidence.cells.clone()));
    // Payloads that are all 0, and rightly so, say nothing.
    let snapshots = record
        .before
        .iter()
        .chain(&record.after)
        .chain([&record.expected]);
    let mut pairs = snapshots.flat_map(|it| it.payloads.iter().flatten());
    let with_payloads =
        pairs.any(|it| it.1 != 0) || offending.iter().any(|it| it.0 == Field::Payloads);

    let earlier = if record.after_quiet {
        "last look"
    } else {
        "before"
    };
    let mut lines = Vec::new();
    for (label, look, offending) in [
        (earlier, &record.before, &[][..]),
        ("after", &record.after, &offending),
    ] {
        let own = look
            .iter()
            .flat_map(|it| lines_of(it, record.universe, offending, with_payloads));
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        lines.extend(own.zip(labels).map(|(line, label)| Line { label, ..line }));
    }
    if let Some(paper) = &record.expected.dom {
        let line = Line::of(
            Field::Dom,
            paper,
            Some(record.expected.size),
            record.universe,
        );
        lines.push(Line {
            label: "paper",
            ..line
        });
    }
    let comparison = (record.after.as_ref()).map(|it| {
        side_by_side(
            &rows(record, it, with_payloads, violations),
            record.set,
            paint,
        )
    });
    let blocks = Vec::from_iter(draw(&lines, paint).into_iter().chain(comparison));
    blocks.join(&String::new())
}

/// Offending cells first, then the boundaries, then cells that the step changed.
fn chosen_columns(lines: &[Line]) -> Option<Vec<usize>> {
    let (mut marked, mut boundaries, mut changed) = (Vec::new(), Vec::new(), Vec::new());
    for (position, line) in lines.iter().enumerate() {
        marked.extend(line.marked.iter().take(3));
        if let Some(Ok(size)) = line.boundary.map(usize::try_from) {
            boundaries.extend([size.saturating_sub(1), size]);
        }
        if let Some(earlier) = lines[..position].iter().find(|it| it.name == line.name) {
            let differs = |index: &&usize| {
                earlier
                    .cells
                    .get(index)
                    .is_none_or(|it| it.value != line.cells[index].value)
            };
            changed.extend(line.cells.keys().filter(differs).take(3));
        }
    }
    let last = lines.iter().filter_map(|it| it.cells.keys().last()).max()?;
    Some(columns(last + 1, &[marked, boundaries, changed].concat()))
}

/// `None` if there is no cell to draw.
fn draw(lines: &[Line], paint: Paint) -> Option<Vec<String>> {
    let columns = chosen_columns(lines)?;
    let name_width = (lines.iter().map(|it| it.name.len())).fold("index".len(), usize::max);
    // `cell` gives the text for an index, padded to a width. `gap` stands for skipped columns.
    let row =
        |name: &str, boundary: Option<i64>, gap: &str, cell: &dyn Fn(usize, usize) -> String| {
            let bar = |index: usize| {
                if boundary == Some(index as i64) {
                    " | "
                } else {
                    "   "
                }
            };
            let (mut drawn, mut next) = (format!("{name:name_width$}"), 0);
            for &index in &columns {
                if index != next {
                    drawn += &format!("{}{gap}", bar(next));
                }
                let widths = lines.iter().map(|it| it.text(index).chars().count());
                drawn += &format!(
                    "{}{}",
                    bar(index),
                    cell(index, widths.fold(index.to_string().len(), usize::max))
                );
                next = index + 1;
            }
            drawn + bar(next)
        };
    let indices = row("index", None, "…", &|index, width| {
        format!("{index:>width$}")
    });
    let mut text = paint.labelled("", [indices]);
    for line in lines {
        let cell = |index, width| match format!("{:>width$}", line.text(index)) {
            padded if line.marked.contains(&index) => paint.bad(padded),
            padded => padded,
        };
        let size = line.boundary.map(|size| format!("  size {size}"));
        let cells = row(line.name, line.boundary, "…", &cell) + &size.unwrap_or_default();
        let caret = |index, width| match line.marked.contains(&index) {
            true => paint.bad("^".repeat(width)),
            false => " ".repeat(width),
        };
        let carets = (!line.marked.is_empty()).then(|| row("", None, " ", &caret));
        text.extend(paint.labelled(line.label, [cells].into_iter().chain(carets)));
    }
    let mut cells = lines
        .iter()
        .flat_map(|line| columns.iter().filter_map(|it| line.cells.get(it)));
    let legend = cells
        .any(|it| it.is_junk)
        .then_some("A cell in brackets is junk, and may hold anything.");
    Some([text, paint.labelled("", legend)].concat())
}
