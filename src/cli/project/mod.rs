//! The Rust package around the present folder whose tests check a set.

mod sets;

use std::path::{Path, PathBuf};
use std::{env, fs};

use cargo_metadata::{Dependency, Package, Target};
use walkdir::{DirEntry, WalkDir};

use super::cargo::{self, folder_of, relative};
use crate::error::Error;
use crate::text::{joined, shown};
use crate::trace::Corpus;
pub(super) use sets::TestBuild;

/// The folder, in a package, of a second package that has its test.
pub(super) const TEST_PACKAGE: &str = "conformance";

const FUZZ_PACKAGE: &str = "fuzz";

pub(super) struct Project {
    pub(super) package: Package,
    /// Those whose source checks a set. There is at least one.
    pub(super) targets: Vec<Target>,
}

impl Project {
    /// `package` or its test package, if either checks a set.
    pub(super) fn of(package: &Package) -> Result<Option<Self>, Error> {
        let manifest = folder_of(package).join(TEST_PACKAGE).join("Cargo.toml");
        let apart = manifest.exists().then(|| cargo::read(&manifest));
        let apart = apart.transpose()?.and_then(|(_, package)| package);
        Ok(apart.iter().chain([package]).find_map(|package| {
            dependency_on_sparsecheck(package)?;
            let mut targets = package.targets.clone();
            targets.retain(|target| sources(target).any(|(_, code)| checks_a_set(&code)));
            let package = package.clone();
            (!targets.is_empty()).then_some(Self { package, targets })
        }))
    }

    /// That of the nearest manifest, or at the root of a workspace those of its members. It is
    /// `None` outside a Rust project, and in sparsecheck's own source.
    fn candidates() -> Result<Option<Vec<Self>>, Error> {
        let Some(folder) = nearest_manifest_folder()? else {
            return Ok(None);
        };
        let (workspace, package) = cargo::read(&folder.join("Cargo.toml"))?;
        if workspace
            .packages
            .iter()
            .any(|it| *it.name == "sparsecheck")
        {
            return Ok(None);
        }
        let mut found = Vec::from_iter(package.as_ref().map_or(Ok(None), Self::of)?);
        if found.is_empty() && workspace.workspace_root == folder {
            for member in &workspace.packages {
                found.extend(Self::of(member)?);
            }
        }
        Ok(Some(found))
    }

    fn only(mut candidates: Vec<Self>) -> Result<Option<Self>, Error> {
        if candidates.len() > 1 {
            let here = present_folder()?;
            let folder = |it: &Self| shown(&relative(folder_of(&it.package), &here));
            return Err(Error::Usage(format!(
                "several packages here check a set; run this in one of their folders: {}",
                joined(candidates.iter().map(folder), ", ")
            )));
        }
        Ok(candidates.pop())
    }
}

/// The one that the project's test replays, or else that of the present folder.
pub(super) fn corpus_folder() -> Result<PathBuf, Error> {
    let usual = Path::new(Corpus::DEFAULT_FOLDER);
    // A folder under a Rust project may have the corpus of a set in another language.
    match usual.exists() && !Path::new("Cargo.toml").exists() {
        true => Ok(usual.into()),
        false => in_the_project(usual, |package| package),
    }
}

/// That of the present folder, or else the project's.
pub(super) fn fuzz_folder() -> Result<PathBuf, Error> {
    let usual = Path::new(FUZZ_PACKAGE);
    match usual.exists() {
        true => Ok(usual.into()),
        false => in_the_project(usual, |package| {
            let above = package.parent().filter(|_| package.ends_with(TEST_PACKAGE));
            above
                .filter(|it| it.join(usual).exists())
                .unwrap_or(package)
        }),
    }
}

/// The way to `path`, which starts at the `base` of the test's package, or without a project here.
fn in_the_project(path: &Path, base: impl Fn(&Path) -> &Path) -> Result<PathBuf, Error> {
    // If Cargo fails, it is for a command that needs the project's set to say so.
    let candidates = Project::candidates().ok().flatten().unwrap_or_default();
    Ok(match Project::only(candidates)? {
        Some(project) => relative(
            &base(folder_of(&project.package)).join(path),
            &present_folder()?,
        ),
        None => path.into(),
    })
}

/// From the present folder upwards. A fuzz project counts as part of the package above it.
pub(super) fn nearest_manifest_folder() -> Result<Option<PathBuf>, Error> {
    let here = present_folder()?;
    let mut folders = here
        .ancestors()
        .filter(|it| it.join("Cargo.toml").is_file());
    let is_in_the_fuzzer = |above: &&Path| here.starts_with(above.join(FUZZ_PACKAGE));
    let folder = folders.clone().find(is_in_the_fuzzer).or(folders.next());
    Ok(folder.map(Path::to_owned))
}

pub(super) fn present_folder() -> Result<PathBuf, Error> {
    env::current_dir().map_err(Error::io(".".as_ref()))
}

pub(super) fn dependency_on_sparsecheck(package: &Package) -> Option<&Dependency> {
    (package.dependencies.iter()).find(|it| it.name == "sparsecheck")
}

/// The options of `cargo test` that choose `target`.
pub(super) fn target_options(target: &Target) -> Vec<&str> {
    match (target.is_test(), target.is_bin()) {
        (true, _) => vec!["--test", &target.name],
        (_, true) => vec!["--bin", &target.name],
        _ => vec!["--lib"],
    }
}

/// The files of a target that has tests, each with its text.
pub(super) fn sources(target: &Target) -> impl Iterator<Item = (PathBuf, String)> {
    let root = target.src_path.as_std_path();
    // The other files beside `tests/NAME.rs` are targets of their own.
    let is_one_file = target.is_test() && !root.ends_with("main.rs");
    let top = root.parent().filter(|_| !is_one_file).unwrap_or(root);
    let is_ours = |entry: &DirEntry| {
        let is_built = entry.path().join("CACHEDIR.TAG").exists();
        entry.depth() == 0 || !is_built && !entry.path().join("Cargo.toml").exists()
    };
    let has_tests = !target.is_custom_build() && !target.is_example() && !target.is_bench();
    (has_tests.then(|| WalkDir::new(top).sort_by_file_name()))
        .into_iter()
        .flat_map(move |walk| walk.into_iter().filter_entry(is_ours).flatten())
        .map(DirEntry::into_path)
        .filter(|path| path.extension().is_some_and(|it| it == "rs"))
        .filter_map(|path| Some((path.clone(), fs::read_to_string(path).ok()?)))
}

/// Only the test itself can tell for sure. This spares building and running the others.
pub(super) fn checks_a_set(code: &str) -> bool {
    code.contains("assert_conforms") || code.contains("sparsecheck") && code.contains(".assert()")
}
