//! `corpus report`, and pruning by it.

use serde_json::{Value, json};

use crate::regression::scratch::{ACCEPTED, Scratch};

fn has(list: &Value, name: &str) -> bool {
    list.as_array().unwrap().contains(&name.into())
}

#[test]
fn a_trace_covers_events_corners_and_the_faulty_sets_that_fail_on_it() {
    let scratch = Scratch::new();
    scratch
        .accepted("a", "init 1; remove 0")
        .accepted("b", "init 3; bind 2")
        .pending("p", "init 1; clear");
    let report = scratch.run("corpus report --json").exits(0).json();
    let (a, b) = (
        &report["traces"][0]["covers"],
        &report["traces"][1]["covers"],
    );
    assert_eq!(a["events"], json!(["init", "remove"]));
    assert_eq!(a["corners"], json!(["n=1", "emptied"]));
    assert!(has(&a["faults"], "breaks-hang") && !has(&a["faults"], "breaks-layout"));
    assert!(has(&b["faults"], "breaks-layout") && !has(&b["faults"], "breaks-hang"));

    let uncovered = &report["uncovered"];
    assert!(has(&uncovered["events"], "clear") && !has(&uncovered["events"], "bind"));
    assert!(has(&uncovered["corners"], "n>256") && !has(&uncovered["corners"], "n=1"));
    assert!(has(&uncovered["faults"], "breaks-tail") && !has(&uncovered["faults"], "breaks-hang"));
    assert!(!has(&uncovered["faults"], "plain"));
    assert_eq!(
        (&report["pending"], &report["redundant"]),
        (&json!(1), &json!([]))
    );
}

#[test]
fn the_redundant_traces_can_all_go_together() {
    let scratch = Scratch::new();
    scratch
        .accepted("a-long", "init 3; remove 0; init 3")
        .accepted("b", "init 3; remove 0");
    scratch
        .accepted("b-twin", "init 3; remove 0")
        .accepted("c", "init 257");
    scratch.pending("same-as-long", "init 3; remove 0; init 3");
    let before = scratch.run("corpus report --json").exits(0).json();
    assert_eq!(before["redundant"], json!(["a-long", "b-twin"]));

    scratch
        .run("corpus prune --redundant")
        .refuses("--redundant");
    assert_eq!(scratch.files(ACCEPTED).len(), 4);
    for name in ["a-long", "b-twin"] {
        std::fs::remove_file(scratch.path(&format!("{ACCEPTED}/{name}.trace"))).unwrap();
    }
    let after = scratch.run("corpus report --json").exits(0).json();
    assert_eq!(
        (&after["uncovered"], &after["pending"]),
        (&before["uncovered"], &json!(1))
    );
}

#[test]
fn a_trace_that_does_not_pass_is_named_and_never_redundant() {
    let scratch = Scratch::new();
    scratch
        .accepted("a", "init 2; remove 0")
        .accepted("a-twin", "init 2; remove 0");
    let ran = scratch
        .run("corpus report --subject breaks-gluing")
        .exits(1);
    ran.prints("- `a-twin`: **fail** at line 2: `remove/inv6/INV`");

    scratch
        .accepted("broken", "init 2; remvoe 0")
        .accepted("skipped", "init 2 4000000000; save");
    let ran = scratch.run("corpus report --json --subject breaks-gluing");
    let report = ran.refuses("broken.trace:2").json();
    let statuses = report["traces"]
        .as_array()
        .unwrap()
        .iter()
        .map(|trace| &trace["status"]);
    assert_eq!(
        Vec::from_iter(statuses),
        ["fail", "fail", "broken", "skipped"]
    );
    assert!(has(&report["uncovered"]["events"], "save"));
    assert_eq!(report["redundant"], json!([]));
}

#[test]
fn only_what_the_subject_declares_is_missed() {
    let scratch = Scratch::new();
    scratch
        .accepted("a", "init 2; remove 0")
        .accepted("skipped", "init 3; intersect");
    let report = scratch
        .run("corpus report --json --subject compacts-every-100")
        .exits(0)
        .json();
    assert_eq!(
        report["uncovered"]["events"],
        json!(["bind", "save", "restore"])
    );
    assert!(!has(&report["uncovered"]["corners"], "across-zero"));
    let missed = |fault| has(&report["uncovered"]["faults"], fault);
    assert!(missed("one-checkpoint") && missed("bind-overwrites"));
    let lacked = [
        "ignores-empty-list",
        "removes-twice",
        "contains-ignores-offset",
        "breaks-layout",
    ];
    assert!(!lacked.into_iter().any(missed), "{report}");
}

#[test]
fn a_fault_in_a_field_that_the_subject_hides_is_not_missed() {
    let scratch = Scratch::new();
    scratch.accepted("a", "init 2");
    let missed = |view: &str| {
        let report = scratch
            .run(&format!("corpus report --json --subject plain:{view}"))
            .json();
        [
            "breaks-bounds",
            "contains-off-by-one",
            "iterates-once-when-empty",
        ]
        .map(|fault| has(&report["uncovered"]["faults"], fault))
    };
    assert_eq!(missed("whole"), [true; 3]);
    assert_eq!(missed("live"), [false, false, true]);
    assert_eq!(missed("members"), [false, true, false]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_fault_in_the_delta_is_not_missed_by_a_store_that_shows_none() {
    let scratch = Scratch::new();
    scratch.accepted("a", "init 2; save");
    let missed = |filter: &str| {
        let serve = format!(
            "{} serve --subject trailing-store",
            crate::regression::scratch::PROGRAM
        );
        scratch.write("adapter.sh", format!("{serve} | {filter}"));
        let report = scratch.run("corpus report --json -- sh adapter.sh").json();
        ["breaks-delta", "breaks-wipeout"].map(|fault| has(&report["uncovered"]["faults"], fault))
    };
    assert_eq!(missed("cat"), [true, true]);
    assert_eq!(missed("sed -u s/removed/ignored/"), [false, true]);
}

#[test]
fn an_empty_corpus_is_no_pass() {
    let ran = Scratch::new()
        .run("corpus report")
        .prints("| Events | 0 of 12 | init, init_with,");
    ran.refuses("no accepted trace ran");
}

#[test]
#[cfg(unix)]
fn foreign_text_stays_text_in_markdown() {
    let scratch = Scratch::new();
    scratch
        .accepted("`a|<b>\n@c", "init 257")
        .accepted("z", "init 2; [x](y)");
    let ran = scratch.run("corpus report");
    let ran = ran.prints(r"| `` `a\u{7c}<b>\n@c `` | 1 | **init** | **n>256** |");
    ran.prints("- `z`: **broken**: `` tests/corpus/z.trace:2: unknown event `[x](y)`;");
}

#[test]
fn a_maps_failure_goes_from_pending_to_a_trace_that_covers_its_fault() {
    let scratch = Scratch::new();
    scratch.run("check --subject breaks-payload").exits(1);
    scratch
        .run("corpus review --accept-all --subject breaks-payload")
        .exits(0);
    scratch
        .run("replay tests/corpus --subject breaks-payload")
        .exits(1);
    let report = scratch
        .run("corpus report --json --subject paged")
        .exits(0)
        .json();
    let (covers, uncovered) = (&report["traces"][0]["covers"], &report["uncovered"]);
    assert!(has(&covers["events"], "put") && has(&covers["faults"], "breaks-payload"));
    assert!(has(&uncovered["faults"], "doubles-once") && !has(&uncovered["faults"], "breaks-tail"));
}
