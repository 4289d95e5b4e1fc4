//! What `init rust` does to a Cargo project. Cargo is the real one, with a registry of empty crates
//! in a folder; `.ci/steps/private` builds and runs what is written.

use std::fs;

use crate::regression::init::{WORKFLOW, contents, refuses_and_changes_nothing};
use crate::regression::scratch::{PROGRAM, Ran, Scratch};

pub const PACKAGE: &str = "[package]\nname = \"solver\"\nversion = \"1.0.0\"\nedition = \"2021\"\n";
/// Like the real one, it needs a recent version of a common crate, and a feature of it.
const SPARSECHECK: &str = r#"[workspace]
[package]
name = "sparsecheck"
version = "0.1.0"
edition = "2021"
[features]
default = ["cli"]
in-process = []
harness = []
cli = ["dep:clap"]
[dependencies]
clap = { version = "0.4", optional = true }
libc = { version = "0.4.5", features = ["fast"] }
"#;
pub const INIT: &str = "init rust --path vendor/sparsecheck";

pub fn without_a_package() -> Scratch {
    let scratch = Scratch::new();
    let config = "source.crates-io.replace-with = 'here'\nsource.here.directory = 'registry'\n";
    scratch.write(".cargo/config.toml", config);
    for (name, patch) in [
        ("clap", 0),
        ("itoa", 0),
        ("libfuzzer-sys", 0),
        ("libc", 0),
        ("libc", 5),
    ] {
        let manifest = format!(
            "[package]\nname = '{name}'\nversion = '0.4.{patch}'\nedition = '2021'\n[features]\nfast = []"
        );
        let folder = format!("registry/{name}-{patch}");
        add_crate(&scratch, &folder, &manifest);
        scratch.write(&format!("{folder}/.cargo-checksum.json"), r#"{"files":{}}"#);
    }
    add_crate(&scratch, "vendor/sparsecheck", SPARSECHECK);
    scratch
}

pub fn package(manifest: &str) -> Scratch {
    let scratch = without_a_package();
    add_crate(&scratch, ".", manifest);
    scratch
}

pub fn add_crate(scratch: &Scratch, folder: &str, manifest: &str) {
    scratch.write(&format!("{folder}/Cargo.toml"), manifest);
    scratch.write(&format!("{folder}/src/lib.rs"), "");
}

#[track_caller]
fn cargo(scratch: &Scratch, arguments: &str) -> String {
    let mut cargo = scratch.command(env!("CARGO"));
    cargo.env("CARGO_TARGET_DIR", scratch.path("target"));
    Ran::of(cargo.args(arguments.split(' '))).exits(0).stdout
}

pub fn init_in(scratch: &Scratch, folder: &str, options: &[&str]) -> Ran {
    let mut init = scratch.command(PROGRAM);
    init.args(["init", "rust", "--path"])
        .arg(scratch.path("vendor/sparsecheck"));
    Ran::of(init.args(options).current_dir(scratch.path(folder)))
}

/// The packages of the lock file, and those of a release build with their features.
fn shipped(scratch: &Scratch) -> (Vec<String>, String) {
    let tree = "tree --locked --workspace --edges normal,build --format {p}{f}";
    let lock = scratch.read("Cargo.lock");
    let packages = lock.split("[[package]]").skip(1);
    let versions = packages.map(|it| it.lines().take(3).collect());
    (versions.collect(), cargo(scratch, tree))
}

#[test]
fn it_writes_one_file_and_adds_one_dependency() {
    let manifest =
        format!("{PACKAGE}publish = false\n\n[dev-dependencies] # ours\nitoa = \"0.4\"\n");
    let line = "sparsecheck = { path = \"vendor/sparsecheck\", default-features = false, features = [\"in-process\"] }";
    for end in ["\n", "\r\n"] {
        let manifest = manifest.replace('\n', end);
        let scratch = package(&manifest);
        cargo(&scratch, "generate-lockfile");
        let before = contents(&scratch);
        scratch.run(INIT).exits(0).prints("changed    Cargo.lock");
        assert_eq!(scratch.read("Cargo.toml"), format!("{manifest}{line}{end}"));
        let after = contents(&scratch);
        let new = Vec::from_iter(after.keys().filter(|it| !before.contains_key(*it)).cloned());
        assert_eq!(
            new,
            ["tests", "tests/conformance.rs"].map(|it| scratch.path(it))
        );
        assert!(!cargo(&scratch, "tree --locked").contains("clap"));

        scratch.run(INIT).exits(0).prints("unchanged  Cargo.toml");
        assert_eq!(contents(&scratch), after);
    }
}

#[test]
fn what_a_project_ships_stays_the_same() {
    let uses_libc = |header: &str| format!("{header}[dependencies]\nlibc = '0.4'\n");
    let member = "[workspace]\nmembers = ['solver']\n";
    for (workspace, header, locked, reason) in [
        (None, PACKAGE.to_owned(), "0.4.5", None),
        (
            None,
            PACKAGE.replace("2021", "2018") + "resolver = '2'\n",
            "0.4.5",
            None,
        ),
        (
            None,
            PACKAGE.replace("2021", "2018"),
            "0.4.5",
            Some("resolver 1"),
        ),
        (Some(member), PACKAGE.into(), "0.4.5", Some("resolver 1")),
        (
            None,
            PACKAGE.into(),
            "0.4.0",
            Some("your lock file: libc 0.4.0."),
        ),
        (
            None,
            format!("{PACKAGE}rust-version = '1.84'\n"),
            "0.4.5",
            Some("Rust 1.84"),
        ),
        (
            None,
            PACKAGE.replace("2021", "2015"),
            "0.4.5",
            Some("edition 2015"),
        ),
        // Cargo cannot keep our folder out of this workspace.
        (
            None,
            format!("{PACKAGE}[workspace]\nmembers = ['.']\n"),
            "0.4.5",
            Some("multiple workspace roots"),
        ),
    ] {
        for options in [&["--fuzz"][..], &["--fuzz", "--private"]] {
            let (scratch, folder) = (without_a_package(), workspace.map_or(".", |_| "solver"));
            scratch.write("Cargo.toml", workspace.unwrap_or_default());
            add_crate(&scratch, folder, &uses_libc(&header));
            cargo(&scratch, "generate-lockfile");
            scratch.write(
                "Cargo.lock",
                scratch.read("Cargo.lock").replace("0.4.5", locked),
            );
            let (before, lock) = (shipped(&scratch), scratch.read("Cargo.lock"));
            let ran = init_in(&scratch, folder, options).exits(0);
            let after = shipped(&scratch);
            assert!(before.0.iter().all(|it| after.0.contains(it)), "{header}");
            assert_eq!(before.1, after.1, "{header}");
            cargo(
                &scratch,
                &format!("tree --locked --manifest-path {folder}/fuzz/Cargo.toml"),
            );
            let Some(reason) = reason else {
                assert!(!scratch.path("conformance").exists(), "{}", ran.stdout);
                continue;
            };
            ran.prints(reason)
                .prints("cargo test --manifest-path conformance/Cargo.toml --");
            assert_eq!(scratch.read("Cargo.lock"), lock);
            assert_eq!(
                scratch.read(&format!("{folder}/Cargo.toml")),
                uses_libc(&header)
            );
            let test = format!("tree --locked --manifest-path {folder}/conformance/Cargo.toml");
            assert!(cargo(&scratch, &test).contains("sparsecheck v"));
        }
    }
}

#[cfg(unix)]
#[test]
fn a_cargo_that_is_too_old_is_never_shown_sparsecheck() {
    use std::os::unix::fs::PermissionsExt;

    let scratch = package(PACKAGE);
    let script = "#!/bin/sh\n[ \"$1\" = --version ] && echo 'cargo 1.84.0 (old)'\n";
    scratch.write("bin/cargo", script);
    fs::set_permissions(scratch.path("bin/cargo"), fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!(
        "{}:{}",
        scratch.path("bin").display(),
        std::env::var("PATH").unwrap()
    );
    let mut init = scratch.command(PROGRAM);
    init.env("PATH", path).env("CARGO", env!("CARGO"));
    Ran::of(init.args(INIT.split(' ')))
        .exits(0)
        .prints("Rust 1.84");
    assert_eq!(scratch.read("Cargo.toml"), PACKAGE);
}

#[test]
fn a_workspace_still_loads_whatever_its_members_cover() {
    let scratch = package(&format!(
        "{PACKAGE}[workspace]\nmembers = ['f*', 'crates/*']\nexclude = ['old']\n"
    ));
    for name in ["first", "crates/second"] {
        add_crate(
            &scratch,
            name,
            &PACKAGE.replace("solver", &name.replace('/', "-")),
        );
    }
    let members = || cargo(&scratch, "tree --workspace --depth 0 --edges normal");
    let before = members();
    init_in(&scratch, ".", &["--fuzz"]).exits(0);
    assert_eq!(members(), before);
    assert!(!scratch.path("conformance").exists());

    scratch.write("Cargo.toml", "[workspace]\nmembers = ['crates/*']\n");
    let before = members();
    fs::create_dir(scratch.path("crates/checks")).unwrap();
    init_in(&scratch, "crates/checks", &[]).exits(0);
    assert_eq!(members(), before);
}

#[test]
fn a_program_gets_its_adapter_inside() {
    let scratch = package(PACKAGE);
    fs::remove_file(scratch.path("src/lib.rs")).unwrap();
    scratch.write("src/main.rs", "fn main() {}\n");
    (scratch.run(INIT).exits(0)).prints("cargo test --bin solver conformance");
}

#[test]
fn sparsecheck_may_be_in_a_folder_of_a_new_package() {
    let scratch = without_a_package();
    scratch.run(INIT).exits(0);
    assert!(cargo(&scratch, "tree").contains("sparsecheck v"));
}

#[test]
fn a_later_run_can_add_the_fuzzer_and_the_workflow_and_change_the_source() {
    let scratch = package(PACKAGE);
    scratch.run(INIT).exits(0);
    let edited = scratch.read("tests/conformance.rs") + "// mine\n";
    scratch.write("tests/conformance.rs", &edited);
    scratch
        .run("fuzz")
        .refuses("`sparsecheck init rust --fuzz` makes one");
    (scratch.run("init rust --shape domain --fuzz").exits(0)).prints(" fuzz --time 8h");
    (scratch.run("init rust --fuzz").exits(0)).prints("unchanged  fuzz/Cargo.toml");

    for command in [
        "init -q",
        "add .",
        "-c user.name=a -c user.email=a@b commit -qm a",
    ] {
        let mut git = scratch.command("git");
        Ran::of(
            git.args(["-C", "vendor/sparsecheck"])
                .args(command.split(' ')),
        )
        .exits(0);
    }
    let url = format!("file://{}", scratch.path("vendor/sparsecheck").display());
    let mut init = scratch.command(PROGRAM);
    init.env("CARGO_HOME", scratch.path("home"));
    Ran::of(init.args(["init", "rust", "--workflow", "--git", &url])).exits(0);
    assert_eq!(scratch.read("tests/conformance.rs"), edited);
    for file in [
        "Cargo.toml",
        "Cargo.lock",
        "fuzz/Cargo.toml",
        "fuzz/Cargo.lock",
        WORKFLOW,
    ] {
        let text = scratch.read(file);
        assert!(text.contains(&url), "{text}");
    }
    let workflow = scratch.read(WORKFLOW);
    for text in [
        "sparsecheck fuzz conformance --time",
        "cache/restore@v5\n        with:\n          path: \"fuzz/corpus\"\n",
        "cache/save@v5\n        if: always()\n        with:\n          path: \"fuzz/corpus\"\n",
        "path: \"fuzz/artifacts\"\n",
    ] {
        assert!(workflow.contains(text), "{workflow}");
    }
}

#[test]
fn the_fuzz_crate_has_the_packages_edition_and_patches_and_follows_its_version() {
    let patch = "[dependencies]\nours = '1'\n[patch.crates-io]\nours = { path = 'ours' }\n";
    let scratch = package(&format!("{PACKAGE}{patch}"));
    add_crate(&scratch, "ours", &PACKAGE.replace("solver", "ours"));
    init_in(&scratch, ".", &["--fuzz"]).exits(0);
    assert!(
        scratch
            .read("fuzz/Cargo.toml")
            .contains("edition = \"2021\"")
    );
    assert!(cargo(&scratch, "tree --locked --manifest-path fuzz/Cargo.toml").contains("ours v1"));

    scratch.write(
        "Cargo.toml",
        scratch.read("Cargo.toml").replace("1.0.0", "2.0.0"),
    );
    assert!(cargo(&scratch, "tree --manifest-path fuzz/Cargo.toml").contains("solver v2"));
}

#[test]
fn a_published_package_has_no_test_that_needs_sparsecheck() {
    for files in [
        "exclude = ['registry']\n",
        "include = ['src', 'tests']\n",
        "include = ['src/**/*', 'tests/**/*']\n",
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
        .prints("Leave tests/conformance.rs out");
}

#[test]
fn a_dependency_and_a_fuzz_project_that_are_there_are_used() {
    let dependency = "[dev-dependencies]\nsparsecheck.path = 'vendor/sparsecheck'\n";
    let scratch = package(&format!("{PACKAGE}{dependency}"));
    let fuzz = PACKAGE.replace("solver", "old")
        + "[workspace]\n[[bin]]\nname = \"old\"\npath = \"old.rs\"\n";
    scratch.write("fuzz/Cargo.toml", &fuzz);
    scratch.run("init rust --fuzz").exits(0);
    assert_eq!(
        scratch
            .read("Cargo.toml")
            .matches("vendor/sparsecheck")
            .count(),
        1
    );
    let manifest = scratch.read("fuzz/Cargo.toml");
    for text in [
        "path = \"old.rs\"",
        "name = \"conformance\"",
        "path = \"../vendor/sparsecheck\"",
    ] {
        assert!(manifest.contains(text), "{manifest}");
    }
}

#[test]
fn a_project_that_cannot_take_it_is_left_alone() {
    for (manifest, cause) in [
        ("[workspace]\n".to_owned(), "one of its members"),
        ("[package".into(), "unclosed table"),
        (
            format!("{PACKAGE}[dependencies]\nlibc = '=0.4.0'\n"),
            "failed to select a version for `libc`",
        ),
    ] {
        refuses_and_changes_nothing(&package(&manifest), INIT, cause);
    }
    let scratch = package(PACKAGE);
    cargo(&scratch, "generate-lockfile");
    refuses_and_changes_nothing(&scratch, "init rust --path nowhere", "is not in nowhere");
    let before = contents(&scratch);
    init_in(&scratch, "src", &[]).refuses("part of the package in `..`");
    assert_eq!(contents(&scratch), before);
    // The lock file has been brought up to date by the time that these fail.
    let fuzz = format!("{INIT} --fuzz");
    add_crate(
        &scratch,
        "fuzz",
        &(PACKAGE.replace("solver", "old") + "[dependencies]\nmissing = '1'\n"),
    );
    refuses_and_changes_nothing(&scratch, &fuzz, "no matching package named `missing`");
    add_crate(&scratch, "fuzz", &PACKAGE.replace("solver", "old"));
    scratch.write(
        "Cargo.toml",
        format!("{PACKAGE}[workspace]\nmembers = ['fuzz']\n"),
    );
    refuses_and_changes_nothing(&scratch, &fuzz, "fuzz is a member of your workspace");
    scratch.write("src/lib.rs", "mod conformance {}");
    refuses_and_changes_nothing(
        &scratch,
        &format!("{INIT} --private"),
        "has a `mod conformance`",
    );
    scratch.write("src/lib.rs", "#![forbid(unexpected_cfgs)]");
    refuses_and_changes_nothing(&scratch, &format!("{fuzz} --private"), "make it `deny`");
    scratch.write("tests/conformance.rs", "");
    refuses_and_changes_nothing(&scratch, INIT, "overwrite tests/conformance.rs");
    refuses_and_changes_nothing(
        &without_a_package(),
        "init rust --private",
        "there is none here",
    );
}

#[test]
fn a_private_adapter_is_one_module_for_tests() {
    let scratch = package(PACKAGE);
    let code = "//! Ours.\n#![forbid(missing_docs, unreachable_pub)]\n";
    scratch.write("src/lib.rs", code);
    (init_in(&scratch, ".", &["--private"]).exits(0)).prints("cargo test --lib conformance");
    assert_eq!(
        scratch.read("src/lib.rs"),
        format!("{code}\n#[cfg(test)]\nmod conformance;\n")
    );
    init_in(&scratch, ".", &["--fuzz"]).exits(0);
    cargo(&scratch, "rustc --locked -- -D warnings");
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
    cargo(&scratch, "generate-lockfile");
    (init_in(&scratch, "solver", &["--private", "--fuzz"]).exits(0))
        .prints("conformance/Cargo.toml --lib conformance")
        .prints("REPLACE in src/conformance.rs");

    let root = scratch.read("solver/src/lib.rs");
    assert!(root.starts_with(code) && root.ends_with(tests));
    assert!(
        scratch
            .read("solver/src/conformance.rs")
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

    // The second packages can be written again, whatever has become of the adapter.
    scratch.write("solver/src/conformance.rs", "// my own assert_conforms");
    let before = contents(&scratch);
    for folder in ["conformance", "fuzz/private"] {
        fs::remove_file(scratch.path(&format!("solver/{folder}/Cargo.toml"))).unwrap();
    }
    init_in(&scratch, "solver", &["--private", "--fuzz"]).exits(0);
    assert!(contents(&scratch) == before);
}
