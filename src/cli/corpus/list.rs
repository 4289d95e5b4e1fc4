//! `sparsecheck corpus list`.

use clap::Args;
use serde_json::{Value, json};

use crate::cli::output::{self, PAINT, Status};
use crate::corpus::{ReviewState, StoredTrace};
use crate::error::Error;
use crate::text::{counted, escaped, excerpt, joined};
use crate::trace::Corpus;

#[derive(Args)]
pub(super) struct Arguments {
    /// Only the accepted traces
    #[arg(long, conflicts_with = "pending")]
    accepted: bool,

    /// Only the traces that await review
    #[arg(long)]
    pending: bool,

    /// Print the list as one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus) -> Result<Status, Error> {
    let states = [
        (ReviewState::Accepted, !arguments.pending),
        (ReviewState::Pending, !arguments.accepted),
    ];
    let (mut entries, mut totals) = (Vec::new(), Vec::new());
    for (state, _) in states.into_iter().filter(|&(_, wanted)| wanted) {
        let found = corpus.entries(state)?;
        totals.push(format!("{} {}", found.len(), state.name()));
        entries.extend(found);
    }
    output::print(&if arguments.json {
        format!(
            "{}\n",
            json!({"traces": Value::from_iter(entries.iter().map(object))})
        )
    } else {
        format!(
            "{}{}; {}\n",
            table(&entries),
            totals.join(", "),
            corpus.describe()
        )
    })?;
    Ok(Status::Conforms)
}

/// A line for each entry.
pub(super) fn table<'a>(entries: impl IntoIterator<Item = &'a StoredTrace> + Copy) -> String {
    let widths = entries.into_iter().map(|entry| entry.name.chars().count());
    let width = widths.max().unwrap_or(0).min(60);
    let line = |entry: &StoredTrace| {
        let summary = match &entry.file {
            Ok(file) => {
                let steps = file.trace().calls();
                let opening = excerpt(&joined(steps.iter().take(12), "; "), 50);
                format!("{:>9}  {opening}", counted(steps.len(), "step"))
            }
            Err(cause) => format!("   {}  {cause}", PAINT.bad("broken")),
        };
        format!(
            "{:8}  {:width$}  {summary}\n",
            entry.state.name(),
            escaped(&entry.name)
        )
    };
    entries.into_iter().map(line).collect()
}

fn object(entry: &StoredTrace) -> Value {
    json!({
        "name": entry.name,
        "path": entry.path.to_string_lossy(),
        "state": entry.state.name(),
        "steps": entry.trace().map(|trace| trace.len()),
        "n": entry.trace().map(|trace| trace.universe().n()),
        "header": entry.file.as_ref().ok().map(|file| file.header()),
        "error": entry.file.as_ref().err(),
    })
}
