//! What a Rust package gets: a test with the adapter, a dev-dependency, and on request a fuzz target.

mod fuzz;
mod manifest;
mod private;
mod shipped;
mod test;

use std::path::{Path, PathBuf};

use cargo_metadata::{Edition, Metadata, Package};

use super::journal::Journal;
use super::source::with_slashes;
use super::{Arguments, Scaffold, Workflow};
use crate::cli::cargo::{self, relative};
use crate::cli::options::own_name;
use crate::cli::project::{nearest_manifest_folder, present_folder};
use crate::error::Error;
use crate::text::shown;
use crate::trace::Corpus;
use test::Test;

const MANIFEST: &str = "Cargo.toml";

/// The user's package, in the present folder.
struct Host {
    workspace: Metadata,
    package: Package,
}

impl Host {
    fn here() -> Result<Option<Self>, Error> {
        let here = present_folder()?;
        // A manifest here would take this folder out of the package that it is part of.
        if let Some(above) = nearest_manifest_folder()?.filter(|it| *it != here)
            && cargo::read_toml(&above.join(MANIFEST))?.contains_key("package")
        {
            let above = shown(&relative(&above, &here));
            return Err(Error::Usage(format!(
                "this folder is part of the package in `{above}`; run this there"
            )));
        } else if !Path::new(MANIFEST).exists() {
            return Ok(None);
        }
        match cargo::read(MANIFEST.as_ref())? {
            (workspace, Some(package)) => Ok(Some(Self { workspace, package })),
            _ => Err(Error::Usage(format!(
                "{MANIFEST} is a workspace and no package; run this in the folder of one of its members"
            ))),
        }
    }

    fn workspace_file(&self, name: &str) -> Result<PathBuf, Error> {
        from_here(self.workspace.workspace_root.join(name).as_ref())
    }

    /// One that another package can depend on.
    fn has_a_library(&self) -> bool {
        (self.package.targets.iter()).any(|it| it.is_lib() || it.is_rlib())
    }

    fn is_of_2015(&self) -> bool {
        self.package.edition == Edition::E2015
    }
}

fn from_here(path: &Path) -> Result<PathBuf, Error> {
    Ok(relative(path, &present_folder()?))
}

pub(super) fn scaffold(arguments: &Arguments, journal: &mut Journal) -> Result<Scaffold, Error> {
    let host = Host::here()?;
    let test = Test::find_or_add(host.as_ref(), arguments, journal)?;
    if arguments.fuzz {
        fuzz::add(host.as_ref(), &test, journal)?;
    }

    let mut words = vec!["cargo".to_owned(), "test".into()];
    if test.package != Path::new("") {
        words.extend([
            "--manifest-path".into(),
            with_slashes(&test.package.join(MANIFEST)),
        ]);
    }
    let run_the_test = [words, test.options].concat().join(" ");
    let own_name = own_name();
    let fuzzes = Path::new(fuzz::TARGET).exists();
    let mut night = vec![
        test.source.cargo_command(),
        r#"sparsecheck check --time "$TIME" --seed "$SEED""#.into(),
    ];
    if fuzzes {
        night.push("cargo install --locked cargo-fuzz".into());
        night.push(r#"sparsecheck fuzz conformance --time "$TIME""#.into());
    }
    Ok(Scaffold {
        adapter: test.adapter,
        is_new: test.is_new,
        next: vec![run_the_test.clone()],
        test: Vec::new(),
        night: format!(
            "{own_name} {} --time 8h",
            if fuzzes { "fuzz" } else { "check" }
        ),
        review: format!("{own_name} corpus review"),
        notes: test.notes,
        workflow: arguments.workflow.then(|| Workflow {
            test: vec![run_the_test],
            night,
            fuzzes,
            corpus: test.package.join(Corpus::DEFAULT_FOLDER),
            source: Some(test.source),
        }),
    })
}
