//! Every known field of a reply is judged, or is an error.

use serde_json::json;

use crate::process::mock::{Outcome, Sandbox, say, script};

const FULL: &str = r#""size":1,"live":[0]"#;
const EMPTY: &str = r#""size":0,"live":[]"#;

/// Replays `init 1` and then `step`, which gets the reply with `fields`. No operation is declared.
fn answering(answers: &str, step: &str, fields: &str) -> Outcome {
    let events = json!(["remove", "clear", "contains", "save", "new", "subtract"]);
    let hello =
        format!(r#"{{"protocol":1,"events":{events},"quiet":true,"answers":{{{answers}}}}}"#);
    let [first, last] = [FULL, fields].map(|it| say(&format!("{{{it}}}")));
    let last = format!("case $event in new) {first};; quiet) echo {{}};; *) {last};; esac");
    let trace = format!("init 1; {step}");
    let mock = script(&say(&hello), &first, &last);
    Sandbox::new().run_script(&["replay", "--no-shrink", "--trace", &trace], &mock)
}

#[test]
fn what_a_call_returns_is_judged_without_any_operation() {
    for (step, right, wrong, words) in [
        (
            "remove 0",
            r#""returned":[0]"#,
            r#""returned":[8]"#,
            "handed back the payload 8",
        ),
        (
            "remove 0",
            r#""broken":[]"#,
            r#""broken":["x"]"#,
            "`x` does not hold",
        ),
        (
            "clear",
            r#""visited":[0]"#,
            r#""visited":[]"#,
            "the iterator skipped 0",
        ),
        (
            "clear",
            r#""result":true"#,
            r#""result":false"#,
            "reply/result/THM",
        ),
        (
            "new; subtract 0",
            r#""result":true"#,
            r#""result":false"#,
            "subtract/answer/THM",
        ),
    ] {
        answering("", step, &format!("{EMPTY},{right}")).expect(0, &[]);
        answering("", step, &format!("{EMPTY},{wrong}")).expect(1, &[words]);
    }
}

#[test]
fn an_answer_that_cannot_be_judged_is_an_error() {
    for (step, fields, words) in [
        (
            "save",
            format!(r#"{FULL},"visited":[0]"#),
            "gives `visited`, which only",
        ),
        (
            "save",
            format!(r#"{FULL},"result":false"#),
            "gives a `result`, which only",
        ),
        (
            "clear",
            format!(r#"{EMPTY},"returned":[0]"#),
            "only a call on keys has",
        ),
        ("contains 0", FULL.into(), "so that call checks nothing"),
        (
            "remove 0",
            format!(r#"{EMPTY},"result":"ok""#),
            "a fault of the set, if it promises",
        ),
        (
            "remove 0",
            format!(r#"{EMPTY},"payloads":7"#),
            "`payloads` of the wrong kind",
        ),
        (
            "remove 0",
            format!(r#"{EMPTY},"broken":"x""#),
            "`broken` of the wrong kind",
        ),
        (
            "remove 0",
            r#""error":"no","reading":"x""#.into(),
            "`reading` of the wrong kind",
        ),
    ] {
        answering("", step, &fields).expect(2, &[words]);
    }
    answering("", "contains 0", &format!(r#"{FULL},"returned":[0]"#)).expect(0, &[]);
}

#[test]
fn a_call_that_is_declared_to_answer_must_answer() {
    for (answers, step, fields, words) in [
        (
            r#""contains":"result""#,
            "contains 0",
            FULL,
            "`contains` gave no `result`",
        ),
        (
            r#""clear":"visited""#,
            "clear",
            EMPTY,
            "`clear` gave no `visited`",
        ),
        (
            r#""remove":"returned""#,
            "remove 0",
            EMPTY,
            "`remove` gave no `returned`",
        ),
        (
            r#""remove":"result""#,
            "quiet remove 0; clear",
            EMPTY,
            "`remove` gave no `result`",
        ),
    ] {
        answering(answers, step, fields).expect(1, &[words]);
    }
    answering(r#""remove":"visited""#, "remove 0", EMPTY).expect(1, &["gave no `visited`"]);
    answering("", "remove 0", &format!(r#"{EMPTY},"visited":[0,0]"#))
        .expect(1, &["yielded 0 twice"]);
    answering(r#""save":"visited""#, "save", FULL).expect(2, &["which only"]);
    for answers in [r#""bind":"result""#, r#""remove":"size""#] {
        answering(answers, "clear", EMPTY).expect(2, &["`answers` with the unknown word"]);
    }
}

#[test]
fn a_set_that_says_that_it_has_no_bound_is_judged() {
    let fields = format!(r#"{FULL},"min":"none""#);
    answering("", "save", &fields).expect(1, &["the set says that it has no min"]);
}

#[test]
fn an_error_after_a_failure_does_not_lose_it() {
    // `clear` does nothing, and the reply to `remove` is no reply.
    let mock = r#"while read -r event n; do case $event in
        hello) echo '{"protocol":1,"events":["remove","clear"],"max_n":1}';;
        remove) echo oops;;
        *) echo '{"size":1,"live":[0]}';;
    esac; done"#;
    let sandbox = Sandbox::new();
    std::fs::write(sandbox.0.path().join("a.trace"), "init 1\nclear\nclear").unwrap();
    let outcome = sandbox.run_script(&["check", "--corpus", ".", "--keep-going"], mock);
    let warnings = [
        "Shrinking could not go on:",
        "The run could not go on:",
        "it wrote: oops",
    ];
    outcome
        .expect(1, &["clear <- fails here"])
        .expect(1, &warnings);
}
