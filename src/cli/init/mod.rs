//! `sparsecheck init`: a starting point, from the files of `examples/adapters`.

/// A file of `examples/adapters`, as its name and its text.
macro_rules! example {
    ($name:literal) => {
        (
            $name,
            include_str!(concat!("../../../examples/adapters/", $name)),
        )
    };
}

mod edits;
mod program;
mod rust;
mod source;
mod workflow;

use std::fs;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::{self, Status};
use crate::error::Error;
use crate::trace::Corpus;
use crate::trace::folder::PENDING;
use edits::Edit;
use source::Source;

#[derive(Args)]
pub(super) struct Arguments {
    /// The language of your set
    #[arg(value_enum, ignore_case = true)]
    language: Language,

    /// What kind of set it is
    #[arg(long, value_enum, default_value = "domain", ignore_case = true)]
    shape: Shape,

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

#[derive(Clone, Copy, ValueEnum)]
enum Shape {
    /// A solver's domain: it starts full, shrinks and backtracks
    Domain,
    /// A classic set or map: it starts empty, and may have payloads
    Map,
    /// Several domains on one trail, which fail when they are emptied
    Store,
}

/// What a language gets.
struct Kit {
    adapter: &'static str,
    edits: Vec<Edit>,
    /// Lines for `.gitignore`.
    ignored: Vec<String>,
    /// The commands to run now.
    next: Vec<String>,
    night: String,
    review: String,
    /// The commands of the workflow's two jobs.
    ci: [Vec<String>; 2],
}

impl Kit {
    fn advice(&self) -> String {
        let Self {
            adapter,
            night,
            review,
            ..
        } = self;
        format!(
            "Next, see the stand-in set pass:\n  {}\n\n\
             Then put your own in its place: change the lines marked REPLACE in {adapter}.\n\n\
             For a night, and for the morning after:\n  {night}\n  {review}\n",
            self.next.join("\n  ")
        )
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Error> {
    let source = || Source::find(arguments.git.as_deref(), arguments.path.as_deref());
    let shape = arguments.shape;
    let mut kit = match arguments.language {
        Language::Rust => rust::kit(shape, &source()?)?,
        Language::Python => program::python(shape),
        Language::Java => program::java(shape),
        Language::Cpp => program::cpp(shape),
        Language::Javascript => program::javascript(shape),
    };
    let pending = format!("{}/{PENDING}", Corpus::DEFAULT_FOLDER);
    kit.ignored.push(format!("/{pending}/"));
    kit.edits.push(Edit::lines(".gitignore", &kit.ignored)?);

    let is_set_up =
        fs::read(kit.adapter).is_ok_and(|it| String::from_utf8_lossy(&it).contains("sparsecheck"));
    let mut advice = kit.advice();
    let mut notes = Vec::new();
    if arguments.workflow {
        if is_set_up {
            kit.edits.clear();
            advice = format!(
                "Next, commit it. Each push then runs:\n  {}\n",
                kit.next.join("\n  ")
            );
        }
        let source = source()?;
        let installs = !matches!(arguments.language, Language::Rust);
        let install = installs.then(|| source.install_command());
        kit.edits
            .push(workflow::edit(install, &kit.ci, &pending, &mut notes)?);
        notes.extend(source.warning());
    }

    let mut text = edits::apply(&kit.edits, || match arguments.language {
        Language::Rust => rust::verify(),
        _ => Ok(()),
    })?;
    text.extend(notes.iter().map(|note| format!("\nnote: {note}\n")));
    output::print(&format!("{text}\n{advice}"))?;
    Ok(Status::Conforms)
}
