//! What a Rust package gets: a test, a command line and a fuzz target round one adapter.

use std::env;
use std::path::Path;

use serde_json::Value;

use super::edits::Edit;
use super::source::{Source, quoted};
use super::{Scaffold, Shape};
use crate::cli::cargo::{Package, items};
use crate::error::Error;

const MANIFEST: &str = "Cargo.toml";
const FUZZ_MANIFEST: &str = "fuzz/Cargo.toml";
const ADAPTER: &str = "tests/conformance/adapter.rs";
const TEST: &str = "tests/conformance/main.rs";
const CLI: &str = "tests/conformance/cli.rs";
/// From the fuzz crate.
const FUZZ_TARGET: &str = "fuzz_targets/conformance.rs";

/// The command that runs `action` on the project's own set. `profile` is empty, or ends in a space.
fn cli(profile: &str, action: &str) -> String {
    format!("cargo run {profile}--example sparsecheck --features sparsecheck/cli -- {action}")
}

pub(super) fn scaffold(shape: Shape, source: &Source) -> Result<Scaffold, Error> {
    let (_, adapter) = match shape {
        Shape::Domain => example!("rust/domain.rs"),
        Shape::Map => example!("rust/map.rs"),
        Shape::Store => example!("rust/store.rs"),
        Shape::Slots => example!("rust/slots.rs"),
    };
    let (own, fuzz) = (existing(MANIFEST)?, existing(FUZZ_MANIFEST)?);
    let mut ignored = Vec::from_iter(own.is_null().then_some("/target/"));
    if fuzz.is_null() {
        ignored.extend(["/fuzz/target/", "/fuzz/corpus/", "/fuzz/artifacts/"]);
    }
    let test = vec!["cargo test --test conformance".to_owned()];
    let night = vec![
        "export CARGO_PROFILE_RELEASE_{OVERFLOW_CHECKS,DEBUG_ASSERTIONS}=true".into(),
        cli("--release ", r#"check --time "$TIME" --seed "$SEED""#),
        "cargo install --locked cargo-fuzz".into(),
        cli("--release ", r#"fuzz conformance --time "$TIME""#),
    ];
    Ok(Scaffold {
        adapter: ADAPTER,
        edits: vec![
            Edit::file(ADAPTER, adapter),
            Edit::file(TEST, example!("rust/test.rs").1),
            Edit::file(CLI, example!("rust/cli.rs").1),
            Edit::file(
                &format!("fuzz/{FUZZ_TARGET}"),
                example!("rust/fuzz_target.rs").1,
            ),
            Edit::tables(MANIFEST, &own_tables(&own, source)?),
            Edit::tables(FUZZ_MANIFEST, &fuzz_tables(&fuzz, &own, source)?),
        ],
        ignored: ignored.into_iter().map(str::to_owned).collect(),
        next: test.clone(),
        night: cli("", "fuzz --time 8h"),
        review: cli("", "corpus review"),
        ci: [test, night],
    })
}

/// Whether Cargo still reads both manifests.
pub(super) fn verify() -> Result<(), Error> {
    existing(MANIFEST).and(existing(FUZZ_MANIFEST)).map(drop)
}

/// The package of `manifest`, or null if there is no such file.
fn existing(manifest: &str) -> Result<Value, Error> {
    if !Path::new(manifest).exists() {
        return Ok(Value::Null);
    }
    let package = Package::read(manifest.as_ref())?.fields;
    let obstacle = match package["edition"].as_str() {
        None => "is a workspace and no package; run this in the folder of one of its members",
        Some("2015") => "is of edition 2015, and the adapter needs 2018 or later",
        Some(_) => return Ok(package),
    };
    Err(Error::Usage(format!("{manifest} {obstacle}")))
}

fn own_tables(package: &Value, source: &Source) -> Result<Vec<String>, Error> {
    let mut tables = Vec::from_iter(package.is_null().then(|| header("conformance")));
    if !has_the_feature(package, &["in-process", "harness", "cli"]) {
        tables.push(dependency("dev-dependencies", "in-process", source, ""));
    }
    tables.extend(target(package, "test", "conformance", TEST)?);
    let cli = target(package, "example", "sparsecheck", CLI)?;
    tables.extend(cli.map(|table| table + "required-features = [\"sparsecheck/cli\"]\n"));
    Ok(tables)
}

fn fuzz_tables(package: &Value, subject: &Value, source: &Source) -> Result<Vec<String>, Error> {
    let mut tables = Vec::new();
    if package.is_null() {
        let name = subject["name"].as_str().unwrap_or("conformance");
        tables.extend([
            header(&format!("{name}-fuzz")),
            "[package.metadata]\ncargo-fuzz = true\n".into(),
            "[dependencies]\nlibfuzzer-sys = \"0.4\"\n".into(),
        ]);
        let is_a_library = |kind: &Value| kind == "lib" || kind == "rlib";
        if items(&subject["targets"]).any(|it| items(&it["kind"]).any(is_a_library)) {
            tables.push(format!("[dependencies.{name}]\npath = \"..\"\n"));
        }
    }
    if !has_the_feature(package, &["harness", "cli"]) {
        tables.push(dependency("dependencies", "harness", source, "fuzz"));
    }
    let program = target(package, "bin", "conformance", FUZZ_TARGET)?;
    tables.extend(program.map(|table| table + "test = false\ndoc = false\n"));
    Ok(tables)
}

/// It is its own workspace, so that one above it does not claim it.
fn header(name: &str) -> String {
    format!(
        "[workspace]\n\n[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2024\"\npublish = false\n"
    )
}

fn has_the_feature(package: &Value, any_of: &[&str]) -> bool {
    let gives_it = |feature: &Value| any_of.iter().any(|it| feature == it);
    items(&package["dependencies"]).any(|it| {
        it["name"] == "sparsecheck"
            && (it["uses_default_features"] == true || items(&it["features"]).any(gives_it))
    })
}

fn dependency(section: &str, feature: &str, source: &Source, folder: &str) -> String {
    let keys = source.keys(&env::current_dir().unwrap_or_default().join(folder));
    format!("[{section}.sparsecheck]\n{keys}default-features = false\nfeatures = [\"{feature}\"]\n")
}

/// The table of a target, unless the package has that very one.
fn target(package: &Value, kind: &str, name: &str, path: &str) -> Result<Option<String>, Error> {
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
