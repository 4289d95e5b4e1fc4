//! `sparsecheck corpus`.

mod add;
mod keys;
mod list;
mod markdown;
mod prune;
mod report;
mod review;
mod show;

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::options::corpus_folder;
use super::output::{self, Status};
use super::own_sets::OwnSets;
use crate::error::Error;
use crate::text::shown;
use crate::trace::Corpus;

#[derive(Args)]
pub(super) struct Arguments {
    /// The regression corpus; traces that await review are in its `pending` folder [default: tests/corpus]
    #[arg(long, global = true, value_name = "DIR")]
    corpus: Option<PathBuf>,

    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the accepted and the pending traces
    List(list::Arguments),
    /// Print traces, with what they do to the subject
    Show(show::Arguments),
    /// Accept, reject or skip each pending trace
    Review(review::Arguments),
    /// Add trace files, or turn libFuzzer artifacts into shrunk traces
    Add(add::Arguments),
    /// Delete repeated pending traces
    Prune(prune::Arguments),
    /// Say what each accepted trace covers, what is redundant and what nothing covers
    Report(report::Arguments),
}

pub(super) fn run(arguments: Arguments, sets: &OwnSets) -> Result<Status, Error> {
    let corpus = Corpus::new(corpus_folder(arguments.corpus, sets)?);
    match arguments.command {
        Command::List(arguments) => list::run(&arguments, &corpus),
        Command::Show(arguments) => show::run(&arguments, &corpus, sets),
        Command::Review(arguments) => review::run(&arguments, &corpus, sets),
        Command::Add(arguments) => add::run(&arguments, &corpus, sets),
        Command::Prune(arguments) => prune::run(&arguments, &corpus),
        Command::Report(arguments) => report::run(&arguments, &corpus, sets),
    }
}

/// Prints what was done to the file at `path`.
fn announce(action: &str, path: &Path, remark: &str) -> Result<(), Error> {
    let path = shown(path);
    output::print(&format!("{action} {path}{remark}\n"))
}
