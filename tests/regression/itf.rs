//! `replay --itf`, read back with the `itf` crate.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use crate::regression::scratch::Scratch;

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct State {
    event: String,
    arguments: Vec<i64>,
    #[serde(rename = "N")]
    n: i64,
    #[serde(rename = "LO")]
    lo: i64,
    #[serde(rename = "D")]
    d: BTreeSet<i64>,
    size_d: i64,
    dom_d: BTreeMap<i64, i64>,
    map_d: BTreeMap<i64, i64>,
    live: Vec<i64>,
    members: BTreeSet<i64>,
    min: BTreeSet<i64>,
    max: BTreeSet<i64>,
    #[serde(default)]
    result: BTreeSet<bool>,
}

fn exported(scratch: &Scratch, name: &str) -> itf::Trace<State> {
    itf::trace_from_str(&scratch.read(name)).unwrap()
}

#[test]
fn every_step_is_a_state() {
    let scratch = Scratch::new();
    scratch.write(
        "a.trace",
        "# \"why\"\ninit 3 -1\nremove -1\nclear\ninit_with 7\n",
    );
    scratch.run("replay a.trace --itf a.json").exits(0);
    let trace = exported(&scratch, "a.json");
    let expected = State {
        event: "remove".into(),
        arguments: vec![-1],
        n: 3,
        lo: -1,
        d: [0, 1].into(),
        size_d: 2,
        dom_d: [(0, 1), (1, 0), (2, -1)].into(),
        map_d: [(-1, 2), (0, 1), (1, 0)].into(),
        live: vec![1, 0],
        members: [0, 1].into(),
        min: [0].into(),
        max: [1].into(),
        result: [true].into(),
    };
    assert_eq!(trace.states[1].value, expected);
    assert_eq!(trace.states[1].meta.other["step"], "remove -1");
    assert!(trace.states[2].value.min.is_empty());
    let sizes = trace
        .states
        .iter()
        .map(|state| (state.meta.index.unwrap(), state.value.n));
    assert_eq!(Vec::from_iter(sizes), [(0, 3), (1, 3), (2, 3), (3, 1)]);

    assert_eq!(trace.meta.description.unwrap(), "\"why\"");
    assert_eq!(trace.meta.other["verdict"], "pass");
    assert_eq!(trace.meta.var_types["domD"], "Int -> Int");
    assert!(
        trace
            .meta
            .var_types
            .keys()
            .eq(&BTreeSet::from_iter(trace.vars))
    );
    assert!(scratch.read("a.json").contains(r##""N":{"#bigint":"3"}"##));
}

#[test]
fn a_failing_run_ends_in_the_state_that_is_wrong() {
    let scratch = Scratch::new();
    let replay = "replay --trace 'init 2; remove 0; remove 1' --itf a.json --subject";
    scratch.run(&format!("{replay} breaks-gluing")).exits(1);
    let trace = exported(&scratch, "a.json");
    let [_, last] = &trace.states[..] else {
        panic!("{trace:?}")
    };
    assert_eq!(
        (&last.value.d, &last.value.members),
        (&[1].into(), &[0].into())
    );
    assert!(trace.meta.other["violated"].contains("remove/inv6/INV"));

    scratch.run(&format!("{replay} breaks-crash")).exits(1);
    let trace = exported(&scratch, "a.json");
    assert_eq!(
        (trace.states.len(), &*trace.meta.other["failing-step"]),
        (2, "remove 1")
    );
}

#[test]
fn what_the_subject_hides_is_no_variable() {
    let scratch = Scratch::new();
    scratch
        .run("replay --trace 'init 2' --itf a.json --subject plain:live")
        .exits(0);
    let trace: itf::Trace<itf::Value> = serde_json::from_str(&scratch.read("a.json")).unwrap();
    assert_eq!(
        trace.vars,
        ["event", "arguments", "N", "LO", "D", "sizeD", "live"]
    );
}

#[test]
fn a_folder_is_exported_to_a_folder() {
    let scratch = Scratch::new();
    scratch
        .accepted("a", "init 1")
        .accepted("b.v2", "init 2")
        .accepted("skipped", "init 1 4000000000");
    scratch
        .run("replay tests/corpus --itf out")
        .exits(0)
        .prints("1 skipped");
    assert_eq!(scratch.files("out"), ["a.itf.json", "b.v2.itf.json"]);
    assert_eq!(exported(&scratch, "out/b.v2.itf.json").states[0].value.n, 2);
}

#[test]
fn an_export_that_would_lose_something_or_be_huge_is_refused() {
    let scratch = Scratch::new();
    scratch
        .accepted("a", "init 1")
        .accepted("deep/a", "init 2")
        .write("b.txt", "init 3");
    scratch
        .run("replay --itf tests/corpus/a.trace b.txt")
        .refuses("the name of a trace");
    scratch
        .run("replay b.txt --itf ./b.txt")
        .refuses("the trace itself");
    scratch
        .run("replay tests/corpus --itf out")
        .refuses("two traces have this name");
    scratch
        .run("replay --trace 'init 1000000; clear' --itf out")
        .refuses("more than the limit of 1,048,576 values");
    assert!(!scratch.path("out").exists());
    assert_eq!(scratch.read("tests/corpus/a.trace"), "init 1\n");
}

#[test]
fn a_map_is_exported_without_its_junk_however_large_its_universe() {
    #[derive(Debug, Deserialize)]
    struct Map {
        arguments: Vec<i64>,
        dense: Vec<i64>,
        sparse: BTreeMap<i64, i64>,
        #[serde(rename = "P")]
        p: BTreeMap<i64, i64>,
        payloads: BTreeSet<(i64, i64)>,
        result: BTreeSet<bool>,
    }
    let scratch = Scratch::new();
    scratch.write(
        "a.trace",
        "init_empty 2000000\nput 0 5\nput 1999999 6\nremove 0\n",
    );
    scratch
        .run("replay a.trace --itf a.json --subject breaks-payload")
        .exits(1);
    let trace: itf::Trace<Map> = itf::trace_from_str(&scratch.read("a.json")).unwrap();
    let [first, _, put, last] = [0, 1, 2, 3].map(|index| &trace.states[index].value);
    assert!(first.result.is_empty() && last.result == [true].into());
    assert_eq!(put.arguments, [1_999_999, 6]);
    assert_eq!(
        (&last.dense[..], &last.sparse),
        (&[1_999_999][..], &[(1_999_999, 0)].into())
    );
    assert_eq!(
        (&last.p, &last.payloads),
        (&[(1_999_999, 6)].into(), &[(1_999_999, 5)].into())
    );
}

#[test]
fn a_store_is_exported_with_its_current_set_its_deltas_and_its_failures() {
    #[derive(Debug, Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Store {
        size_d: i64,
        removed: BTreeSet<i64>,
        visited: Vec<i64>,
        failed: bool,
        set: i64,
    }
    let scratch = Scratch::new();
    scratch.write(
        "a.trace",
        "init 2\nnew\nsave\niterate_remove 0 0\nremove 1\nrestore\n",
    );
    scratch
        .run("replay a.trace --itf a.json --subject trailing-store")
        .exits(0);
    let trace: itf::Trace<Store> = itf::trace_from_str(&scratch.read("a.json")).unwrap();
    let states = Vec::from_iter(trace.states.into_iter().map(|state| state.value));
    let outline = states.iter().map(|it| (it.set, it.size_d, it.failed));
    assert_eq!(
        Vec::from_iter(outline),
        [
            (0, 2, false),
            (1, 2, false),
            (1, 2, false),
            (1, 1, false),
            (1, 1, true),
            (1, 2, false)
        ]
    );
    assert_eq!(
        (&states[3].removed, &states[3].visited[..]),
        (&[0].into(), &[1, 0][..])
    );
}

#[test]
fn a_quiet_step_changes_only_the_models_variables() {
    #[derive(Deserialize)]
    struct Look {
        #[serde(rename = "D")]
        d: BTreeSet<i64>,
        live: Vec<i64>,
        quiet: bool,
    }
    let scratch = Scratch::new();
    scratch.write("quiet.trace", "init 2\nquiet remove 0\nsave\n");
    scratch.run("replay quiet.trace --itf out.json").exits(0);
    let trace: itf::Trace<Look> = itf::trace_from_str(&scratch.read("out.json")).unwrap();
    let states = trace.states.into_iter().map(|it| it.value);
    let states = Vec::from_iter(states.map(|it| (it.d.len(), it.live.len(), it.quiet)));
    assert_eq!(states, [(2, 2, false), (1, 2, true), (1, 1, false)]);
    scratch
        .run("replay quiet.trace --show")
        .prints("quiet remove 0\n\nsave");
}
