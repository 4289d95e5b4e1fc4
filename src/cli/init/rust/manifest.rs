//! A `Cargo.toml` that is being added to. Its comments and layout stay.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use serde_json::Value;
use toml_edit::{Array, DocumentMut, Item, table, value};

use crate::cli::cargo::{items, read_toml};
use crate::cli::init::edits::Edit;
use crate::cli::init::source::{quoted, relative};
use crate::error::Error;

pub(super) struct Manifest {
    /// From the present folder.
    pub(super) path: PathBuf,
    /// Absolute.
    pub(super) folder: PathBuf,
    document: DocumentMut,
    new_tables: Vec<String>,
}

impl Manifest {
    /// That of `folder`, or an empty one. Both paths are absolute.
    pub(super) fn open(folder: &Path, here: &Path) -> Result<Self, Error> {
        let path = relative(&folder.join("Cargo.toml"), here);
        Ok(Self {
            document: read_toml(&path)?,
            path,
            folder: folder.to_owned(),
            new_tables: Vec::new(),
        })
    }

    pub(super) fn get(&self, table: &str, key: &str) -> Option<&Item> {
        self.document.get(table)?.get(key)
    }

    pub(super) fn is_a_workspace(&self) -> bool {
        self.document.contains_key("workspace")
    }

    pub(super) fn make_a_workspace(&mut self) {
        self.document["workspace"].or_insert(table());
    }

    /// Whether its workspace takes the package in `folder` for a member.
    pub(super) fn claims(&self, folder: &Path) -> bool {
        let list = |key| {
            let entries = self.get("workspace", key).and_then(Item::as_array);
            (entries.into_iter().flatten())
                .filter_map(|it| Some(it.as_str()?.trim_start_matches("./").trim_end_matches('/')))
        };
        let options = MatchOptions {
            require_literal_separator: true,
            ..MatchOptions::new()
        };
        let Ok(way) = folder.strip_prefix(&self.folder) else {
            return false;
        };
        let matches =
            |member| Pattern::new(member).is_ok_and(|it| it.matches_path_with(way, options));
        list("members").any(matches) && !list("exclude").any(|it| way.starts_with(it))
    }

    /// Adds `entry` to a list, unless it is there. It is false if the key holds something else.
    pub(super) fn add_to_list(&mut self, table: &str, key: &str, entry: &str) -> bool {
        let list = self.document[table][key].or_insert(value(Array::new()));
        let Some(list) = list.as_array_mut() else {
            return false;
        };
        if list.iter().all(|it| it.as_str() != Some(entry)) {
            list.push(entry);
        }
        true
    }

    /// Puts `tables` at the end.
    pub(super) fn add(&mut self, tables: impl IntoIterator<Item = String>) {
        self.new_tables.extend(tables);
    }

    /// Its `[patch]` tables, as a manifest in `folder` has to write them.
    pub(super) fn patches(&self, folder: &Path) -> Option<String> {
        let mut patches = self.document.get("patch")?.clone();
        for (_, source) in patches.as_table_like_mut()?.iter_mut() {
            for (_, patch) in source.as_table_like_mut()?.iter_mut() {
                if let Some(path) = patch.get("path").and_then(Item::as_str) {
                    patch["path"] =
                        value(&*relative(&self.folder.join(path), folder).to_string_lossy());
                }
            }
        }
        let mut document = DocumentMut::new();
        document["patch"] = patches;
        Some(document.to_string().trim_start().to_owned())
    }

    pub(super) fn edit(self) -> Result<Edit, Error> {
        let mut text = self.document.to_string();
        for table in &self.new_tables {
            if !text.is_empty() {
                text += if text.ends_with('\n') { "\n" } else { "\n\n" };
            }
            text += table;
        }
        Edit::update(self.path, &text)
    }
}

/// The lines that say where a dependency comes from, for a manifest in `folder`. `dependency` is as
/// `cargo metadata` gives it.
pub(super) fn source_of(dependency: &Value, folder: &Path) -> String {
    let line = |key: &str, text: &str| format!("{key} = {}\n", quoted(text));
    let text = |key| dependency[key].as_str();
    if let Some(path) = text("path") {
        return line("path", &relative(path.as_ref(), folder).to_string_lossy());
    }
    if let Some(address) = text("source").and_then(|it| it.strip_prefix("git+")) {
        let (url, pin) = address.split_once('?').unwrap_or((address, ""));
        let pin = (pin.split_once('=')).map(|(key, name)| line(key, &name.replace("%2F", "/")));
        return line("git", url) + &pin.unwrap_or_default();
    }
    let registry = text("registry").map(|index| line("registry-index", index));
    line("version", text("req").unwrap_or("*")) + &registry.unwrap_or_default()
}

/// The table of a target, unless `package` has that very one.
pub(super) fn target(
    package: &Value,
    kind: &str,
    name: &str,
    path: &str,
) -> Result<Option<String>, Error> {
    let namesake =
        items(&package["targets"]).find(|it| it["kind"][0] == kind && it["name"] == name);
    match namesake.and_then(|it| it["src_path"].as_str()) {
        None => Ok(Some(format!(
            "[[{kind}]]\nname = \"{name}\"\npath = {}\n",
            quoted(path)
        ))),
        Some(taken) if Path::new(taken).ends_with(path) => Ok(None),
        Some(taken) => Err(Error::Usage(format!(
            "the {kind} target `{name}` is taken by {}; rename it, and run this again",
            quoted(taken)
        ))),
    }
}

/// The source file of the first target of one of `kinds`, and its name.
pub(super) fn target_of_kind<'a>(
    package: &'a Value,
    kinds: &[&str],
) -> Option<(&'a Path, &'a str)> {
    let is_wanted = |kind: &Value| kinds.iter().any(|it| kind == it);
    let target = items(&package["targets"]).find(|it| items(&it["kind"]).any(is_wanted))?;
    Some((
        target["src_path"].as_str()?.as_ref(),
        target["name"].as_str()?,
    ))
}
