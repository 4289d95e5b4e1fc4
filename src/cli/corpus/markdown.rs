//! A survey of the corpus as Markdown, for a pull request.

use crate::corpus::{Goal, Survey};
use crate::text::{counted, escaped, grouped, joined};

const REDUNDANT: &str = "### Redundant\n\nThe other traces cover every event, corner and faulty set \
                         that these do. Each may still be the only guard against a bug that was mended.\n";
const TRACES: &str = "### Traces\n\nWhat only one trace covers is in bold.\n\n\
                      | Trace | Steps | Events | Corners | Faulty sets |\n|---|--:|---|---|---|";

pub(super) fn report(survey: &Survey, pending: usize) -> String {
    let accepted = counted(survey.rows.len(), "accepted trace");
    let pending = counted(pending, "pending trace");
    let (subject, level) = (code(survey.subject.name()), survey.level);
    let titles = ["Events", "Corners", "Faulty sets"];
    let totals = titles.iter().zip(&survey.goals).map(|(title, goals)| {
        let uncovered = goals.iter().filter(|it| it.covered_by.is_empty());
        let (all, missed) = (goals.len(), uncovered.clone().count());
        let names = joined(uncovered.map(|it| &it.name), ", ");
        format!("| {title} | {} of {all} | {names} |", all - missed)
    });
    let troubles = survey.rows.iter().filter_map(|row| {
        let (status, line, reason) = row.outcome();
        let line = line.map_or(String::new(), |it| format!(" at line {it}"));
        Some(format!(
            "- {}: **{status}**{line}: {}",
            code(&row.entry.name),
            code(reason?)
        ))
    });
    [
        format!("## Regression corpus\n\n{accepted}, replayed on {subject} at level {level}. Not counted: {pending}.\n"),
        section("| | Covered | Covered by nothing |\n|---|--:|---|", totals),
        section("### Not passing\n", troubles),
        section(REDUNDANT, survey.redundant().iter().map(|it| format!("- {}", code(it)))),
        section(TRACES, (0..survey.rows.len()).map(|it| trace_line(survey, it))),
    ]
    .concat()
}

/// Nothing if there are no `lines`.
fn section(lead: &str, lines: impl Iterator<Item = String>) -> String {
    match joined(lines, "\n") {
        body if body.is_empty() => body,
        body => format!("\n{lead}\n{body}\n"),
    }
}

fn trace_line(survey: &Survey, index: usize) -> String {
    let name = |goal: &Goal| match goal.covered_by.len() {
        1 => format!("**{}**", goal.name),
        _ => goal.name.clone(),
    };
    let covered = |goals: &Vec<Goal>| {
        let own = goals.iter().filter(|it| it.covered_by.contains(&index));
        joined(own.map(name), ", ")
    };
    let entry = &survey.rows[index].entry;
    let cells = joined(survey.goals.iter().map(covered), " | ");
    let steps = entry
        .trace()
        .map_or(String::new(), |trace| grouped(trace.len()));
    format!("| {} | {steps} | {cells} |", code(&entry.name))
}

/// Foreign text as a code span, in which no link, tag or mention comes alive.
fn code(text: &str) -> String {
    // Renderers disagree on how a bar is escaped in a table, so none is left to escape.
    let text = escaped(text).replace('|', "\\u{7c}");
    let longest_run = text.split(|character| character != '`').map(str::len).max();
    let fence = "`".repeat(longest_run.unwrap_or(0) + 1);
    let padding = " ".repeat(usize::from(fence.len() > 1 || text.is_empty()));
    format!("{fence}{padding}{text}{padding}{fence}")
}
