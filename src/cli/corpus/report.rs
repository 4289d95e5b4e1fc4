//! `sparsecheck corpus report`.

use clap::Args;
use serde_json::{Value, json};

use super::markdown;
use crate::check::{Check, FileStatus};
use crate::cli::options::Judging;
use crate::cli::output::{self, Bar, Status};
use crate::cli::own_sets::OwnSets;
use crate::corpus::{Goal, GoalKind, ReviewState, Row, Survey};
use crate::error::Error;
use crate::trace::Corpus;

#[derive(Args)]
pub(super) struct Arguments {
    /// Print one JSON object instead of Markdown
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    judging: Judging,
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus, sets: &OwnSets) -> Result<Status, Error> {
    let pending = corpus.entries(ReviewState::Pending)?.len();
    let survey = survey(
        corpus,
        &arguments.judging.check_in_a_child_process(sets, None)?,
    )?;
    output::print(&if arguments.json {
        format!("{}\n", object(&survey, pending))
    } else {
        markdown::report(&survey, pending)
    })?;

    let any = |test: fn(&FileStatus) -> bool| {
        survey
            .rows
            .iter()
            .any(|row| row.status.as_ref().is_some_and(test))
    };
    if let Some(cause) = survey
        .rows
        .iter()
        .find_map(|row| row.entry.file.as_ref().err())
    {
        Err(Error::Usage(cause.clone()))
    } else if any(|status| matches!(status, FileStatus::Failed { .. })) {
        Ok(Status::Violation)
    } else if any(|status| matches!(status, FileStatus::Passed)) {
        Ok(Status::Conforms)
    } else {
        Err(Error::Usage(format!(
            "no accepted trace ran; {}",
            corpus.describe()
        )))
    }
}

fn survey(corpus: &Corpus, check: &Check) -> Result<Survey, Error> {
    let bar = Bar::new();
    let survey = Survey::of(corpus, check, |done, total| {
        bar.show("corpus", done as u64, total as u64);
    });
    bar.clear();
    survey
}

fn object(survey: &Survey, pending: usize) -> Value {
    let redundant = survey.rows.iter().filter(|row| row.redundant);
    json!({
        "subject": survey.subject,
        "level": survey.level.name(),
        "pending": pending,
        "traces": Value::from_iter(survey.rows.iter().map(row)),
        "redundant": Value::from_iter(redundant.map(|row| row.entry.name.as_str())),
        "uncovered": by_kind(survey.uncovered()),
    })
}

fn row(row: &Row) -> Value {
    let (status, line, reason) = match &row.status {
        Some(FileStatus::Passed) => ("pass", None, None),
        Some(FileStatus::Failed { line, violation }) => {
            ("fail", Some(line), Some(violation.obligation()))
        }
        Some(FileStatus::Skipped { line, reason }) => {
            ("skipped", Some(line), Some(reason.as_str()))
        }
        None => (
            "broken",
            None,
            row.entry.file.as_ref().err().map(String::as_str),
        ),
    };
    json!({
        "name": row.entry.name,
        "path": row.entry.path.to_string_lossy(),
        "steps": row.entry.trace().map(|trace| trace.len()),
        "status": status,
        "line": line,
        "reason": reason,
        "covers": by_kind(&row.covers),
    })
}

fn by_kind<'a>(goals: impl IntoIterator<Item = &'a Goal>) -> Value {
    let goals = Vec::from_iter(goals);
    let names = |kind| {
        let of_kind = goals.iter().filter(|goal| goal.kind() == kind);
        Value::from_iter(of_kind.map(|goal| goal.name()))
    };
    json!({"events": names(GoalKind::Event), "corners": names(GoalKind::Corner), "faults": names(GoalKind::Fault)})
}
