//! `sparsecheck catalog`: the list of named sets.

use serde_json::{Value, json};

use super::output::{self, Status};
use crate::catalog::{Entry, Exposure, entries};
use crate::error::Error;
use crate::text::joined;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Error> {
    output::print(&if arguments.json {
        json!({ "sets": entries().map(as_json).collect::<Value>() }).to_string() + "\n"
    } else {
        section("Correct sets", false) + "\n" + &section("Faulty sets", true)
    })?;
    Ok(Status::Conforms)
}

fn as_json(entry: &Entry) -> Value {
    json!({
        "name": entry.name,
        "description": entry.description,
        "faulty": entry.is_faulty(),
        "breaks": entry.breaks.map(|property| property.name()),
        "needs_a_fuzzer": entry.needs_a_fuzzer,
        "level": entry.level().name(),
        "views": entry.views.iter().map(|view| view.name()).collect::<Value>(),
    })
}

fn section(title: &str, faulty: bool) -> String {
    let width = entries().map(|entry| entry.name.len()).max().unwrap_or(0);
    let line = |entry: &Entry| {
        let mut notes = Vec::new();
        if entry.views != Exposure::ALL {
            notes.push(format!("views: {}", joined(entry.views, ", ")));
        }
        if entry.level() != Default::default() {
            notes.push(format!("level {}", entry.level()));
        }
        notes.extend(entry.needs_a_fuzzer.then(|| "needs a fuzzer".into()));
        let notes = match notes.join("; ") {
            notes if notes.is_empty() => notes,
            notes => format!(" [{notes}]"),
        };
        format!("  {:width$}  {}{notes}\n", entry.name, entry.description)
    };
    let lines = entries().filter(|entry| entry.is_faulty() == faulty);
    format!("{title}:\n{}", joined(lines.map(line), ""))
}
