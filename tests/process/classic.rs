//! The replies of a classic set or a map.

use serde_json::json;

use crate::process::mock::{Outcome, Sandbox, say};

/// Replays `init_empty 3 10; put 11 5`, whose replies are `empty` and `one` after their sizes.
fn put(empty: &str, one: &str) -> Outcome {
    let [hello, empty, one] = [
        r#"{"protocol":1,"events":["init_empty","put"],"range":[0,99]}"#.into(),
        format!(r#"{{"size":0,{empty}}}"#),
        format!(r#"{{"size":1,{one}}}"#),
    ]
    .map(|line: String| say(&line));
    let script = format!(
        "while read -r event rest; do case $event in hello) {hello};; put) {one};; *) {empty};; esac; done"
    );
    let arguments = [
        "replay",
        "--json",
        "--no-shrink",
        "--trace",
        "init_empty 3 10; put 11 5",
    ];
    Sandbox::new().run_script(&arguments, &script)
}

const EMPTY: &str = r#""dense":[]"#;

#[test]
fn junk_may_be_any_json_and_a_list_of_nothing_null() {
    let one = r#""dense":[11,null,"x",1.5],"sparse":[18446744073709551615,0,{"a":[]},false],
        "payloads":[[11,5],[11.0,5]],"result":true"#
        .replace(['\n', ' '], "");
    for empty in [
        EMPTY,
        r#""dense":null,"sparse":null,"payloads":null"#,
        r#""dense":null,"sparse":[7],"live":[]"#,
    ] {
        let report = put(empty, &one).expect(0, &[]).json();
        assert_eq!(
            report["unchecked"],
            json!(["typing", "size", "tail", "bounds"])
        );
        assert_eq!(report["partly_checked"], json!([]));
    }
}

#[test]
fn a_members_cell_that_is_no_integer_is_a_wrong_value() {
    for (one, property, detail) in [
        (
            r#""dense":[null]"#,
            "gluing",
            "the reply's dense[0] is null",
        ),
        (
            r#""dense":[11],"sparse":[0,null]"#,
            "inverse",
            "sparse has no entry for it",
        ),
        (
            r#""dense":[11],"sparse":[0]"#,
            "inverse",
            "sparse has no entry for it",
        ),
        (
            r#""live":[11],"payloads":[[11,null]]"#,
            "payload",
            "the reply's payloads[0] is null",
        ),
        (
            r#""live":[11],"result":false"#,
            "result",
            "`put` returned false",
        ),
    ] {
        let report = put(EMPTY, one).expect(1, &[detail]).json();
        assert_eq!(report["failure"]["violated"][0]["property"], property);
    }
}

#[test]
fn a_field_of_the_wrong_kind_is_named() {
    for (one, cause) in [
        (r#""live":[11],"result":1"#, "`result` of the wrong kind"),
        (
            r#""live":[11],"payloads":{"11":5}"#,
            "`payloads` of the wrong kind",
        ),
        (
            r#""live":[11],"payloads":[[11]]"#,
            "`payloads[0]` of the wrong kind",
        ),
        (r#""live":[11],"sparse":[0,0]"#, "`sparse` but not `dense`"),
        (
            r#""payloads":[[11,5]]"#,
            "no field that shows which values are in the set",
        ),
    ] {
        put(EMPTY, one).expect(2, &[cause]);
    }
}
