//! The arrays before and after a step, and the model beside the subject.

use super::Paint;
use super::window::{columns, set_text};
use crate::lockstep::{Packed, Scene, Violation};
use crate::subject::{Bound, Field, Snapshot};

/// One drawn array.
struct Line<'a> {
    label: &'static str,
    row: Field,
    cells: &'a Packed,
    /// The index that the size boundary is drawn before.
    boundary: Option<i64>,
    marked: Vec<usize>,
}

pub(crate) fn picture(scene: &Scene, violations: &[Violation], paint: Paint) -> Vec<String> {
    let offending: Vec<(Field, usize)> = violations
        .iter()
        .flat_map(|violation| violation.evidence.cells.iter().copied())
        .collect();
    let mut lines = Vec::new();
    lines.extend((scene.before.iter()).flat_map(|before| arrays("before", before, &[])));
    lines.extend((scene.after.iter()).flat_map(|after| arrays("after", after, &offending)));
    if let Some(paper) = &scene.paper {
        lines.push(Line {
            label: "paper",
            row: Field::Dom,
            cells: paper,
            boundary: Some(scene.d.len() as i64),
            marked: Vec::new(),
        });
    }
    let mut blocks = vec![draw(scene, &lines, paint)];
    blocks.extend((scene.after.iter()).map(|after| side_by_side(scene, after, paint)));
    blocks.retain(|block| !block.is_empty());
    blocks.join(&String::new())
}

/// `dom` and `map`, or the iterator's order if that is all the order there is to see.
fn arrays<'a>(
    label: &'static str,
    snapshot: &'a Snapshot<Packed>,
    offending: &[(Field, usize)],
) -> Vec<Line<'a>> {
    let shown = snapshot.lists().filter(|&(row, _)| match row {
        Field::Live => snapshot.dom.is_none() || offending.iter().any(|cell| cell.0 == row),
        _ => row != Field::Members,
    });
    let line = |(position, (row, cells)): (usize, (Field, &'a Packed))| Line {
        label: if position == 0 { label } else { "" },
        row,
        cells,
        boundary: (row != Field::Map).then_some(snapshot.size),
        marked: offending
            .iter()
            .filter(|cell| cell.0 == row)
            .map(|cell| cell.1)
            .collect(),
    };
    shown.enumerate().map(line).collect()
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
        let earlier = lines[..position].iter().find(|it| it.row == line.row);
        (earlier.into_iter().flat_map(|earlier| earlier.cells.iter()))
            .zip(line.cells.iter())
            .enumerate()
            .filter(|(_, (old, new))| old != new)
            .map(|(index, _)| index)
            .take(3)
    });
    let length = lines.iter().map(|line| line.cells.len()).max().unwrap_or(0);
    columns(
        length,
        marked
            .chain(boundaries.flat_map(|size| [size.saturating_sub(1), size]))
            .chain(changed),
    )
}

fn draw(scene: &Scene, lines: &[Line], paint: Paint) -> Vec<String> {
    let columns = chosen_columns(lines);
    if columns.is_empty() {
        return Vec::new();
    }
    let cell = |line: &Line, index: usize| {
        line.cells.get(index).map_or(String::new(), |cell| {
            line.row.cell(cell, scene.universe).to_string()
        })
    };
    let width = |index: usize| {
        lines
            .iter()
            .map(|line| cell(line, index).len())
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
            let mut drawn = format!("{name:5}");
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
        let drawn = row(
            &line.row.to_string(),
            line.boundary,
            "…",
            &|index, width| {
                let padded = format!("{:>width$}", cell(line, index));
                if line.marked.contains(&index) {
                    paint.bad(padded)
                } else {
                    padded
                }
            },
        );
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
    text
}

fn side_by_side(scene: &Scene, after: &Snapshot<Packed>, paint: Paint) -> Vec<String> {
    let value = |offset| Field::Dom.cell(offset, scene.universe);
    let d = &scene.d;
    let (size, members) = (d.len(), set_text(d.iter().map(value)));
    let mut rows = vec![(
        "size",
        size.to_string(),
        after.size.to_string(),
        after.size == size as i64,
    )];
    for (field, list) in after.lists() {
        let Some(length) = after.listed(field, list.len()) else {
            continue;
        };
        let name = match field {
            Field::Dom => "dom[..size]",
            _ => field.name(),
        };
        let mut listing = Vec::from_iter(list.iter().take(length));
        listing.sort_unstable();
        let agrees = d.iter().eq(listing.iter().copied());
        rows.push((
            name,
            members.clone(),
            set_text(listing.into_iter().map(value)),
            agrees,
        ));
    }
    let ends = [
        ("min", after.min, d.get(0)),
        ("max", after.max, d.get(size.wrapping_sub(1))),
    ];
    for (name, shown, right) in ends {
        let (Some(right), true) = (right, shown != Bound::Hidden) else {
            continue;
        };
        let said = if let Bound::At(offset) = shown {
            value(offset).to_string()
        } else {
            "none".into()
        };
        rows.push((
            name,
            value(right).to_string(),
            said,
            shown == Bound::At(right),
        ));
    }

    let width = rows
        .iter()
        .map(|row| row.1.chars().count())
        .fold("model".len(), usize::max);
    let mut text = paint.labelled("", [format!("{:width$}     subject", "model")]);
    for (name, model, subject, agrees) in rows {
        let subject = if agrees {
            format!("   {subject}")
        } else {
            paint.bad(format!("≠  {subject}"))
        };
        text.extend(paint.labelled(name, [format!("{model:width$}  {subject}")]));
    }
    text
}
