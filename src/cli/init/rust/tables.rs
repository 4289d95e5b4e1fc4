//! What the package's manifest, its workspace's and its fuzz crate's get.

use std::path::Path;

use serde_json::{Value, json};

use super::manifest::{Manifest, target, target_of_kind};
use super::project::Project;
use super::{FUZZ_TARGET, TEST, TESTS};
use crate::check::own_command::Adapter;
use crate::cli::cargo::items;
use crate::cli::init::edits::Edit;
use crate::cli::init::source::{Source, relative};
use crate::error::Error;

/// No platform matches it, so what depends on it is in the lock file and is never built.
const NO_PLATFORM: &str = "cfg(any())";

pub(super) fn manifest_edits(
    project: &Project,
    place: Adapter,
    notes: &mut Vec<String>,
) -> Result<Vec<Edit>, Error> {
    let fuzz_package = project.fuzz_package()?;
    let (mut own, mut fuzz) = (project.manifest("")?, project.manifest("fuzz")?);
    let above = project
        .workspace
        .as_ref()
        .filter(|&it| *it != project.folder);
    let mut above = above.map(|folder| project.manifest(folder)).transpose()?;

    let workspace = above.as_mut().unwrap_or(&mut own);
    if project.workspace.is_none() {
        // Or else one above it would reject it.
        workspace.make_a_workspace();
    }
    if workspace.is_a_workspace() {
        let new_fuzz_crate = fuzz_package.is_null().then_some(&*fuzz.folder);
        exclude_other_workspaces(workspace, project.source, new_fuzz_crate);
    }
    let patches = workspace
        .patches(&fuzz.folder)
        .filter(|_| fuzz_package.is_null());
    fuzz.add(
        fuzz_tables(project, &fuzz_package, place)?
            .into_iter()
            .chain(patches),
    );
    own.add(own_tables(project, place)?);
    if project.package["publish"] != json!([])
        && !project.package.is_null()
        && *project.source != Source::Registry
    {
        notes.extend(keep_out_of_the_package(&mut own, place));
    }
    [own, fuzz]
        .into_iter()
        .chain(above)
        .map(Manifest::edit)
        .collect()
}

/// Cargo takes each dependency under a workspace's folder for a member, and rejects a member that is
/// a workspace itself. sparsecheck is one, and so is a new fuzz crate.
fn exclude_other_workspaces(
    workspace: &mut Manifest,
    source: &Source,
    new_fuzz_crate: Option<&Path>,
) {
    let claimed = new_fuzz_crate.filter(|it| workspace.claims(it));
    for folder in source.folder().into_iter().chain(claimed) {
        if folder.starts_with(&workspace.folder) && folder != workspace.folder {
            let way = relative(folder, &workspace.folder);
            workspace.add_to_list("workspace", "exclude", &way.to_string_lossy());
        }
    }
}

/// A published package loses each dev-dependency that is in no registry, and a test that uses one
/// would not compile there. Returns a note if the test cannot be left out too.
fn keep_out_of_the_package(own: &mut Manifest, place: Adapter) -> Option<String> {
    if place == Adapter::InTheCrate {
        return Some(
            "`cargo package` leaves out a dev-dependency that is in no registry, as sparsecheck is. The \
             package builds as before, but its unit tests then compile only in your repository."
                .into(),
        );
    }
    let is_left_out = match own.get("package", "include") {
        Some(_) => own.add_to_list("package", "include", &format!("!/{TESTS}")),
        None => own.add_to_list("package", "exclude", &format!("/{TESTS}")),
    };
    (!is_left_out).then(|| {
        format!(
            "The workspace says which files are published. Leave {TESTS} out of them, since \
             `cargo package` leaves out sparsecheck, which it needs."
        )
    })
}

fn own_tables(project: &Project, place: Adapter) -> Result<Vec<String>, Error> {
    let (package, folder) = (&project.package, &project.folder);
    let mut tables = Vec::from_iter(package.is_null().then(|| header(project.name(), project)));
    if !has_the_feature(package, &["in-process", "harness", "cli"]) {
        tables.push(project.sparsecheck("dev-dependencies", "in-process", folder));
    }
    if items(&package["dependencies"])
        .all(|it| it["target"] != NO_PLATFORM || it["name"] != "sparsecheck")
    {
        let section = format!("target.'{NO_PLATFORM}'.dev-dependencies");
        tables.extend([
            "# These are never built. They put what sparsecheck's command line and fuzz target need into\n\
             # Cargo.lock, for `--locked` and `cargo vendor`.\n"
                .to_owned()
                + &project.sparsecheck(&section, "cli", folder),
            format!("[{section}.libfuzzer-sys]\nversion = \"0.4\"\n"),
        ]);
    }
    if place == Adapter::InTests {
        tables.extend(target(package, "test", "conformance", TEST)?);
        let cli = target(package, "example", "sparsecheck", place.program())?;
        tables.extend(cli.map(|table| table + "required-features = [\"sparsecheck/cli\"]\n"));
    }
    Ok(tables)
}

fn fuzz_tables(project: &Project, package: &Value, place: Adapter) -> Result<Vec<String>, Error> {
    let (name, mut tables) = (project.name(), Vec::new());
    if package.is_null() {
        tables.extend([
            // Building or testing the user's workspace should not build libFuzzer.
            "[workspace]\n".into(),
            header(&format!("{name}-fuzz"), project),
            "[package.metadata]\ncargo-fuzz = true\n".into(),
            "[dependencies]\nlibfuzzer-sys = \"0.4\"\n".into(),
        ]);
    }
    let subject = match place {
        Adapter::InTests => {
            target_of_kind(&project.package, &["lib", "rlib"]).map(|_| (name.to_owned(), ".."))
        }
        Adapter::InTheCrate => Some((format!("{name}-private"), "private")),
    };
    if let Some((name, path)) = subject
        && items(&package["dependencies"]).all(|it| it["name"] != name)
    {
        tables.push(format!("[dependencies.{name}]\npath = \"{path}\"\n"));
    }
    if !has_the_feature(package, &["harness", "cli"]) {
        tables.push(project.sparsecheck("dependencies", "harness", &project.folder.join("fuzz")));
    }
    let program = target(package, "bin", "conformance", FUZZ_TARGET)?;
    tables.extend(program.map(|table| table + "test = false\ndoc = false\n"));
    Ok(tables)
}

fn header(name: &str, project: &Project) -> String {
    let edition = project.edition();
    format!(
        "[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"{edition}\"\npublish = false\n"
    )
}

fn has_the_feature(package: &Value, any_of: &[&str]) -> bool {
    let gives_it = |feature: &Value| any_of.iter().any(|it| feature == it);
    items(&package["dependencies"]).any(|it| {
        it["name"] == "sparsecheck"
            && it["target"].is_null()
            && (it["uses_default_features"] == true || items(&it["features"]).any(gives_it))
    })
}
