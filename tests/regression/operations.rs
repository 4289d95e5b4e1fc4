//! Steps of a subject's own operations in files: in the corpus, in exports, and written wrongly.

use serde_json::{Value, json};
use sparsecheck::Trace;

use crate::regression::scratch::{ACCEPTED, PENDING, Scratch, lines};

const STALE: &str =
    "init_empty 2; issue 0 1 as put; take 0 as remove; issue 1 1 as put; take_stale 0 as remove";

#[test]
fn a_finding_is_saved_accepted_and_found_again_in_the_corpus() {
    let scratch = Scratch::new();
    scratch.run("check --subject removes-any-version").exits(1);
    let [name] = &scratch.files(PENDING)[..] else {
        panic!("one trace is pending");
    };
    assert!(name.contains("remove_older"), "{name}");
    let saved = scratch.read(&format!("{PENDING}/{name}"));
    assert!(saved.ends_with("remove_older 0 as skip\n"), "{saved}");

    scratch.run("corpus review --accept-all").exits(0);
    let from_the_corpus =
        |subject| scratch.run(&format!("check --driver corpus --subject {subject}"));
    from_the_corpus("removes-any-version").exits(1);
    from_the_corpus("component-store").exits(0);
}

#[test]
fn a_trace_whose_operation_the_subject_lacks_is_skipped_counted_and_kept() {
    let scratch = Scratch::new();
    scratch
        .accepted("own", STALE)
        .accepted("plain", "init_empty 1; put 0 1");
    scratch.accepted("otherwise", "init_empty 1; put 0 1; shrink as clear");
    let ran = scratch.run("check --json --driver corpus --subject component-store");
    assert_eq!(ran.exits(0).json()["skipped"], 2);
    assert_eq!(scratch.read(&format!("{ACCEPTED}/own.trace")), lines(STALE));
    scratch
        .run(&format!("replay {ACCEPTED} --subject component-store"))
        .prints("`issue` is not declared")
        .prints("`shrink` is not declared");
}

#[test]
fn a_step_outside_the_kinds_of_its_arguments_is_not_sent() {
    for (subject, steps, cause) in [
        (
            "slot-map",
            "issue 0 1 as put; take 0 as remove; issue 0 1 as put",
            "`issue` is outside",
        ),
        (
            "slot-map",
            "take_stale 0 as remove",
            "`take_stale` is outside",
        ),
        (
            "slot-map",
            "issue_all 0 1 0 1 as put",
            "`issue_all` is outside",
        ),
        (
            "component-store",
            "put 0 1; swap 0 1 as skip",
            "`swap` is outside",
        ),
        (
            "component-store",
            "reserve 5 as skip",
            "`reserve` is outside",
        ),
        (
            "component-store",
            "make_outside 1 as skip",
            "`make_outside` is outside",
        ),
        ("component-store", "swap 0 as skip", "with other arguments"),
    ] {
        let arguments = format!("replay --trace 'init_empty 2; {steps}' --subject {subject}");
        let ran = Scratch::new().run(&arguments);
        assert!(
            format!("{}{}", ran.stdout, ran.stderr).contains(cause),
            "{ran:?}"
        );
        assert_ne!(ran.status, Some(1), "{ran:?}");
    }
}

#[test]
fn letter_case_makes_no_difference_to_a_trace() {
    let [lower, upper] = [STALE, &STALE.to_uppercase()].map(|it| it.parse::<Trace>().unwrap());
    assert_eq!(lower, upper);
    assert_ne!(lower, STALE.replace("take_stale", "take").parse().unwrap());
}

#[test]
fn a_malformed_line_names_its_file_and_line() {
    for (line, cause) in [
        ("take 0 as", "`as` is out of place"),
        ("take_stale 0", "is written `NAME NUMBERS as EVENT`"),
        ("as remove", "`as` is out of place"),
        ("take 0 as remove 1", "`as` is out of place"),
        ("take 0 as remov", "did you mean `remove`?"),
        ("take zero as remove", "`zero`"),
        ("ta-ke 0 as remove", "a name that is not made of"),
        ("hello 0 as remove", "a name that is reserved"),
        ("put_all 0 1 1 as put", "a key and a payload for each turn"),
        ("drain 0 as clear", "`clear` takes no value"),
        ("skip", "only an operation can refine"),
    ] {
        let scratch = Scratch::new();
        scratch.write("a.trace", format!("init_empty 2\n{line}\n"));
        scratch
            .run("replay a.trace --subject slot-map")
            .refuses("a.trace:2")
            .refuses(cause);
    }
}

#[test]
fn an_export_has_the_operation_and_what_it_returned() {
    let scratch = Scratch::new();
    let trace = "init_empty 2; issue_all 0 5 1 6 as put; take 1 as remove; drain as clear";
    let arguments = format!("replay --trace '{trace}' --itf a.json --subject breaks-invariant");
    scratch.run(&arguments).exits(1);
    let exported: itf::Trace<Call> = itf::trace_from_str(&scratch.read("a.json")).unwrap();
    let states = Vec::from_iter(exported.states.into_iter().map(|it| it.value));
    let all = |field: fn(&Call) -> Value| Value::from_iter(states.iter().map(field));
    assert_eq!(
        all(|it| json!(it.operation)),
        json!(["", "issue_all", "take", "drain"])
    );
    assert_eq!(
        all(|it| json!(it.event)),
        json!(["init_empty", "put", "remove", "clear"])
    );
    assert_eq!(all(|it| json!(it.returned)), json!([[], [], [6], []]));
    assert_eq!(
        all(|it| json!(it.broken)),
        json!([[], [], [], ["no_lost_slot"]])
    );
}

#[derive(serde::Deserialize)]
struct Call {
    event: String,
    operation: String,
    returned: Vec<i64>,
    broken: Vec<String>,
}
