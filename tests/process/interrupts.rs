//! A signal ends a command, and loses nothing that it had found.

use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::json;

use crate::process::mock::{EMPTY, Outcome, SPARSECHECK, Sandbox, on_remove, say};

/// Sends `signal` once `mock` has made the file `running` so many times.
fn interrupted(
    sandbox: &Sandbox,
    options: &[&str],
    mock: &str,
    times: usize,
    signal: Signal,
) -> Outcome {
    let mut command = sandbox.command(SPARSECHECK);
    command
        .args(options)
        .args(["--json", "--", "sh", "-c", mock]);
    let command = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let run = command.spawn().unwrap();
    for _ in 0..times {
        while fs::remove_file(sandbox.0.path().join("running")).is_err() {
            thread::sleep(Duration::from_millis(10));
        }
    }
    kill_process(Pid::from_child(&run), signal).unwrap();
    Outcome::of(run.wait_with_output().unwrap())
}

#[test]
fn an_interrupted_night_reports_what_it_has() {
    let mock = on_remove(&format!("{}; : >running", say(EMPTY)));
    let night = ["check", "--time", "8h"];
    // By then, some removal has been judged.
    let outcome = interrupted(&Sandbox::new(), &night, &mock, 20, Signal::TERM);
    let report = outcome.expect(0, &[]).json();
    assert_eq!(
        (&report["verdict"], &report["interrupted"]),
        (&json!("pass"), &json!(true))
    );
}

#[test]
fn an_interrupted_check_that_has_found_nothing_does_not_pass() {
    let mock = on_remove(&format!("{}; : >running; sleep 0.1", say(EMPTY)));
    let outcome = interrupted(&Sandbox::new(), &["check"], &mock, 3, Signal::TERM);
    assert_eq!((outcome.status, outcome.output.as_str()), (None, ""));
}

#[test]
fn an_interrupt_while_shrinking_keeps_the_best_trace_so_far() {
    // `remove` is wrong at N = 9. Only the shrinker tries another N, and that is slow.
    let mock = r#"while read -r event n; do case $event$n in
        hello) echo '{"protocol":1,"name":"mock","events":["remove"]}';;
        init9|remove*) echo '{"size":9,"live":[0,1,2,3,4,5,6,7,8]}';;
        *) : >running; sleep 60;;
    esac; done"#;
    for signal in [Signal::INT, Signal::TERM] {
        let sandbox = Sandbox::new();
        let check = ["check", "--driver", "random", "--n", "9"];
        let report = interrupted(&sandbox, &check, mock, 1, signal)
            .expect(1, &[])
            .json();
        let failure = &report["failure"];
        assert_eq!(
            (&report["interrupted"], &failure["stopped_early"]),
            (&json!(true), &json!("an interrupt"))
        );
        let saved = sandbox.read(failure["pending"].as_str().unwrap());
        assert!(saved.contains("\ninit 9\nremove "), "{saved}");
    }
}

#[test]
fn a_leak_that_shows_as_an_interrupted_night_ends_is_still_shrunk() {
    let steps = on_remove(&format!("leaked=1; {}; : >running", say(EMPTY)));
    let mock = format!("{steps}; [ -z \"$leaked\" ]");
    let night = ["check", "--time", "8h", "--driver", "random"];
    let outcome = interrupted(&Sandbox::new(), &night, &mock, 20, Signal::INT);
    let failure = outcome.expect(1, &[]).json()["failure"].take();
    assert_eq!(failure["trace"], json!(["init 1", "remove 0"]), "{failure}");
    assert!(failure["stopped_early"].is_null(), "{failure}");
}
