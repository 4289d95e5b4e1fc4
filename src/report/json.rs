//! The report as JSON. Fields may be added, but none renamed or removed.

use serde_json::{Map, Value, json};

use super::plain_code;
use crate::check::{Failure, FileResult, FileStatus, Report};
use crate::event::Operation;
use crate::lockstep::{Corner, Violation};
use crate::trace::Trace;

pub(super) fn report(report: &Report) -> Value {
    let coverage = &report.coverage;
    let failure = |it| failure(it, report);
    let calls = |it: &Operation| (it.to_string(), coverage.reach(it).calls.into());
    let events = Map::from_iter(report.declaration.operations.iter().map(calls));
    let reach = report.declaration.all_operations().map(|it| {
        let reach = coverage.reach(&it);
        let fields = json!({
            "calls": reach.calls,
            "largest_size": reach.largest_size,
            "most_calls_on_a_set": reach.most_calls_on_a_set,
            "longest_list": reach.longest_list,
        });
        (it.to_string(), fields)
    });
    let corners =
        Corner::of(&report.declaration).map(|it| (it.to_string(), coverage.corner(it).into()));
    let drivers = report.stages.iter().map(|stage| json!({"name": stage.name(), "traces": stage.traces, "steps": stage.steps, "scope": stage.scope}));
    let mut object = json!({
        "verdict": report.verdict().name(),
        "subject": report.declaration.name(),
        "level": report.level.name(),
        "seed": report.seed,
        "last_seed": report.last_seed,
        "interrupted": report.interrupted,
        "steps": report.steps(),
        "machine_steps": coverage.machine_steps,
        "unchecked": Value::from_iter(report.unchecked().iter().map(|property| property.name())),
        "partly_checked": Value::from_iter(report.partly_checked().iter().map(|it| it.name())),
        "missing": Map::from_iter(report.missing().map(|(field, it)| (field.to_string(), steps(it)))),
        "untried": report.untried(),
        "too_slow_above": report.too_slow_above(),
        "too_slow": report.too_slow(),
        "warnings": report.warnings,
        "hidden": Value::from_iter(report.hidden_fields().map(|field| field.name())),
        "drivers": Value::from_iter(drivers),
        "events": events,
        "largest_n": coverage.largest_n,
        "reach": Map::from_iter(reach),
        "fell_short": report.fell_short,
        "corners": Map::from_iter(corners),
        "skipped": report.skipped(),
        "files": Value::from_iter(report.files.iter().map(file)),
        "failures": Value::from_iter(report.failures().iter().map(failure)),
    });
    if let Some(found) = report.failure() {
        object["failure"] = failure(found);
    }
    object
}

fn steps(trace: &Trace) -> Value {
    trace.lines().into()
}

fn file(file: &FileResult) -> Value {
    let path = file.path.to_string_lossy();
    let mut object = match &file.status {
        FileStatus::Passed => json!({"path": path, "status": "pass"}),
        FileStatus::Failed { line, violation } => {
            json!({"path": path, "status": "fail", "line": line, "property": violation.property().name(), "obligation": violation.obligation()})
        }
        FileStatus::Skipped { line, reason } => {
            json!({"path": path, "status": "skipped", "line": line, "reason": reason})
        }
    };
    if !file.left_out.is_empty() {
        let step = |(line, reason): &(usize, String)| json!({"line": line, "reason": reason});
        object["left_out"] = file.left_out.iter().map(step).collect();
    }
    object
}

fn failure(failure: &Failure, report: &Report) -> Value {
    json!({
        "trace": steps(&failure.trace),
        "violated": Value::from_iter(failure.violations().iter().map(violation)),
        "set": failure.trace.last_set(),
        "code": plain_code::lines(failure, &report.declaration).ok().map(|it| it.join("\n") + "\n"),
        "hints": failure.hints(),
        "found_by": failure.origin,
        "shrunk_from": failure.shrunk_from,
        "stopped_early": failure.stopped_early,
        "flaky": failure.is_flaky(),
        "confirmed_by_machines": failure.failed_step.caveat().is_none(),
        "reproduce": failure.reproduce,
        "pending": failure.saved_to().map(|path| path.to_string_lossy()),
        "not_saved": failure.saved.as_ref().and_then(|saved| saved.as_ref().err()),
    })
}

fn violation(violation: &Violation) -> Value {
    json!({
        "property": violation.property().name(),
        "headline": violation.headline(),
        "obligation": violation.obligation(),
        "formula": violation.formula(),
        "detail": violation.detail(),
    })
}
