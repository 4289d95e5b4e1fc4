//! `sparsecheck corpus prune`.

use std::collections::HashMap;

use clap::Args;

use super::announce;
use crate::cli::output::{self, Status};
use crate::corpus::ReviewState;
use crate::error::Error;
use crate::text::counted;
use crate::trace::Corpus;

#[derive(Args)]
pub(super) struct Arguments {
    /// Only say what would be deleted
    #[arg(long)]
    dry_run: bool,
}

/// Deletes the pending traces whose steps are those of an earlier trace.
pub(super) fn run(arguments: &Arguments, corpus: &Corpus) -> Result<Status, Error> {
    let mut entries = corpus.all_entries()?;
    // By name, `a` comes before `a-2`.
    entries.sort_by_key(|entry| (entry.state == ReviewState::Pending, entry.name.clone()));
    let (mut first_with, mut repeats) = (HashMap::new(), 0);
    let action = if arguments.dry_run {
        "would delete"
    } else {
        "deleted"
    };
    for entry in &entries {
        let Some(trace) = entry.trace() else { continue };
        let first = *first_with.entry(trace).or_insert(entry);
        if entry.state == ReviewState::Pending && first.path != entry.path {
            if !arguments.dry_run {
                entry.delete()?;
            }
            announce(
                action,
                &entry.path,
                &format!(": the same steps as {}", first.place()),
            )?;
            repeats += 1;
        }
    }
    output::print(&format!("{action} {}\n", counted(repeats, "file")))?;
    Ok(Status::Conforms)
}
