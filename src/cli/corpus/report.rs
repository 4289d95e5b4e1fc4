//! `sparsecheck corpus report`.

use clap::Args;
use serde_json::{Value, json};

use super::markdown;
use crate::cli::options::Judging;
use crate::cli::output::{self, Bar, Status};
use crate::cli::own_sets::OwnSets;
use crate::corpus::{Goal, ReviewState, Survey};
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
    let (check, bar) = (arguments.judging.check(sets, None)?, Bar::new());
    let survey = Survey::of(corpus, &check, |done, total| {
        bar.show("corpus", done, total)
    });
    bar.clear();
    let survey = survey?;
    output::print(&match arguments.json {
        true => format!("{}\n", object(&survey, pending)),
        false => markdown::report(&survey, pending),
    })?;

    let first = |status| {
        survey
            .rows
            .iter()
            .map(|it| it.outcome())
            .find(|it| it.0 == status)
    };
    match (first("broken"), first("fail"), first("pass")) {
        (Some((.., Some(cause))), ..) => Err(Error::Usage(cause.into())),
        (_, Some(_), _) => Ok(Status::Violation),
        (.., Some(_)) => Ok(Status::Conforms),
        _ => Err(Error::Usage(format!(
            "no accepted trace ran; {}",
            corpus.describe()
        ))),
    }
}

fn object(survey: &Survey, pending: usize) -> Value {
    let goals = |keep: &dyn Fn(&&Goal) -> bool| {
        let names =
            |goals: &Vec<Goal>| Value::from_iter(goals.iter().filter(keep).map(|it| &*it.name));
        let [events, corners, faults] = survey.goals.each_ref().map(names);
        json!({"events": events, "corners": corners, "faults": faults})
    };
    let traces = survey.rows.iter().enumerate().map(|(index, row)| {
        let (status, line, reason) = row.outcome();
        json!({
            "name": row.entry.name,
            "path": row.entry.path.to_string_lossy(),
            "steps": row.entry.trace().map(|trace| trace.len()),
            "status": status,
            "line": line,
            "reason": reason,
            "covers": goals(&|it| it.covered_by.contains(&index)),
        })
    });
    json!({
        "subject": survey.subject.name(),
        "level": survey.level.name(),
        "pending": pending,
        "traces": Value::from_iter(traces),
        "redundant": survey.redundant(),
        "uncovered": goals(&|it| it.covered_by.is_empty()),
    })
}
