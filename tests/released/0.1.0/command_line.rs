//! A user's scripts: flags, exit statuses, JSON fields and the protocol.

use std::process::Command;

use serde_json::{Value, json};

use super::HERE;

/// Runs `line` in an empty folder, where `@` stands for this one, and expects `status`.
#[track_caller]
fn run(line: &str, status: i32) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_sparsecheck"))
        .args(line.split(' ').map(|word| word.replace('@', HERE)))
        .current_dir(&folder)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(status), "{line}: {output:?}");
    serde_json::from_slice(&output.stdout).unwrap_or_default()
}

#[track_caller]
fn has_fields(object: &Value, fields: &str) {
    for field in fields.split(' ') {
        assert!(object.get(field).is_some(), "no `{field}` in {object}");
    }
}

#[cfg(unix)]
#[test]
fn an_adapter_of_protocol_1_is_sent_eleven_events() {
    let line = "check --json --steps 4000 --start-timeout 60 -- sh @/adapter.sh";
    let report = run(line, 0);
    let events = report["events"].as_object().unwrap();
    assert!(events.keys().eq(super::ELEVEN) && events.values().all(|count| count != 0));
    assert_eq!(
        report["unchecked"],
        json!(["typing", "inverse", "tail", "bounds"])
    );
    assert_eq!(
        report["hidden"],
        json!(["dom", "map", "members", "min", "max"])
    );

    let mut adapter = Command::new("sh");
    adapter.arg(format!("{HERE}/adapter.sh"));
    let target = sparsecheck::Target::command(adapter).unwrap();
    assert_eq!(target.declaration().name(), "shell");
}

#[test]
fn a_pass_keeps_its_flags_and_fields() {
    let line = "check --json --level ref2 --seed 7 --jobs 2 --driver corpus,random --n 5 \
                --steps 300 --corpus @/corpus --no-save --timeout 60 --shrink-time 1";
    let report = run(line, 0);
    assert_eq!(
        ["verdict", "subject", "level", "seed"].map(|field| &report[field]),
        [
            &json!("pass"),
            &json!("SparseSet"),
            &json!("ref2"),
            &json!(7)
        ]
    );
    has_fields(&report, "steps unchecked hidden events corners skipped");
    has_fields(&report["drivers"][1], "name traces steps scope");
    has_fields(&report["files"][0], "path status line reason");
    assert_eq!(report.get("failure"), None);
}

#[test]
fn a_failure_keeps_its_status_and_fields() {
    let report = run("check --json --subject swaps-with-array-end", 1);
    let failure = &report["failure"];
    assert_eq!(failure["trace"], json!(["init 2", "bind 0", "remove 0"]));
    has_fields(failure, "found_by shrunk_from stopped_early flaky");
    has_fields(failure, "reproduce pending not_saved");
    let violated = &failure["violated"][0];
    assert_eq!(violated["property"], "tail");
    assert_eq!(violated["obligation"], "remove/act1/SIM");
    has_fields(violated, "formula detail");

    let line = "replay @/corpus/pending --json --no-shrink --subject swaps-with-array-end";
    assert_eq!(run(line, 1)["failure"]["trace"], failure["trace"]);
}

#[test]
fn no_verdict_is_status_2() {
    run("check --level ref9", 2);
    run("replay no-such.trace", 2);
    assert_eq!(run("check --json --driver corpus", 2)["verdict"], "vacuous");
}

#[test]
fn the_corpus_opens_whole() {
    let listed = run("corpus list --json --corpus @/corpus", 0);
    let traces = listed["traces"].as_array().unwrap();
    let outline = |trace: &Value| json!([trace["name"], trace["state"], trace["steps"]]);
    assert_eq!(
        Value::from_iter(traces.iter().map(outline)),
        json!([
            ["as-typed", "accepted", 12],
            ["beyond-32-bits", "accepted", 3],
            ["every-event", "accepted", 12],
            ["unguarded", "accepted", 8],
            ["utf-16", "accepted", 12],
            ["swaps-with-array-end-remove-tail", "pending", 3],
        ])
    );
    has_fields(&traces[0], "path n header error");

    let report = run("corpus report --json --corpus @/corpus", 0);
    has_fields(&report, "subject level pending redundant");
    has_fields(&report["traces"][0], "name path steps status line reason");
    has_fields(&report["traces"][0]["covers"], "events corners faults");
    has_fields(&report["uncovered"], "events corners faults");
    run("corpus show unguarded --no-replay --corpus @/corpus", 0);
    run("corpus prune --redundant --dry-run --corpus @/corpus", 0);
    run(
        "corpus add @/corpus/utf-16.trace --as trace --accept --name a",
        0,
    );
    run("corpus review --accept-all", 0);
    run("replay @/corpus --show --itf exported", 0);
}

#[test]
fn the_other_commands_keep_their_fields() {
    let sets = run("catalog --json", 0);
    has_fields(
        &sets["sets"][0],
        "name description faulty breaks level views",
    );
    let model = run("model --max-n 2 --jobs 1 --json", 0);
    assert_eq!(model["verdict"], "pass");
    let fields = "machine obligation max_n states steps counterexample";
    has_fields(&model["obligations"][0], fields);
    run("serve --subject plain", 0);
}
