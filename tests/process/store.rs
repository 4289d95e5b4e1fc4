//! The declarations and the replies of a solver's store.

use crate::process::mock::{Outcome, Sandbox, say};

const FAILS: &str = r#""wipeout":"fails""#;

/// Replays `init 2; save; STEP; restore`, where `reply` is the answer to the step.
fn under_a_checkpoint(declared: &str, step: &str, reply: &str) -> Outcome {
    let events = r#"["remove","clear","iterate_remove","save","restore"]"#;
    let hello = say(&format!(r#"{{"protocol":1,"events":{events},{declared}}}"#));
    let (full, reply) = (
        say(r#"{"size":2,"live":[0,1],"removed":null,"failed":false}"#),
        say(reply),
    );
    let script = format!(
        "while read -r event rest; do case $event in \
         hello) {hello};; init|save|restore) {full};; *) {reply};; esac; done"
    );
    let trace = format!("init 2; save; {step}; restore");
    Sandbox::new().run_script(&["replay", "--no-shrink", "--trace", &trace], &script)
}

#[test]
fn nothing_else_in_a_failed_reply_is_judged() {
    for reply in [
        r#"{"failed":true}"#,
        r#"{"size":-7,"map":[9],"error":"inconsistent","failed":true}"#,
    ] {
        under_a_checkpoint(FAILS, "clear", reply).expect(0, &["hang, wipeout"]);
    }
}

#[test]
fn a_failure_comes_exactly_when_it_is_declared_and_due() {
    for (declared, step, reply, words) in [
        (
            FAILS,
            "clear",
            r#"{"size":0,"live":[]}"#,
            "the set did not fail",
        ),
        (
            FAILS,
            "remove 0",
            r#"{"failed":true}"#,
            "should have 1 member left",
        ),
        (
            r#""wipeout":null"#,
            "clear",
            r#"{"failed":true}"#,
            "declare `wipeout`",
        ),
    ] {
        under_a_checkpoint(declared, step, reply).expect(1, &["narrow/wipeout/THM", words]);
    }
}

#[test]
fn a_delta_is_the_values_lost_each_once() {
    let with = |removed: &str| {
        let reply = format!(r#"{{"size":1,"live":[1],"removed":{removed}}}"#);
        under_a_checkpoint(r#""shows":["removed"]"#, "remove 0", &reply)
    };
    with("[0]").expect(0, &["delta"]);
    with("[0,0]").expect(1, &["removed has 0 twice"]);
    with("[1]").expect(1, &["removed has 1, which was not lost"]);
    with("null").expect(1, &["removed lacks 0"]);
}

#[test]
fn an_iterator_yields_every_member_once_but_perhaps_the_one_removed() {
    let with = |visited: &str| {
        let reply = format!(r#"{{"size":1,"live":[0],"visited":{visited}}}"#);
        under_a_checkpoint(
            r#""unguarded":["iterate_remove"]"#,
            "iterate_remove 0 1",
            &reply,
        )
    };
    with("[1,0]").expect(0, &["hang, iteration"]);
    with("[0]").expect(0, &["hang, iteration"]);
    with("null").expect(0, &["iteration (shows no visited)"]);
    with("[1]").expect(1, &["the iterator skipped 0"]);
    with("[0,1,0]").expect(1, &["the iterator yielded 0 twice"]);
    with("[0,2]").expect(1, &["the iterator yielded 2, which was no member"]);
}

#[test]
fn an_unknown_word_in_the_declaration_is_refused_with_the_known_ones() {
    under_a_checkpoint(r#""undoes":"grow""#, "clear", "").expect(2, &["did you mean `growth`?"]);
    under_a_checkpoint(r#""wipeout":"yes""#, "clear", "").expect(2, &["are empties, fails, never"]);
}
