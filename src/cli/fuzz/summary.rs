//! What a night did and found, as text and as JSON.

use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};

use super::findings::Finding;
use super::schedule::TargetStats;
use crate::cli::output::Status;
use crate::report::Paint;
use crate::text::{counted, escaped, excerpt, grouped, joined};

pub(super) struct Summary {
    pub(super) rows: Vec<Row>,
    pub(super) findings: Vec<Finding>,
    pub(super) time: Duration,
    pub(super) sanitizer: &'static str,
    pub(super) interrupted: bool,
}

pub(super) struct Row {
    pub(super) target: String,
    pub(super) stats: TargetStats,
    pub(super) trace_seeds: Option<u64>,
    /// The size of the coverage corpus before it was minimised, and after.
    pub(super) gathered: usize,
    pub(super) kept: usize,
}

impl Summary {
    pub(super) fn status(&self) -> Status {
        match (&self.findings[..], self.problems().next()) {
            ([_, ..], _) => Status::Violation,
            ([], Some(_)) => Status::NoVerdict,
            ([], None) => Status::Conforms,
        }
    }

    /// The targets that were not fuzzed as asked.
    pub(super) fn problems(&self) -> impl Iterator<Item = String> {
        self.rows
            .iter()
            .filter_map(|Row { target, stats, .. }| match &stats.retired {
                Some(reason) => Some(format!("`{target}` was given up: {reason}")),
                None => (stats.executions == 0).then(|| format!("`{target}` did not run")),
            })
    }

    fn verdict(&self) -> &'static str {
        match self.status() {
            Status::Conforms => "pass",
            Status::Violation => "fail",
            Status::NoVerdict => "vacuous",
        }
    }

    fn executions(&self) -> u64 {
        self.rows.iter().map(|row| row.stats.executions).sum()
    }

    pub(super) fn text(&self, paint: Paint) -> String {
        let verdict = match self.status() {
            Status::Conforms => paint.good(self.verdict()),
            _ => paint.bad(self.verdict()),
        };
        let heading = format!(
            "{verdict}: {} in {}, {} {} (sanitizer: {})",
            counted(self.findings.len(), "finding"),
            counted(self.executions(), "execution"),
            if self.interrupted {
                "interrupted after"
            } else {
                "over"
            },
            clock(self.time),
            self.sanitizer,
        );
        let mut blocks = vec![vec![heading], self.table(paint)];
        blocks.extend(self.findings.iter().map(|found| finding_text(found, paint)));
        if self
            .findings
            .iter()
            .any(|found| found.diagnosis.pending.is_some())
        {
            blocks.push(vec![
                "Next: `sparsecheck corpus review` accepts or rejects the pending traces.".into(),
            ]);
        }
        blocks.join(&String::new()).join("\n") + "\n"
    }

    fn table(&self, paint: Paint) -> Vec<String> {
        let width = self
            .rows
            .iter()
            .map(|row| row.target.len())
            .fold(6, usize::max);
        let line = |[target, executions, time, findings, corpus]: [&str; 5]| {
            format!("  {target:width$}  {executions:>13}  {time:>9}  {findings:>8}  {corpus}")
        };
        let titles = line([
            "target",
            "executions",
            "time",
            "findings",
            "coverage corpus",
        ]);
        let rows = self.rows.iter().map(|row| {
            let found = self
                .findings
                .iter()
                .filter(|found| found.target == row.target);
            let mut corpus = counted(row.kept, "input");
            if row.kept < row.gathered {
                corpus += &format!(", from {}", grouped(row.gathered));
            }
            let (executions, time) = (grouped(row.stats.executions), clock(row.stats.time));
            line([
                &row.target,
                &executions,
                &time,
                &grouped(found.count()),
                &corpus,
            ])
        });
        [paint.strong(titles)].into_iter().chain(rows).collect()
    }

    pub(super) fn json(&self) -> Value {
        let targets = self.rows.iter().map(|row| {
            json!({
                "name": row.target,
                "executions": row.stats.executions,
                "seconds": row.stats.time.as_secs_f64(),
                "trace_seeds": row.trace_seeds,
                "inputs_gathered": row.gathered,
                "inputs_kept": row.kept,
                "timeouts_dismissed": row.stats.stalls,
                "given_up": row.stats.retired,
            })
        });
        json!({
            "verdict": self.verdict(),
            "interrupted": self.interrupted,
            "sanitizer": self.sanitizer,
            "executions": self.executions(),
            "seconds": self.time.as_secs_f64(),
            "targets": Value::from_iter(targets),
            "findings": Value::from_iter(self.findings.iter().map(finding_json)),
        })
    }
}

fn finding_text(finding: &Finding, paint: Paint) -> Vec<String> {
    let diagnosis = &finding.diagnosis;
    let shown = |path: &Path| escaped(&path.to_string_lossy());
    let steps =
        (!diagnosis.steps.is_empty()).then(|| excerpt(&joined(&diagnosis.steps, "; "), 400));
    let (target, times) = (paint.bad(&finding.target), counted(finding.times, "time"));
    [
        vec![format!("{target}: {}; found {times}", diagnosis.cause)],
        paint.labelled("what", &diagnosis.detail),
        paint.labelled("trace", steps),
        paint.labelled("pending", diagnosis.pending.as_deref().map(shown)),
        paint.labelled("not saved", &diagnosis.not_saved),
        paint.labelled("input", finding.artifacts.iter().map(|path| shown(path))),
        paint.labelled("log", finding.log.as_deref().map(shown)),
    ]
    .concat()
}

fn finding_json(finding: &Finding) -> Value {
    let diagnosis = &finding.diagnosis;
    json!({
        "target": finding.target,
        "cause": diagnosis.cause,
        "detail": diagnosis.detail,
        "times": finding.times,
        "trace": (!diagnosis.steps.is_empty()).then_some(&diagnosis.steps),
        "pending": diagnosis.pending.as_deref().map(Path::to_string_lossy),
        "not_saved": diagnosis.not_saved,
        "artifacts": Value::from_iter(finding.artifacts.iter().map(|path| path.to_string_lossy())),
        "log": finding.log.as_deref().map(Path::to_string_lossy),
    })
}

/// `8 h 0 min`, `10 min 2 s`, `3 s`.
pub(super) fn clock(time: Duration) -> String {
    match time.as_secs_f64().round() as u64 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}
