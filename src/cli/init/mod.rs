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

mod edits;
mod program;
mod rust;
mod source;
mod workflow;

use std::fs;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::{self, Status};
use crate::check::own_command::Adapter;
use crate::error::Error;
use crate::text::shown;
use crate::trace::Corpus;
use crate::trace::folder::PENDING;
use edits::Edit;
use source::Source;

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

/// What a language gets.
struct Scaffold {
    adapter: PathBuf,
    edits: Vec<Edit>,
    /// Lines for `.gitignore`.
    ignored: Vec<String>,
    /// The commands to run now.
    next: Vec<String>,
    night: String,
    review: String,
    /// The commands of the workflow's two jobs.
    ci: [Vec<String>; 2],
    notes: Vec<String>,
    /// Only Rust has one.
    cargo_check: Option<rust::CargoCheck>,
}

impl Scaffold {
    fn advice(&self) -> String {
        let (adapter, night, review) = (shown(&self.adapter), &self.night, &self.review);
        format!(
            "Next, see the stand-in set pass:\n  {}\n\n\
             Then put your own in its place: change the lines marked REPLACE in {adapter}.\n\n\
             For a night, and for the morning after:\n  {night}\n  {review}\n",
            self.next.join("\n  ")
        )
    }
}

impl Arguments {
    fn source(&self) -> Result<Source, Error> {
        Source::find(self.git.as_deref(), self.path.as_deref())
    }

    fn scaffold(&self, chosen: Option<Shape>) -> Result<Scaffold, Error> {
        let shape = chosen.unwrap_or(Shape::Domain);
        Ok(match self.language {
            Language::Rust => {
                rust::scaffold(chosen, self.place_of_the_adapter()?, &self.source()?)?
            }
            _ if self.private => return Err(Error::Usage("--private is for Rust only".into())),
            Language::Python => program::python(shape),
            Language::Java => program::java(shape),
            Language::Cpp => program::cpp(shape),
            Language::Javascript => program::javascript(shape),
        })
    }

    fn place_of_the_adapter(&self) -> Result<Adapter, Error> {
        match (self.private, Adapter::here()) {
            (true, Some(Adapter::InTests)) => Err(Error::Usage(
                "this package has its adapter in tests/conformance; to move it, take that folder, fuzz/ \
                 and their tables in Cargo.toml away first".into(),
            )),
            (true, _) => Ok(Adapter::InTheCrate),
            (false, here) => Ok(here.unwrap_or(Adapter::InTests)),
        }
    }

    /// The kit that an earlier run wrote here, if there is one of a shape that was asked for.
    fn earlier_scaffold(&self) -> Result<Option<Scaffold>, Error> {
        let shapes = Shape::value_variants().iter();
        for &shape in shapes.filter(|&&it| self.shape.is_none_or(|shape| shape == it)) {
            let scaffold = self.scaffold(Some(shape))?;
            let adapter = fs::read(&scaffold.adapter).unwrap_or_default();
            if String::from_utf8_lossy(&adapter).contains("sparsecheck") {
                return Ok(Some(scaffold));
            }
        }
        Ok(None)
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Error> {
    let pending = format!("{}/{PENDING}", Corpus::DEFAULT_FOLDER);
    let (mut scaffold, advice) = if arguments.workflow
        && let Some(mut scaffold) = arguments.earlier_scaffold()?
    {
        scaffold.edits.clear();
        scaffold.notes.clear();
        scaffold.cargo_check = None;
        let advice = format!(
            "Next, commit it. Each push then runs:\n  {}\n",
            scaffold.ci[0].join("\n  ")
        );
        (scaffold, advice)
    } else {
        let mut scaffold = arguments.scaffold(arguments.shape)?;
        scaffold.ignored.push(format!("/{pending}/"));
        scaffold
            .edits
            .push(Edit::lines(".gitignore", &scaffold.ignored)?);
        let advice = scaffold.advice();
        (scaffold, advice)
    };

    let (mut notes, is_rust) = (scaffold.notes, matches!(arguments.language, Language::Rust));
    if arguments.workflow {
        let source = arguments.source()?;
        let install = (!is_rust).then(|| source.install_command());
        scaffold
            .edits
            .push(workflow::edit(install, &scaffold.ci, &pending, &mut notes)?);
        notes.extend(source.warning());
    }

    let mut text = edits::apply(&scaffold.edits, |journal| {
        (scaffold.cargo_check).map_or(Ok(()), |check| check.run(journal))
    })?;
    text.extend(notes.iter().map(|note| format!("\nnote: {note}\n")));
    output::print(&format!("{text}\n{advice}"))?;
    Ok(Status::Conforms)
}
