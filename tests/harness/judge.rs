//! Which steps the transcribed machines take and judge.

use serde_json::Value;
use sparsecheck::{Builtin, Check, Driver, Judge, Report, Verdict, catalog};

use crate::harness::listed::json;

fn replay(check: &Check, trace: &str) -> Report {
    check.replay_trace(&trace.parse().unwrap()).unwrap()
}

fn machine_steps(report: &Report) -> u64 {
    json(report)["machine_steps"].as_u64().unwrap()
}

#[test]
fn by_default_they_judge_the_corpus_and_proptest_up_to_257_values() {
    let corpus = tempfile::tempdir().unwrap();
    std::fs::write(
        corpus.path().join("one.trace"),
        "init 200\nquiet remove 7\nsave\n",
    )
    .unwrap();
    let check = Check::of::<Builtin>().max_n(257).brief(true);
    let check = check.corpus(corpus.path()).steps(500);
    let judged = |driver| {
        let check = check.clone().driver(Driver::Random);
        let [alone, both] = [check.clone(), check.driver(driver)].map(|it| it.run().unwrap());
        assert_eq!(machine_steps(&alone), 0);
        assert_eq!(machine_steps(&both), both.steps() - alone.steps());
        both
    };
    assert!(machine_steps(&judged(Driver::Proptest)) > 5000);
    let report = judged(Driver::Corpus).to_string();
    assert!(
        report.contains("  machines    judged 3 of the steps"),
        "{report}"
    );
}

#[test]
fn by_default_they_judge_a_replay_up_to_257_values() {
    let (check, trace) = (
        Check::of::<Builtin>(),
        "init 257; remove 0; init 258; remove 0; save",
    );
    assert_eq!(machine_steps(&replay(&check, trace)), 2);
    assert_eq!(
        machine_steps(&replay(&check.judge(Judge::Machines), trace)),
        5
    );
}

#[test]
fn on_request_they_judge_every_step_of_a_domain_a_map_and_a_store() {
    for name in ["plain", "classic", "trailing-store", "copying-store"] {
        let check = Check::new(catalog::find(name).unwrap()).corpus("no-corpus");
        let report = check
            .judge(Judge::Machines)
            .max_n(300)
            .brief(true)
            .run()
            .unwrap();
        assert_eq!(report.verdict(), Verdict::Pass, "{report}");
        assert_eq!(machine_steps(&report), report.steps(), "{name}");
    }
}

#[test]
fn a_failure_that_is_too_large_for_them_says_so() {
    let check = Check::new(catalog::find("breaks-order").unwrap());
    let trace = format!(
        "init_empty 1048576; {}put 1 1; put 0 1; sort",
        "clear; ".repeat(30)
    );
    for (judge, is_confirmed) in [(Judge::Auto, false), (Judge::Machines, true)] {
        let report = replay(&check.clone().judge(judge), &trace);
        assert_eq!(
            json(&report)["failure"]["confirmed_by_machines"],
            is_confirmed
        );
        let json: Value = serde_json::from_str(&report.to_json()).unwrap();
        assert_eq!(json["failure"]["confirmed_by_machines"], is_confirmed);
        assert_eq!(
            report.to_string().contains("too large for the machines"),
            !is_confirmed
        );
    }
}
