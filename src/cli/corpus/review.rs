//! `sparsecheck corpus review`.

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::path::Path;

use clap::Args;
use console::Key;

use super::keys::next_key;
use super::show::{Replaying, print_page};
use super::{announce, list};
use crate::cli::output::{self, PAINT, Status};
use crate::cli::own_sets::OwnSets;
use crate::corpus::{ReviewState, StoredTrace};
use crate::error::Error;
use crate::text::{counted, escaped};
use crate::trace::Corpus;

/// A longer file is shown by its two ends, so that its verdict stays on the screen.
const PAGE_LINES: usize = 30;

#[derive(Args)]
pub(super) struct Arguments {
    /// Accept this pending trace without asking; may be repeated
    #[arg(long, value_name = "NAME")]
    accept: Vec<String>,

    /// Delete this pending trace without asking; may be repeated
    #[arg(long, value_name = "NAME")]
    reject: Vec<String>,

    /// Accept every pending trace that --reject does not name
    #[arg(long, conflicts_with = "reject_all")]
    accept_all: bool,

    /// Delete every pending trace that --accept does not name
    #[arg(long)]
    reject_all: bool,

    #[command(flatten)]
    replaying: Replaying,
}

#[derive(Clone, Copy, PartialEq)]
enum Decision {
    Accept,
    Reject,
    Skip,
}

impl Arguments {
    fn is_scripted(&self) -> bool {
        self.accept_all || self.reject_all || !self.accept.is_empty() || !self.reject.is_empty()
    }

    /// A decision for each of `pending`. A wrong name is found before any file is touched.
    fn decisions(&self, pending: &[StoredTrace]) -> Result<Vec<Decision>, Error> {
        let mut named = HashMap::new();
        for (names, decision) in [
            (&self.accept, Decision::Accept),
            (&self.reject, Decision::Reject),
        ] {
            for name in names {
                for entry in StoredTrace::called(pending, name, "pending trace")? {
                    if *named.entry(&entry.path).or_insert(decision) != decision {
                        let name = escaped(&entry.name);
                        return Err(Error::Usage(format!(
                            "`{name}` is named by both --accept and --reject"
                        )));
                    }
                }
            }
        }
        let otherwise = match (self.accept_all, self.reject_all) {
            (true, _) => Decision::Accept,
            (_, true) => Decision::Reject,
            _ => Decision::Skip,
        };
        Ok(pending
            .iter()
            .map(|it| *named.get(&it.path).unwrap_or(&otherwise))
            .collect())
    }

    /// Shows `entry` under `heading`, and asks about it. `None` ends the review.
    fn ask_about(
        &self,
        entry: &StoredTrace,
        heading: String,
        corpus: &Corpus,
        sets: &OwnSets,
    ) -> Result<Option<Decision>, Error> {
        let check = self.replaying.check(sets, entry)?;
        output::print(&format!("\n{}\n\n", PAINT.strong(heading)))?;
        if let Err(error) = print_page(entry, check.as_ref(), PAGE_LINES) {
            output::error(&error);
        }
        let accepted = corpus.entries(ReviewState::Accepted)?;
        if let Err(cause) = &entry.file {
            output::print(&format!("{}: {cause}\n\n", PAINT.bad("broken")))?;
        } else if let Some(twin) = accepted.iter().find(|it| it.trace() == entry.trace()) {
            output::print(&format!("{} has the same steps\n\n", twin.place()))?;
        }
        ask(entry.file.is_ok())
    }
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus, sets: &OwnSets) -> Result<Status, Error> {
    let pending = corpus.entries(ReviewState::Pending)?;
    let decisions = arguments.decisions(&pending)?;
    if pending.is_empty() {
        output::print(&format!("nothing to review; {}\n", corpus.describe()))?;
        return Ok(Status::Conforms);
    }
    let has_a_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    if !arguments.is_scripted() && !has_a_terminal {
        output::print(&list::table(&pending))?;
        return Err(Error::Usage(format!(
            "there is no terminal to ask about {}; give --accept NAME, --reject NAME, \
             --accept-all or --reject-all",
            counted(pending.len(), "pending trace")
        )));
    }
    let (mut accepted, mut rejected, mut status) = (0, 0, Status::Conforms);
    for (index, entry) in pending.iter().enumerate() {
        let heading = format!("[{}/{}] {}", index + 1, pending.len(), entry.place());
        let decision = match arguments.is_scripted() {
            true => Some(decisions[index]),
            false => arguments.ask_about(entry, heading, corpus, sets)?,
        };
        // Each takes effect at once, so that an interrupted review keeps it.
        let (done, count, verb) = match decision {
            Some(Decision::Accept) => (
                corpus.accept(&entry.path, &entry.name),
                &mut accepted,
                "accepted",
            ),
            Some(Decision::Reject) => (
                entry.delete().map(|()| entry.path.clone()),
                &mut rejected,
                "rejected",
            ),
            Some(Decision::Skip) => continue,
            None => break,
        };
        *count += usize::from(done.is_ok());
        // One file that cannot be moved does not hold the others up.
        if let Err(error) = done.and_then(|path| announce(verb, &path, "")) {
            status = output::error(&error);
        }
    }
    let left = pending.len() - accepted - rejected;
    output::print(&format!(
        "{accepted} accepted, {rejected} rejected, {left} still pending\n"
    ))?;
    Ok(status)
}

/// Waits for a key that means something. `None` ends the review.
fn ask(may_accept: bool) -> Result<Option<Decision>, Error> {
    let choices = [
        (
            PAINT.good("a"),
            "accept   replay it in every run from now on",
        ),
        (PAINT.bad("r"), "reject   delete it"),
        (PAINT.warning("s"), "skip     leave it pending"),
        (PAINT.strong("q"), "quit     leave the rest pending"),
    ];
    for (key, meaning) in &choices[usize::from(!may_accept)..] {
        output::print(&format!("  {key}  {meaning}\n"))?;
    }
    loop {
        return Ok(
            match next_key().map_err(Error::io(Path::new("the terminal")))? {
                Key::Char('a' | 'A') if may_accept => Some(Decision::Accept),
                Key::Char('r' | 'R') => Some(Decision::Reject),
                Key::Char('s' | 'S' | ' ') => Some(Decision::Skip),
                Key::Char('q' | 'Q' | '\u{4}') | Key::Escape | Key::CtrlC => None,
                _ => continue,
            },
        );
    }
}
