//! `sparsecheck init`: a starting point, from the files of `examples/adapters`.

/// A file of `examples/adapters`, as its name and its text.
macro_rules! example {
    ($name:literal) => {
        (
            $name,
            include_str!(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/examples/adapters/",
                $name
            )),
        )
    };
}

mod journal;
mod program;
mod rust;
mod source;
mod workflow;

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::{self, Status};
use crate::error::Error;
use crate::text::shown;
use journal::Journal;
use source::Source;
use workflow::Workflow;

#[derive(Args)]
pub(super) struct Arguments {
    /// The language of your set
    #[arg(value_enum, ignore_case = true)]
    language: Language,

    /// What kind of set it is [default: domain, or for --workflow that of the adapter here]
    #[arg(long, value_enum, ignore_case = true)]
    shape: Option<Shape>,

    /// For Rust: put the adapter inside the crate, where it sees types that are not exported
    #[arg(long)]
    private: bool,

    /// For Rust: add a cargo-fuzz project; this also works after the adapter has been edited
    #[arg(long)]
    fuzz: bool,

    /// Add a GitHub Actions workflow; this also works after the adapter has been edited
    #[arg(long)]
    workflow: bool,

    /// Have Cargo and the workflow get sparsecheck from this repository [default: where this program came from]
    #[arg(long, value_name = "URL")]
    git: Option<String>,

    /// The same, from this folder
    #[arg(long, value_name = "DIR", conflicts_with = "git")]
    path: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    Rust,
    Python,
    Java,
    #[value(alias = "c++")]
    Cpp,
    #[value(alias = "js")]
    Javascript,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Shape {
    /// A solver's domain: it starts full, shrinks and backtracks
    Domain,
    /// A classic set or map: it starts empty, and may have payloads
    Map,
    /// Several domains on one trail, which fail when they are emptied
    Store,
    /// A slot map or an entity allocator: it issues its own keys, and must refuse stale ones
    Slots,
}

/// What a language has got, and the commands that run it.
struct Scaffold {
    adapter: PathBuf,
    /// Whether the adapter still has its stand-in.
    is_new: bool,
    /// The commands to run now.
    next: Vec<String>,
    night: String,
    review: String,
    notes: Vec<String>,
    workflow: Option<Workflow>,
}

impl Scaffold {
    fn advice(&self) -> String {
        let (next, adapter) = (self.next.join("\n  "), shown(&self.adapter));
        let now = match self.is_new {
            true => format!(
                "Next, see the stand-in set pass:\n  {next}\n\n\
                 Then put your own in its place: change the lines marked REPLACE in {adapter}."
            ),
            false => format!("Next, check the set of {adapter}:\n  {next}"),
        };
        let (night, review) = (&self.night, &self.review);
        format!("{now}\n\nFor a night, and for the morning after:\n  {night}\n  {review}\n")
    }
}

impl Arguments {
    fn names_a_source(&self) -> bool {
        self.git.is_some() || self.path.is_some()
    }

    fn source(&self) -> Result<Source, Error> {
        Source::find(self.git.as_deref(), self.path.as_deref())
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Error> {
    let (scaffold, mut text) = Journal::run(|journal| {
        let mut scaffold = match arguments.language {
            Language::Rust => rust::scaffold(arguments, journal),
            Language::Python => program::scaffold(program::python, arguments, journal),
            Language::Java => program::scaffold(program::java, arguments, journal),
            Language::Cpp => program::scaffold(program::cpp, arguments, journal),
            Language::Javascript => program::scaffold(program::javascript, arguments, journal),
        }?;
        if let Some(workflow) = &scaffold.workflow {
            scaffold.notes.extend(workflow.write(journal)?);
        }
        Ok(scaffold)
    })?;
    text.extend((scaffold.notes.iter()).map(|note| format!("\nnote: {note}\n")));
    output::print(&format!("{text}\n{}", scaffold.advice()))?;
    Ok(Status::Conforms)
}
