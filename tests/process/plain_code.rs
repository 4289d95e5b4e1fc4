//! The plain code of a report. `.ci/newcomer` compiles and runs that of each template.

use serde_json::{Value, json};

use crate::process::mock::{EMPTY, FULL, Outcome, Sandbox, say, script};

/// Replays `trace` on a set of the catalogue, whose reply to `hello` gains `code`.
fn replay(set: &str, code: &Value, trace: &str, format: &str) -> Outcome {
    let gained = shlex::try_quote(&code.to_string()).unwrap().into_owned();
    let script = format!(
        r#""$SPARSECHECK" serve --subject {set} |
        {{ read -r hello; printf '%s,"code":%s}}\n' "${{hello%?}}" {gained}; exec cat; }}"#
    );
    Sandbox::new().run_script(
        &["replay", "--no-shrink", format, "--trace", trace],
        &script,
    )
}

fn code_of(set: &str, code: Value, trace: &str) -> Vec<String> {
    let report = replay(set, &code, trace, "--json").expect(1, &[]).json();
    let code = report["failure"]["code"].as_str().unwrap_or_default();
    code.lines().map(str::to_owned).collect()
}

fn of_a_domain() -> Value {
    json!({
        "init": "s = new({n}, {lo}, {hi})",
        "remove": "s.remove({0})",
        "save": "s.save()",
        "show dom": "print(s.dom)",
        "show min": "print(s.min)",
    })
}

#[test]
fn it_ends_in_what_was_expected_and_what_was_seen() {
    let code = json!({"init": "s = new({0}, {1})", "remove": "s.remove({0})", "show members": "print(s.has({0}))", "a comment": "(* {text} *)"});
    assert_eq!(
        code_of("contains-off-by-one", code, "init 2 -7; remove -6"),
        [
            "s = new(2, -7)",
            "print(s.has(-6))",
            "s.remove(-6)",
            "print(s.has(-6))",
            "(* expected: -6 is absent *)",
            "(* seen:     -6 is a member *)",
        ]
    );
}

#[test]
fn a_cell_that_moved_is_printed_before_and_after() {
    assert_eq!(
        code_of("breaks-tail", of_a_domain(), "init 2; remove 0; remove 1")[2..],
        [
            "s.remove(0)",
            "print(s.dom)",
            "s.remove(1)",
            "print(s.dom)",
            "// expected: the cells that an undo relies on stay as they were",
            "// seen:     dom[1] lies past the members; it was 0 and is now 1",
        ]
    );
}

#[test]
fn a_list_fills_its_blank_and_other_braces_stay() {
    let code = code_of(
        "ignores-list-order",
        json!({"init_with": "s = of({{all}})"}),
        "init_with 1 0",
    );
    assert_eq!(code[0], "s = of({1, 0})");
}

#[test]
fn the_set_is_read_between_steps_only_if_the_fault_needs_that() {
    let trace = "init 5; remove 4; quiet remove 0; remove 1";
    let code = code_of("minds-only-the-latest-removal", of_a_domain(), trace);
    assert_eq!(
        code[1..5],
        ["print(s.min)", "s.remove(4)", "s.remove(0)", "s.remove(1)"]
    );

    // This one loses its member as it is read for the third time.
    let hello = json!({"protocol": 1, "events": ["save"], "quiet": true, "code": {"init": "new", "save": "save", "show size": "size"}});
    let (full, empty) = (say(FULL), say(EMPTY));
    let step = format!(
        "if [ $event = quiet ]; then echo {{}}; elif [ $((looks += 1)) = 3 ]; then {empty}; else {full}; fi"
    );
    let script = script(&say(&hello.to_string()), &format!("looks=1; {full}"), &step);
    let arguments = [
        "replay",
        "--no-shrink",
        "--json",
        "--trace",
        "init 1; save; save",
    ];
    let report = Sandbox::new().run_script(&arguments, &script).json();
    let code = report["failure"]["code"].as_str().unwrap();
    assert!(
        code.starts_with("new\nsize\nsave\nsize\nsave\nsize\n//"),
        "{code}"
    );
}

#[test]
fn each_set_has_a_number_of_its_own_and_a_wipeout_is_caught() {
    let code = json!({
        "init": "x{set} = new()", "new": "x{set} = like(x{previous})", "use": "", "save": "", "restore": "undo()",
        "remove": "x{set}.remove({0})", "subtract": "x{set}.subtract(x{0})", "a wipeout": "try:\n\t{call}",
    });
    let trace = "init 1; save; new; remove 0; restore; new; use 0; save; subtract 1; restore";
    assert_eq!(
        code_of("failure-skips-the-trail", code, trace)[..9],
        [
            "x0 = new()",
            "x1 = like(x0)",
            "try:",
            "    x1.remove(0)",
            "undo()",
            "x2 = like(x0)",
            "try:",
            "    x0.subtract(x2)",
            "undo()",
        ]
    );
}

#[test]
fn a_query_ends_in_its_two_answers() {
    let code = json!({"init_empty": "s = new()", "insert": "s.add({0})", "is_empty": "print(s.is_empty())"});
    let code = code_of(
        "breaks-query",
        code,
        "init_empty 1; insert 0; is_empty as skip",
    );
    assert_eq!(
        code[2..],
        [
            "print(s.is_empty())",
            "// expected: false",
            "// seen:     true"
        ]
    );
}

#[test]
fn it_names_the_code_that_it_lacks() {
    let (set, trace, mut code) = ("bind-overwrites", "init 2; bind 1", of_a_domain());
    assert_eq!(code_of(set, code.clone(), trace), [""; 0]);
    replay(set, &code, trace, "--verbose").expect(1, &["no code for `bind`"]);
    code = json!({"init": "", "bind": ""});
    replay(set, &code, trace, "--verbose").expect(1, &["no code for `show members`"]);
}

#[test]
fn long_code_is_whole_in_json_and_control_characters_are_escaped() {
    let (trace, mut code) = (format!("init 1{}", "; save".repeat(256)), of_a_domain());
    let pointer = "lines, which `--json` prints as `failure.code`";
    replay("depth-in-u8", &code, &trace, "--verbose").expect(1, &[pointer]);
    code["save"] = "\u{1b}[2J".into();
    let code = code_of("depth-in-u8", code, &trace);
    assert_eq!(code.iter().filter(|it| *it == "\\u{1b}[2J").count(), 256);
}

#[test]
fn a_wrong_name_or_number_is_refused_before_any_step() {
    for (code, cause) in [
        (
            json!({"remov": ""}),
            "code for the unknown name `remov`; did you mean `remove`?",
        ),
        (
            json!({"show result": ""}),
            "code for the unknown name `show result`",
        ),
        (
            json!({"remove": "{1}"}),
            "code that uses {1}, although `remove` has 1 number",
        ),
        (json!({"remove": 3}), "code.remove"),
    ] {
        replay("plain", &code, "init 1", "--verbose").expect(2, &[cause]);
    }
}

#[test]
fn an_operation_that_is_left_out_takes_its_code_with_it() {
    use sparsecheck::{Builtin, Check, Subject, Target, Verdict};

    let declaration = Builtin::declare().code("bind", "set.bind({0});");
    let check = Check::new(Target::declaring::<Builtin>(declaration)).without_operation("bind");
    let report = check.replay_trace(&"init 2; remove 0".parse().unwrap());
    assert_eq!(report.unwrap().verdict(), Verdict::Pass);
}
