//! `sparsecheck model`.

use std::num::NonZero;
use std::thread;

use clap::Args;
use serde_json::{Value, json};
use sparsecheck_model::obligations::{self, DEFAULT_MAX_N, Row};

use super::output::{self, Bar, PAINT, Status};
use crate::error::Error;
use crate::text::{counted, grouped};

#[derive(Args)]
pub(super) struct Arguments {
    /// The largest universe to enumerate
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_N)]
    max_n: u64,

    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "J")]
    jobs: Option<NonZero<usize>>,

    /// Print the rows as one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Error> {
    let jobs = arguments
        .jobs
        .or_else(|| thread::available_parallelism().ok())
        .map_or(1, NonZero::get);
    let bar = Bar::new();
    let rows = obligations::check(arguments.max_n, jobs, |progress| {
        bar.show("model", progress.done, progress.total)
    });
    bar.clear();
    let rows = rows.map_err(|error| Error::Usage(error.to_string()))?;
    let failed = rows
        .iter()
        .filter(|row| row.counterexample.is_some())
        .count();
    output::print(&if arguments.json {
        as_json(&rows, failed)
    } else {
        table(&rows, failed, arguments.max_n)
    })?;
    Ok(if failed == 0 {
        Status::Conforms
    } else {
        Status::Violation
    })
}

fn table(rows: &[Row], failed: usize, max_n: u64) -> String {
    let width = rows.iter().map(|row| row.name.len()).max().unwrap_or(0);
    let line = |[machine, name, n, states, steps, result]: [&str; 6]| {
        format!("{machine:16} {name:width$} {n:>4} {states:>12} {steps:>13}  {result}\n")
    };
    let mut text = line(["machine", "obligation", "N ≤", "states", "steps", "result"]);
    for row in rows {
        let result = match &row.counterexample {
            Some(counterexample) => format!("{}: {counterexample}", PAINT.bad("fails")),
            None if row.max_n < max_n => {
                format!("{} (stops at N = {})", PAINT.good("holds"), row.max_n)
            }
            None => PAINT.good("holds"),
        };
        text += &line([
            row.machine,
            &row.name,
            &row.max_n.to_string(),
            &grouped(row.states),
            &grouped(row.steps),
            &result,
        ]);
    }
    text + &format!(
        "\n{} tested by enumeration, {failed} failed. Counts are summed over N.\n\
         Those that range over all states after, all sets or all checkpoints stop at a smaller N.\n",
        counted(rows.len(), "obligation")
    )
}

fn as_json(rows: &[Row], failed: usize) -> String {
    let row = |row: &Row| {
        json!({
            "machine": row.machine,
            "obligation": row.name,
            "max_n": row.max_n,
            "states": row.states,
            "steps": row.steps,
            "counterexample": row.counterexample,
        })
    };
    let verdict = if failed == 0 { "pass" } else { "fail" };
    format!(
        "{}\n",
        json!({"verdict": verdict, "obligations": Value::from_iter(rows.iter().map(row))})
    )
}
