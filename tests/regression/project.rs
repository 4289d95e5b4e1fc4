//! How the command finds the set of a Rust project. The project's test hands over to the test here
//! that made it, so that sparsecheck is not built again; `.ci/newcomer` has real projects.

use std::{env, fs, thread};

use sparsecheck::{Check, Level, catalog};

use crate::regression::init_rust::{INIT, PACKAGE, add_crate, init_in, package, without_a_package};
use crate::regression::scratch::{INNER_RUN, PROGRAM, Ran, Scratch, inner_run};

/// Whether this process is the project's test. If so, it has checked the sets that it was given.
fn is_the_projects_test() -> bool {
    let Some(names) = inner_run() else {
        return false;
    };
    for name in names.split(' ') {
        println!("a test may print");
        let check = Check::new(catalog::find(name).unwrap());
        check.level(Level::Ref2).max_n(40).assert();
    }
    true
}

/// The source of a test that checks these sets of the catalogue.
fn test_of(names: &str) -> String {
    let (program, thread) = (env::current_exe().unwrap(), thread::current());
    format!(
        "/// In place of `assert_conforms`.\n#[test]\nfn conforms() {{\n\
         let mut test = std::process::Command::new({program:?});\n\
         test.args([\"--exact\", {:?}]).env({INNER_RUN:?}, {names:?}).status().unwrap();\n}}\n",
        thread.name().unwrap()
    )
}

fn run_in(scratch: &Scratch, folder: &str, arguments: &str) -> Ran {
    let mut command = scratch.command(PROGRAM);
    command.env("CARGO_TARGET_DIR", scratch.path("target"));
    command.args(shlex::split(arguments).unwrap());
    Ran::of(command.current_dir(scratch.path(folder)))
}

#[test]
fn each_command_runs_the_set_of_the_test_as_that_narrows_it() {
    if is_the_projects_test() {
        return;
    }
    for (edition, options, file, corpus) in [
        ("2021", &[][..], "tests/conformance.rs", "tests/corpus"),
        ("2021", &["--private"], "src/conformance.rs", "tests/corpus"),
        (
            "2018",
            &[],
            "conformance/tests/conformance.rs",
            "conformance/tests/corpus",
        ),
        (
            "2018",
            &["--private"],
            "src/conformance.rs",
            "conformance/tests/corpus",
        ),
    ] {
        let scratch = package(&(PACKAGE.replace("2021", edition) + "[lib]\ntest = false\n"));
        init_in(&scratch, ".", options).exits(0);
        scratch.write(file, test_of("breaks-gluing"));
        let run = |folder, arguments| run_in(&scratch, folder, arguments);

        let ran = run(".", "check --locked --json").exits(1);
        assert_eq!(ran.json()["level"], "ref2");
        let pending = ran.json()["failure"]["pending"].take();
        assert!(pending.as_str().unwrap().starts_with(corpus), "{pending}");
        assert_eq!(scratch.read(&format!("{corpus}/pending/.gitignore")), "*\n");
        run("src", "corpus review --accept-all").prints("1 accepted");
        scratch.write("fuzz/Cargo.toml", "[workspace]");
        run("src", "fuzz").refuses("no cargo-fuzz project at ../fuzz/Cargo.toml");
        run("fuzz", "corpus report")
            .exits(1)
            .prints("breaks-gluing");
        run(".", "replay --trace 'init 41'").exits(2);
    }
}

#[test]
fn of_several_sets_one_must_be_chosen() {
    if is_the_projects_test() {
        return;
    }
    let scratch = package(PACKAGE);
    scratch.run(INIT).exits(0);
    scratch.write("tests/conformance.rs", test_of("breaks-size breaks-gluing"));
    let run = |arguments| run_in(&scratch, ".", arguments);
    run("check").refuses("choose a set with --subject");
    run("check --subject mine").refuses("this project has:\n  breaks-gluing, in the test");
    (run("check --subject breaks-size --level ref1").exits(1))
        .prints("--level=ref1 --subject=breaks-size");
    let pending = scratch.files("tests/corpus/pending").remove(0);
    let shown = run_in(
        &scratch,
        ".",
        &format!("corpus show tests/corpus/pending/{pending}"),
    );
    shown.exits(0).prints("fails on breaks-size at level ref2");
    run("replay --trace 'init 41' --subject built-in").exits(0);
    // A set of the project's may have that name, behind a feature.
    run("check --subject SparseSet").refuses("there is no set `SparseSet`");
    let ran = run("replay --trace 'init 41' --subject plain").exits(0);
    assert!(ran.stderr.contains("not of this project"), "{ran:?}");

    let broken = "#[test]\nfn second() { panic!(\"before its set\") }";
    scratch.write("tests/conformance.rs", test_of("plain") + broken);
    let ran = run("check").refuses("before its set");
    assert!(!ran.stderr.contains("\"environment\""), "{ran:?}");
    run("replay --trace 'init 1' --subject plain").exits(0);
}

#[test]
fn at_the_root_of_a_workspace_it_takes_the_only_member_with_a_test() {
    if is_the_projects_test() {
        return;
    }
    let scratch = without_a_package();
    scratch.write(
        "Cargo.toml",
        "[workspace]\nresolver = '2'\nmembers = ['a', 'b']\n",
    );
    for name in ["a", "b"] {
        add_crate(
            &scratch,
            name,
            &(PACKAGE.replace("solver", name) + "[features]\nchecked = []\n"),
        );
    }
    init_in(&scratch, "a", &[]).exits(0);
    let test = format!("#![cfg(feature = \"checked\")]\n{}", test_of("breaks-size"));
    scratch.write("a/tests/conformance.rs", test);
    run_in(&scratch, ".", "check").refuses("it may need --features");
    (run_in(&scratch, ".", "check --features checked").exits(1))
        .prints(" a/tests/corpus/pending/")
        .prints("--features=checked");

    init_in(&scratch, "b", &[]).exits(0);
    for command in ["check", "corpus list"] {
        run_in(&scratch, ".", command).refuses("one of their folders: a, b");
    }
}

#[test]
fn the_built_in_set_never_stands_in_for_a_projects() {
    let scratch = package(PACKAGE);
    scratch.accepted("a", "init 1");
    let refuses = |cause| {
        for command in [
            "check",
            "replay tests/corpus",
            "corpus show a",
            "corpus report",
        ] {
            run_in(&scratch, ".", command).refuses(cause);
        }
    };
    refuses("no test of this Rust package checks a set");
    for command in [
        "replay tests/corpus --subject built-in",
        "corpus add tests/corpus/a.trace",
    ] {
        scratch.run(command).exits(0);
    }

    scratch.run(INIT).exits(0);
    scratch.write(
        "tests/conformance.rs",
        "assert_conforms, which does not compile",
    );
    refuses("`cargo test --test conformance` could not build the test");
    // As a test does whose sparsecheck is older than the command.
    scratch.write("tests/conformance.rs", "#[test]\nfn assert_conforms() {}");
    refuses("no test named a set");
    fs::remove_file(scratch.path("Cargo.lock")).unwrap();
    run_in(&scratch, ".", "check --locked").refuses("--locked");
    scratch.write("Cargo.toml", "[package");
    refuses("unclosed table");
}
