//! `sparsecheck serve`, fed from a file.

use std::fs::{self, File};

use serde_json::{Value, json};

use crate::process::mock::{Outcome, SPARSECHECK, Sandbox};

fn replies(arguments: &[&str], requests: &str) -> Vec<Value> {
    let sandbox = Sandbox::new();
    let path = sandbox.0.path().join("requests");
    fs::write(&path, requests).unwrap();
    let mut command = sandbox.command(SPARSECHECK);
    command
        .arg("serve")
        .args(arguments)
        .stdin(File::open(path).unwrap());
    let outcome = Outcome::of(command.output().unwrap());
    let lines = outcome.expect(0, &[]).output.lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn a_trace_file_gets_a_reply_for_each_step() {
    let replies = replies(
        &[],
        "\u{feff}# a comment\r\n\r\ninit 3 -1 # three\r\nremove -1",
    );
    let last = json!({
        "size": 2, "dom": [1, 0, -1], "map": [2, 1, 0], "live": [1, 0], "members": [0, 1],
        "min": 0, "max": 1, "result": true,
    });
    assert_eq!(replies[1..], [last]);
}

#[test]
fn hello_gives_the_declaration() {
    let hello = &replies(&[], "hello\n")[0];
    assert_eq!(
        (&hello["protocol"], &hello["name"]),
        (&json!(1), &json!("SparseSet"))
    );
    assert_eq!(hello["range"], json!([i32::MIN, i32::MAX]));
    assert_eq!(hello["events"].as_array().unwrap().len(), 11);
}

#[test]
fn a_refused_request_gets_an_error_and_changes_nothing() {
    let requests = "save\ninit 2\nremov 1\nrestore\ninsert 5\nremove 1\ninit 1 9999999999\nsave\n";
    let replies = replies(&[], requests);
    for (index, phrase) in [
        (0, "starts with `init`"),
        (2, "did you mean `remove`?"),
        (3, "no checkpoint is open"),
        (4, "not in the universe"),
        (6, "leaves the declared `range`"),
        (7, "starts with `init`"),
    ] {
        assert!(
            replies[index]["error"].as_str().unwrap().contains(phrase),
            "{replies:?}"
        );
    }
    assert_eq!(replies[5]["live"], json!([0]));
}

#[test]
fn a_subject_shows_only_its_own_fields() {
    let replies = replies(&["--subject", "plain:members"], "init 2\n");
    assert_eq!(replies, [json!({"size": 2, "members": [0, 1]})]);
}
