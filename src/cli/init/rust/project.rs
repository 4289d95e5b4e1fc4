//! The package that `init` is run in, and the workspace round it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde_json::Value;

use super::manifest::{Manifest, source_of};
use crate::cli::cargo::{Package, items, output};
use crate::cli::init::edits::Journal;
use crate::cli::init::source::{Source, relative};
use crate::error::Error;
use crate::text::shown;

pub(super) const FUZZ_MANIFEST: &str = "fuzz/Cargo.toml";

pub(super) struct Project<'a> {
    pub(super) folder: PathBuf,
    /// As `cargo metadata` gives it; null if there is none yet.
    pub(super) package: Value,
    /// Where the lock file goes. `None` if the package is new, and no workspace claims it.
    pub(super) workspace: Option<PathBuf>,
    pub(super) source: &'a Source,
}

impl<'a> Project<'a> {
    pub(super) fn here(source: &'a Source) -> Result<Self, Error> {
        let folder = env::current_dir().and_then(fs::canonicalize);
        let folder = folder.map_err(Error::io(".".as_ref()))?;
        let own = existing("Cargo.toml")?;
        let workspace = match &own {
            Some(package) => Some(package.workspace.clone()),
            None => workspace_that_claims(&folder)?,
        };
        let package = own.map(|it| it.fields).unwrap_or_default();
        Ok(Self {
            folder,
            package,
            workspace,
            source,
        })
    }

    pub(super) fn manifest(&self, folder: impl AsRef<Path>) -> Result<Manifest, Error> {
        Manifest::open(&self.folder.join(folder), &self.folder)
    }

    /// Like [`package`](Self::package).
    pub(super) fn fuzz_package(&self) -> Result<Value, Error> {
        Ok(existing(FUZZ_MANIFEST)?
            .map(|it| it.fields)
            .unwrap_or_default())
    }

    pub(super) fn name(&self) -> &str {
        self.package["name"].as_str().unwrap_or("conformance")
    }

    /// The adapter is compiled in several packages, and must mean the same in each.
    pub(super) fn edition(&self) -> &str {
        self.package["edition"].as_str().unwrap_or("2024")
    }

    /// A dependency on sparsecheck, for the manifest in `folder`. One that the package has already
    /// says where from, since Cargo cannot take it from two places.
    pub(super) fn sparsecheck(&self, section: &str, feature: &str, folder: &Path) -> String {
        let keys = match items(&self.package["dependencies"]).find(|it| it["name"] == "sparsecheck")
        {
            Some(dependency) => source_of(dependency, folder),
            None => self.source.keys(folder),
        };
        format!(
            "[{section}.sparsecheck]\n{keys}default-features = false\nfeatures = [\"{feature}\"]\n"
        )
    }
}

fn existing(manifest: &str) -> Result<Option<Package>, Error> {
    if !Path::new(manifest).exists() {
        return Ok(None);
    }
    let package = Package::read(manifest.as_ref())?;
    let obstacle = match package.fields["edition"].as_str() {
        None => "is a workspace and no package; run this in the folder of one of its members",
        Some("2015") => "is of edition 2015, and the adapter needs 2018 or later",
        Some(_) => return Ok(Some(package)),
    };
    Err(Error::Usage(format!("{manifest} {obstacle}")))
}

/// Cargo cannot be asked, as it rejects a workspace in which a member has no manifest.
fn workspace_that_claims(folder: &Path) -> Result<Option<PathBuf>, Error> {
    for above in folder.ancestors().skip(1) {
        if Manifest::open(above, folder)?.claims(folder) {
            return Ok(Some(above.to_owned()));
        }
    }
    Ok(None)
}

/// What Cargo must accept once the files are written.
pub(in crate::cli::init) struct CargoCheck {
    /// The package's own comes first.
    pub(super) manifests: Vec<PathBuf>,
    /// Whether there is a project that dependencies which do not resolve would break.
    pub(super) resolves: bool,
}

impl CargoCheck {
    /// Also brings the lock files up to date, so that `--locked` works.
    pub(in crate::cli::init) fn run(&self, journal: &mut Journal) -> Result<(), Error> {
        let here = fs::canonicalize(".").map_err(Error::io(".".as_ref()))?;
        let mut first_lock = None;
        for manifest in &self.manifests {
            let lock = relative(
                &Package::read(manifest)?.workspace.join("Cargo.lock"),
                &here,
            );
            if !self.resolves {
                continue;
            }
            // The night then runs the versions that the tests do, and `cargo vendor` has them.
            match first_lock.as_ref().filter(|_| !lock.exists()) {
                Some(first) => journal.write(&lock, &fs::read(first).map_err(Error::io(&lock))?)?,
                None => journal.remember(&lock)?,
            }
            resolve(manifest)?;
            first_lock.get_or_insert(lock);
        }
        Ok(())
    }
}

fn resolve(manifest: &Path) -> Result<(), Error> {
    let mut cargo = Command::new("cargo");
    cargo.args(["update", "--workspace", "--manifest-path"]);
    output(cargo.arg(manifest)).map(drop).map_err(|error| {
        Error::Usage(format!(
            "{error}\nCargo must be able to fetch the new dependencies of {}. If your sources are \
             vendored, turn that off for this run, and run `cargo vendor` after it.",
            shown(manifest)
        ))
    })
}
