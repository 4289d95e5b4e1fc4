//! The cargo-fuzz project, with a target that runs the test's adapter.

use std::path::Path;

use toml_edit::{DocumentMut, value};

use super::manifest::{self, NewPackage};
use super::test::Test;
use super::{FUZZ_MANIFEST, Host, PRIVATE_FUZZ_MANIFEST, private};
use crate::cli::cargo::{self, folder_of, relative};
use crate::cli::init::journal::Journal;
use crate::cli::init::source::{Source, quoted, with_slashes};
use crate::cli::project::present_folder;
use crate::error::Error;

pub(super) const TARGET: &str = "fuzz/fuzz_targets/conformance.rs";
const PRIVATE_FOLDER: &str = "fuzz/private";
const PRIVATE_TARGET: &str = "fuzz/private/target.rs";
const LIBFUZZER: (&str, &str) = ("libfuzzer-sys", "0.4");

pub(super) fn add(host: Option<&Host>, test: &Test, journal: &mut Journal) -> Result<(), Error> {
    let private_host = host.filter(|_| test.is_private);
    if let Some(host) = private_host {
        add_the_second_package(host, test, journal)?;
    }
    if !Path::new(TARGET).exists() {
        let code = match private_host {
            Some(_) => "// The target is in `fuzz/private`, where it sees private types.\nextern crate private;\n".into(),
            None => target_code(TARGET, test)?,
        };
        journal.create(TARGET, &format!("#![no_main]\n\n{code}"))?;
    }
    let (manifest, target) = (Path::new(FUZZ_MANIFEST), &TARGET["fuzz/".len()..]);
    if !manifest.exists() {
        let name = host.map_or("conformance", |it| &it.package.name);
        let mut package = NewPackage::new(&format!("{name}-fuzz"), &test.edition, "fuzz".as_ref())?;
        package.table(&["package", "metadata"])["cargo-fuzz"] = value(true);
        let table = format!("\n{}", manifest::target_table("bin", target));
        package.document["bin"] = table.parse::<DocumentMut>().expect("it is TOML")["bin"].clone();
        package.write_as_a_workspace(host, &test.source, journal)?;
        for folder in ["/corpus/", "/artifacts/"] {
            journal.add_line("fuzz/.gitignore".as_ref(), folder)?;
        }
    }
    let workspace = cargo::read(manifest)?.0.workspace_root;
    if host.is_some_and(|it| it.workspace.workspace_root == workspace) {
        return Err(Error::Usage(
            "fuzz is a member of your workspace, so its dependencies could change what you ship; \
             take it out of `members`, and give fuzz/Cargo.toml an empty `[workspace]` table"
                .into(),
        ));
    }
    manifest::declare_target(manifest, "bin", target, journal)?;

    match private_host {
        Some(host) => {
            let name = format!("{}-fuzz-private", host.package.name);
            let source = Source::Folder(present_folder()?.join(PRIVATE_FOLDER));
            depend_on(&name, &source, &["--rename=private"], journal)
        }
        None => add_the_dependencies(host, test, journal),
    }
}

/// The source of the target, for a file at `path`.
fn target_code(path: &str, test: &Test) -> Result<String, Error> {
    let here = present_folder()?;
    let way = relative(
        &here.join(&test.adapter),
        &here.join(path).with_file_name(""),
    );
    let code = example!("rust/fuzz_target.rs").1;
    Ok(code.replace(
        "\"../../tests/conformance.rs\"",
        &quoted(&with_slashes(&way)),
    ))
}

fn add_the_dependencies(
    host: Option<&Host>,
    test: &Test,
    journal: &mut Journal,
) -> Result<(), Error> {
    let known = cargo::read(FUZZ_MANIFEST.as_ref())?
        .1
        .into_iter()
        .flat_map(|it| it.dependencies);
    let known = Vec::from_iter(known.map(|it| it.name));
    let mut missing = vec![(LIBFUZZER.0, Source::Registry(LIBFUZZER.1.into()))];
    let library = host.filter(|it| it.has_a_library()).map(|it| &it.package);
    missing.extend(library.map(|it| (it.name.as_str(), Source::Folder(folder_of(it).into()))));
    missing.retain(|(name, _)| known.iter().all(|it| it != name));
    for (name, source) in missing {
        depend_on(name, &source, &[], journal)?;
    }
    let options = ["--no-default-features", "--features=harness"];
    depend_on("sparsecheck", &test.source, &options, journal)
}

fn add_the_second_package(host: &Host, test: &Test, journal: &mut Journal) -> Result<(), Error> {
    if !Path::new(PRIVATE_TARGET).exists() {
        journal.create(
            PRIVATE_TARGET,
            &private::fitted(&target_code(PRIVATE_TARGET, test)?, host)?,
        )?;
    }
    // One that is there may have been added to by hand.
    if Path::new(PRIVATE_FUZZ_MANIFEST).exists() {
        return Ok(());
    }
    let mut package = private::second_package(
        host,
        PRIVATE_FOLDER.as_ref(),
        PRIVATE_TARGET.as_ref(),
        journal,
    )?;
    package.depend_on(
        &["dependencies"],
        LIBFUZZER.0,
        &Source::Registry(LIBFUZZER.1.into()),
    );
    package.depend_on_sparsecheck("dependencies", &test.source, "harness");
    package.write(journal)
}

/// `cargo add` gives a folder its present version too, which would not survive the next release.
fn depend_on(
    name: &str,
    source: &Source,
    options: &[&str],
    journal: &mut Journal,
) -> Result<(), Error> {
    manifest::add(FUZZ_MANIFEST.as_ref(), name, source, options, journal)?;
    let mut document = cargo::read_toml(FUZZ_MANIFEST.as_ref())?;
    let dependencies = document["dependencies"].as_table_like_mut();
    for (key, settings) in dependencies.into_iter().flat_map(|it| it.iter_mut()) {
        if let Some(settings) = settings.as_inline_table_mut()
            && [name, "private"].contains(&key.get())
            && settings.contains_key("path")
        {
            settings.remove("version");
            settings.fmt();
        }
    }
    journal.update(FUZZ_MANIFEST.as_ref(), &document.to_string())
}
