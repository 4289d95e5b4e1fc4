//! What a night did and found. The fields are those of its JSON.

use std::time::Duration;

use serde::Serialize;

use super::triage::Crash;
use crate::check::Verdict;
use crate::cli::output::{PAINT, Status};
use crate::text::{counted, excerpt, grouped};

#[derive(Default, Serialize)]
pub(super) struct Summary {
    verdict: &'static str,
    interrupted: bool,
    sanitizer: &'static str,
    executions: u64,
    seconds: f64,
    pub(super) targets: Vec<Row>,
    pub(super) findings: Vec<Crash>,
}

#[derive(Default, Serialize)]
pub(super) struct Row {
    pub(super) name: String,
    pub(super) executions: u64,
    pub(super) seconds: f64,
    /// How many accepted traces it starts from. `None` if its inputs are not traces.
    pub(super) trace_seeds: Option<u64>,
    pub(super) inputs_kept: usize,
    pub(super) timeouts_dismissed: u64,
    pub(super) given_up: Option<String>,
}

impl Summary {
    pub(super) fn new(targets: &[String], sanitizer: &'static str) -> Self {
        let row = |name: &String| Row {
            name: name.clone(),
            ..Row::default()
        };
        Self {
            sanitizer,
            targets: targets.iter().map(row).collect(),
            ..Self::default()
        }
    }

    pub(super) fn finish(self, time: Duration, interrupted: bool) -> Self {
        Self {
            verdict: self.outcome().0.name(),
            interrupted,
            executions: self.targets.iter().map(|row| row.executions).sum(),
            seconds: time.as_secs_f64(),
            ..self
        }
    }

    pub(super) fn outcome(&self) -> (Verdict, Status) {
        match (&self.findings[..], self.problems().next()) {
            ([_, ..], _) => (Verdict::Fail, Status::Violation),
            ([], Some(_)) => (Verdict::Vacuous, Status::NoVerdict),
            ([], None) => (Verdict::Pass, Status::Conforms),
        }
    }

    /// The targets that were not fuzzed as asked.
    pub(super) fn problems(&self) -> impl Iterator<Item = String> {
        self.targets.iter().filter_map(|row| match &row.given_up {
            Some(reason) => Some(format!("`{}` was given up: {reason}", row.name)),
            None => (row.executions == 0).then(|| format!("`{}` did not run", row.name)),
        })
    }

    pub(super) fn text(&self) -> String {
        let verdict = match self.outcome().0 {
            Verdict::Pass => PAINT.good(self.verdict),
            _ => PAINT.bad(self.verdict),
        };
        let (findings, executions) = (
            counted(self.findings.len(), "finding"),
            counted(self.executions, "execution"),
        );
        let ended = if self.interrupted {
            "interrupted after"
        } else {
            "over"
        };
        let (time, sanitizer) = (clock(self.seconds), self.sanitizer);
        let heading = format!(
            "{verdict}: {findings} in {executions}, {ended} {time} (sanitizer: {sanitizer})"
        );
        let mut blocks = vec![vec![heading], self.table()];
        blocks.extend(self.findings.iter().map(describe));
        if self.findings.iter().any(|it| it.pending.is_some()) {
            let next = "Next: `sparsecheck corpus review` accepts or rejects the pending traces.";
            blocks.push(vec![next.into()]);
        }
        blocks.join(&String::new()).join("\n") + "\n"
    }

    fn table(&self) -> Vec<String> {
        let width = self
            .targets
            .iter()
            .map(|it| it.name.len())
            .fold(6, usize::max);
        let line = |[target, executions, time, findings, corpus]: [&str; 5]| {
            format!("  {target:width$}  {executions:>13}  {time:>9}  {findings:>8}  {corpus}")
        };
        let titles = [
            "target",
            "executions",
            "time",
            "findings",
            "coverage corpus",
        ];
        let rows = self.targets.iter().map(|row| {
            let found = grouped(
                self.findings
                    .iter()
                    .filter(|it| it.target == row.name)
                    .count(),
            );
            let (executions, kept) = (grouped(row.executions), counted(row.inputs_kept, "input"));
            line([&row.name, &executions, &clock(row.seconds), &found, &kept])
        });
        [PAINT.strong(line(titles))]
            .into_iter()
            .chain(rows)
            .collect()
    }
}

fn describe(crash: &Crash) -> Vec<String> {
    let (target, times) = (PAINT.bad(&crash.target), counted(crash.times, "time"));
    let steps = crash.trace.iter().map(|it| excerpt(&it.join("; "), 400));
    [
        vec![format!("{target}: {}; found {times}", crash.cause)],
        PAINT.labelled("what", &crash.detail),
        PAINT.labelled("trace", steps),
        PAINT.labelled("pending", &crash.pending),
        PAINT.labelled("not saved", &crash.not_saved),
        PAINT.labelled("input", &crash.artifacts),
        PAINT.labelled("log", &crash.log),
    ]
    .concat()
}

/// `8 h 0 min`, `10 min 2 s`, `3 s`.
pub(super) fn clock(seconds: f64) -> String {
    match seconds.round() as u64 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}
