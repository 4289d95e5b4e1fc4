//! Operations that read the model, over the protocol.

use serde_json::{Value, json};

use crate::process::mock::{Outcome, SPARSECHECK, Sandbox, say};

const HELLO: &str = r#"{"protocol":1,"name":"mock","quiet":true,"range":[-9,9],"events":["init_empty","put","new","use"],"operations":[
    {"name":"pop","as":"removal"},
    {"name":"put","as":"put","model":true},
    {"name":"xor","as":"change","args":["set","flag"],"model":true},
    {"name":"has","as":"skip","args":["value"],"model":true}]}"#;
const ONE: &str = r#"{"size":1,"live":[-1],"payloads":[[-1,7]]}"#;

/// Replays `steps` on a set that holds −1. Each gets `reply`, and is logged in `requests`.
fn replay(sandbox: &Sandbox, steps: &str, reply: &str) -> Outcome {
    let [hello, empty, one, reply] = [
        &HELLO.replace('\n', ""),
        r#"{"size":0,"live":[]}"#,
        ONE,
        reply,
    ]
    .map(say);
    let mock = format!(
        r#"while read -r request; do case $request in
             hello) {hello};; init_empty*|new) {empty};; "put -1 7"|use*) {one};;
             *) printf '%s\n' "$request" >>requests; {reply};;
           esac; done"#
    );
    let trace = format!("init_empty 3 -1; put -1 7; {steps}");
    sandbox.run_script(&["replay", "--no-shrink", "--trace", &trace], &mock)
}

#[test]
fn a_request_ends_in_the_sets_that_it_names_as_they_were() {
    let sandbox = Sandbox::new();
    let reply = r#"{"left":[],"joined":[[-1,7]],"size":1,"live":[-1],"payloads":[[-1,7]]}"#;
    replay(
        &sandbox,
        "new; new; xor 0 1 as change; xor 2 0 as change",
        reply,
    )
    .expect(0, &[]);
    replay(&sandbox, "put -1 7 as put", ONE).expect(0, &["put 1; ", "put as put 1"]);
    let expected = [
        r#"xor 0 1 as change # {"current":2,"sets":{"0":[[-1,7]],"2":[]}}"#,
        r#"xor 2 0 as change # {"current":2,"sets":{"2":[[-1,7]]}}"#,
        r#"put -1 7 as put # {"current":0,"sets":{"0":[[-1,7]]}}"#,
    ];
    assert_eq!(Vec::from_iter(sandbox.read("requests").lines()), expected);
}

#[test]
fn each_field_of_a_reply_is_judged_or_refused() {
    let (pop, xor, has) = ("pop as removal", "xor 0 0 as change", "has 0 as skip");
    let mismatch = r#"{"mismatch":{"got":"3","expected":"4"}}"#;
    for (steps, reply, status, words) in [
        (
            pop,
            r#"{"left":[-1.0],"returned":[7],"result":true,"size":0,"live":[]}"#,
            0,
            "effect",
        ),
        (
            xor,
            r#"{"left":[-1],"joined":[1,[0,0]],"size":2,"live":[0,1],"payloads":[[0,0],[1,0]]}"#,
            0,
            "pass",
        ),
        (
            xor,
            r#"{"left":[],"joined":[[-1,0]],"returned":[7],"size":1,"live":[-1],"payloads":[[-1,0]]}"#,
            0,
            "pass",
        ),
        (has, mismatch, 1, "got 3 expected 4"),
        (
            "quiet has 0 as skip; use 0",
            mismatch,
            1,
            "a query gave the wrong answer",
        ),
        (
            "quiet pop as removal; use 0",
            r#"{"left":[0]}"#,
            1,
            "0 left the set, but it was no member",
        ),
        (pop, r#"{"left":[null]}"#, 1, "it was no member"),
        (pop, r#"{"error":"it threw"}"#, 1, "a call crashed"),
        (pop, r#"{"failed":true}"#, 1, "the set failed without cause"),
        (
            pop,
            r#"{"size":0,"live":[]}"#,
            2,
            "after `pop`, `mock` gives no `left`",
        ),
        (pop, r#"{"left":-1}"#, 2, "`left` of the wrong kind"),
        (
            xor,
            r#"{"left":[],"joined":[[1,2,3]]}"#,
            2,
            "a key, or a pair",
        ),
        (
            has,
            r#"{"size":1,"live":[-1],"joined":[]}"#,
            2,
            "after `has`, `mock` gives `joined`",
        ),
        (
            has,
            r#"{"size":1,"live":[-1],"mismatch":"3"}"#,
            2,
            "`got` and `expected`",
        ),
    ] {
        replay(&Sandbox::new(), steps, reply).expect(status, &[words]);
    }
}

fn as_a_program(sandbox: &Sandbox, options: &[&str], name: &str) -> Outcome {
    sandbox.run(&[options, &["--", SPARSECHECK, "serve", "--subject", name]].concat())
}

#[test]
fn a_program_gets_the_trace_that_its_set_gets_in_process() {
    let pinned = include_str!("../catalog/shortest.txt");
    let faults = sparsecheck::catalog::entries().filter(|it| {
        it.is_faulty()
            && it
                .target(Default::default())
                .declaration()
                .has(sparsecheck::Event::Removal)
    });
    for name in faults.map(|it| it.name) {
        let report = as_a_program(&Sandbox::new(), &["check", "--json"], name).json();
        let (failure, key) = (&report["failure"], format!("{name} = "));
        let pin = pinned.lines().find_map(|it| it.strip_prefix(&key)).unwrap();
        let (property, steps) = pin.split_once(": ").unwrap();
        let length = |step: &str| step.split_once(" × ").map_or(1, |it| it.1.parse().unwrap());
        assert_eq!(failure["violated"][0]["property"], property, "{name}");
        assert_eq!(
            failure["trace"].as_array().unwrap().len(),
            steps.split("; ").map(length).sum::<usize>(),
            "{report}"
        );
    }
}

#[test]
fn each_operation_gets_its_reach() {
    let arguments = [
        "check",
        "--json",
        "--driver=random",
        "--subject",
        "set-algebra",
    ];
    let report = Sandbox::new().run(&arguments).json();
    assert_eq!(report["verdict"], "pass");
    let reach = |name: &str, measure: &str| report["reach"][name][measure].as_u64().unwrap();
    for name in ["pop", "add_range", "xor_with", "assign_union", "equals"] {
        assert!(
            reach(name, "largest_size") >= 4097 && reach(name, "most_calls_on_a_set") >= 257,
            "{name}"
        );
    }
    assert!(reach("equals", "largest_size") >= 65_537);
    assert_eq!(
        report["fell_short"],
        json!([
            "`new` had at most 3 calls on one set, not 257: `max_sets`, or its default, allows no more."
        ])
    );
}

#[test]
fn itf_has_the_effects_and_json_the_steps_that_were_left_out() {
    let sandbox = Sandbox::new();
    let trace = "init_empty 2; add_range 0 1 as addition; pop as removal; remove 1";
    let options = ["replay", "--json", "--trace", trace, "--itf", "run.json"];
    let report = as_a_program(&sandbox, &options, "set-algebra").json();
    assert_eq!(report["files"][0]["left_out"][0]["line"], 4);
    let run: Value = serde_json::from_str(&sandbox.read("run.json")).unwrap();
    let [zero, one] = ["0", "1"].map(|it| json!({"#bigint": it}));
    assert_eq!(run["states"][1]["joined"], json!([zero, one]));
    assert_eq!(run["states"][2]["left"], json!([one]));
    assert_eq!(run["states"][2]["D"], json!({"#set": [zero]}));
}
