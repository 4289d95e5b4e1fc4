//! Whether a dev-dependency on sparsecheck would change what a package ships.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use cargo_metadata::Edition;
use cargo_metadata::semver::Version;

use super::manifest::Manifest;
use super::{Host, MANIFEST};
use crate::cli::cargo::{output, read_toml};
use crate::cli::init::journal::Journal;
use crate::cli::init::source::Source;
use crate::error::Error;
use crate::text::joined;

const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");

/// The reason, as a sentence, if there is one that can be told without trying.
fn obstacle(host: &Host) -> Result<Option<String>, Error> {
    if host.is_of_2015() {
        return Ok(Some(
            "Your crate is of edition 2015, and the adapter is not.".into(),
        ));
    }
    if has_resolver_1(host)? {
        return Ok(Some(
            "With Cargo's resolver 1, a dev-dependency turns on features in your release build."
                .into(),
        ));
    }
    // The members share one lock file, which every Cargo that builds one of them must resolve.
    let supported = (host.workspace.packages.iter()).filter_map(|it| it.rust_version.clone());
    let older = supported.filter(is_too_old).min().or(older_cargo()?);
    Ok(older.map(|Version { major, minor, .. }| {
        format!("You build with Rust {major}.{minor}, and the test needs {OLDEST_RUST} or later.")
    }))
}

fn has_resolver_1(host: &Host) -> Result<bool, Error> {
    let root = read_toml(&host.workspace_file(MANIFEST)?)?;
    let named = |table| root.get(table)?.get("resolver")?.as_str();
    Ok(match named("workspace").or(named("package")) {
        Some(resolver) => resolver == "1",
        None => (host.workspace.root_package()).is_none_or(|it| it.edition < Edition::E2021),
    })
}

/// The version of the Cargo that runs here, if it is too old. A project can pin its toolchain.
pub(super) fn older_cargo() -> Result<Option<Version>, Error> {
    let line = output(Command::new("cargo").arg("--version"))?;
    let version = line.split(' ').nth(1).and_then(|it| it.parse().ok());
    Ok(version.filter(is_too_old))
}

fn is_too_old(version: &Version) -> bool {
    let oldest = Version::parse(&format!("{OLDEST_RUST}.0")).expect("it has two numbers");
    (version.major, version.minor) < (oldest.major, oldest.minor)
}

/// Adds the dev-dependency. If that changes what the package ships, it says how, in a sentence.
pub(super) fn try_the_dependency(
    host: &Host,
    source: &Source,
    journal: &mut Journal,
) -> Result<Option<String>, Error> {
    if let obstacle @ Some(_) = obstacle(host)? {
        return Ok(obstacle);
    }
    let (mut manifest, lock) = (Manifest::open("")?, host.workspace_file("Cargo.lock")?);
    manifest.resolve(journal)?;
    let before = locked(&lock)?;
    manifest.change_the_source(source);
    manifest.depend_on_sparsecheck("dev-dependencies", source, "in-process");
    manifest.save_beside(source, journal)?;
    if let Err(error) = manifest.resolve(journal) {
        return Ok(Some(format!(
            "It cannot be added to yours, as {}",
            error.to_string().trim_end()
        )));
    }
    let moved = joined(before.difference(&locked(&lock)?), ", ");
    Ok((!moved.is_empty()).then(|| format!("It would move these in your lock file: {moved}.")))
}

/// Each package with its version.
fn locked(lock: &Path) -> Result<BTreeSet<String>, Error> {
    let lock = read_toml(lock)?;
    let packages = lock.get("package").and_then(|it| it.as_array_of_tables());
    let named = |package: &toml_edit::Table| {
        let field = |name| package.get(name)?.as_str();
        Some(format!("{} {}", field("name")?, field("version")?))
    };
    Ok(packages.into_iter().flatten().filter_map(named).collect())
}
