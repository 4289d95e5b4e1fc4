//! Manifests: Cargo edits those that are there where it can, and new ones are written whole.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, value};

use super::{Host, MANIFEST, from_here};
use crate::cli::cargo::{self, folder_of, output, read_toml, relative};
use crate::cli::init::journal::Journal;
use crate::cli::init::source::{Source, quoted, with_slashes};
use crate::cli::project::{dependency_on_sparsecheck, present_folder};
use crate::error::Error;
use crate::text::shown;

/// Runs a command of Cargo that may change `manifest` and its lock file.
pub(super) fn cargo_on<'a>(
    manifest: &Path,
    arguments: impl IntoIterator<Item = &'a str>,
    journal: &mut Journal,
) -> Result<(), Error> {
    let (workspace, _) = cargo::read(manifest)?;
    let before = journal.remember(manifest)?;
    let lock = from_here(workspace.workspace_root.join("Cargo.lock").as_ref())?;
    journal.remember(&lock)?;
    let mut cargo = Command::new("cargo");
    cargo.args(arguments).arg("--manifest-path").arg(manifest);
    if let Err(error) = output(&mut cargo) {
        // Our copy of the user's lock file may hold a version back too far, and can go.
        if !journal.has_made(&lock) || fs::remove_file(&lock).is_err() {
            return Err(error);
        }
        output(&mut cargo)?;
    }
    let text = fs::read_to_string(manifest).map_err(Error::io(manifest))?;
    match before.is_some_and(|it| it == text.as_bytes()) {
        true => Ok(()),
        false => journal.update(manifest, &text),
    }
}

/// Brings the lock file up to date, so that `--locked` works.
pub(super) fn resolve(manifest: &Path, journal: &mut Journal) -> Result<(), Error> {
    cargo_on(manifest, ["update", "--workspace"], journal)
}

pub(super) fn add(
    manifest: &Path,
    name: &str,
    source: &Source,
    options: &[&str],
    journal: &mut Journal,
) -> Result<(), Error> {
    if let Source::Folder(folder) = source
        && name == "sparsecheck"
    {
        exclude(
            cargo::read(manifest)?.0.workspace_root.as_ref(),
            folder,
            journal,
        )?;
    }
    let source = source.arguments_to_add(name);
    let words = ["add"].iter().chain(options).copied();
    cargo_on(
        manifest,
        words.chain(source.iter().map(String::as_str)),
        journal,
    )
}

pub(super) fn add_sparsecheck(
    manifest: &Path,
    source: &Source,
    journal: &mut Journal,
) -> Result<(), Error> {
    let options = ["--dev", "--no-default-features", "--features=in-process"];
    add(manifest, "sparsecheck", source, &options, journal)
}

/// In each of the manifests that is there and names sparsecheck.
pub(super) fn change_the_source<'a>(
    manifests: impl Iterator<Item = &'a PathBuf>,
    source: &Source,
    journal: &mut Journal,
) -> Result<(), Error> {
    for manifest in manifests.filter(|it| it.exists()) {
        let (_, package) = cargo::read(manifest)?;
        if let Some(dependency) = package.as_ref().and_then(dependency_on_sparsecheck) {
            let is_for_tests = dependency.kind == cargo_metadata::DependencyKind::Development;
            add(
                manifest,
                "sparsecheck",
                source,
                is_for_tests.then_some("--dev").as_slice(),
                journal,
            )?;
        }
    }
    Ok(())
}

/// Cargo takes each dependency under a workspace's folder for a member, and rejects a member that is
/// a workspace itself.
fn exclude(workspace: &Path, folder: &Path, journal: &mut Journal) -> Result<(), Error> {
    let manifest = from_here(&workspace.join(MANIFEST))?;
    if let Ok(way) = folder.strip_prefix(workspace)
        && read_toml(&manifest)?.contains_key("workspace")
    {
        add_to_list(
            &manifest,
            ["workspace", "exclude"],
            &with_slashes(way),
            journal,
        )?;
    }
    Ok(())
}

/// It is false if the workspace has the list of files.
pub(super) fn leave_out_of_the_package(file: &str, journal: &mut Journal) -> Result<bool, Error> {
    let manifest = Path::new(MANIFEST);
    match read_toml(manifest)?["package"].get("include") {
        Some(_) => add_to_list(
            manifest,
            ["package", "include"],
            &format!("!/{file}"),
            journal,
        ),
        None => add_to_list(
            manifest,
            ["package", "exclude"],
            &format!("/{file}"),
            journal,
        ),
    }
}

/// It is false if the key holds something else than a list.
fn add_to_list(
    manifest: &Path,
    [table, key]: [&str; 2],
    entry: &str,
    journal: &mut Journal,
) -> Result<bool, Error> {
    let mut document = read_toml(manifest)?;
    let list = document[table][key].or_insert(value(Array::new()));
    let Some(list) = list.as_array_mut() else {
        return Ok(false);
    };
    if list.iter().all(|it| it.as_str() != Some(entry)) {
        list.push(entry);
    }
    journal
        .update(manifest, &document.to_string())
        .map(|()| true)
}

/// Adds a table for the target `conformance`, unless Cargo finds `file` without one.
pub(super) fn declare_target(
    manifest: &Path,
    kind: &str,
    file: &str,
    journal: &mut Journal,
) -> Result<(), Error> {
    let targets = cargo::read(manifest)?
        .1
        .into_iter()
        .flat_map(|it| it.targets);
    let mut namesakes =
        targets.filter(|it| it.name == "conformance" && it.kind[0].to_string() == kind);
    match namesakes.next() {
        Some(target) if target.src_path.ends_with(file) => Ok(()),
        Some(target) => Err(Error::Usage(format!(
            "the {kind} target `conformance` is taken by {}; rename it, and run this again",
            shown(target.src_path.as_ref())
        ))),
        None => {
            let text = fs::read_to_string(manifest).map_err(Error::io(manifest))?;
            journal.update(
                manifest,
                &format!("{}\n\n{}", text.trim_end(), target_table(kind, file)),
            )
        }
    }
}

pub(super) fn target_table(kind: &str, file: &str) -> String {
    let settings = if kind == "bin" {
        "test = false\ndoc = false\n"
    } else {
        ""
    };
    format!(
        "[[{kind}]]\nname = \"conformance\"\npath = {}\n{settings}",
        quoted(file)
    )
}

/// A package beside the user's, which is never published.
pub(super) struct NewPackage {
    /// From the present folder.
    folder: PathBuf,
    pub(super) absolute_folder: PathBuf,
    pub(super) document: DocumentMut,
}

impl NewPackage {
    pub(super) fn new(name: &str, edition: &str, folder: &Path) -> Result<Self, Error> {
        let text = format!(
            "[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"{edition}\"\npublish = false\n"
        );
        Ok(Self {
            folder: folder.into(),
            absolute_folder: present_folder()?.join(folder).components().collect(),
            document: text.parse().expect("Cargo has accepted both names"),
        })
    }

    /// The table with that path of keys, which is made if need be.
    pub(super) fn table(&mut self, keys: &[&str]) -> &mut Table {
        keys.iter()
            .fold(self.document.as_table_mut(), |table, key| {
                let mut new = Table::new();
                new.set_implicit(true);
                let inner = table.entry(key).or_insert(Item::Table(new));
                inner.as_table_mut().expect("only tables are put there")
            })
    }

    pub(super) fn depend_on(&mut self, table: &[&str], name: &str, source: &Source) -> &mut Item {
        let settings = InlineTable::from_iter(source.settings(&self.absolute_folder));
        self.table(table).entry(name).or_insert(value(settings))
    }

    pub(super) fn depend_on_sparsecheck(&mut self, table: &str, source: &Source, feature: &str) {
        let dependency = self.depend_on(&[table], "sparsecheck", source);
        dependency["default-features"] = value(false);
        dependency["features"] = value(Array::from_iter([feature]));
    }

    pub(super) fn depend_on_the_library(&mut self, host: &Host) {
        if host.has_a_library() {
            let source = Source::Folder(folder_of(&host.package).into());
            self.depend_on(&["dependencies"], &host.package.name, &source);
        }
    }

    pub(super) fn write(&self, journal: &mut Journal) -> Result<(), Error> {
        journal.create(self.folder.join(MANIFEST), &self.document.to_string())
    }

    /// It has its own lock file, which starts as a copy so that it runs the versions that are shipped.
    pub(super) fn write_as_a_workspace(
        mut self,
        host: Option<&Host>,
        sparsecheck: &Source,
        journal: &mut Journal,
    ) -> Result<(), Error> {
        self.table(&["workspace"]).set_implicit(false);
        if let Some(host) = host {
            self.copy_the_patches(host)?;
        }
        self.write(journal)?;
        journal.add_line(&self.folder.join(".gitignore"), "/target/")?;
        let lock = self.folder.join("Cargo.lock");
        let shipped = host.map(|it| it.workspace.workspace_root.join("Cargo.lock"));
        if let Some(shipped) = shipped.filter(|it| it.exists() && !lock.exists()) {
            journal.create(
                lock,
                &fs::read_to_string(&shipped).map_err(Error::io(shipped.as_ref()))?,
            )?;
        }
        if let Source::Folder(folder) = sparsecheck {
            exclude(&self.absolute_folder, folder, journal)?;
        }
        // The `members` of a workspace above may cover the new folder, and Cargo then refuses it.
        for above in self.absolute_folder.ancestors().skip(1) {
            let manifest = above.join(MANIFEST);
            if manifest.exists()
                && cargo::read(&manifest)
                    .is_err_and(|it| it.to_string().contains("multiple workspace roots"))
            {
                exclude(above, &self.absolute_folder, journal)?;
            }
        }
        Ok(())
    }

    fn copy_the_patches(&mut self, host: &Host) -> Result<(), Error> {
        let root = read_toml(&host.workspace_file(MANIFEST)?)?;
        let registries = root.get("patch").and_then(Item::as_table_like);
        for (registry, patches) in registries.into_iter().flat_map(|it| it.iter()) {
            for (name, patch) in patches.as_table_like().into_iter().flat_map(|it| it.iter()) {
                let mut patch = patch.clone();
                patch.make_value();
                if let Some(path) = patch.get("path").and_then(Item::as_str) {
                    let path = host.workspace.workspace_root.join(path);
                    patch["path"] = value(with_slashes(&relative(
                        path.as_ref(),
                        &self.absolute_folder,
                    )));
                }
                self.table(&["patch", registry])[name] = patch;
            }
        }
        Ok(())
    }
}
