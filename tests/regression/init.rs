//! What `init` does to a folder. That its adapters pass and find faults is for `.ci/newcomer`.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use crate::regression::scratch::{PROGRAM, Ran, Scratch};

pub const WORKFLOW: &str = ".github/workflows/sparsecheck.yml";

/// Every file with its bytes, and every folder.
pub fn contents(scratch: &Scratch) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let entries = walkdir::WalkDir::new(scratch.path("")).into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    paths
        .map(|path| (path.clone(), fs::read(path).ok()))
        .collect()
}

#[track_caller]
pub fn refuses_and_changes_nothing(scratch: &Scratch, arguments: &str, cause: &str) {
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
        scratch.run(&command).exits(0).prints("unchanged  ");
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
    refuses_and_changes_nothing(
        &scratch,
        "init rust --shape map",
        "overwrite tests/conformance.rs",
    );
    scratch.write("Adapter.java/inside", "");
    refuses_and_changes_nothing(&scratch, "init java", "Adapter.java: ");
    refuses_and_changes_nothing(&scratch, "init cpp --private", "for Rust only");
    refuses_and_changes_nothing(&scratch, "init cpp --fuzz", "for Rust only");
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
    scratch.write(".gitignore", b"# caf\xe9\r\n*.log");
    scratch.run("init python").prints("changed    .gitignore");
    assert_eq!(
        fs::read(scratch.path(".gitignore")).unwrap(),
        b"# caf\xe9\r\n*.log\r\n__pycache__/\r\n"
    );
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

#[test]
fn a_workflow_caches_its_build_and_has_no_fuzzer_unless_the_project_has() {
    for language in ["rust", "python"] {
        let scratch = Scratch::new();
        scratch.run(&format!("init {language} --workflow")).exits(0);
        let workflow = scratch.read(WORKFLOW);
        let caches = workflow.matches("    ${{ env.CARGO_TARGET_DIR }}\n");
        assert_eq!(caches.count(), 2, "{workflow}");
        assert!(!workflow.contains("fuzz"), "{workflow}");
    }
}
