//! What `init rust` does to a Cargo project. Cargo is the real one, with a registry of empty crates
//! in a folder; `.ci/steps/private` builds and runs what is written.

use std::fs;

use crate::init::{contents, refuses_and_changes_nothing};
use crate::scratch::{PROGRAM, Ran, Scratch};

const PACKAGE: &str = "[package]\nname = \"solver\"\nversion = \"1.0.0\"\nedition = \"2021\"\n";
const SPARSECHECK: &str = r#"[workspace]
[package]
name = "sparsecheck"
version = "0.1.0"
edition = "2021"
[features]
in-process = []
harness = []
cli = ["dep:clap"]
[dependencies]
clap = { version = "0.4", optional = true }
"#;
const INIT: &str = "init rust --path vendor/sparsecheck";

fn without_a_package() -> Scratch {
    let scratch = Scratch::new();
    let config = "source.crates-io.replace-with = 'here'\nsource.here.directory = 'registry'\n";
    scratch.write(".cargo/config.toml", config);
    for name in ["clap", "itoa", "libfuzzer-sys"] {
        let manifest = format!(
            "[package]\nname = '{name}'\nversion = '0.4.0'\nedition = '2021'\n[features]\nfast = []"
        );
        add_crate(&scratch, &format!("registry/{name}"), &manifest);
        scratch.write(
            &format!("registry/{name}/.cargo-checksum.json"),
            r#"{"files":{}}"#,
        );
    }
    add_crate(&scratch, "vendor/sparsecheck", SPARSECHECK);
    scratch
}

fn package(manifest: &str) -> Scratch {
    let scratch = without_a_package();
    add_crate(&scratch, ".", manifest);
    scratch
}

fn add_crate(scratch: &Scratch, folder: &str, manifest: &str) {
    scratch.write(&format!("{folder}/Cargo.toml"), manifest);
    scratch.write(&format!("{folder}/src/lib.rs"), "");
}

#[track_caller]
fn cargo(scratch: &Scratch, arguments: &str) -> String {
    let mut cargo = scratch.command(env!("CARGO"));
    cargo.env("CARGO_TARGET_DIR", scratch.path("target"));
    Ran::of(cargo.args(arguments.split(' '))).exits(0).stdout
}

fn init_in(scratch: &Scratch, folder: &str, options: &[&str]) -> Ran {
    let mut init = scratch.command(PROGRAM);
    init.args(["init", "rust", "--path"])
        .arg(scratch.path("vendor/sparsecheck"));
    Ran::of(init.args(options).current_dir(scratch.path(folder)))
}

#[test]
fn a_manifest_keeps_its_text_and_a_test_builds_only_what_it_needs() {
    let manifest = format!("{PACKAGE}publish = false\n\n[dev-dependencies] # ours\nitoa = \"0.4\"");
    for manifest in [manifest.replace('\n', "\r\n"), manifest] {
        let scratch = package(&manifest);
        scratch.run(INIT).exits(0).prints("added to   Cargo.toml");
        assert!(scratch.read("Cargo.toml").starts_with(&manifest));
        let built = cargo(&scratch, "tree");
        assert!(
            built.contains("sparsecheck v")
                && !built.contains("clap")
                && !built.contains("libfuzzer"),
            "{built}"
        );
        assert!(cargo(&scratch, "tree --manifest-path fuzz/Cargo.toml").contains("solver v1"));

        let before = contents(&scratch);
        scratch.run(INIT).exits(0).prints("unchanged  Cargo.toml");
        assert_eq!(contents(&scratch), before);
    }
}

#[test]
fn the_lock_files_have_what_the_command_line_and_the_fuzzer_need() {
    let scratch = package(PACKAGE);
    cargo(&scratch, "generate-lockfile");
    scratch.run(INIT).exits(0).prints("added to   Cargo.lock");
    let lock = scratch.read("Cargo.lock");
    assert!(
        lock.contains("name = \"clap\"") && lock.contains("name = \"libfuzzer-sys\""),
        "{lock}"
    );
    cargo(&scratch, "tree --locked --features sparsecheck/cli");
    cargo(&scratch, "tree --locked --manifest-path fuzz/Cargo.toml");
}

#[test]
fn a_new_folder_joins_the_workspace_that_covers_it_and_no_other() {
    let scratch = without_a_package();
    scratch.write(
        "Cargo.toml",
        "[workspace]\nresolver = '2'\nmembers = ['crates/*']\n",
    );
    add_crate(&scratch, "crates/solver", PACKAGE);
    for folder in ["crates/checks", "elsewhere"] {
        fs::create_dir(scratch.path(folder)).unwrap();
        init_in(&scratch, folder, &[]).exits(0);
        cargo(
            &scratch,
            &format!("tree --manifest-path {folder}/Cargo.toml"),
        );
    }
    let members = cargo(&scratch, "tree --locked --workspace --depth 0");
    assert!(
        members.contains("crates/checks") && !members.contains("elsewhere"),
        "{members}"
    );
}

#[test]
fn sparsecheck_may_be_in_a_folder_of_the_project() {
    let in_a_workspace = package(&format!(
        "{PACKAGE}[workspace]\nmembers = ['f*']\nexclude = ['old']\n"
    ));
    add_crate(
        &in_a_workspace,
        "first",
        &PACKAGE.replace("solver", "first"),
    );
    for scratch in [without_a_package(), in_a_workspace] {
        scratch.run(INIT).exits(0);
        assert!(
            scratch
                .read("Cargo.toml")
                .contains("\"vendor/sparsecheck\"")
        );
        let members = cargo(&scratch, "tree --workspace --depth 0 --edges normal");
        assert!(
            !members.contains("sparsecheck") && !members.contains("fuzz"),
            "{members}"
        );
    }
}

#[test]
fn the_fuzz_crate_has_the_packages_edition_and_patches() {
    let patch = "[dependencies]\nours = '1'\n[patch.crates-io]\nours = { path = 'ours' }\n";
    let scratch = package(&format!("{PACKAGE}{patch}"));
    add_crate(&scratch, "ours", &PACKAGE.replace("solver", "ours"));
    scratch.run(INIT).exits(0);
    assert!(
        scratch
            .read("fuzz/Cargo.toml")
            .contains("edition = \"2021\"")
    );
    assert!(cargo(&scratch, "tree --locked --manifest-path fuzz/Cargo.toml").contains("ours v1"));
}

#[test]
fn a_published_package_has_no_test_that_needs_sparsecheck() {
    for files in [
        "exclude = ['registry']\n",
        "include = ['src', 'tests']\n",
        "",
    ] {
        let scratch = package(&format!("{PACKAGE}{files}"));
        scratch.write("tests/own.rs", "");
        scratch.run(INIT).exits(0);
        let listed = cargo(&scratch, "package --list --allow-dirty");
        assert!(
            listed.contains("tests/own.rs") && !listed.contains("conformance"),
            "{listed}"
        );
    }
    let inherits = "include.workspace = true\n[workspace.package]\ninclude = ['src']\n";
    (package(&format!("{PACKAGE}{inherits}")).run(INIT).exits(0))
        .prints("Leave tests/conformance out");
}

#[test]
fn a_dependency_and_a_fuzz_project_that_are_there_are_used() {
    let dependency = "[dev-dependencies]\nsparsecheck.path = 'vendor/sparsecheck'\n";
    let scratch = package(&format!("{PACKAGE}{dependency}"));
    let fuzz = PACKAGE.replace("solver", "old")
        + "[workspace]\n[[bin]]\nname = \"old\"\npath = \"old.rs\"\n";
    scratch.write("fuzz/Cargo.toml", &fuzz);
    scratch.run("init rust").exits(0);
    assert!(
        !scratch
            .read("Cargo.toml")
            .contains("[dev-dependencies.sparsecheck]")
    );
    let added = scratch.read("fuzz/Cargo.toml").replace(&fuzz, "");
    assert!(added.contains("name = \"conformance\"") && !added.contains("[package]"));
    assert!(
        added.contains("path = \"../vendor/sparsecheck\""),
        "{added}"
    );
}

#[test]
fn a_project_that_cannot_take_it_is_left_alone() {
    for (manifest, cause) in [
        ("[workspace]\n".to_owned(), "one of its members"),
        ("[package".into(), "unclosed table"),
        (PACKAGE.replace("2021", "2015"), "edition 2015"),
        (
            format!("dev-dependencies = {{}}\n{PACKAGE}"),
            "Nothing was changed",
        ),
    ] {
        refuses_and_changes_nothing(&package(&manifest), INIT, cause);
    }
    let scratch = package(PACKAGE);
    cargo(&scratch, "generate-lockfile");
    refuses_and_changes_nothing(&scratch, "init rust --path nowhere", "is not in nowhere");
    // The lock file has been brought up to date by the time that this one fails.
    scratch.write(
        "fuzz/Cargo.toml",
        PACKAGE.replace("solver", "old") + "[dependencies]\nmissing = '1'\n",
    );
    scratch.write("fuzz/src/lib.rs", "");
    refuses_and_changes_nothing(&scratch, INIT, "no matching package named `missing`");
    scratch.write("tests/conformance.rs", "");
    refuses_and_changes_nothing(&scratch, INIT, "`conformance` is taken");
    refuses_and_changes_nothing(
        &without_a_package(),
        "init rust --private",
        "there is none here",
    );
}

#[test]
fn a_private_adapter_gets_a_second_package_with_the_crates_dependencies() {
    let scratch = without_a_package();
    let workspace = "[workspace]\nresolver = '2'\nmembers = ['solver']\n\
                     dependencies.text = { package = 'itoa', version = '0.4', features = ['fast'] }\n";
    let tables = "rust-version = '1.70'\n[features]\ndefault = ['text']\n\
                  [target.'cfg(all())'.dependencies]\ntext = { workspace = true, optional = true }\n\
                  [build-dependencies]\nclap = '0.4'\n";
    scratch.write("Cargo.toml", workspace);
    add_crate(&scratch, "solver", &format!("{PACKAGE}{tables}"));
    scratch.write("solver/build.rs", "fn main() {}");
    let (code, tests) = ("#![no_std]\nmod set {}\n", "\n#[cfg(test)]\nmod tests {}\n");
    scratch.write("solver/src/lib.rs", format!("{code}{tests}"));
    (init_in(&scratch, "solver", &["--private"]).exits(0))
        .prints("cargo test --lib conformance")
        .prints("REPLACE in src/conformance/adapter.rs")
        .prints("Your rust-version is 1.70");

    let root = scratch.read("solver/src/lib.rs");
    assert!(root.starts_with(code) && root.contains("mod conformance {") && root.ends_with(tests));
    assert!(
        scratch
            .read("solver/src/conformance/adapter.rs")
            .contains("extern crate std;")
    );
    let tree = cargo(
        &scratch,
        "tree --locked --edges features --manifest-path solver/fuzz/Cargo.toml",
    );
    assert!(
        tree.contains("itoa feature \"fast\"") && tree.contains("[build-dependencies]"),
        "{tree}"
    );
    assert!(
        scratch
            .read("solver/fuzz/private/Cargo.toml")
            .contains("build = \"../../build.rs\"")
    );
    assert!(
        !cargo(&scratch, "tree --locked --edges no-dev --all-features").contains("sparsecheck")
    );
    cargo(
        &scratch,
        "rustc --locked -p solver --release -- -D warnings",
    );

    // The second package can be written again, whatever has become of the adapter.
    scratch.write("solver/src/conformance/adapter.rs", "// mine");
    let before = scratch.read("solver/fuzz/private/Cargo.toml");
    fs::remove_file(scratch.path("solver/fuzz/private/Cargo.toml")).unwrap();
    init_in(&scratch, "solver", &["--private"]).exits(0);
    assert_eq!(scratch.read("solver/fuzz/private/Cargo.toml"), before);
    assert_eq!(scratch.read("solver/src/conformance/adapter.rs"), "// mine");
}
