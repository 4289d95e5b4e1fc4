//! A program's own operations, and what their replies may say.

use serde_json::json;

use crate::process::mock::{Outcome, Sandbox, say, script};

const ONE: &str = r#""size":1,"live":[0],"payloads":[[0,7]]"#;
const NONE: &str = r#""size":0,"live":[],"payloads":[]"#;
const OPERATIONS: &str =
    r#"[{"name":"Take","as":"remove"},{"name":"drain","as":"clear"},{"name":"tidy","as":"skip"}]"#;

fn hello(operations: &str) -> String {
    say(&format!(
        r#"{{"protocol":1,"events":["init_empty","put","remove","clear"],"operations":{operations}}}"#
    ))
}

/// Replays `put 0 7` and then `step`, which gets the reply with `fields`.
fn after_a_put(operations: &str, step: &str, fields: &str) -> Outcome {
    let [empty, one, last] = [NONE, ONE, fields].map(|it| say(&format!("{{{it}}}")));
    let mock = format!(
        r#"while read -r request; do case $request in
             hello) {};; init_empty*) {empty};; put*) {one};; "{step}") {last};; *) exit 1;;
           esac; done"#,
        hello(operations)
    );
    // A file may have a name in any case, and the request has it as it is declared.
    let trace = format!("init_empty 1; put 0 7; {}", step.to_uppercase());
    Sandbox::new().run_script(
        &["replay", "--json", "--no-shrink", "--trace", &trace],
        &mock,
    )
}

#[test]
fn each_field_of_a_reply_is_judged() {
    for (step, state, right, wrong, property) in [
        (
            "Take 0 as remove",
            NONE,
            r#""returned":[7]"#,
            r#""returned":[8]"#,
            "payload",
        ),
        (
            "Take 0 as remove",
            NONE,
            r#""returned":null"#,
            r#""returned":[]"#,
            "payload",
        ),
        (
            "remove 0",
            NONE,
            r#""returned":[7]"#,
            r#""returned":[7,7]"#,
            "payload",
        ),
        (
            "tidy as skip",
            ONE,
            r#""returned":[]"#,
            r#""returned":[7]"#,
            "payload",
        ),
        (
            "tidy as skip",
            ONE,
            r#""result":false"#,
            r#""result":true"#,
            "result",
        ),
        (
            "tidy as skip",
            ONE,
            r#""visited":[0]"#,
            r#""visited":[0,0]"#,
            "iteration",
        ),
        (
            "drain as clear",
            NONE,
            r#""visited":[0]"#,
            r#""visited":[]"#,
            "iteration",
        ),
        (
            "tidy as skip",
            ONE,
            r#""broken":[]"#,
            r#""broken":["sorted"]"#,
            "invariant",
        ),
    ] {
        after_a_put(OPERATIONS, step, &format!("{state},{right}")).expect(0, &[]);
        let report = after_a_put(OPERATIONS, step, &format!("{state},{wrong}"))
            .expect(1, &[])
            .json();
        assert_eq!(
            report["failure"]["violated"][0]["property"],
            json!(property),
            "{wrong}"
        );
    }
}

#[test]
fn a_declaration_that_breaks_a_rule_names_the_operation_and_the_rule() {
    let many = Vec::from_iter((0..65).map(|it| json!({"name": format!("m{it}"), "as": "skip"})));
    let one = |fields: &str| format!(r#"[{{"name":"m",{fields}}}]"#);
    let named = |name: &str| json!([{"name": name, "as": "skip"}]).to_string();
    for (operations, rule) in [
        (json!(many).to_string(), "`m64` with 64 others before it"),
        ("{}".into(), "`operations` of the wrong kind"),
        (r#"["m"]"#.into(), "expected an object with `name` and `as`"),
        (named("a-b"), "`a-b` with a name that is not made of"),
        (named(""), "with a name that is not made of"),
        (named("Quiet"), "`Quiet` with a name that is reserved"),
        (
            one(r#""as":"init","model":true"#),
            "there is no set before a start",
        ),
        (named("as"), "`as` with a name that is reserved"),
        (named("hello"), "`hello` with a name that is reserved"),
        (one(r#""args":[]"#), "missing field `as`"),
        (
            one(r#""as":"remov""#),
            "`m` with the unknown event `remov`; did you mean `remove`?",
        ),
        (
            one(r#""as":"skip","args":["key"]"#),
            "`m` with the unknown kind `key`",
        ),
        (
            one(r#""as":"skip","args":"index""#),
            "`operations[0].args` of the wrong kind",
        ),
        (
            one(r#""as":"skip","batch":true"#),
            "`m` with a batch of `skip`",
        ),
        (
            one(r#""as":"put","args":["member"]"#),
            "`m` with 1 argument, but `put` takes 2",
        ),
        (
            one(r#""as":"put","args":["member","index"]"#),
            "where `put` takes a `payload`",
        ),
        (
            one(r#""as":"remove","args":["index"]"#),
            "where `remove` takes a value",
        ),
        (
            one(r#""as":"insert","args":["outside"]"#),
            "takes keys of the universe only",
        ),
        (
            one(r#""as":"intersect","args":["member"]"#),
            "`intersect` keeps its own arguments",
        ),
    ] {
        let mock = script(&hello(&operations), "exit 1", "exit 1");
        Sandbox::new()
            .run_script(&["check"], &mock)
            .expect(2, &[rule]);
    }
}

#[test]
fn an_operation_whose_name_begins_with_quiet_owes_a_look() {
    let operations = r#"[{"name":"quietly_tidy","as":"skip"}]"#;
    after_a_put(operations, "quietly_tidy as skip", ONE).expect(0, &[]);
    after_a_put(operations, "quietly_tidy as skip", "").expect(2, &["neither `size` nor `error`"]);
}
