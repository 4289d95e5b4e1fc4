//! `sparsecheck init`: a starting point, from the files of `templates` and `frontends`.

/// A file of `templates`, as its name and its text.
macro_rules! template {
    ($folder:literal, $name:literal) => {
        (
            $name,
            include_str!(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/templates/",
                $folder,
                "/",
                $name
            )),
        )
    };
}

mod front_end;
mod journal;
mod languages;
mod package;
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
    #[arg(value_enum, ignore_case = true, required_unless_present = "update")]
    language: Option<Language>,

    /// Renew the copies of sparsecheck's front ends under this folder, and nothing else
    #[arg(long, conflicts_with_all = ["shape", "private", "fuzz", "workflow", "git", "path"])]
    update: bool,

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

    /// For --workflow: the command that runs your adapter, if you have moved or renamed that
    #[arg(last = true, value_name = "COMMAND", requires = "workflow")]
    command: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Language {
    Rust,
    Python,
    Java,
    #[value(alias = "c++")]
    Cpp,
    #[value(aliases = ["js", "typescript", "ts"])]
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
    /// Those that run it in the project's test runner, if they are others.
    test: Vec<String>,
    night: String,
    review: String,
    notes: Vec<String>,
    workflow: Option<Workflow>,
}

impl Scaffold {
    fn advice(&self) -> String {
        let (next, adapter) = (self.next.join("\n  "), shown(&self.adapter));
        let mut now = match self.is_new {
            true => format!(
                "Next, see the stand-in set pass:\n  {next}\n\n\
                 Then put your own in its place: change the lines marked REPLACE in {adapter}."
            ),
            false => format!("Next, check the set of {adapter}:\n  {next}"),
        };
        if !self.test.is_empty() {
            now += &format!("\n\nWith your other tests:\n  {}", self.test.join("\n  "));
        }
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
    let Some(language) = arguments.language.filter(|_| !arguments.update) else {
        let ((), text) = Journal::run(|it| front_end::update(arguments.language, it))?;
        return output::print(&text).map(|()| Status::Conforms);
    };
    let (scaffold, mut text) = Journal::run(|journal| {
        let mut program = |of| program::scaffold(language, of, arguments, journal);
        let mut scaffold = match language {
            Language::Rust if !arguments.command.is_empty() => {
                Err(Error::Usage("a Rust set needs no `-- COMMAND`".into()))
            }
            Language::Rust => rust::scaffold(arguments, journal),
            Language::Python => program(languages::python),
            Language::Java => program(languages::java),
            Language::Cpp => program(languages::cpp),
            Language::Javascript => program(languages::javascript),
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
