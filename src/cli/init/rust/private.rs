//! An adapter inside the crate, where it sees private types.
//!
//! The crate's tests have sparsecheck as a dev-dependency. A fuzz target or a command line can only
//! link to a library, and a library with a dependency that is in no registry cannot be published.
//! So they get a second package, which compiles the same source with the adapter exported.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::manifest::{source_of, target_of_kind};
use super::project::Project;
use super::{FUZZ_TARGET, Files};
use crate::check::own_command::Adapter;
use crate::cli::cargo::items;
use crate::cli::init::edits::Edit;
use crate::cli::init::source::{quoted, relative};
use crate::error::Error;
use crate::text::shown;

pub(super) const MANIFEST: &str = "fuzz/private/Cargo.toml";
/// These two are in `private.rs` of the examples too.
const FEATURE: &str = "sparsecheck-adapter";
const EXPORT: &str = "conformance_adapter";

/// What an adapter needs to name `Vec` in a crate that may be `no_std`.
const STD: &str = "#[allow(unused_extern_crates)]\nextern crate std;\n\n\
                   #[allow(unused_imports, clippy::std_instead_of_alloc)]\nuse std::{prelude::v1::*, vec};\n\n";

pub(super) fn files(project: &Project, template: &str) -> Result<Files, Error> {
    let (root, option) = crate_root(project)?;
    let code = fs::read_to_string(root).map_err(Error::io(root))?;
    let template = match code.contains("no_std") {
        true => template.replacen("\nuse ", &format!("\n{STD}use "), 1),
        false => template.to_owned(),
    };
    let source = relative(root, &project.folder);
    let adapter = source.with_file_name("conformance/adapter.rs");
    let mut edits = vec![
        Edit::file(&adapter, &template),
        Edit::update(&source, &with_the_module(&code, &source)?)?,
        Edit::file(
            format!("fuzz/{FUZZ_TARGET}"),
            &linked(example!("rust/fuzz_target.rs").1),
        ),
        Edit::file(
            Adapter::InTheCrate.program(),
            &linked(example!("rust/cli.rs").1),
        ),
    ];
    // One that is there may have been added to by hand.
    if !Path::new(MANIFEST).exists() {
        edits.push(Edit::file(MANIFEST, &manifest(project, root)));
    }
    let test_options = format!("{option} conformance");
    Ok(Files {
        adapter,
        test_options,
        edits,
    })
}

/// The crate's first file, and the option of `cargo test` that builds it.
fn crate_root<'a>(project: &'a Project) -> Result<(&'a Path, String), Error> {
    let library = target_of_kind(
        &project.package,
        &["lib", "rlib", "cdylib", "dylib", "staticlib"],
    );
    let program = target_of_kind(&project.package, &["bin"]);
    (library.map(|(root, _)| (root, "--lib".to_owned())))
        .or(program.map(|(root, name)| (root, format!("--bin {name}"))))
        .ok_or_else(|| {
            Error::Usage(
                "--private puts the adapter into a library or a program, and there is none here; \
                 run this beside your Cargo.toml"
                    .into(),
            )
        })
}

/// The source of a program, changed to take its adapter from the second package.
fn linked(program: &str) -> String {
    program
        .replace("#[path = \"../../tests/conformance/adapter.rs\"]\n", "")
        .replace(
            "mod adapter;",
            &format!("use private::{EXPORT} as adapter;"),
        )
        .replace(
            &Adapter::InTests.command("", ""),
            &Adapter::InTheCrate.command("", ""),
        )
}

fn with_the_module(code: &str, root: &Path) -> Result<String, Error> {
    let (text, module) = (code.replace("\r\n", "\n"), example!("rust/private.rs").1);
    if text.contains(EXPORT) {
        return Ok(text);
    } else if text.contains("mod conformance;") || text.contains("mod conformance {") {
        let root = shown(root);
        return Err(Error::Usage(format!(
            "{root} has a module `conformance`; rename it, and run this again"
        )));
    }
    // Clippy wants the tests to come last.
    let tests = text
        .rfind("\n\n#[cfg(test)]\nmod tests {")
        .map(|blank_line| blank_line + 2);
    let (before, after) = text.split_at(tests.unwrap_or(text.len()));
    let parts = [before.trim_end(), module.trim_end(), after.trim_end()];
    Ok(Vec::from_iter(parts.into_iter().filter(|it| !it.is_empty())).join("\n\n") + "\n")
}

fn manifest(project: &Project, root: &Path) -> String {
    let (package, folder) = (&project.package, project.folder.join("fuzz/private"));
    let path = |file| quoted(&relative(file, &folder).to_string_lossy());
    let build_script = target_of_kind(package, &["custom-build"]);
    let mut tables = vec![
        format!(
            "# The crate once more, with its adapter exported, for the fuzz target and the command line.\n\
             # When the crate's dependencies change, delete this file and run `sparsecheck init rust --private`.\n\
             [package]\nname = \"{}-private\"\nversion = {}\nedition = \"{}\"\npublish = false\n{}",
            project.name(),
            package["version"],
            project.edition(),
            build_script.map_or(String::new(), |(file, _)| format!(
                "build = {}\n",
                path(file)
            )),
        ),
        format!(
            "[lib]\nname = \"private\"\npath = {}\ntest = false\ndoctest = false\n",
            path(root)
        ),
        "[[example]]\nname = \"sparsecheck\"\npath = \"cli.rs\"\n".into(),
        "# The crate's own package lints this source.\n[lints.rust]\nwarnings = \"allow\"\n".into(),
        features(package),
        project.sparsecheck("dependencies", "in-process", &folder),
        project.sparsecheck("dev-dependencies", "cli", &folder),
    ];
    let others = items(&package["dependencies"])
        .filter(|it| it["kind"] != "dev" && it["name"] != "sparsecheck");
    tables.extend(others.map(|it| dependency(it, &folder)));
    tables.join("\n")
}

fn features(package: &Value) -> String {
    let mut features = package["features"].clone();
    let defaults = items(&features["default"]).cloned().chain([json!(FEATURE)]);
    (features["default"], features[FEATURE]) = (Value::from_iter(defaults), json!([]));
    let line = |(name, enabled): (&String, &Value)| format!("{} = {enabled}\n", quoted(name));
    let lines = features.as_object().into_iter().flatten().map(line);
    format!("[features]\n{}", String::from_iter(lines))
}

/// From `cargo metadata`, where what the workspace passes on is written out.
fn dependency(dependency: &Value, folder: &Path) -> String {
    let platform = dependency["target"]
        .as_str()
        .map(|it| format!("target.{}.", quoted(it)));
    let kind = dependency["kind"].as_str().map(|it| format!("{it}-"));
    let (name, rename) = (dependency["name"].as_str(), dependency["rename"].as_str());
    let mut table = format!(
        "[{}{}dependencies.{}]\n{}",
        platform.unwrap_or_default(),
        kind.unwrap_or_default(),
        rename.or(name).unwrap_or_default(),
        source_of(dependency, folder)
    );
    for (key, setting, usual) in [
        ("package", &json!(rename.and(name)), json!(null)),
        (
            "default-features",
            &dependency["uses_default_features"],
            json!(true),
        ),
        ("features", &dependency["features"], json!([])),
        ("optional", &dependency["optional"], json!(false)),
    ] {
        if *setting != usual {
            table += &format!("{key} = {setting}\n");
        }
    }
    table
}
