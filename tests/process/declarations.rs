//! The optional fields of `hello`, and JSON as other languages write it.

use serde_json::json;

use crate::process::mock::{FULL, Outcome, Sandbox, on_remove, replay, say, script};

fn hello(fields: &str) -> String {
    say(&format!(r#"{{"protocol":1,"events":["remove"],{fields}}}"#))
}

fn one_value(fields: &str, full: &str, empty: &str) -> Outcome {
    replay(
        &["--json"],
        &script(&hello(fields), &say(full), &say(empty)),
    )
}

#[test]
fn an_empty_error_and_a_null_list_of_nothing_pass() {
    let full = r#"{"error":"","size":1,"dom":null,"live":[0],"members":null}"#;
    let empty = r#"{"error":"","size":0,"dom":null,"live":null,"members":null}"#;
    for fields in [r#""max_n":1"#, r#""shows":["size","live"]"#] {
        let report = one_value(fields, full, empty).expect(0, &[]).json();
        assert_eq!(report["partly_checked"], json!([]));
        assert_eq!(
            report["hidden"],
            json!(["dom", "map", "members", "min", "max"])
        );
    }
    replay(&[], &on_remove(&say(r#"{"size":1,"live":null}"#))).expect(2, &["no field that shows"]);
}

#[test]
fn a_bound_of_0_given_as_null_is_partly_checked_or_with_shows_broken() {
    let report = |fields| {
        let (both, one) = (
            r#"{"size":2,"live":[0,1],"min":null}"#,
            r#"{"size":1,"live":[1],"min":1}"#,
        );
        let mock = script(&hello(fields), &say(both), &say(one));
        let arguments = [
            "replay",
            "--json",
            "--no-shrink",
            "--trace",
            "init 2; remove 0",
        ];
        Sandbox::new().run_script(&arguments, &mock).json()
    };
    let pass = report(r#""max_n":2"#);
    assert_eq!(
        (&pass["verdict"], &pass["partly_checked"]),
        (&json!("pass"), &json!(["bounds"]))
    );
    assert_eq!(pass["missing"], json!({"min": ["init 2"]}));
    let failure = &report(r#""shows":["min"]"#)["failure"];
    assert_eq!(
        (&failure["trace"], &failure["violated"][0]["property"]),
        (&json!(["init 2"]), &json!("bounds"))
    );
}

#[test]
fn a_promised_list_that_is_left_out_is_a_violation_and_not_a_mistake() {
    let report = one_value(r#""shows":["dom"]"#, FULL, r#"{"size":0}"#)
        .expect(1, &[])
        .json();
    assert_eq!(report["failure"]["violated"][0]["property"], "typing");
}

#[test]
fn limits_in_hello_are_kept() {
    let limits = r#"{"protocol":1,"events":["save","restore","clear"],"min_n":2,"max_n":2,"max_depth":1,"starts_at":7}"#;
    let mock = format!(
        r#"while read -r request; do case $request:$saved in
             hello:*) {}; continue;;
             "init 2 7":*) live=7,8 saved=;;
             save:) saved=x$live;;
             restore:x*) live=${{saved#x}} saved=;;
             clear:*) live=;;
             *) exit 1;;
           esac; echo "{{\"size\":$((${{#live}} * 2 / 3)),\"live\":[$live]}}"; done"#,
        say(limits)
    );
    let outcome = Sandbox::new().run_script(&["check", "--steps", "500"], &mock);
    outcome.expect(0, &["by `min_n`", "by `max_depth`", "started at 7"]);
}

#[test]
fn a_wrong_limit_or_field_is_named() {
    for (fields, cause) in [
        (r#""min_n":0"#, "`min_n` that is not an integer above 0"),
        (
            r#""min_n":3,"max_n":2"#,
            "min_n = 3, but no universe above N = 2",
        ),
        (r#""max_depth":"1""#, "`max_depth` of the wrong kind"),
        (
            r#""starts_at":0.5"#,
            "`starts_at` of the wrong kind: 0.5 is not an integer",
        ),
        (r#""shows":"dom""#, "`shows` of the wrong kind"),
        (
            r#""shows":["minimum"]"#,
            "`shows` with the unknown word `minimum`",
        ),
    ] {
        one_value(fields, FULL, FULL).expect(2, &[cause]);
    }
}
