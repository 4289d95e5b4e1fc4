//! A program's end, and its disposing of a set, are part of the trace that went before.

use std::fs;

use crate::process::mock::{EMPTY, FULL, HELLO, Sandbox, on_remove, say, script};

const CHECK: [&str; 5] = ["check", "--driver", "random", "--steps", "300"];
const SHORTEST: [&str; 2] = ["init 1", "remove 0"];

/// Its `remove` spoils the set, and the next start dies of that.
fn aborts_in_its_destructor() -> String {
    let init = format!("[ -z \"$spoilt\" ] || kill -ABRT $$; {}", say(FULL));
    script(&say(HELLO), &init, &format!("spoilt=1; {}", say(EMPTY)))
}

/// Its `remove` leaks, which only the exit status says.
fn leaks() -> String {
    let report = "==1==ERROR: LeakSanitizer: detected memory leaks";
    let steps = on_remove(&format!("leaked=1; {}", say(EMPTY)));
    format!("{steps}; [ -z \"$leaked\" ] || {{ echo '{report}' >&2; exit 23; }}")
}

#[test]
fn an_unclean_exit_is_shrunk_saved_and_reproduced() {
    for (mock, words) in [
        (
            aborts_in_its_destructor(),
            "at the next start, the process was killed by signal 6",
        ),
        (
            leaks(),
            "exited with status 23\nits sanitizer reports:\n  ==1==ERROR: LeakSanitizer",
        ),
    ] {
        let sandbox = Sandbox::new();
        let outcome = sandbox.run_script(&[&CHECK[..], &["--json"]].concat(), &mock);
        let failure = outcome.expect(1, &[]).json()["failure"].take();
        assert_eq!(failure["trace"], serde_json::json!(SHORTEST), "{failure}");
        assert_eq!(failure["violated"][0]["obligation"], "drop/crash");
        assert!(
            failure["violated"][0]["detail"]
                .as_str()
                .unwrap()
                .contains(words),
            "{failure}"
        );
        assert!(
            failure["flaky"] == false && failure["hints"][0].is_null(),
            "{failure}"
        );

        let pending = failure["pending"].as_str().unwrap();
        (sandbox.run_script(&["replay", pending], &mock)).expect(1, &["drop/crash"]);
        (sandbox.run_script(&["replay", "--trace", "init 1"], &mock)).expect(0, &[]);
    }
}

#[test]
fn of_several_files_only_the_one_that_causes_it_fails() {
    for mock in [aborts_in_its_destructor(), leaks()] {
        let sandbox = Sandbox::new();
        for (name, text) in [("a", "init 1"), ("b", "init 1\nremove 0"), ("c", "init 1")] {
            fs::write(sandbox.0.path().join(format!("{name}.trace")), text).unwrap();
        }
        let outcome = sandbox.run_script(&["replay", ".", "--json"], &mock);
        let files = outcome.expect(1, &[]).json()["files"].take();
        let statuses = [0, 1, 2].map(|it| files[it]["status"].clone());
        assert_eq!(statuses, ["pass", "fail", "pass"]);
    }
}

#[test]
fn of_several_sets_in_one_trace_the_one_that_causes_it_fails() {
    for mock in [aborts_in_its_destructor(), leaks()] {
        let trace = "init 1; init 1; remove 0; init 1; init 1";
        let outcome = Sandbox::new().run_script(&["replay", "--trace", trace, "--json"], &mock);
        let report = outcome.expect(1, &[]).json();
        assert_eq!(report["failure"]["trace"], serde_json::json!(SHORTEST));
        assert_eq!(report["failure"]["flaky"], false);
        assert_eq!(report["files"][0]["line"], 3);
    }
}

#[test]
fn a_run_that_is_given_a_time_checks_the_end_too() {
    let arguments = [&CHECK[..], &["--time", "0.5s"]].concat();
    (Sandbox::new().run_script(&arguments, &leaks())).expect(1, &["drop/crash"]);
}

#[test]
fn a_program_that_ends_badly_after_hello_alone_gets_no_verdict() {
    let mock = format!("{}; exit 3", on_remove(&say(EMPTY)));
    let cause = "exited with status 3 at the end of its input, even after `hello` alone";
    Sandbox::new().run_script(&CHECK, &mock).expect(2, &[cause]);
}

#[test]
fn a_leak_checker_may_take_some_seconds() {
    let slow = leaks().replace("exit 23", "sleep 1.5; exit 23");
    crate::process::mock::replay(&[], &slow).expect(1, &["drop/crash"]);
}

#[test]
fn a_destructor_that_never_returns_is_a_hang_of_its_own_trace() {
    let init = format!("[ -z \"$spoilt\" ] || sleep 60; {}", say(FULL));
    let mock = script(&say(HELLO), &init, &format!("spoilt=1; {}", say(EMPTY)));
    let (sandbox, options) = (Sandbox::new(), ["--timeout", "0.3", "--json"]);
    let outcome = sandbox.run_script(&[&CHECK[..], &options].concat(), &mock);
    let failure = outcome.expect(1, &[]).json()["failure"].take();
    assert_eq!(failure["trace"], serde_json::json!(SHORTEST), "{failure}");
    assert_eq!(failure["violated"][0]["obligation"], "drop/hang");
    let replay = ["replay", failure["pending"].as_str().unwrap()];
    (sandbox.run_script(&[&replay[..], &options].concat(), &mock)).expect(1, &["drop/hang"]);
}

#[test]
fn an_unclean_exit_that_takes_many_traces_is_a_flaky_failure() {
    let counts = script(
        &say(HELLO),
        &format!("sets=$((sets + 1)); {}", say(FULL)),
        &say(EMPTY),
    );
    let mock = format!("sets=0; {counts}; [ $sets -lt 100 ]");
    let outcome = Sandbox::new().run_script(&CHECK, &mock);
    outcome.expect(1, &["drop/crash", "flaky", "sparsecheck check --driver"]);
}

#[test]
fn a_fault_that_takes_many_rounds_has_a_line_that_takes_them_again() {
    let remove = format!(
        "calls=$((calls + 1)); [ $calls -lt 1000 ] || exit; {}",
        say(EMPTY)
    );
    let mock = format!("calls=0; {}", on_remove(&remove));
    let options = [
        "--seed", "7", "--time", "60s", "--jobs", "2", "--corpus", "mine", "--json",
    ];
    let sandbox = Sandbox::new();
    let report = sandbox
        .run_script(&[&CHECK[..], &options].concat(), &mock)
        .json();
    assert!(
        report["failure"]["flaky"] == true && report["last_seed"] != 7,
        "{report}"
    );
    let line = report["failure"]["reproduce"].as_str().unwrap();
    assert!(
        line.contains("--seed 7 ") && line.contains("--time 60s --jobs 2 --corpus mine"),
        "{line}"
    );
    let again = sandbox.command("sh").args(["-c", line]).output().unwrap();
    assert_eq!(again.status.code(), Some(1));
}

#[test]
fn an_error_in_a_list_is_a_mistake_of_the_adapter() {
    let outcome =
        crate::process::mock::replay(&[], &on_remove(&say(r#"{"error":["no such field"]}"#)));
    outcome.expect(
        2,
        &["met a mistake in its adapter at `remove 0`: no such field"],
    );
}

#[test]
fn an_error_in_reading_the_set_does_not_blame_the_step() {
    for (reply, obligation) in [
        (r#"{"error":"no min","reading":true}"#, "show/crash"),
        (r#"{"error":"no min","reading":false}"#, "remove/crash"),
    ] {
        crate::process::mock::replay(&[], &on_remove(&say(reply)))
            .expect(1, &[obligation, "no min"]);
    }
}
