//! `sparsecheck corpus review`.

use std::io::{self, IsTerminal};
use std::path::Path;

use clap::Args;
use console::Key;

use super::keys::next_key;
use super::show::{Replaying, print_page};
use super::{announce, list};
use crate::check::Check;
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
        let paths = |names: &[String]| -> Result<Vec<&Path>, Error> {
            let mut entries = Vec::new();
            for name in names {
                entries.extend(StoredTrace::called(pending, name, "pending trace")?);
            }
            Ok(entries.into_iter().map(|entry| &*entry.path).collect())
        };
        let (accepted, rejected) = (paths(&self.accept)?, paths(&self.reject)?);
        let decide = |entry: &StoredTrace| match (
            accepted.contains(&&*entry.path),
            rejected.contains(&&*entry.path),
        ) {
            (true, true) => Err(Error::Usage(format!(
                "`{}` is named by both --accept and --reject",
                escaped(&entry.name)
            ))),
            (true, false) => Ok(Decision::Accept),
            (false, true) => Ok(Decision::Reject),
            _ if self.accept_all => Ok(Decision::Accept),
            _ if self.reject_all => Ok(Decision::Reject),
            _ => Ok(Decision::Skip),
        };
        pending.iter().map(decide).collect()
    }
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus, sets: &OwnSets) -> Result<Status, Error> {
    let pending = corpus.entries(ReviewState::Pending)?;
    let decisions = arguments.decisions(&pending)?;
    if pending.is_empty() {
        output::print(&format!("nothing to review; {}\n", corpus.describe()))?;
        return Ok(Status::Conforms);
    }
    let mut review = Review {
        corpus,
        accepted: 0,
        rejected: 0,
        status: Status::Conforms,
    };
    if arguments.is_scripted() {
        for (entry, decision) in pending.iter().zip(decisions) {
            review.carry_out(entry, decision);
        }
    } else if io::stdin().is_terminal() && io::stdout().is_terminal() {
        review.ask_about(&pending, |entry| arguments.replaying.check(sets, entry))?;
    } else {
        output::print(&list::table(&pending))?;
        return Err(Error::Usage(format!(
            "there is no terminal to ask about {}; give --accept NAME, --reject NAME, \
             --accept-all or --reject-all",
            counted(pending.len(), "pending trace")
        )));
    }
    let Review {
        accepted, rejected, ..
    } = review;
    let left = pending.len() - accepted - rejected;
    output::print(&format!(
        "{accepted} accepted, {rejected} rejected, {left} still pending\n"
    ))?;
    Ok(review.status)
}

struct Review<'a> {
    corpus: &'a Corpus,
    accepted: usize,
    rejected: usize,
    status: Status,
}

impl Review<'_> {
    /// One file that cannot be moved does not hold the others up.
    fn carry_out(&mut self, entry: &StoredTrace, decision: Decision) {
        let done = match decision {
            Decision::Accept => self
                .corpus
                .accept(&entry.path, &entry.name)
                .and_then(|path| {
                    self.accepted += 1;
                    announce("accepted", &path, "")
                }),
            Decision::Reject => entry.delete().and_then(|()| {
                self.rejected += 1;
                announce("rejected", &entry.path, "")
            }),
            Decision::Skip => Ok(()),
        };
        if let Err(error) = done {
            self.status = output::error(&error);
        }
    }

    /// Each answer takes effect at once, so that an interrupted review keeps them.
    fn ask_about(
        &mut self,
        pending: &[StoredTrace],
        check_for: impl Fn(&StoredTrace) -> Result<Option<Check>, Error>,
    ) -> Result<(), Error> {
        let accepted = self.corpus.entries(ReviewState::Accepted)?;
        for (entry, number) in pending.iter().zip(1..) {
            let check = check_for(entry)?;
            let heading = format!("[{number}/{}] {}", pending.len(), entry.place());
            output::print(&format!("\n{}\n\n", PAINT.strong(heading)))?;
            if let Err(error) = print_page(entry, check.as_ref(), PAGE_LINES) {
                output::error(&error);
            }
            if let Err(cause) = &entry.file {
                output::print(&format!("{}: {cause}\n\n", PAINT.bad("broken")))?;
            } else if let Some(twin) = accepted.iter().find(|other| other.trace() == entry.trace())
            {
                output::print(&format!("{} has the same steps\n\n", twin.place()))?;
            }
            match ask(entry.file.is_ok())? {
                Some(decision) => self.carry_out(entry, decision),
                None => break,
            }
        }
        Ok(())
    }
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
