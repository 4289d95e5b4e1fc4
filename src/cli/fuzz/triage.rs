//! From a fuzzer that died to a finding: a shrunk pending trace where there can be one.

use std::path::PathBuf;

use serde_json::Value;

use super::child::Ending;
use super::fuzzer::{Artifact, Fuzzer};
use super::interrupt;
use crate::error::Error;
use crate::fuzz::request::Task;
use crate::text::{escaped, excerpt, joined};

/// What one crash turned out to be.
#[derive(Default)]
pub(super) struct Diagnosis {
    /// The same for crashes that look alike.
    pub(super) cause: String,
    pub(super) detail: Option<String>,
    pub(super) steps: Vec<String>,
    pub(super) pending: Option<PathBuf>,
    /// Why a trace has no pending file.
    pub(super) not_saved: Option<String>,
    /// Whether the target lived to run its trace again, and no step failed.
    pub(super) passed_again: bool,
}

/// It is an error, and no finding, if the fuzzer died of a bug in sparsecheck.
pub(super) fn diagnose(
    fuzzer: &Fuzzer,
    ending: &Ending,
    artifact: Option<&Artifact>,
) -> Result<Diagnosis, Error> {
    let cause = ending.log.cause().unwrap_or_else(|| match ending.status {
        Some(status) => format!("the fuzzer ended with {status}"),
        None => "the fuzzer was stopped".into(),
    });
    let mut diagnosis = Diagnosis {
        cause,
        detail: ending.log.panic_message(),
        ..Diagnosis::default()
    };
    if let (Some(artifact), Some(_)) = (artifact, fuzzer.trace_seeds)
        && let Err(error) = shrink(fuzzer, artifact, &mut diagnosis)
    {
        if matches!(error, Error::Internal(_)) {
            return Err(error);
        }
        diagnosis.not_saved = Some(error.to_string());
    }
    Ok(diagnosis)
}

fn shrink(fuzzer: &Fuzzer, artifact: &Artifact, diagnosis: &mut Diagnosis) -> Result<(), Error> {
    for task in [Task::Shrink, Task::ShrinkApart] {
        let (answers, lived) = fuzzer.ask(task, &artifact.path)?;
        let field = |name| answers.iter().find_map(|answer| answer[name].as_str());
        if let Some(cause) = field("internal") {
            return Err(Error::Internal(escaped(cause)));
        }
        let mut failures = answers.iter().map(|answer| &answer["report"]["failure"]);
        if let Some(failure) = failures.find(|failure| failure.is_object()) {
            let first = std::mem::replace(diagnosis, of_failure(failure));
            if task == Task::ShrinkApart {
                // The report has only an exit status, where the log has the sanitizer's summary.
                diagnosis.detail = Some(first.cause);
            }
            return Ok(());
        }
        if let Some(decoded) = field("decoded") {
            diagnosis.steps = decoded.lines().map(escaped).collect();
        }
        diagnosis.not_saved = Some(match field("error") {
            Some(error) => escaped(error),
            None if interrupt::happened_twice() => "interrupted; the next run shrinks it".into(),
            None => "no step of its trace failed when it was run again".into(),
        });
        diagnosis.passed_again = lived && field("error").is_none();
        if lived || interrupt::happened_twice() {
            break;
        }
    }
    Ok(())
}

/// `failure` is that part of a JSON report.
fn of_failure(failure: &Value) -> Diagnosis {
    let items = |name| failure[name].as_array().into_iter().flatten();
    let text = |value: &Value| value.as_str().map(escaped);
    let broken = items("violated").filter_map(|violation| {
        let (property, obligation) = (&violation["property"], &violation["obligation"]);
        Some(format!("{} ({})", text(property)?, text(obligation)?))
    });
    let detail = failure["violated"][0]["detail"].as_str();
    let flaky = (failure["flaky"] == true).then(|| "it does not fail the same way twice".into());
    Diagnosis {
        cause: joined(broken, ", "),
        detail: detail.and_then(|detail| Some(excerpt(detail.lines().next()?, 300))),
        steps: items("trace").filter_map(text).collect(),
        pending: failure["pending"].as_str().map(PathBuf::from),
        not_saved: text(&failure["not_saved"]).or(flaky),
        passed_again: false,
    }
}
