//! `sparsecheck corpus prune`.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use clap::Args;

use super::announce;
use crate::cli::output::{self, Status};
use crate::corpus::State;
use crate::error::Error;
use crate::text::counted;
use crate::trace::Corpus;

#[derive(Args)]
pub(super) struct Arguments {
    /// Only say what would be deleted
    #[arg(long)]
    dry_run: bool,
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus) -> Result<Status, Error> {
    let leftovers = corpus.leftovers().into_iter();
    let mut doomed = Vec::from_iter(leftovers.map(|path| (path, "left by a killed run".into())));
    add_repeats(corpus, &mut doomed)?;

    let action = if arguments.dry_run {
        "would delete"
    } else {
        "deleted"
    };
    for (path, reason) in &doomed {
        if !arguments.dry_run {
            fs::remove_file(path).map_err(Error::io(path))?;
        }
        announce(action, path, &format!(": {reason}"))?;
    }
    output::print(&format!("{action} {}\n", counted(doomed.len(), "file")))?;
    Ok(Status::Conforms)
}

/// Adds the pending traces whose steps are those of an earlier trace.
fn add_repeats(corpus: &Corpus, doomed: &mut Vec<(PathBuf, String)>) -> Result<(), Error> {
    let mut entries = corpus.all_entries()?;
    // By name, `a` comes before `a-2`.
    entries.sort_by_key(|entry| (entry.state == State::Pending, entry.name.clone()));
    let mut first_with = HashMap::new();
    for entry in &entries {
        let Some(trace) = entry.trace() else { continue };
        let first = *first_with.entry(trace).or_insert(entry);
        if entry.state == State::Pending && first.path != entry.path {
            doomed.push((
                entry.path.clone(),
                format!("the same steps as {}", first.place()),
            ));
        }
    }
    Ok(())
}
