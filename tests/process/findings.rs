//! What a program that speaks the protocol can be found guilty of, and how its text is shown.

use std::fs;

use serde_json::json;

use crate::process::mock::{EMPTY, FULL, HELLO, Outcome, Sandbox, on_remove, replay, say, script};

/// A wrapper around a correct set, which does `action` in place of the second `save`.
fn at_the_second_save(action: &str) -> String {
    format!(
        r#"n=0; while read -r line; do
             case $line in init*) n=0;; save) n=$((n + 1));; esac
             if [ $n = 2 ]; then {action}; fi; echo "$line"
           done | "$SPARSECHECK" serve"#
    )
}

#[test]
fn every_way_of_dying_is_a_crash_with_the_last_words() {
    for (action, phrase) in [
        (
            &*say(r#"{"error":"IndexError: 7"}"#),
            "the call threw: IndexError: 7",
        ),
        ("exit 0", "the process exited with status 0"),
        ("exit 3", "the process exited with status 3"),
        (
            "kill -KILL $$",
            "the process was killed by signal 9 (SIGKILL)",
        ),
        (
            r#"printf '{"size"'; exit 1"#,
            "the process exited with status 1",
        ),
        ("exec >&-; read -r _", "closed its standard output"),
        // Its child keeps the pipes open.
        ("sleep 60 & exit 4", "the process exited with status 4"),
    ] {
        let mock = on_remove(&format!("seq 100000 >&2; {action}"));
        replay(&[], &mock).expect(1, &["remove/crash", phrase, "99999 100000"]);
    }
}

#[test]
fn a_crash_is_shrunk_across_restarts() {
    let arguments = ["check", "--driver", "random", "--json"];
    let outcome = Sandbox::new().run_script(&arguments, &at_the_second_save("exit"));
    let failure = &outcome.expect(1, &[]).json()["failure"];
    assert_eq!(failure["trace"], json!(["init 1", "save", "save"]));
    assert_eq!(failure["violated"][0]["property"], "crash");
}

#[test]
fn a_hang_is_shrunk_across_restarts() {
    let trace = "init 5; save; remove 3; save";
    let arguments = ["replay", "--timeout", "1", "--trace", trace, "--json"];
    let mock = at_the_second_save("echo stuck at $n >&2; sleep 60");
    let outcome = Sandbox::new().run_script(&arguments, &mock);
    let report = outcome
        .expect(1, &["no reply came within 1 s", "stuck at 2"])
        .json();
    assert_eq!(
        report["failure"]["trace"],
        json!(["init 1", "save", "save"])
    );
    assert_eq!(report["failure"]["violated"][0]["property"], "hang");
}

#[test]
fn a_late_reply_is_a_hang_and_not_a_missing_flush() {
    replay(
        &["--timeout", "1"],
        &on_remove(&format!("sleep 1.8; {}", say(EMPTY))),
    )
    .expect(1, &["remove/hang"]);
}

#[test]
fn a_request_that_is_never_read_is_a_hang() {
    let sandbox = Sandbox::new();
    let values: String = (0..100_000).map(|value| format!(" {value}")).collect();
    fs::write(
        sandbox.0.path().join("long.trace"),
        format!("init_with{values}"),
    )
    .unwrap();
    let deaf = say(r#"{"protocol":1,"events":["init_with"]}"#) + "; sleep 60";
    (sandbox.run_script(
        &["replay", "long.trace", "--no-shrink", "--timeout", "0.2"],
        &deaf,
    ))
    .expect(1, &["init_with/hang"]);
}

#[test]
fn wrong_values_break_typing() {
    for (reply, variable, phrase) in [
        (r#"{"size":-1,"live":[]}"#, "sizeD", "size is -1"),
        (
            r#"{"size":9223372036854775807,"dom":[0]}"#,
            "sizeD",
            "size is 9223372036854775807",
        ),
        (r#"{"size":0,"dom":[]}"#, "domD", ""),
        (r#"{"size":0,"dom":[0,0]}"#, "domD", ""),
        (
            r#"{"size":0,"dom":[-9223372036854775808]}"#,
            "domD",
            "-9223372036854775808",
        ),
        (r#"{"size":0,"dom":[0],"map":[1]}"#, "mapD", ""),
        (r#"{"size":0,"dom":[0],"map":[]}"#, "mapD", ""),
        (
            r#"{"size":18446744073709551615,"live":[]}"#,
            "sizeD",
            "size is 18446744073709551615, not a 64-bit",
        ),
        (
            r#"{"size":0.5,"live":[]}"#,
            "sizeD",
            "size is 0.5, not a 64-bit",
        ),
        (
            r#"{"size":0,"dom":[1000000000000000000000000]}"#,
            "domD",
            "dom[0] is 1e+24",
        ),
        (
            r#"{"size":0,"dom":[0],"map":[null]}"#,
            "mapD",
            "map[0] is null",
        ),
    ] {
        let rule = format!("remove/typing at level ref1: {variable} ∈");
        replay(&[], &on_remove(&say(reply))).expect(1, &[&rule, phrase]);
    }
}

#[test]
fn a_number_beyond_64_bits_never_passes_for_a_member() {
    let hello = say(r#"{"protocol":1,"events":["remove"],"range":[-1e30,1e30]}"#);
    for (lo, shown) in [
        (i64::MAX, "9223372036854775808"),
        (i64::MIN, "-9223372036854775809"),
        (-1, "18446744073709551615"),
    ] {
        let mock = script(
            &hello,
            &say(&format!(r#"{{"size":1,"dom":[{shown}]}}"#)),
            ":",
        );
        (Sandbox::new().run_script(&["replay", "--trace", &format!("init 1 {lo}")], &mock))
            .expect(1, &["INITIALISATION/typing", "not a 64-bit signed integer"]);
    }
}

#[test]
fn each_field_is_judged() {
    for (field, property) in [
        ("live", "gluing"),
        ("members", "gluing"),
        ("min", "bounds"),
        ("max", "bounds"),
    ] {
        let wrong = if property == "gluing" { "[]" } else { "1" };
        let reply = format!(r#"{{"size":1,"dom":[0],"{field}":{wrong}}}"#);
        replay(&[], &script(&say(HELLO), &say(&reply), ":"))
            .expect(1, &[&format!("{property} (INITIALISATION/")]);
    }
}

#[test]
fn the_subjects_text_stays_text() {
    let hello = r#"{"protocol":1,"name":"../../\u001b[2J\nclear","events":["remove"],"max_n":1}"#;
    let error = say(r#"{"error":"\u001b]0;title\u0007\nsave\rsave\u202e"}"#);
    let mock = script(
        &say(hello),
        &say(FULL),
        &format!(r"printf '\033[31m\377\n' >&2; {error}"),
    );
    let is_inert =
        |text: &str| !text.contains(|c: char| c == '\u{202e}' || c != '\n' && c.is_control());

    let sandbox = Sandbox::new();
    let outcome = sandbox.run_script(&["check", "--corpus", "corpus"], &mock);
    outcome.expect(1, &[r"\u{1b}[2J", r"\u{1b}]0;title", r"\u{1b}[31m"]);
    assert!(is_inert(&outcome.output));

    let pending = fs::read_dir(sandbox.0.path().join("corpus/pending")).unwrap();
    let file = (pending.flatten().find(|it| it.file_name() != ".gitignore")).unwrap();
    let name = file.file_name().into_string().unwrap();
    assert!(
        name.chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c)),
        "{name}"
    );
    let text = fs::read_to_string(file.path()).unwrap();
    assert!(is_inert(&text));
    let steps = text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    assert!(steps.eq(["init 1", "remove 0"]), "{text}");

    let outcome = replay(&["--json"], &mock);
    assert!(is_inert(&outcome.output));
    assert_eq!(outcome.json()["verdict"], "fail");

    let outcome = replay(&[], r"printf '\033[2J\n' >&2; printf '\033[31m\n'");
    outcome.expect(2, &[r"it wrote: \u{1b}[31m", r"ends with: \u{1b}[2J"]);
    assert!(is_inert(&outcome.errors));
}

#[test]
fn the_subjects_name_is_not_markdown() {
    let hello = r#"{"protocol":1,"name":"`<img>\n# title","events":["remove"],"max_n":1}"#;
    let mock = script(&say(hello), &say(FULL), &say(EMPTY));
    let sandbox = Sandbox::new();
    fs::write(sandbox.0.path().join("one.trace"), "init 1\nremove 0").unwrap();
    (sandbox.run_script(&["corpus", "report", "--corpus", "."], &mock))
        .expect(0, &[r"`` `<img>\n# title ``"]);
}

#[test]
fn the_reproduce_line_reproduces_and_runs_nothing_else() {
    let sandbox = Sandbox::new();
    let argument = "it's $(touch made); `touch made` *";
    let mock = on_remove(r#"echo "got <$0>" >&2; exit 1"#);
    let options = ["check", "--json", "--start-timeout", "30", "--"];
    let outcome = sandbox.run(&[&options[..], &["sh", "-c", &mock, argument]].concat());
    let report = outcome.expect(1, &[]).json();
    let line = report["failure"]["reproduce"].as_str().unwrap();
    assert!(line.contains("--start-timeout=30 -- sh -c"), "{line}");
    Outcome::of(sandbox.command("sh").args(["-c", line]).output().unwrap())
        .expect(1, &[&format!("got <{argument}>")]);
    assert!(!sandbox.0.path().join("made").exists());
}

#[test]
fn a_lone_surrogate_in_a_text_is_still_a_finding() {
    for reply in [
        r#"{"error":"a \udc80 b"}"#,
        r#"{"size":0,"dom":[0],"broken":["a \ud800 b"]}"#,
    ] {
        replay(&[], &on_remove(&say(reply))).expect(1, &["\u{fffd} b"]);
    }
    replay(&[], &on_remove(&say(r#"{"error":["a \udc80 b"]}"#)))
        .expect(2, &["mistake in its adapter"]);
}

#[test]
fn a_wrong_size_alone_is_headed_as_that() {
    let reply = say(r#"{"size":1,"live":[]}"#);
    replay(&["--level", "domain"], &on_remove(&reply))
        .expect(1, &["mock: the set has the wrong size"]);
}

#[test]
fn a_sanitizer_is_shown_by_its_headline_and_the_top_of_its_stack() {
    let report = "echo '==7==ERROR: AddressSanitizer: heap-buffer-overflow'; \
                  for n in $(seq 0 40); do echo \"    #$n 0x1 in f$n\"; done; \
                  echo 'SUMMARY: AddressSanitizer'; echo 'Shadow bytes around it:'; seq 7770 7779";
    let outcome = replay(&[], &on_remove(&format!("{{ {report}; }} >&2; exit 1")));
    let shown = [
        "heap-buffer-overflow #0 0x1 in f0",
        "in f4 SUMMARY: AddressSanitizer",
    ];
    assert!(!outcome.expect(1, &shown).output.contains("7771"));
}
