//! What a Rust package gets: a test, a command line and a fuzz target round one adapter.

mod manifest;
mod private;
mod project;
mod tables;

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::edits::Edit;
use super::source::Source;
use super::{Scaffold, Shape};
use crate::check::own_command::Adapter;
use crate::error::Error;
pub(super) use project::CargoCheck;
use project::{FUZZ_MANIFEST, Project};

const TESTS: &str = "tests/conformance";
const TEST: &str = "tests/conformance/main.rs";
/// From the fuzz crate.
const FUZZ_TARGET: &str = "fuzz_targets/conformance.rs";

pub(super) fn scaffold(
    shape: Option<Shape>,
    place: Adapter,
    source: &Source,
) -> Result<Scaffold, Error> {
    let (project, mut notes) = (Project::here(source)?, Vec::new());
    let mut manifests = vec![PathBuf::from("Cargo.toml"), FUZZ_MANIFEST.into()];
    let Files {
        adapter,
        test_options,
        mut edits,
    } = match place {
        Adapter::InTests => in_tests(template(shape)),
        Adapter::InTheCrate => {
            manifests.push(private::MANIFEST.into());
            private::files(&project, template(shape))?
        }
    };
    // Run again, it writes only the manifest that copies the crate's dependencies.
    if place == Adapter::InTheCrate && Adapter::here() == Some(place) && shape.is_none() {
        edits.retain(|edit| edit.is_of(private::MANIFEST));
    } else {
        edits.extend(tables::manifest_edits(&project, place, &mut notes)?);
        notes.extend(note_on_the_rust_version(&project.package));
    }

    let mut ignored = Vec::from_iter(project.workspace.is_none().then_some("/target/"));
    if !Path::new(FUZZ_MANIFEST).exists() {
        ignored.extend(["/fuzz/target/", "/fuzz/corpus/", "/fuzz/artifacts/"]);
    }
    let test = vec![format!("cargo test {test_options}")];
    let night = vec![
        "export CARGO_PROFILE_RELEASE_{OVERFLOW_CHECKS,DEBUG_ASSERTIONS}=true".into(),
        place.command("--release ", r#"check --time "$TIME" --seed "$SEED""#),
        "cargo install --locked cargo-fuzz".into(),
        place.command("--release ", r#"fuzz conformance --time "$TIME""#),
    ];
    Ok(Scaffold {
        adapter,
        edits,
        ignored: ignored.into_iter().map(str::to_owned).collect(),
        next: test.clone(),
        night: place.command("", "fuzz --time 8h"),
        review: place.command("", "corpus review"),
        ci: [test, night],
        notes,
        cargo_check: Some(CargoCheck {
            manifests,
            resolves: project.workspace.is_some(),
        }),
    })
}

/// What depends on where the adapter is.
struct Files {
    adapter: PathBuf,
    /// For `cargo test`.
    test_options: String,
    edits: Vec<Edit>,
}

fn template(shape: Option<Shape>) -> &'static str {
    let (_, adapter) = match shape.unwrap_or(Shape::Domain) {
        Shape::Domain => example!("rust/domain.rs"),
        Shape::Map => example!("rust/map.rs"),
        Shape::Store => example!("rust/store.rs"),
        Shape::Slots => example!("rust/slots.rs"),
    };
    adapter
}

fn in_tests(template: &str) -> Files {
    let adapter = PathBuf::from(format!("{TESTS}/adapter.rs"));
    Files {
        edits: vec![
            Edit::file(&adapter, template),
            Edit::file(TEST, example!("rust/test.rs").1),
            Edit::file(Adapter::InTests.program(), example!("rust/cli.rs").1),
            Edit::file(
                format!("fuzz/{FUZZ_TARGET}"),
                example!("rust/fuzz_target.rs").1,
            ),
        ],
        adapter,
        test_options: "--test conformance".into(),
    }
}

fn note_on_the_rust_version(package: &Value) -> Option<String> {
    let minor = |version: &str| version.split('.').nth(1)?.parse::<u32>().ok();
    let (own, needed) = (
        package["rust_version"].as_str()?,
        env!("CARGO_PKG_RUST_VERSION"),
    );
    (minor(own) < minor(needed))
        .then(|| format!("Your rust-version is {own}, and the tests now need Rust {needed}."))
}
