//! The cargo-fuzz project, with a target that runs the test's adapter.

use std::path::Path;

use toml_edit::value;

use super::manifest::Manifest;
use super::test::Test;
use super::{Host, MANIFEST, private};
use crate::cli::cargo::{self, relative};
use crate::cli::init::journal::Journal;
use crate::cli::init::source::{Source, quoted, with_slashes};
use crate::cli::project::present_folder;
use crate::error::Error;

pub(super) const FOLDER: &str = "fuzz";
pub(super) const TARGET: &str = "fuzz/fuzz_targets/conformance.rs";
pub(super) const PRIVATE_FOLDER: &str = "fuzz/private";
const PRIVATE_TARGET: &str = "fuzz/private/target.rs";
const FORWARDER: &str =
    "// The target is in `fuzz/private`, where it sees private types.\nextern crate private;\n";

/// Files that are there are kept, as they may have been added to by hand.
pub(super) fn add(host: Option<&Host>, test: &Test, journal: &mut Journal) -> Result<(), Error> {
    let private_host = host.filter(|_| test.is_private);
    if let Some(host) = private_host {
        add_the_second_package(host, test, journal)?;
    }
    let (mut manifest, known) = open_the_project(host, test, journal)?;
    manifest.declare_target("bin", &TARGET[FOLDER.len() + 1..], &known)?;
    let code = if let Some(host) = private_host {
        let source = Source::Folder(present_folder()?.join(PRIVATE_FOLDER));
        let name = format!("{}-fuzz-private", host.package.name);
        manifest.depend_on(&["dependencies"], "private", &source)["package"].or_insert(value(name));
        FORWARDER.into()
    } else {
        depend_on_the_fuzzer(&mut manifest, test);
        manifest.depend_on_the_library(host);
        target_code(TARGET, test)?
    };
    if !Path::new(TARGET).exists() {
        journal.create(TARGET, format!("#![no_main]\n\n{code}"))?;
    }
    manifest.save_beside(&test.source, journal)?;
    manifest.resolve(journal)
}

fn add_the_second_package(host: &Host, test: &Test, journal: &mut Journal) -> Result<(), Error> {
    let (folder, target) = (Path::new(PRIVATE_FOLDER), Path::new(PRIVATE_TARGET));
    if !target.exists() {
        let code = target_code(PRIVATE_TARGET, test)?;
        journal.create(target, &private::fitted(&code, host)?)?;
    }
    if folder.join(MANIFEST).exists() {
        return Ok(());
    }
    let mut manifest = private::second_package(host, folder, target, journal)?;
    depend_on_the_fuzzer(&mut manifest, test);
    manifest.save(journal)
}

fn depend_on_the_fuzzer(manifest: &mut Manifest, test: &Test) {
    let source = Source::Registry("0.4".into());
    manifest.depend_on(&["dependencies"], "libfuzzer-sys", &source);
    manifest.depend_on_sparsecheck("dependencies", &test.source, "harness");
}

/// Its manifest, with the targets that it has so far.
fn open_the_project(
    host: Option<&Host>,
    test: &Test,
    journal: &mut Journal,
) -> Result<(Manifest, Vec<cargo_metadata::Target>), Error> {
    let folder = Path::new(FOLDER);
    if folder.join(MANIFEST).exists() {
        let (workspace, package) = cargo::read(&folder.join(MANIFEST))?;
        if host.is_some_and(|it| it.workspace.workspace_root == workspace.workspace_root) {
            return Err(Error::Usage(
                "fuzz is a member of your workspace, so its dependencies could change what you ship; \
                 take it out of `members`, and give fuzz/Cargo.toml an empty `[workspace]` table".into(),
            ));
        }
        return Ok((
            Manifest::open(folder)?,
            package.map_or(Vec::new(), |it| it.targets),
        ));
    }
    let name = format!("{}-fuzz", host.map_or("conformance", |it| &it.package.name));
    let mut manifest = Manifest::new(folder, &name, &test.edition, journal)?;
    manifest.table(&["package", "metadata"])["cargo-fuzz"] = value(true);
    manifest.set_apart(host, journal)?;
    for ignored in ["/corpus/", "/artifacts/"] {
        journal.add_line(&folder.join(".gitignore"), ignored)?;
    }
    Ok((manifest, Vec::new()))
}

/// The source of the target, for a file at `path`.
fn target_code(path: &str, test: &Test) -> Result<String, Error> {
    let here = present_folder()?;
    let way = relative(
        &here.join(&test.adapter),
        &here.join(path).with_file_name(""),
    );
    let (_, code) = template!("rust", "fuzz_target.rs");
    Ok(code.replace(
        "\"../../tests/conformance.rs\"",
        &quoted(&with_slashes(&way)),
    ))
}
