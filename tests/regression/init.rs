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
    let repository = concat!("--git-dir=", env!("CARGO_MANIFEST_DIR"), "/.git");
    let head = Ran::of(
        scratch
            .command("git")
            .args([repository, "rev-parse", "HEAD"]),
    );
    let pin = match head.stdout.trim() {
        "" => concat!("--tag v", env!("CARGO_PKG_VERSION")).into(),
        commit => format!("--rev {commit}"),
    };
    for line in [
        &*format!("cargo install --locked --git https://example.org/it {pin} sparsecheck\n"),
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

#[test]
fn a_copy_has_its_version_and_licence_and_an_adapter_imports_it() {
    let scratch = Scratch::new();
    scratch.run("init javascript").exits(0);
    let copy = scratch.read("sparsecheck.mjs");
    let version = concat!("// sparsecheck ", env!("CARGO_PKG_VERSION"), ".");
    assert!(copy.starts_with(version) && copy.contains("// Permission is hereby granted"));
    for file in ["adapter.mjs", "adapter.test.mjs"] {
        assert!(scratch.read(file).contains("from \"./sparsecheck.mjs\";"));
    }
}

#[test]
fn the_npm_package_takes_the_place_of_a_copy_and_pins_the_workflow() {
    let scratch = Scratch::new();
    scratch.write("node_modules/sparsecheck/package.json", "{}");
    scratch.write("package.json", r#"{"scripts":{"test":"vitest"}}"#);
    let ran = scratch.run("init javascript --shape map --workflow");
    ran.exits(0).prints("npx vitest run map_adapter.test.mjs");
    assert!(!scratch.path("sparsecheck.mjs").exists());
    let test = scratch.read("map_adapter.test.mjs");
    assert!(test.contains("from \"vitest\"") && test.contains("(\"map_adapter.mjs\")"));
    let workflow = scratch.read(WORKFLOW);
    assert!(workflow.contains("npm ci\n") && !workflow.to_lowercase().contains("cargo"));
}

#[cfg(unix)]
#[test]
fn a_workflow_gets_the_wheel_from_where_pip_got_it() {
    use std::os::unix::fs::PermissionsExt;

    let from_git = r#"{"url":"https://example.org/it","vcs_info":{"commit_id":"1f2e"}}"#;
    for (record, requirement) in [
        ("{}", concat!("sparsecheck==", env!("CARGO_PKG_VERSION"))),
        (from_git, "git+https://example.org/it@1f2e"),
        (
            r#"{"url":"https://example.org/a.whl"}"#,
            "https://example.org/a.whl",
        ),
        (
            r#"{"url":"file://HERE/my wheels/a.whl"}"#,
            "'./my wheels/a.whl'",
        ),
    ] {
        let scratch = Scratch::new();
        let here = scratch.path("").canonicalize().unwrap();
        let record = record.replace("HERE", here.to_str().unwrap());
        scratch.write("bin/python3", format!("#!/bin/sh\necho '{record}'"));
        fs::set_permissions(here.join("bin/python3"), fs::Permissions::from_mode(0o755)).unwrap();
        let mut init = scratch.command(PROGRAM);
        init.args(["init", "python", "--workflow"]);
        let ran = Ran::of(init.env("PATH", here.join("bin"))).exits(0);
        assert!(!ran.stdout.contains("note:") && !scratch.path("sparsecheck.py").exists());
        let (workflow, line) = (
            scratch.read(WORKFLOW),
            format!("pip install {requirement}\n"),
        );
        assert!(workflow.contains(&line), "{workflow}");
    }
}

#[test]
fn a_java_project_gets_its_test_where_its_build_tool_looks() {
    for (file, settings, annotation, command) in [
        (
            "pom.xml",
            "junit-jupiter",
            "org.junit.jupiter.api.Test;",
            "mvn test\n",
        ),
        (
            "build.gradle.kts",
            "junit:junit:4.13",
            "org.junit.Test;",
            "./gradlew test\n",
        ),
    ] {
        let scratch = Scratch::new();
        scratch.write(file, settings).write("gradlew", "");
        scratch
            .run("init java --shape map")
            .exits(0)
            .prints(command);
        let test = scratch.read("src/test/java/MapAdapterTest.java");
        assert!(test.contains(annotation) && test.contains("(MapAdapter.class)"));
    }
}

#[test]
fn an_update_renews_each_copy_and_loses_nothing() {
    let scratch = Scratch::new();
    refuses_and_changes_nothing(&scratch, "init --update", "no copy of a front end under");
    scratch.run("init java").exits(0);
    let (fresh, moved) = (
        scratch.read("SparseCheck.java"),
        "src/org/it/SparseCheck.java",
    );
    let edited = fresh.replacen("import ", "package org.it;\n\nimport ", 1) + "// mine\n";
    let edited = edited.replace('\n', "\r\n");
    scratch.write(moved, &edited).write("Adapter.java", "mine");
    scratch
        .write("sparsecheck.py", b"# The line protocol, caf\xe9")
        .write("vendor/frontends/cpp/sparsecheck.hpp", "its line protocol");
    refuses_and_changes_nothing(&scratch, "init python", "renew it with `init --update`");

    scratch.write("tools/sparsecheck.py", "mine");
    scratch
        .run("init --update")
        .exits(0)
        .prints("unchanged  SparseCheck.java");
    assert_eq!(scratch.read("tools/sparsecheck.py"), "mine");
    assert_eq!(scratch.read(moved) + "// mine\r\n", edited);
    assert_eq!(scratch.read(&format!("{moved}.orig")), edited);
    assert_eq!(
        fs::read(scratch.path("sparsecheck.py.orig")).unwrap(),
        b"# The line protocol, caf\xe9"
    );
    assert!(
        scratch
            .read("sparsecheck.py")
            .contains("def assert_conforms")
    );
    assert_eq!(scratch.read("Adapter.java"), "mine");
    assert_eq!(
        scratch.read("vendor/frontends/cpp/sparsecheck.hpp"),
        "its line protocol"
    );

    let before = contents(&scratch);
    scratch.run("init --update").exits(0);
    assert_eq!(contents(&scratch), before);
    scratch.write("sparsecheck.py", "the line protocol, edited again");
    refuses_and_changes_nothing(
        &scratch,
        "init python --update",
        "overwrite sparsecheck.py.orig",
    );
}

#[test]
fn an_update_does_not_take_a_copy_back_to_an_older_version() {
    let scratch = Scratch::new();
    scratch.run("init java").exits(0);
    let copy = scratch.read("SparseCheck.java");
    let of_version = |version| copy.replacen(env!("CARGO_PKG_VERSION"), version, 1);
    scratch.write("SparseCheck.java", of_version("10.0.0"));
    refuses_and_changes_nothing(&scratch, "init --update", "is from sparsecheck 10.0.0");
    scratch.write("SparseCheck.java", of_version("0.0.9"));
    scratch.run("init --update").exits(0);
    assert_eq!(scratch.read("SparseCheck.java"), copy);
}

#[test]
fn a_moved_adapter_gets_a_workflow_of_its_own_and_no_stand_in() {
    let scratch = Scratch::new();
    scratch.write("my tests/mine.ts", "new SparseCheck(); check.serve();");
    let init = "init typescript --workflow";
    refuses_and_changes_nothing(&scratch, init, "the command that runs my tests/mine.ts");
    scratch
        .run(&format!("{init} -- npx tsx 'my tests/mine.ts'"))
        .exits(0);
    assert!(
        scratch
            .read(WORKFLOW)
            .contains("check -- npx tsx 'my tests/mine.ts'\n")
    );
    assert_eq!(scratch.files(""), [""; 0]);
    refuses_and_changes_nothing(
        &scratch,
        "init rust --workflow -- it",
        "needs no `-- COMMAND`",
    );
}

#[test]
fn beside_an_adapter_the_built_in_set_runs_only_by_its_name() {
    let scratch = Scratch::new();
    scratch.run("init python").exits(0);
    scratch
        .run("check")
        .refuses("the command that runs adapter.py");
    let replay = "replay --trace 'init 2; remove 0'";
    scratch
        .run(replay)
        .refuses("the command that runs adapter.py");
    scratch
        .run(&format!("{replay} --subject built-in"))
        .exits(0);
}

#[test]
fn a_cmake_project_builds_its_own_adapter() {
    let scratch = Scratch::new();
    scratch.write("CMakeLists.txt", "project(mine)\r\n");
    scratch
        .run("init cpp")
        .exits(0)
        .prints("-- build/adapter\n");
    assert!(
        scratch
            .read("CMakeLists.txt")
            .starts_with("project(mine)\r\ninclude(sparsecheck.cmake)\r\n")
    );
    scratch.run("init cpp --workflow").exits(0);
    assert!(
        scratch
            .read(WORKFLOW)
            .contains("cmake --build build --target adapter\n")
    );
}

#[test]
fn a_workflow_warns_of_an_npm_package_outside_the_project() {
    let scratch = Scratch::new();
    scratch
        .write("it.tgz", "")
        .write("mine/node_modules/sparsecheck/package.json", "{}");
    scratch.write(
        "mine/package.json",
        r#"{"devDependencies":{"sparsecheck":"file:../it.tgz"}}"#,
    );
    let mut init = scratch.command(PROGRAM);
    init.args(["init", "js", "--workflow"])
        .current_dir(scratch.path("mine"));
    Ran::of(&mut init)
        .exits(0)
        .prints("a folder of this machine");
}
