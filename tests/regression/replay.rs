//! `replay`, and the corpus as the first driver of a check.

use serde_json::json;

use crate::regression::scratch::Scratch;

/// Guarded, without a range, with the paper's events only, and right on short traces.
const MODEST: &str = "--subject compacts-every-100";

#[test]
fn a_folder_is_its_trace_files_apart_from_hidden_and_pending_ones() {
    let scratch = Scratch::new();
    scratch
        .accepted("b", "init 1")
        .accepted("deep/a", "init 2; clear");
    scratch
        .write("tests/corpus/C.TRACE", "init 3")
        .write("tests/corpus/README.md", "no trace");
    scratch
        .accepted(".hidden", "nonsense")
        .pending("p", "init 4");
    let names = |arguments| {
        let report = scratch.run(arguments).exits(0).json();
        let files = report["files"].as_array().unwrap().iter();
        Vec::from_iter(files.map(|file| file["path"].as_str().unwrap()[13..].replace('\\', "/")))
    };
    assert_eq!(
        names("replay tests/corpus --json"),
        ["C.TRACE", "b.trace", "deep/a.trace"]
    );
    assert_eq!(
        names("replay tests/corpus/pending --json"),
        ["pending/p.trace"]
    );
}

#[test]
#[cfg(unix)]
fn links_to_nothing_matter_only_if_named_as_traces() {
    let scratch = Scratch::new();
    let link = |to, name| std::os::unix::fs::symlink(to, scratch.path(name)).unwrap();
    scratch.accepted("a", "init 1");
    link("someone@editor", "tests/corpus/.#a.trace");
    link("gone", "tests/corpus/notes");
    link(".", "tests/corpus/again");
    scratch
        .run("replay tests/corpus")
        .exits(0)
        .prints("1 trace,");
    link("gone", "tests/corpus/b.trace");
    scratch.run("replay tests/corpus").refuses("b.trace: ");
}

#[test]
fn every_failing_file_is_named_and_the_corpus_runs_first() {
    let scratch = Scratch::new();
    scratch
        .accepted("a", "# why; init 4; save; remove 0; restore")
        .accepted("b", "init 3; remove 0");
    scratch.accepted("passes", "init 3; remove 2");
    for command in ["replay tests/corpus", "check"] {
        let ran = scratch
            .run(&format!("{command} --subject breaks-gluing"))
            .exits(1);
        let ran = ran
            .prints("a.trace:4: gluing (remove/inv6/INV)")
            .prints("b.trace:2: gluing");
        assert!(!ran.stdout.contains("passes.trace"));
    }
    let report = scratch.run("check --subject breaks-gluing --json").json();
    assert_eq!(report["drivers"].as_array().unwrap().len(), 1);
    assert_eq!(scratch.files("tests/corpus/pending"), [""; 0]);
}

#[test]
fn a_trace_that_needs_more_than_was_declared_is_skipped_with_its_cause() {
    let scratch = Scratch::new();
    scratch.accepted("fits", "init 2; remove 0");
    for (steps, cause) in [
        ("init 2; clear", "2: `clear` is not declared"),
        (
            "init 2 5",
            "1: `init` has a universe that does not start at 0, and no `range` is declared",
        ),
        (
            "init 2; remove 0; remove 0",
            "3: `remove` is outside its guard, as 0 is not in the set, and it is not declared `unguarded`",
        ),
        (
            "init 2; bind 7",
            "2: `bind` is outside its guard, as 7 is not in the universe",
        ),
    ] {
        scratch.accepted("more", steps);
        let expected = format!("more.trace:{cause}");
        scratch
            .run(&format!("replay tests/corpus {MODEST}"))
            .exits(0)
            .prints("1 skipped")
            .prints(&expected);
        scratch
            .run(&format!("replay tests/corpus/more.trace {MODEST}"))
            .refuses(&expected);
        scratch.run("replay tests/corpus/more.trace").exits(0);
    }
    let report = scratch
        .run(&format!("check --driver corpus --json {MODEST}"))
        .exits(0)
        .json();
    assert_eq!(
        (&report["skipped"], &report["steps"]),
        (&json!(1), &json!(2))
    );
    assert_eq!(report["files"][1]["status"], "skipped");
}

#[test]
fn a_level_that_leaves_an_event_out_skips_too() {
    let ran = Scratch::new().run("replay --trace 'init 2; clear' --level ref2");
    ran.refuses("this run at level ref2 is narrowed");
}

#[test]
fn show_draws_every_step_of_every_file() {
    let scratch = Scratch::new();
    scratch
        .accepted("a", "init 3; remove 0")
        .accepted("b", "init 3; remove 2; remove 0");
    let ran = scratch
        .run("replay tests/corpus --show --subject swaps-with-array-end")
        .exits(1);
    let (a, b) = ran.stdout.split_once("b.trace\n").unwrap();
    assert!(a.contains("dom     2   1 | 0"), "{a}");
    assert!(
        b.contains("dom     0   1 | 2") && b.contains("remove 0   <- fails here"),
        "{b}"
    );
}

#[test]
fn a_failure_is_shrunk_unless_it_is_wanted_as_written() {
    let scratch = Scratch::new();
    let trace = |flag| {
        let steps = "--trace 'init 9; save; remove 3' --subject breaks-gluing";
        scratch
            .run(&format!("replay {steps} --json {flag}"))
            .exits(1)
            .json()["failure"]["trace"]
            .take()
    };
    assert_eq!(trace("--no-shrink"), json!(["init 9", "save", "remove 3"]));
    assert_eq!(trace(""), json!(["init 2", "remove 0"]));
}

#[test]
fn a_quiet_step_that_nothing_checks_is_a_mistake_unless_the_trace_was_found_failing() {
    let (scratch, unchecked) = (Scratch::new(), "init 3; quiet remove 1; new");
    let replay = |name| {
        scratch.run(&format!(
            "replay tests/corpus/{name}.trace --subject trailing-store"
        ))
    };
    scratch.accepted("mistaken", unchecked);
    replay("mistaken").refuses("mistaken.trace:2: this is the last step on its set");
    scratch.accepted("checked", &format!("{unchecked}; use 0"));
    replay("checked").exits(0);
    scratch.accepted(
        "found",
        &format!("# subject: mine, at level ref1; {unchecked}"),
    );
    replay("found").exits(0);
}

#[test]
fn showing_a_trace_of_another_set_says_how_to_reach_that_set() {
    let scratch = Scratch::new();
    scratch.accepted(
        "a",
        "# subject: my-map, at level ref1; init_empty 1; put 0 1",
    );
    (scratch.run("corpus show a").exits(0)).prints("It was found on my-map. Choose that with");
}

#[test]
fn of_many_skipped_traces_only_the_first_are_listed() {
    let scratch = Scratch::new();
    scratch.accepted("runs", "init 1");
    for number in 10..40 {
        scratch.accepted(&format!("skipped-{number}"), "init 9");
    }
    let ran = scratch.run("replay tests/corpus --max-n 1").exits(0);
    ran.prints(
        "skipped-19.trace:1: this run at level ref1 is narrowed to leave it out\n              … 30 in all",
    );
}
