//! What `init` does to a folder. That its adapters pass and find faults is for `.ci/newcomer`.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use crate::scratch::{PROGRAM, Ran, Scratch};

const PACKAGE: &str = "[package]\nname = \"solver\"\nversion = \"1.0.0\"\nedition = \"2021\"\n";
const WORKFLOW: &str = ".github/workflows/sparsecheck.yml";

/// Every file with its bytes, and every folder.
fn contents(scratch: &Scratch) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let entries = walkdir::WalkDir::new(scratch.path("")).into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    paths
        .map(|path| (path.clone(), fs::read(path).ok()))
        .collect()
}

fn package(manifest: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("Cargo.toml", manifest)
        .write("src/lib.rs", "");
    scratch
}

#[track_caller]
fn refuses_and_changes_nothing(scratch: &Scratch, arguments: &str, cause: &str) {
    let before = contents(scratch);
    scratch.run(arguments).refuses(cause);
    assert_eq!(contents(scratch), before);
}

#[test]
fn a_second_run_changes_nothing() {
    for language in ["rust", "python", "java", "cpp", "javascript"] {
        let (scratch, command) = (Scratch::new(), format!("init {language}"));
        scratch.run(&command).exits(0).prints("marked REPLACE");
        let before = contents(&scratch);
        scratch
            .run(&command)
            .exits(0)
            .prints("unchanged  .gitignore");
        assert_eq!(contents(&scratch), before);
    }
}

#[test]
fn a_file_in_the_way_stops_everything() {
    let scratch = Scratch::new();
    scratch.write("adapter.py", "mine");
    refuses_and_changes_nothing(&scratch, "init python", "overwrite adapter.py");
    refuses_and_changes_nothing(&scratch, "init python --workflow", "overwrite adapter.py");
    scratch.run("init rust").exits(0);
    refuses_and_changes_nothing(&scratch, "init rust --shape map", "conformance/adapter.rs");
    scratch.write("Adapter.java/inside", "");
    refuses_and_changes_nothing(&scratch, "init java", "Adapter.java: ");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_is_taken_back() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink("nowhere", scratch.path("sparsecheck.hpp")).unwrap();
    refuses_and_changes_nothing(&scratch, "init cpp", "sparsecheck.hpp: ");
}

#[test]
fn lines_are_added_in_the_files_own_style() {
    let scratch = Scratch::new();
    scratch.write(".gitignore", b"# caf\xe9\r\n__pycache__/\r\n*.log");
    scratch.run("init python").prints("added to   .gitignore");
    assert_eq!(
        fs::read(scratch.path(".gitignore")).unwrap(),
        b"# caf\xe9\r\n__pycache__/\r\n*.log\r\n/tests/corpus/pending/\r\n"
    );
}

#[test]
fn a_package_keeps_its_manifest_and_gets_only_the_features_needed() {
    let manifest = format!("{PACKAGE}\n[dev-dependencies] # ours\nitoa = \"1\"");
    let scratch = package(&manifest);
    scratch.run("init rust --git file:///it").exits(0);
    let with = |feature: &str| {
        format!(
            "dependencies.sparsecheck]\ngit = \"file:///it\"\n\
                      default-features = false\nfeatures = [\"{feature}\"]\n"
        )
    };
    let (own, fuzz) = (scratch.read("Cargo.toml"), scratch.read("fuzz/Cargo.toml"));
    assert!(
        own.starts_with(&manifest) && own.contains(&with("in-process")),
        "{own}"
    );
    assert!(
        fuzz.contains(&with("harness")) && fuzz.contains("[dependencies.solver]"),
        "{fuzz}"
    );
}

#[test]
fn a_dependency_and_a_fuzz_project_that_are_there_are_used() {
    let scratch = package(&format!(
        "{PACKAGE}[dev-dependencies]\nsparsecheck = \"0.1\"\n"
    ));
    let fuzz = format!("{PACKAGE}[workspace]\n[[bin]]\nname = \"old\"\npath = \"old.rs\"\n");
    scratch.write("fuzz/Cargo.toml", &fuzz);
    scratch.run("init rust").exits(0);
    assert!(!scratch.read("Cargo.toml").contains(".sparsecheck]"));
    let added = scratch.read("fuzz/Cargo.toml").replace(&fuzz, "");
    assert!(added.contains("name = \"conformance\"") && !added.contains("[package]"));
}

#[test]
fn a_manifest_that_cannot_take_it_is_left_alone() {
    for (manifest, cause) in [
        ("[workspace]\n".to_owned(), "one of its members"),
        ("[package".into(), "unclosed table"),
        (PACKAGE.replace("2021", "2015"), "edition 2015"),
        (
            format!("dev-dependencies = {{}}\n{PACKAGE}"),
            "Nothing was changed",
        ),
    ] {
        refuses_and_changes_nothing(&package(&manifest), "init rust", cause);
    }
    let scratch = package(PACKAGE);
    refuses_and_changes_nothing(&scratch, "init rust --path nowhere", "is not in nowhere");
    scratch.write("tests/conformance.rs", "");
    refuses_and_changes_nothing(&scratch, "init rust", "`conformance` is taken");
}

#[test]
fn a_workflow_can_follow_an_edited_adapter() {
    let scratch = Scratch::new();
    scratch.run("init java --shape map").exits(0);
    let edited = scratch.read("MapAdapter.java") + "// mine\n";
    scratch.write("MapAdapter.java", &edited);
    let ran = scratch.run("init java --workflow --git https://example.org/it");
    assert!(!ran.exits(0).stdout.contains("note:"));
    assert_eq!(scratch.read("MapAdapter.java"), edited);
    let workflow = scratch.read(WORKFLOW);
    for line in [
        "cargo install --locked --git https://example.org/it sparsecheck\n",
        "sparsecheck check --time \"$TIME\" --seed \"$SEED\" -- java -cp build MapAdapter\n",
    ] {
        assert!(workflow.contains(line), "{workflow}");
    }
}

#[test]
fn a_workflow_says_what_would_keep_it_from_running() {
    let scratch = Scratch::new();
    scratch.write(".git/HEAD", "").write("sets/README", "");
    let mut init = scratch.command(PROGRAM);
    init.args(["init", "python", "--workflow"]);
    (Ran::of(init.current_dir(scratch.path("sets"))).exits(0))
        .prints("only at the top of a repository")
        .prints("a folder of this machine");
    let workflow = scratch.read(&format!("sets/{WORKFLOW}"));
    assert!(workflow.contains("working-directory: \"./sets\"\n"));
    assert!(workflow.contains("path: \"sets/tests/corpus/pending\"\n"));
}
