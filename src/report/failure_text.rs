//! The text of a failure: what broke, the trace, a picture, and what to do next.

use super::paint::wrapped;
use super::{Paint, picture, plain_code, summary_text};
use crate::check::{Failure, Report};
use crate::event::{Call, InPlaceModel};
use crate::subject::{Declaration, Fault, Wipeout};
use crate::text::{counted, excerpt, grouped, shown};
use crate::trace::Trace;

/// Longer traces are printed several steps to a line.
const LISTED_STEPS: usize = 24;
/// Of longer traces still, only this many lines are printed at each end.
const LINES_AT_EACH_END: usize = 12;
/// Longer code is only in the JSON report, since a part of it would be of no use.
const LINES_OF_CODE: usize = 100;

pub(super) fn lines(report: &Report, paint: Paint) -> Vec<String> {
    let mut blocks = Vec::new();
    for (index, failure) in report.failures().iter().enumerate() {
        let number = match report.failures().len() {
            1 => String::new(),
            all => format!(" {} of {all}", index + 1),
        };
        let (name, headline) = (
            report.declaration.name(),
            failure.violations()[0].headline(),
        );
        let set = failure
            .trace
            .last_set()
            .map_or(String::new(), |set| format!(", set {set}"));
        blocks.push(vec![format!(
            "{}: {name}{set}: {headline}",
            paint.bad(format!("fail{number}"))
        )]);
        blocks.extend(what_broke(report, failure, paint));
        blocks.extend((index == 0).then(|| summary_text::files(report, paint)));
        blocks.push(
            [
                paint.sentences("hint", failure.hints()),
                next_steps(failure, paint),
            ]
            .concat(),
        );
    }
    let (failures, steps) = (
        counted(report.failures().len(), "failure"),
        counted(report.steps(), "step"),
    );
    let tally = (!report.left_out.is_empty()).then(|| format!("{failures} in {steps}"));
    blocks.push(
        [
            paint.sentences("in all", tally.as_slice()),
            summary_text::caveats(report, paint),
            paint.sentences("untried", &report.left_out),
        ]
        .concat(),
    );
    blocks.retain(|block| !block.is_empty());
    blocks.join(&String::new())
}

fn what_broke(report: &Report, failure: &Failure, paint: Paint) -> Vec<Vec<String>> {
    let mut blocks = Vec::new();
    for violation in failure.violations() {
        let (obligation, formula) = (violation.obligation(), violation.formula());
        let body = (violation.detail().lines().map(str::to_owned))
            .chain(wrapped(violation.consequence().split(' '), " "))
            .chain([format!(
                "{obligation} at level {}:  {formula}",
                report.level
            )]);
        blocks.push(paint.labelled(violation.property().name(), body));
    }
    let remark = match failure.failed_step.fault() {
        Some(Fault::Reading) => "<- reading the set fails after this",
        Some(Fault::CrashInDrop | Fault::HangInDrop) => "<- disposing of the set fails after this",
        _ => "<- fails here",
    };
    let steps = trace(&failure.trace, &report.declaration, &paint.bad(remark));
    blocks.push(paint.labelled("trace", steps));
    if let Some(record) = &failure.failed_step.record {
        blocks.push(picture(record, failure.violations(), paint));
    }
    let code = match plain_code::lines(failure, &report.declaration) {
        Ok(code) if code.len() <= LINES_OF_CODE => code,
        Ok(code) => vec![format!(
            "{}, which `--json` prints as `failure.code`",
            counted(code.len(), "line")
        )],
        Err(_) if report.declaration.code.0.is_empty() => Vec::new(),
        Err(call) => vec![format!(
            "none, since the adapter gives no code for `{call}`"
        )],
    };
    blocks.push(paint.labelled("code", code));
    blocks
}

fn trace(trace: &Trace, subject: &Declaration, remark: &str) -> Vec<String> {
    let line = |(index, call): (usize, &Call)| {
        let text = excerpt(&call.to_string(), 2000);
        let has_its_own_line = trace.len() <= LISTED_STEPS || index + 1 == trace.len();
        match call.effect().filter(|_| has_its_own_line) {
            Some(effect) => format!("{text}   ({})", excerpt(&effect.to_string(), 200)),
            None => text,
        }
    };
    let mut lines = Vec::from_iter(trace.calls().iter().enumerate().map(line));
    let last = lines.pop().expect("a trace is not empty");
    if lines.len() >= LISTED_STEPS {
        let run = |run: &[String]| {
            if run.len() > 1 {
                format!("{} (×{})", run[0], grouped(run.len()))
            } else {
                run[0].clone()
            }
        };
        lines = wrapped(lines.chunk_by(String::eq).map(run), "; ");
        if lines.len() > 2 * LINES_AT_EACH_END + 1 {
            lines.splice(
                LINES_AT_EACH_END..lines.len() - LINES_AT_EACH_END,
                ["… (the JSON report and the pending file have every step)".into()],
            );
        }
    } else if subject.wipeout == Wipeout::Fails {
        // Whoever makes these calls by hand has to expect the error.
        let mut model = InPlaceModel::default();
        for (line, step) in lines.iter_mut().zip(trace.calls()) {
            model.apply(step);
            if subject.has_failed(&model) {
                *line += "   (a wipe-out, rightly signalled)";
            }
        }
    }
    lines.push(format!("{last}   {remark}"));
    lines
}

fn next_steps(failure: &Failure, paint: Paint) -> Vec<String> {
    let length = failure.trace.len();
    let shrinking = match failure.shrunk_from {
        Some(original) if original > length => format!(
            "; shrunk from {} to {}",
            counted(original, "step"),
            grouped(length)
        ),
        _ => String::new(),
    };
    let (stopped, differs) = (
        "stopped early",
        "The subject does not fail the same way twice",
    );
    let stopped_early = (failure.stopped_early.iter()).map(|limit| {
        format!(
            "{} at {limit}; a shorter trace may exist",
            paint.warning(stopped)
        )
    });
    let flaky = failure.flaky.iter().flat_map(|instead| {
        let advice = "Look for state that outlives `init`, and for randomness, threads or clocks.";
        [
            format!("{}: {instead}.", paint.warning(differs)),
            advice.into(),
            "No line is sure to reproduce it; the one below takes the same steps again.".into(),
        ]
    });
    [
        paint.labelled("found by", [format!("{}{shrinking}", failure.origin)]),
        paint.labelled("shrinking", stopped_early),
        paint.labelled("flaky", flaky),
        paint.sentences("machines", failure.failed_step.caveat().as_slice()),
        paint.labelled("pending", failure.saved_to().map(shown)),
        paint.labelled(
            "not saved",
            failure.saved.iter().flat_map(|it| it.as_ref().err()),
        ),
        paint.labelled("reproduce", [&failure.reproduce]),
    ]
    .concat()
}
