//! The text of a run that found nothing: what it checked, and what it could not.

use super::Paint;
use super::paint::wrapped;
use crate::check::{FileStatus, Report};
use crate::lockstep::{Corner, Property};
use crate::subject::{Field, Undoes};
use crate::text::{counted, excerpt, grouped, joined, shown};

const LISTED_SKIPS: usize = 10;

pub(super) fn lines(report: &Report, paint: Paint, verbose: bool) -> Vec<String> {
    let (name, level) = (report.declaration.name(), report.level);
    let seeds = match (report.seed, report.last_seed) {
        (first, last) if first == last => format!("seed {first}"),
        (first, last) => format!("seeds {first} to {last}"),
    };
    let interrupted = if report.interrupted {
        ", interrupted"
    } else {
        ""
    };
    let mut lines = vec![match report.vacuity() {
        Some(cause) => format!("{}: {cause}", paint.warning("vacuous")),
        None => format!(
            "{}: {name} conforms at level {level} ({}, {seeds}{interrupted})",
            paint.good("pass"),
            counted(report.steps(), "step"),
        ),
    }];
    lines.push(String::new());
    if report.steps() > 0 {
        lines.extend(properties(report, paint));
        lines.extend(paint.labelled("machines", [machines(report)]));
        lines.extend(paint.labelled("largest N", [grouped(report.coverage.largest_n)]));
        lines.extend(paint.sentences("fell short", &report.fell_short));
        lines.extend(caveats(report, paint));
        lines.extend(paint.sentences("untried", report.untried()));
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
        lines.extend(coverage(report, paint, verbose));
    }
    lines
}

fn machines(report: &Report) -> String {
    match report.coverage.machine_steps {
        all if all == report.steps() => "judged every step".into(),
        some => format!(
            "judged {} of the steps, and the fast judge the rest",
            grouped(some)
        ),
    }
}

fn properties(report: &Report, paint: Paint) -> Vec<String> {
    let (unchecked, partly) = (report.unchecked(), report.partly_checked());
    let mut checked = report.properties();
    checked.retain(|it| !unchecked.contains(it) && !partly.contains(it));
    let mut lines = paint.labelled("checked", [joined(checked, ", ")]);
    if !partly.is_empty() {
        let missing = (report.missing()).map(|(field, trace)| {
            format!(
                "{field} was missing after: {}",
                excerpt(&trace.inline(), 300)
            )
        });
        let advice = "If every look should have it, declare `shows`.".to_owned();
        lines.extend(
            paint.labelled(
                "partly",
                [joined(&partly, ", ")]
                    .into_iter()
                    .chain(missing)
                    .chain([advice]),
            ),
        );
    }

    lines.extend(paint.labelled("unchecked", gaps(report, unchecked)));
    lines
}

/// What was not checked, and why.
fn gaps(report: &Report, mut unchecked: Vec<Property>) -> Vec<String> {
    let coverage = &report.coverage;
    let (mut hidden, mut gaps) = (Vec::from_iter(report.hidden_fields()), Vec::new());
    // A classic set is not to be asked for the paper's arrays.
    let is_classic = Field::Dense.is_in(coverage.fields(&report.declaration));
    if is_classic && !coverage.shows(Field::Dom) {
        hidden.retain(|field| ![Field::Dom, Field::Map].contains(field));
        let of_dom =
            Vec::from_iter(unchecked.extract_if(.., |it| it.definition().needs == [Field::Dom]));
        if !of_dom.is_empty() {
            gaps.push(format!(
                "{} (for a solver's `dom`, which a classic set lacks)",
                joined(of_dom, ", ")
            ));
        }
    }
    let why = |property: Property| {
        let needs = property.definition().needs.iter();
        match joined(needs.filter(|field| hidden.contains(field)), " or ") {
            _ if property == Property::Tail && report.declaration.undoes == Undoes::Both => {
                "free, as it undoes both".into()
            }
            _ if !coverage.held_a_member() => "the set never held a member".into(),
            _ if !coverage.hides(property) || property == Property::Wipeout => {
                "no step put it to the test".into()
            }
            needs if property == Property::Typing => {
                format!("shows no {needs}; only the range of size was checked")
            }
            needs => format!("shows no {needs}"),
        }
    };
    gaps.extend(unchecked.iter().map(|&it| format!("{it} ({})", why(it))));
    if report.level.checks(Property::Inverse)
        && hidden.contains(&Field::Map)
        && coverage.shows(Field::Dom)
    {
        gaps.push("inv2, inv4, inv5 (shows no map; inverse was checked as inv8)".into());
    }
    hidden.retain(|field| {
        let is_named = unchecked
            .iter()
            .any(|it| it.definition().needs.contains(field));
        !is_named && ![Field::Dom, Field::Map].contains(field)
    });
    if !hidden.is_empty() && coverage.held_a_member() {
        gaps.push(format!("{} (not shown)", joined(hidden, ", ")));
    }
    gaps
}

pub(super) fn caveats(report: &Report, paint: Paint) -> Vec<String> {
    let mut lines = paint.sentences("too slow", &report.too_slow());
    let warnings = report.warnings.iter().flat_map(|it| it.lines());
    lines.extend(paint.sentences("warning", &Vec::from_iter(warnings.map(str::trim))));
    lines
}

/// A line for each trace file that failed or had steps left out, and for the first that were skipped.
pub(super) fn files(report: &Report, paint: Paint) -> Vec<String> {
    let (mut failed, mut skipped, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
    for file in &report.files {
        let path = shown(&file.path);
        if let [(line, reason), others @ ..] = &file.left_out[..] {
            let more =
                (!others.is_empty()).then(|| format!(" (and {} more)", grouped(others.len())));
            left_out.push(format!(
                "{path}:{line}: {reason}{}",
                more.unwrap_or_default()
            ));
        }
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
    let mut label = format!("{} skipped", skipped.len());
    if skipped.len() > LISTED_SKIPS {
        let all = grouped(skipped.len());
        skipped.splice(
            LISTED_SKIPS..,
            [format!("… {all} in all; the JSON report has each")],
        );
        label = "skipped".into();
    }
    lines.extend(paint.labelled(&label, &skipped));
    lines.extend(paint.labelled("left out", &left_out));
    lines
}

fn coverage(report: &Report, paint: Paint, verbose: bool) -> Vec<String> {
    let coverage = &report.coverage;
    let operations = report.declaration.all_operations();
    let events = operations.map(|it| format!("{it} {}", grouped(coverage.reach(&it).calls)));
    let corners = Corner::of(&report.declaration);
    let (reached, missed): (Vec<Corner>, Vec<Corner>) =
        corners.partition(|&corner| coverage.corner(corner) > 0);
    let reached = reached
        .into_iter()
        .map(|corner| format!("{corner} ×{}", grouped(coverage.corner(corner))));
    [
        paint.labelled("events", wrapped(events, "; ")),
        paint.labelled("corners", wrapped(reached.filter(|_| verbose), "; ")),
        paint.labelled("not reached", wrapped(missed, "; ")),
    ]
    .concat()
}
