//! Editing a manifest, whether the user's or a new one. What is not edited stays as it was typed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use toml_edit::visit_mut::{VisitMut, visit_table_like_kv_mut};
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, KeyMut, Table, value};

use super::{Host, MANIFEST, from_here};
use crate::cli::cargo::{self, folder_of, output, read_toml, relative};
use crate::cli::init::journal::Journal;
use crate::cli::init::source::{Source, with_slashes};
use crate::cli::project::present_folder;
use crate::error::Error;
use crate::text::shown;

pub(super) struct Manifest {
    /// An absolute path.
    folder: PathBuf,
    document: DocumentMut,
}

impl Manifest {
    /// That of `folder`, or an empty one.
    pub(super) fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = PathBuf::from_iter(present_folder()?.join(folder).components());
        let document = read_toml(&folder.join(MANIFEST))?;
        Ok(Self { folder, document })
    }

    /// A package that is never published. It is an error if `folder` has one already.
    pub(super) fn new(
        folder: &Path,
        name: &str,
        edition: &str,
        journal: &mut Journal,
    ) -> Result<Self, Error> {
        let text = format!(
            "[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"{edition}\"\npublish = false\n"
        );
        journal.create(folder.join(MANIFEST), &text)?;
        Self::open(folder)
    }

    /// The table with that path of keys, which is made if need be.
    pub(super) fn table(&mut self, keys: &[&str]) -> &mut Item {
        keys.iter().fold(self.document.as_item_mut(), |outer, key| {
            let mut new = Table::new();
            new.set_implicit(true);
            outer[key].or_insert(new.into())
        })
    }

    /// `path`, which is absolute, as this manifest names it.
    pub(super) fn way_to(&self, path: &Path) -> Item {
        value(with_slashes(&relative(path, &self.folder)))
    }

    /// A dependency that is there stays as it is.
    pub(super) fn depend_on(&mut self, table: &[&str], name: &str, source: &Source) -> &mut Item {
        let settings = InlineTable::from_iter(source.settings(&self.folder));
        self.table(table)[name].or_insert(value(settings))
    }

    pub(super) fn depend_on_sparsecheck(&mut self, table: &str, source: &Source, feature: &str) {
        if self.table(&[table]).get("sparsecheck").is_none() {
            self.depend_on(&[table], "sparsecheck", source)["default-features"] = value(false);
        }
        if self.table(&[table, "sparsecheck"]).is_table_like() {
            self.add_to_list(&[table, "sparsecheck"], "features", feature);
        }
    }

    pub(super) fn depend_on_the_library(&mut self, host: Option<&Host>) {
        if let Some(Host { package, .. }) = host.filter(|it| it.has_a_library()) {
            self.depend_on(
                &["dependencies"],
                &package.name,
                &Source::Folder(folder_of(package).into()),
            );
        }
    }

    /// In every table that depends on sparsecheck, since Cargo cannot take it from two places.
    pub(super) fn change_the_source(&mut self, source: &Source) {
        struct Change<'a>(Vec<(&'a str, String)>);
        impl VisitMut for Change<'_> {
            fn visit_table_like_kv_mut(&mut self, key: KeyMut<'_>, item: &mut Item) {
                let is_dependencies = key.get().ends_with("dependencies");
                let Some(old) = item.get("sparsecheck").filter(|_| is_dependencies) else {
                    return visit_table_like_kv_mut(self, key, item);
                };
                let mut new = InlineTable::from_iter(self.0.clone());
                for key in ["default-features", "features", "optional"] {
                    new.extend(old.get(key).and_then(Item::as_value).map(|it| (key, it)));
                }
                new.fmt();
                item["sparsecheck"] = value(new);
            }
        }
        Change(source.settings(&self.folder)).visit_document_mut(&mut self.document);
    }

    /// It is false if `key` holds something else than a list.
    pub(super) fn add_to_list(&mut self, table: &[&str], key: &str, entry: &str) -> bool {
        let list = self.table(table)[key].or_insert(value(Array::new()));
        let Some(list) = list.as_array_mut() else {
            return false;
        };
        if list.iter().all(|it| it.as_str() != Some(entry)) {
            list.push(entry);
        }
        true
    }

    /// Adds the target `conformance`, unless Cargo finds `file` as that among the `known` targets.
    pub(super) fn declare_target(
        &mut self,
        kind: &str,
        file: &str,
        known: &[cargo_metadata::Target],
    ) -> Result<(), Error> {
        match known
            .iter()
            .find(|it| it.name == "conformance" && it.kind[0].to_string() == kind)
        {
            Some(target) if target.src_path.ends_with(file) => return Ok(()),
            Some(target) => {
                let other = shown(target.src_path.as_ref());
                return Err(Error::Usage(format!(
                    "the {kind} target `conformance` is taken by {other}; rename it, and run this again"
                )));
            }
            None => {}
        }
        let mut target = Table::from_iter([("name", "conformance"), ("path", file)]);
        target.extend(
            [("test", false), ("doc", false)]
                .into_iter()
                .filter(|_| kind == "bin"),
        );
        match self.document[kind].or_insert(ArrayOfTables::new().into()) {
            Item::ArrayOfTables(targets) => targets.push(target),
            targets => targets
                .as_array_mut()
                .expect("Cargo has read it")
                .push(target.into_inline_table()),
        }
        Ok(())
    }

    /// Makes it a workspace of its own. That starts with the host's patches and lock file, so that it
    /// runs the versions that are shipped.
    pub(super) fn set_apart(
        &mut self,
        host: Option<&Host>,
        journal: &mut Journal,
    ) -> Result<(), Error> {
        self.document["workspace"] = Table::new().into();
        journal.add_line(&from_here(&self.folder.join(".gitignore"))?, "/target/")?;
        let Some(root) = host.map(|it| it.workspace.workspace_root.as_std_path()) else {
            return Ok(());
        };
        let original = read_toml(&root.join(MANIFEST))?;
        let registries = original.get("patch").and_then(Item::as_table_like);
        for (registry, patches) in registries.into_iter().flat_map(|it| it.iter()) {
            for (name, patch) in patches.as_table_like().into_iter().flat_map(|it| it.iter()) {
                let mut copy = patch.clone();
                copy.make_value();
                if let Some(path) = patch.get("path").and_then(Item::as_str) {
                    copy["path"] = self.way_to(&root.join(path));
                }
                self.table(&["patch", registry])[name] = copy;
            }
        }
        let lock = from_here(&self.folder.join("Cargo.lock"))?;
        match fs::read_to_string(root.join("Cargo.lock")) {
            Ok(shipped) if !lock.exists() => journal.create(lock, &shipped),
            _ => Ok(()),
        }
    }

    pub(super) fn save(&self, journal: &mut Journal) -> Result<(), Error> {
        journal.update(
            &from_here(&self.folder.join(MANIFEST))?,
            &self.document.to_string(),
        )
    }

    /// Cargo refuses a workspace that another above it takes for a member, as it does for a path
    /// dependency or by its `members`. So this one and `sparsecheck` are excluded where that happens.
    pub(super) fn save_beside(
        &self,
        sparsecheck: &Source,
        journal: &mut Journal,
    ) -> Result<(), Error> {
        self.save(journal)?;
        for inner in sparsecheck.folder().into_iter().chain([&*self.folder]) {
            for above in inner
                .ancestors()
                .skip(1)
                .filter(|it| it.join(MANIFEST).exists())
            {
                let refusal = cargo::read(&above.join(MANIFEST))
                    .err()
                    .map(|it| it.to_string());
                if refusal.is_some_and(|it| {
                    it.contains("multiple workspace roots") && it.contains(&shown(inner))
                }) {
                    let mut outer = Self::open(above)?;
                    outer.add_to_list(
                        &["workspace"],
                        "exclude",
                        &with_slashes(&relative(inner, above)),
                    );
                    outer.save(journal)?;
                }
            }
        }
        Ok(())
    }

    /// Brings the lock file up to date, so that `--locked` works.
    pub(super) fn resolve(&self, journal: &mut Journal) -> Result<(), Error> {
        let manifest = self.folder.join(MANIFEST);
        let lock = from_here(
            cargo::read(&manifest)?
                .0
                .workspace_root
                .join("Cargo.lock")
                .as_ref(),
        )?;
        journal.remember(&lock)?;
        let mut cargo = Command::new("cargo");
        cargo
            .args(["update", "--workspace", "--manifest-path"])
            .arg(manifest);
        match output(&mut cargo) {
            // Our copy of the user's lock file may hold a version back too far, and can go.
            Err(_) if journal.has_made(&lock) && fs::remove_file(&lock).is_ok() => {
                output(&mut cargo).map(drop)
            }
            outcome => outcome.map(drop),
        }
    }
}
