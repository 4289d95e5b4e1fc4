//! A survey of the corpus as Markdown, for a pull request.

use crate::check::FileStatus;
use crate::corpus::{Goal, GoalKind, Row, Survey};
use crate::text::{counted, escaped, grouped, joined};

const KINDS: [(GoalKind, &str); 3] = [
    (GoalKind::Event, "Events"),
    (GoalKind::Corner, "Corners"),
    (GoalKind::Fault, "Faulty sets"),
];

pub(super) fn report(survey: &Survey, pending: usize) -> String {
    let mut opening = format!(
        "{}, replayed on {} at level {}.",
        counted(survey.rows.len(), "accepted trace"),
        code(&survey.subject),
        survey.level
    );
    if pending > 0 {
        opening += &format!(" Not counted: {}.", counted(pending, "pending trace"));
    }
    let redundant = survey.rows.iter().filter(|row| row.redundant);
    let blocks = [
        "## Regression corpus".into(),
        opening,
        totals(survey),
        section("Not passing", "", survey.rows.iter().filter_map(trouble)),
        section(
            "Redundant",
            "The other traces cover every event, corner and faulty set that these do. Each may \
             still be the only guard against a bug that was mended.\n\n",
            redundant.map(|row| format!("- {}", code(&row.entry.name))),
        ),
        section(
            "Traces",
            "What only one trace covers is in bold.\n\n\
             | Trace | Steps | Events | Corners | Faulty sets |\n|---|--:|---|---|---|\n",
            survey.rows.iter().map(|row| trace_line(survey, row)),
        ),
    ];
    joined(blocks.iter().filter(|block| !block.is_empty()), "\n\n") + "\n"
}

/// Nothing if there are no `lines`.
fn section(title: &str, lead: &str, lines: impl Iterator<Item = String>) -> String {
    match joined(lines, "\n") {
        body if body.is_empty() => body,
        body => format!("### {title}\n\n{lead}{body}"),
    }
}

fn totals(survey: &Survey) -> String {
    let lines = KINDS.map(|(kind, title)| {
        let all = survey
            .goals
            .keys()
            .filter(|goal| goal.kind() == kind)
            .count();
        let uncovered = survey.uncovered().filter(|goal| goal.kind() == kind);
        let uncovered = Vec::from_iter(uncovered.map(|goal| goal.name()));
        let covered = all - uncovered.len();
        format!(
            "| {title} | {covered} of {all} | {} |",
            uncovered.join(", ")
        )
    });
    format!(
        "| | Covered | Covered by nothing |\n|---|--:|---|\n{}",
        lines.join("\n")
    )
}

fn trouble(row: &Row) -> Option<String> {
    let what = match &row.status {
        Some(FileStatus::Passed) => return None,
        Some(FileStatus::Failed { line, violation }) => {
            format!("**fails** at line {line}: {}", code(violation.obligation()))
        }
        Some(FileStatus::Skipped { line, reason }) => {
            format!("is skipped for line {line}: {}", code(reason))
        }
        None => format!("is **broken**: {}", code(row.entry.file.as_ref().err()?)),
    };
    Some(format!("- {} {what}", code(&row.entry.name)))
}

fn trace_line(survey: &Survey, row: &Row) -> String {
    let name = |goal: &Goal| match survey.goals[goal] {
        1 => format!("**{}**", goal.name()),
        _ => goal.name().to_owned(),
    };
    let cells = KINDS.map(|(kind, _)| {
        let goals = row.covers.iter().filter(|goal| goal.kind() == kind);
        joined(goals.map(name), ", ")
    });
    let steps = row.entry.trace().map(|trace| grouped(trace.len()));
    format!(
        "| {} | {} | {} |",
        code(&row.entry.name),
        steps.unwrap_or_default(),
        cells.join(" | ")
    )
}

/// Foreign text as a code span, in which no link, tag or mention comes alive.
fn code(text: &str) -> String {
    // Renderers disagree on how a bar is escaped in a table, so none is left to escape.
    let text = escaped(text).replace('|', "\\u{7c}");
    let longest_run = text.split(|character| character != '`').map(str::len).max();
    let fence = "`".repeat(longest_run.unwrap_or(0) + 1);
    let padding = if fence.len() > 1 || text.is_empty() {
        " "
    } else {
        ""
    };
    format!("{fence}{padding}{text}{padding}{fence}")
}
