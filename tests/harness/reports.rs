//! The text and the JSON of reports.

use serde_json::{Value, json};
use sparsecheck::{Driver, Level};

use crate::harness::toy::{Correct, MovesTheTail, check, quirk};

#[test]
fn a_failure_shows_the_obligation_and_the_trace_in_text_and_in_json() {
    let report = check::<MovesTheTail>().seed(7).run().unwrap();
    assert_eq!(report.to_string(), include_str!("expected/tail.txt"));
    let object: Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!(
        (&object["verdict"], &object["seed"], &object["unchecked"]),
        (&json!("fail"), &json!(7), &json!(["bounds"]))
    );
    assert_eq!(object["steps"], report.steps());
    assert_eq!(
        object["failure"]["trace"],
        json!(["init 2", "remove 0", "remove 1"])
    );
    let violated = object["failure"]["violated"].as_array().unwrap();
    assert_eq!(
        (
            violated.len(),
            &violated[0]["property"],
            &violated[0]["obligation"]
        ),
        (1, &json!("tail"), &json!("remove/act1/SIM"))
    );
}

#[test]
fn a_large_universe_is_drawn_in_windows() {
    quirk!(LosesAMember, |set, _| if set.dom.len() > 256 {
        set.swap(100, set.size)
    });
    let report = check::<LosesAMember>()
        .shrink(&"init 300; remove 7".parse().unwrap(), "a fuzzer")
        .unwrap();
    assert_eq!(report.to_string(), include_str!("expected/window.txt"));
}

#[test]
fn a_layout_failure_draws_the_papers_array() {
    quirk!(Reorders, |set, _| if set.size > 1 {
        set.swap(0, 1)
    });
    let text = check::<Reorders>()
        .level(Level::Ref2)
        .run()
        .unwrap()
        .to_string();
    assert!(
        text.contains("  after       dom     1   2 | 0     size 2\n"),
        "{text}"
    );
    assert!(
        text.contains("  paper       dom     2   1 | 0     size 2\n"),
        "{text}"
    );
}

#[test]
fn a_long_trace_is_folded() {
    quirk!(FortiethRemoval, |set, _| set.size +=
        usize::from(set.dom.len() - set.size == 40));
    let text = check::<FortiethRemoval>().run().unwrap().to_string();
    assert!(
        text.contains("  trace       init 40; remove 0; remove 1; "),
        "{text}"
    );
    assert!(text.lines().count() < 40, "{text}");
}

#[test]
fn a_pass_says_what_it_checked_and_what_it_did_not() {
    let report = check::<Correct>()
        .replay_trace(&"init 1; remove 0".parse().unwrap())
        .unwrap();
    assert_eq!(report.to_string(), include_str!("expected/pass.txt"));
    let counts = "  corners     n=1 ×1; emptied ×1\n";
    let verbose = format!("{report:#}");
    assert!(verbose.contains(counts) && verbose.replace(counts, "") == report.to_string());
    let object: Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!(
        (&object["verdict"], object.get("failure")),
        (&json!("pass"), None)
    );
    assert_eq!(object["events"], json!({"init": 1, "remove": 1}));
}

#[test]
fn the_same_seed_gives_the_same_report_whatever_the_jobs() {
    quirk!(Rare, |set, value| set.size +=
        usize::from(value % 8 == 5 && set.size == 200));
    let reports = |seed| {
        [1, 2, 7].map(|jobs| {
            check::<Rare>()
                .driver(Driver::Random)
                .steps(200_000)
                .seed(seed)
                .jobs(jobs)
                .run()
                .unwrap()
        })
    };
    let [first, second] = [1, 2].map(reports);
    for [one_job, others @ ..] in [&first, &second] {
        assert!(one_job.failure().is_some());
        assert!(
            others
                .iter()
                .all(|report| report.to_json() == one_job.to_json())
        );
    }
    assert_ne!(first[0].steps(), second[0].steps());
}
