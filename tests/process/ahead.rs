//! Requests that are sent before their turn, quiet ones, and a run that is interrupted.

use serde_json::json;

use crate::process::mock::{
    EMPTY, FULL, HELLO, SPARSECHECK, Sandbox, on_remove, replay, say, script,
};

const BRIEFLY: &[&str] = &["check", "--json", "--driver", "random", "--steps", "300"];

/// Answers each line at once. `$line` is the request, and `$count` its number.
fn counting(before_each: &str) -> String {
    format!(
        "count=0; while read -r line; do count=$((count + 1)); {before_each}; \
         case $line in hello) {};; init*) {};; *) {};; esac; done",
        say(HELLO),
        say(FULL),
        say(EMPTY)
    )
}

#[test]
fn an_adapter_gets_requests_before_it_has_answered() {
    // It waits for the second step before it answers the first.
    let mock = format!(
        "read -r _; {}; read -r _; read -r _; {}; {}; {}",
        say(HELLO),
        say(FULL),
        say(EMPTY),
        on_remove(&say(EMPTY))
    );
    let outcome = Sandbox::new().run_script(BRIEFLY, &mock);
    assert_eq!(outcome.expect(0, &[]).json()["steps"], 300);
    replay(&[], &mock).expect(0, &[]);
}

/// One start for the driver, one to confirm its failure, one to shrink it, and one to replay that.
#[test]
fn the_shrinker_keeps_the_program_after_a_wrong_reply() {
    let sandbox = Sandbox::new();
    let served = format!("echo >>starts; exec {SPARSECHECK} serve --subject trail-of-32");
    let outcome = sandbox.run_script(&["check", "--json", "--driver", "random"], &served);
    let report = outcome.expect(1, &[]).json();
    assert_eq!(report["failure"]["trace"].as_array().unwrap().len(), 36);
    let starts = std::fs::read(sandbox.0.path().join("starts")).unwrap();
    assert_eq!(starts.len(), 4);
}

#[test]
fn a_program_gets_the_full_run_on_request_and_a_brief_pass_says_so() {
    let served = format!("exec {SPARSECHECK} serve --subject undoes-growth");
    let [brief, full] = [&[][..], &["--full"]].map(|flag| {
        let options = [&["check", "--json", "--driver", "exhaustive"], flag].concat();
        Sandbox::new()
            .run_script(&options, &served)
            .expect(0, &[])
            .json()
    });
    assert!(brief["steps"].as_u64() < full["steps"].as_u64());
    assert!(brief["untried"].to_string().contains("`--full`"));
    assert!(!full["untried"].to_string().contains("brief"));
}

#[test]
fn a_crash_or_a_hang_is_pinned_on_its_step() {
    for (end, property) in [("exit 3", "crash"), ("exec sleep 60", "hang")] {
        let mock = counting(&format!("[ $count -ne 41 ] || {end}"));
        let options = [BRIEFLY, &["--timeout", "1", "--shrink-time", "0.001"]].concat();
        let report = Sandbox::new()
            .run_script(&options, &mock)
            .expect(1, &[])
            .json();
        // The first request is `hello`.
        assert_eq!(report["steps"], 40);
        assert_eq!(report["failure"]["violated"][0]["property"], property);
    }
}

#[test]
fn an_adapter_that_reads_a_chunk_for_a_request_still_passes() {
    let mock = format!(
        "while line=$(dd bs=65536 count=1 2>/dev/null) && [ -n \"$line\" ]; do \
         case $line in hello) {};; init*) {};; *) {};; esac; done",
        say(HELLO),
        say(FULL),
        say(EMPTY)
    );
    let options = [BRIEFLY, &["--timeout", "1"]].concat();
    let outcome = Sandbox::new().run_script(&options, &mock);
    assert_eq!(outcome.expect(0, &[]).json()["steps"], 300);
}

#[test]
fn a_failure_that_comes_once_is_not_put_down_to_sending_ahead() {
    let mock = counting("[ $count -ne 41 ] || ! mkdir once 2>/dev/null || exit 3");
    let report = Sandbox::new()
        .run_script(BRIEFLY, &mock)
        .expect(1, &[])
        .json();
    assert_eq!(report["failure"]["flaky"], true);
}

#[test]
fn quiet_is_sent_only_if_it_is_declared_and_its_reply_needs_no_field() {
    let quiet = |hello: &str, reply: &str| {
        let mock = script(
            &say(hello),
            &say(FULL),
            &format!(
                "case $event in quiet) {};; *) {};; esac",
                say(reply),
                say(EMPTY)
            ),
        );
        Sandbox::new().run_script(
            &["replay", "--trace", "init 1; quiet remove 0; remove 0"],
            &mock,
        )
    };
    let hello = |quiet| {
        json!({"protocol": 1, "events": ["remove"], "unguarded": ["remove"], "max_n": 1, "quiet": quiet}).to_string()
    };
    quiet(&hello(json!(true)), "{}").expect(0, &["3 steps"]);
    quiet(&hello(json!(true)), EMPTY).expect(0, &["3 steps"]);
    quiet(&hello(json!(true)), FULL).expect(1, &["dom[..size] has 0"]);
    quiet(&hello(json!(true)), r#"{"broken":["x"]}"#).expect(2, &["no `size`"]);
    quiet(&hello(json!(true)), r#"{"error":"no"}"#).expect(1, &["the call threw: no"]);
    quiet(&hello(json!(true)), r#"{"result":false}"#).expect(1, &["`remove` returned false"]);
    quiet(&hello(json!(null)), "{}").expect(2, &["`quiet` is not declared"]);
    quiet(&hello(json!("yes")), "{}").expect(2, &["`quiet` of the wrong kind"]);
    let listed = r#"{"protocol":1,"events":["remove","quiet"]}"#;
    replay(&[], &script(&say(listed), ":", ":")).expect(2, &["unknown event `quiet`"]);
}
