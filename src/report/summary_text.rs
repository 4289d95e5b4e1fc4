//! The text of a run that found nothing: what it checked, and what it could not.

use super::paint::wrapped;
use super::{FileStatus, Paint, Report, Verdict};
use crate::lockstep::{Corner, Property};
use crate::text::{counted, grouped, inert, joined};

pub(super) fn lines(report: &Report, paint: Paint) -> Vec<String> {
    let (name, level) = (report.declaration.name(), report.level);
    let mut lines = vec![match report.verdict() {
        Verdict::Vacuous => format!("{}: {}", paint.warning("vacuous"), report.vacuity()),
        _ => format!(
            "{}: {name} conforms at level {level} ({}, seed {})",
            paint.good("pass"),
            counted(report.steps(), "step"),
            report.seed
        ),
    }];
    lines.push(String::new());
    if report.steps() > 0 {
        lines.extend(properties(report, paint));
        lines.push(String::new());
    }
    for stage in &report.stages {
        let counts = format!(
            "{}, {}",
            counted(stage.traces, "trace"),
            counted(stage.steps, "step")
        );
        lines.extend(match &stage.scope[..] {
            [scope] => paint.labelled(stage.name(), [format!("{counts}; {scope}")]),
            scope => paint.labelled(stage.name(), [&counts].into_iter().chain(scope)),
        });
    }
    lines.extend(files(report, paint));
    if report.steps() > 0 {
        lines.push(String::new());
        lines.extend(coverage(report, paint));
    }
    lines
}

fn properties(report: &Report, paint: Paint) -> Vec<String> {
    let unchecked = report.unchecked();
    let hidden: Vec<_> = report.coverage.hidden_fields().collect();
    let checked = Property::ALL
        .iter()
        .filter(|&&property| report.level.checks(property) && !unchecked.contains(&property));
    let mut lines = paint.labelled("checked", [joined(checked, ", ")]);

    let why = |property| match property {
        Property::Bounds if hidden.contains(&"min") => "shows no min or max",
        Property::Typing if hidden.contains(&"dom") => {
            "shows no dom; only the range of size was checked"
        }
        Property::Inverse | Property::Tail | Property::Layout if hidden.contains(&"dom") => {
            "shows no dom"
        }
        _ => "no step put it to the test",
    };
    let mut gaps: Vec<String> = unchecked
        .iter()
        .map(|&property| format!("{property} ({})", why(property)))
        .collect();
    if report.level.checks(Property::Inverse) && hidden.contains(&"map") && !hidden.contains(&"dom")
    {
        gaps.push("inv2, inv4, inv5 (shows no map; inverse was checked as inv8)".into());
    }
    let hidden_views = ["live", "members", "min", "max"]
        .into_iter()
        .filter(|field| hidden.contains(field));
    let hidden_views: Vec<_> = hidden_views
        .filter(|field| !["min", "max"].contains(field) || !unchecked.contains(&Property::Bounds))
        .collect();
    if !hidden_views.is_empty() {
        gaps.push(format!("{} (not shown)", hidden_views.join(", ")));
    }
    lines.extend(paint.labelled("unchecked", gaps));
    lines
}

/// A line for each trace file that failed or was skipped.
pub(super) fn files(report: &Report, paint: Paint) -> Vec<String> {
    let (mut failed, mut skipped) = (Vec::new(), Vec::new());
    for file in &report.files {
        let path = inert(&file.path.to_string_lossy());
        match &file.status {
            FileStatus::Passed => {}
            FileStatus::Failed { line, violation } => {
                failed.push(format!(
                    "{path}:{line}: {} ({})",
                    violation.property(),
                    violation.obligation()
                ));
            }
            FileStatus::Skipped { line, reason } => {
                skipped.push(format!("{path}:{line}: {reason}"))
            }
        }
    }
    let mut lines = paint.labelled(&format!("{} failed", failed.len()), &failed);
    lines.extend(paint.labelled(&format!("{} skipped", skipped.len()), &skipped));
    lines
}

fn coverage(report: &Report, paint: Paint) -> Vec<String> {
    let coverage = &report.coverage;
    let events = report
        .declaration
        .events()
        .map(|event| format!("{event} {}", grouped(coverage.event(event))));
    let corners = Corner::ALL
        .iter()
        .copied()
        .filter(|corner| corner.applies_to(&report.declaration));
    let (reached, missed): (Vec<Corner>, Vec<Corner>) =
        corners.partition(|&corner| coverage.corner(corner) > 0);
    let reached = reached
        .into_iter()
        .map(|corner| format!("{corner} ×{}", grouped(coverage.corner(corner))));
    [
        paint.labelled("events", wrapped(events, "; ")),
        paint.labelled("corners", wrapped(reached, "; ")),
        paint.labelled("not reached", wrapped(missed, "; ")),
    ]
    .concat()
}
