//! A run that is given a time, and the far corners of a wide range.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use sparsecheck::Event::*;
use sparsecheck::{Declaration, Driver, Step, Verdict};

use crate::harness::listed::{Usual, check, habit, json, text, traces};

fn removals() -> Declaration {
    Declaration::new("list", &[Remove]).max_n(9)
}

#[test]
fn a_timed_run_goes_on_with_new_seeds_until_it_finds_a_fault() {
    habit!(Rare, before | _, step | *step != Step::Remove(777));
    let check = check::<Rare>(removals().range(0..=5000).unguarded(&[Remove]))
        .driver(Driver::Random)
        .steps(100);
    assert_eq!(check.run().unwrap().verdict(), Verdict::Pass);
    let report = check.clone().time(Duration::from_secs(3600)).run().unwrap();
    assert_eq!(traces(&report), ["init 1 777; remove 777"]);
    let seed = json(&report)["last_seed"].as_u64().unwrap();
    assert!(text(&report).contains(&format!("the random driver with seed {seed}")));
    assert_eq!(check.seed(seed).run().unwrap().verdict(), Verdict::Fail);
}

#[test]
fn a_timed_run_ends_in_the_middle_of_a_round_and_says_so() {
    static STEPS: AtomicU64 = AtomicU64::new(0);
    habit!(
        Counts,
        before | _,
        _ | STEPS.fetch_add(1, Relaxed) < u64::MAX
    );
    let check = check::<Counts>(removals())
        .driver(Driver::Random)
        .steps(1 << 40);
    let report = check.time(Duration::from_millis(500)).run().unwrap();
    assert_eq!(report.steps(), STEPS.load(Relaxed));
    assert!(
        report.untried()[0].contains("before its first round"),
        "{report}"
    );
}

#[test]
fn drivers_that_take_no_seed_run_once() {
    let check = check::<Usual>(removals()).driver(Driver::Exhaustive);
    let timed = check.clone().time(Duration::from_secs(3600));
    assert_eq!(
        timed.run().unwrap().to_json(),
        check.run().unwrap().to_json()
    );
}

#[test]
fn a_carry_that_is_lost_within_a_wide_range_is_found() {
    habit!(
        Carries,
        before | list,
        step | {
            let low = |value: i64| value & 0x7FFF_FFFF;
            !matches!(*step, Step::Remove(value) if list.universe.lo() > 0 && low(value) < low(list.universe.lo()))
        }
    );
    let report = check::<Carries>(removals().range(i64::MIN..=i64::MAX))
        .run()
        .unwrap();
    assert_eq!(traces(&report), ["init 2 2147483647; remove 2147483648"]);
}
