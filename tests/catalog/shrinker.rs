//! The shrinker on its own, given traces that no driver made.

use std::time::Duration;

use sparsecheck::proptest::test_runner::Config;
use sparsecheck::{Driver, Event, Report, Step, Verdict};

use crate::catalog::{check, outline};

fn shrunk(name: &str, trace: &str) -> Report {
    let report = check(name)
        .shrink(&trace.parse().unwrap(), "a test")
        .unwrap();
    assert!(!report.to_string().contains("stopped early"));
    report
}

#[test]
fn it_deletes_steps_and_whole_checkpoints() {
    let noise = "save; remove 7; bind 9; restore; insert 3; remove -4; ".repeat(30);
    let trace = format!("init 64; {noise}remove 5; intersect 9 3 1");
    assert_eq!(
        outline(&shrunk("word-mask-at-64", &trace)),
        "init 64; intersect 0"
    );
}

#[test]
fn it_lowers_n_to_a_threshold_that_is_no_power_of_two() {
    let report = shrunk(
        "sparse-path-skips-one",
        "init 5000; bind 40; remove_below 77",
    );
    assert_eq!(outline(&report), "init_with 0 999; remove_below 1");
}

#[test]
fn it_moves_offsets_and_values_toward_zero() {
    let report = shrunk("saved-size-in-u8", "init 700 -123456; save; restore");
    assert_eq!(outline(&report), "init 256; save; restore");
    let report = shrunk("offset-in-u16", "init 9 5000; remove -1043572");
    assert_eq!(outline(&report), "init 1; remove 65536");
}

#[test]
fn it_keeps_an_offset_that_the_fault_needs() {
    let report = shrunk(
        "universe-end-wraps",
        "init 48 2147483600; remove_above 2147483610",
    );
    assert_eq!(outline(&report), "init 1 2147483647; remove_above 0");
}

#[test]
fn it_keeps_a_list_that_starts_the_set_within_a_range_far_from_zero() {
    let far = check("ignores-list-order").range(1_000_000_000..=1_000_000_100);
    let report = far.run().unwrap();
    assert_eq!(outline(&report), "init_with 1000000001 1000000000");
}

#[test]
fn it_raises_n_where_that_saves_steps() {
    let trace = format!("init 1; {}remove 0", "remove 0; insert 0; ".repeat(128));
    assert_eq!(
        outline(&shrunk("full-change-log", &trace)),
        "init 129; remove × 129"
    );
}

#[test]
fn it_makes_scattered_keys_ascend_in_a_few_candidates() {
    let keys = (0..257).map(|index| format!("; insert {}", index * 100 % 257));
    let trace = format!("init_empty 300{}", String::from_iter(keys));
    let config = Config {
        max_shrink_iters: 2000,
        ..Config::default()
    };
    let check = check("slots-in-a-byte").proptest_config(config);
    let report = check.shrink(&trace.parse().unwrap(), "a test").unwrap();
    let ascending = Vec::from_iter((0..257).map(Step::Insert));
    assert_eq!(report.failure().unwrap().trace().steps()[1..], ascending);
}

#[test]
fn it_closes_the_gaps_in_a_long_list_that_starts_the_set() {
    let values = (0..2101).map(|index| format!(" {}", 3 * index));
    let trace = format!("init_with{}", String::from_iter(values));
    let report = shrunk("bulk-start-drops-one", &trace);
    assert_eq!(report.failure().unwrap().trace().universe().n(), 2101);
}

#[test]
fn it_shrinks_payloads() {
    let report = shrunk(
        "payloads-in-f32",
        "init_empty 90; put 7 12; put 81 1999999999",
    );
    assert_eq!(outline(&report), "init_empty 1; put 0 16777217");
    let trace = "init_empty 9; put 8 5000; put 3 70000; remove 8"
        .parse()
        .unwrap();
    let report = check("breaks-payload")
        .without(Event::Insert)
        .shrink(&trace, "a test")
        .unwrap();
    assert_eq!(outline(&report), "init_empty 2; put 0 1; put 1 2; remove 0");
}

#[test]
fn it_drops_and_renumbers_sets() {
    // Far beyond what enumerating short traces reaches, with sets that play no part in between.
    let trace = "init 90; new; remove 5; copy; remove 7; new; use 1; save; remove 8; use 2; use 3; remove 3";
    let report = shrunk("one-stamp-for-all", trace);
    assert_eq!(
        outline(&report),
        "init 2; save; new; remove 0; use 0; remove 0"
    );
}

#[test]
fn it_leaves_a_passing_trace_alone() {
    let trace = "init 63; intersect 0".parse().unwrap();
    let report = check("word-mask-at-64").shrink(&trace, "a test").unwrap();
    assert_eq!(report.verdict(), Verdict::Pass);
}

#[test]
fn it_says_when_it_stopped_early() {
    let trace = "init 700 9; remove 11; save; restore".parse().unwrap();
    let hurried = check("saved-size-in-u8").shrink_time(Duration::ZERO);
    let report = hurried.shrink(&trace, "a test").unwrap();
    assert_eq!(*report.failure().unwrap().trace(), trace);
    assert!(report.to_string().contains("stopped early"));
    assert!(report.to_string().contains("time limit"), "{report}");

    let config = Config {
        max_shrink_iters: 3,
        ..Config::default()
    };
    let counted = check("one-checkpoint").driver(Driver::Proptest);
    let report = counted.proptest_config(config).run().unwrap();
    assert!(
        report.to_string().contains("limit of 3 candidates"),
        "{report}"
    );
}
