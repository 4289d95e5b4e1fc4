//! Programs that do not speak the protocol get status 2, and those that nearly do are let through.

use std::fs;

use crate::process::mock::{EMPTY, FULL, HELLO, Sandbox, on_remove, replay, say, script};

const LOGS: &str = "likely cause: it logs to standard output";

#[test]
fn a_command_that_cannot_start_is_explained() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.0.path().join("adapter.py"), "").unwrap();
    for (command, phrases) in [
        (
            "no-such-adapter",
            ["`no-such-adapter` was not found on PATH", "not installed"],
        ),
        ("./no-such-adapter", ["was not found", "not built yet"]),
        (
            "adapter.py",
            ["was not found on PATH", "write `./adapter.py`"],
        ),
        ("./adapter.py", ["permission denied", "chmod +x"]),
        ("touch made; true", ["was not found", "no shell splits it"]),
    ] {
        sandbox.run(&["check", "--", command]).expect(2, &phrases);
    }
    assert!(!sandbox.0.path().join("made").exists());
}

#[test]
fn the_subject_must_be_chosen_once() {
    let sandbox = Sandbox::new();
    (sandbox.run(&["check", "--"])).expect(2, &["`--` is not followed by a command"]);
    (sandbox.run(&["check", "--subject", "plain", "--", "cat"]))
        .expect(2, &["cannot be used with"]);
    (sandbox.run(&["check", "--subject", "plian"])).expect(2, &["did you mean `plain`?"]);
}

#[test]
fn an_exit_at_hello_shows_standard_error() {
    replay(&[], "printf 'no module %s\\n' solver >&2; exit 3").expect(
        2,
        &[
            "exited with status 3 before it answered `hello`",
            "ends with: no module solver",
        ],
    );
}

#[test]
fn silence_at_hello_ends_with_its_own_timeout() {
    replay(&["--start-timeout", "0.2"], "cat >/dev/null").expect(
        2,
        &["did not answer `hello` within 0.2 s", "does not flush"],
    );
}

#[test]
fn a_slow_start_is_not_held_to_the_timeout_of_a_step() {
    let slow = format!("sleep 2; {}", on_remove(&say(EMPTY)));
    replay(&["--timeout", "1.5"], &slow).expect(0, &["pass"]);
}

#[test]
fn a_reply_left_in_a_buffer_is_not_a_hang() {
    let cause = "likely cause: it does not flush";
    replay(
        &["--start-timeout", "0.2"],
        &format!("cat >/dev/null; {}", say(HELLO)),
    )
    .expect(
        2,
        &["answered `hello` only once its input was closed", cause],
    );
    let buffered = format!("read -r _; {}; cat >/dev/null; {}", say(HELLO), say(FULL));
    replay(&["--timeout", "1"], &buffered).expect(
        2,
        &["answered `init 1` only once its input was closed", cause],
    );
}

#[test]
fn a_reply_needs_its_line_break() {
    replay(
        &["--timeout", "1"],
        &on_remove(&format!("printf '{EMPTY}'")),
    )
    .expect(
        2,
        &[
            "answered `remove 0` with a line that it did not end",
            "line break",
        ],
    );
}

#[test]
fn a_wrong_hello_is_quoted_and_explained() {
    for (line, phrase) in [
        ("Solver 4.2 starting", LOGS),
        (r#"{"level":"info"}"#, LOGS),
        ("hello", "it echoes its input"),
        ("{", "spread over several lines"),
        ("{'protocol': 1}", "double quotes"),
        (
            r#"{"protocol":1,}"#,
            "not JSON (trailing comma at column 15)",
        ),
        (r#"{"error":"what?"}"#, "it takes `hello` for a step"),
        (
            r#"{"protocol":2,"events":["remove"]}"#,
            "protocol version 2, but this sparsecheck speaks version 1",
        ),
        (r#"{"protocol":"1"}"#, "`protocol` of the wrong kind"),
        (r#"{"events":["remove"]}"#, "no `protocol` version"),
        (r#"{"protocol":1}"#, "no events"),
        (r#"{"protocol":1,"events":["init"]}"#, "no events"),
        (
            r#"{"protocol":1,"events":"remove"}"#,
            "`events` of the wrong kind",
        ),
        (
            r#"{"protocol":1,"events":["removeBelow"]}"#,
            "did you mean `remove_below`?",
        ),
        (r#"{"protocol":1,"events":["bind"],"range":[1,0]}"#, "range"),
        (
            r#"{"protocol":1,"events":["bind"],"max_n":0}"#,
            "not an integer above 0",
        ),
    ] {
        replay(&[], &script(&say(line), ":", ":"))
            .expect(2, &[&format!("it wrote: {line}"), phrase]);
    }
}

#[test]
fn a_wrong_reply_is_quoted_and_explained() {
    for (line, phrase) in [
        ("DEBUG removing 0", LOGS),
        ("[0]", LOGS),
        (r#"{"level":"info"}"#, LOGS),
        (
            r#"{"size":0}"#,
            "no field that shows which values are in the set",
        ),
        (
            r#"{"size":0,"dom":null}"#,
            "no field that shows which values are in the set",
        ),
        (r#"{"live":[]}"#, "no `size`"),
        (r#"{"size":0,"live":[],"map":[0]}"#, "`map` but not `dom`"),
        (
            r#"{"size":"0","live":[]}"#,
            "a field `size` of the wrong kind",
        ),
        (
            r#"{"size":0,"members":[false]}"#,
            "a field `members[0]` of the wrong kind",
        ),
        (r#"{"size":0,"dom":0}"#, "`dom` of the wrong kind"),
        (r#"{"error":7}"#, "a field `error` of the wrong kind"),
        (r#"{"size":0,"live":[],"min":Infinity}"#, "not JSON"),
        (r#"{"size":0,"live":[]} done"#, "trailing characters"),
    ] {
        let phrases = ["answered `remove 0`", &format!("it wrote: {line}"), phrase];
        replay(&[], &on_remove(&say(line))).expect(2, &phrases);
    }
}

#[test]
fn an_endless_line_is_cut_off() {
    let outcome = replay(&["--timeout", "60"], &on_remove("cat /dev/zero"));
    outcome.expect(2, &["passed the limit of 16,777,344 bytes", "does not end"]);
    assert!(outcome.errors.len() < 2000);
}

#[test]
fn replies_out_of_step_are_never_a_finding() {
    let surplus = "wrote more lines than it was sent requests";
    let at_once = say(&format!("{FULL}\n{FULL}"));
    // The second copy comes only after the next request, so it is taken for that one's reply.
    let late = format!("{}; sleep 0.2; {}", say(FULL), say(EMPTY));
    for mock in [script(&say(HELLO), &at_once, &say(EMPTY)), on_remove(&late)] {
        replay(&[], &mock).expect(2, &[surplus, "answers some request twice"]);
        let sandbox = Sandbox::new();
        sandbox.run_script(&["check"], &mock).expect(2, &[surplus]);
        assert!(!sandbox.0.path().join("tests").exists());
    }
}

#[test]
fn a_restart_must_declare_the_same() {
    let other = say(&HELLO.replace("remove", "bind"));
    let hello = format!(
        "if [ -e ran ]; then {other}; else : >ran; {}; fi",
        say(HELLO)
    );
    replay(&[], &script(&hello, &say(FULL), "exit 1"))
        .expect(2, &["changed its answer to `hello`"]);
}

#[test]
fn harmless_differences_are_accepted() {
    let windows = |line: &str| say(&format!("\u{feff}{line}\r\n\r"));
    let hello = r#"{"protocol":1.0,"events":["init","remove"],"range":[-1e30,18446744073709551615],"max_n":null,"x":{}}"#;
    let full = r#" {"size": 1.0, "dom": [-0], "map": null, "error": null, "min": 0e0, "x": [{}]}"#;
    let empty = r#"{"size":0,"live":[],"min":1.5,"max":18446744073709551615}"#;
    let mock = script(&windows(hello), &windows(full), &windows(empty)) + "; echo goodbye";
    replay(&[], &mock).expect(0, &["pass"]);
}

#[test]
fn a_flood_on_standard_error_blocks_nothing() {
    let flood = format!("head -c 50000000 /dev/zero >&2; {}", say(EMPTY));
    replay(&["--timeout", "60"], &on_remove(&flood)).expect(0, &["pass"]);
}
