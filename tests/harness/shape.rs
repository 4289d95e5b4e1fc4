//! The shape that `CONTRIBUTING.md` describes, held against the source text.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The modules of `src`. Each may import those before it.
const LAYERS: &str = "set search text sync load error event trace subject builtin serve process lockstep \
                      catalog runner drivers shrink check report corpus test_server assert state_machine fuzz cli";

/// The text of each file by its path, without comments and tests.
type Sources = BTreeMap<String, String>;

fn sources(folder: &str) -> Sources {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut sources = Sources::new();
    for entry in walkdir::WalkDir::new(&root).into_iter().flatten() {
        let path = entry.path().strip_prefix(&root).unwrap();
        let path = path.to_str().unwrap().replace('\\', "/");
        if let Some(path) = path.strip_suffix(".rs").filter(|it| !it.contains("tests")) {
            let text = std::fs::read_to_string(entry.path()).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code = Vec::from_iter(lines.filter(|line| !line.trim().starts_with("//")));
            sources.insert(path.to_owned(), code.join("\n"));
        }
    }
    sources
}

/// The word after each `prefix`; empty where a brace follows.
fn words_after<'a>(prefix: &'a str, code: &'a str) -> impl Iterator<Item = &'a str> {
    let ends_a_word = |character: char| !character.is_alphanumeric() && character != '_';
    (code.split(prefix).skip(1)).filter_map(move |rest| rest.split(ends_a_word).next())
}

/// An import by way of the crate's root counts too, as it would hide where it leads.
fn imports_that_run_back(sources: &Sources) -> BTreeSet<String> {
    let rank = |module: &str| LAYERS.split_whitespace().position(|layer| layer == module);
    let mut found = BTreeSet::new();
    for (path, code) in sources.iter().filter(|(path, _)| *path != "lib") {
        let own = rank(path.split('/').next().unwrap());
        let runs_back = |used: &&str| rank(used).is_none() || rank(used) > own;
        let back = words_after("crate::", code).filter(runs_back);
        found.extend(back.map(|used| format!("{path} imports `{used}`")));
    }
    found
}

fn files_that_import_each_other(sources: &Sources) -> Vec<(&str, &str)> {
    let split = |path: &str| {
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        (folder.to_owned(), name.to_owned())
    };
    let imports = |path: &str, other: &str| {
        let ((folder, _), (others_folder, name)) = (split(path), split(other));
        let sibling = if folder.is_empty() {
            "crate::"
        } else {
            "super::"
        };
        folder == others_folder && words_after(sibling, &sources[path]).any(|used| used == name)
    };
    let paths = || sources.keys().map(String::as_str);
    let pairs = paths().flat_map(|first| paths().map(move |second| (first, second)));
    pairs
        .filter(|&(a, b)| a < b && imports(a, b) && imports(b, a))
        .collect()
}

#[test]
fn no_import_runs_back() {
    assert_eq!(imports_that_run_back(&sources("src")), BTreeSet::new());
    for folder in ["src", "model/prover/src", "benches/set", "benches/power"] {
        assert_eq!(files_that_import_each_other(&sources(folder)), []);
    }
}

#[test]
fn a_wrong_shape_is_seen() {
    let files = [
        ("trace/a", "use crate::lockstep::Level; use super::b::B;"),
        ("trace/b", "use crate::Check; use super::a::A;"),
        ("trace/c", "use crate::event::Event; use super::a::A;"),
    ];
    let sources = Sources::from(files.map(|(path, code)| (path.into(), code.into())));
    assert_eq!(
        Vec::from_iter(imports_that_run_back(&sources)),
        ["trace/a imports `lockstep`", "trace/b imports `Check`"]
    );
    assert_eq!(
        files_that_import_each_other(&sources),
        [("trace/a", "trace/b")]
    );
}
