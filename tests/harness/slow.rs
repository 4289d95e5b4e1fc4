//! Sets that are slow on large universes, beside sets that hang there.

use std::thread;
use std::time::Duration;

use sparsecheck::Event::*;
use sparsecheck::proptest::test_runner::Config;
use sparsecheck::{Check, Declaration, Driver, Property, Step, Verdict};

use crate::harness::listed::{Habit, check, habit, json, text, traces};

const TIMEOUT: Duration = Duration::from_millis(400);

/// 10 ms at N = 2,048, and so 25 times the timeout at 65,536.
fn quadratic(n: usize) {
    thread::sleep(Duration::from_millis(10).mul_f64((n as f64 / 2048.0).powi(2)));
}

habit!(
    SlowToStart,
    before | list,
    step | {
        if let Step::Init(_) = step {
            quadratic(list.universe.n());
        }
        true
    }
);

fn binds<H: Habit>() -> Check {
    let declaration = Declaration::new("list", &[Bind, Save, Restore]);
    check::<H>(declaration).timeout(TIMEOUT)
}

#[test]
fn a_quadratic_constructor_passes_up_to_where_it_is_too_slow() {
    let report = binds::<SlowToStart>().run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    let ceiling = report.too_slow_above().unwrap();
    assert!((256..32_768).contains(&ceiling), "{report}");
    assert_eq!(json(&report)["too_slow_above"], ceiling);
    assert!(text(&report).contains("too slow to be checked above N = "));
}

#[test]
fn a_stored_trace_that_is_too_slow_is_neither_a_pass_nor_a_hang() {
    let outcome = binds::<SlowToStart>().replay_trace(&"init 65535".parse().unwrap());
    let error = outcome.unwrap_err().to_string();
    assert!(
        error.starts_with("the trace: `list` is too slow to be checked at N = 65,535"),
        "{error}"
    );
}

#[test]
fn a_stored_trace_that_hangs_on_a_slow_set_never_passes() {
    habit!(
        SlowAndStuck,
        before | list,
        step | {
            while *step == Step::Bind(7777) {
                thread::park();
            }
            SlowToStart::before(list, step)
        }
    );
    let corpus = tempfile::tempdir().unwrap();
    std::fs::write(corpus.path().join("large.trace"), "init 9000\nbind 7777").unwrap();
    // Which of the two it is depends on how far the set keeps pace.
    match binds::<SlowAndStuck>()
        .corpus(corpus.path())
        .shrink_time(Duration::ZERO)
        .run()
    {
        Ok(report) => assert!(text(&report).contains("large.trace:2: hang"), "{report}"),
        Err(error) => assert!(
            error
                .to_string()
                .contains("large.trace: `list` is too slow"),
            "{error}"
        ),
    }
}

#[test]
fn a_step_that_times_out_before_the_climb_has_stopped_is_no_hang() {
    // With three cases, the driver leaps over the sizes at which the set begins to be slow.
    let subject = Declaration::new("list", &[Bind, Save, Restore]);
    habit!(
        SlowFrom100,
        before | list,
        _ | {
            thread::sleep(Duration::from_millis(
                list.universe.n().saturating_sub(64).pow(2) as u64 / 20,
            ));
            true
        }
    );
    let check = check::<SlowFrom100>(subject)
        .timeout(TIMEOUT)
        .driver(Driver::Proptest);
    let report = check
        .proptest_config(Config::with_cases(3))
        .brief(false)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    assert!(
        report.too_slow_above() < Some(130) && report.too_slow_above().is_some(),
        "{report}"
    );
}

#[test]
fn a_size_that_was_asked_for_and_is_too_slow_is_no_verdict() {
    let check = binds::<SlowToStart>().driver(Driver::Random).n(65_535);
    let error = check.run().unwrap_err().to_string();
    assert!(
        error.contains("too slow to be checked at N = 65,535"),
        "{error}"
    );
}

#[test]
fn a_hang_on_large_universes_alone_is_still_a_hang() {
    habit!(
        Stalls,
        before | list,
        step | {
            while list.universe.n() >= 65_536 && *step == Step::Save {
                thread::park();
            }
            true
        }
    );
    let report = binds::<Stalls>().driver(Driver::Random).run().unwrap();
    assert_eq!(traces(&report), ["init 65536; save"]);
    assert_eq!(
        report.failure().unwrap().violations()[0].property(),
        Property::Hang
    );
    assert_eq!(report.too_slow_above(), None);
}

#[test]
fn the_climb_takes_each_power_of_two() {
    habit!(
        WrongAt8192,
        before | list,
        step | list.universe.n() != 8192 || !matches!(step, Step::Bind(_))
    );
    let report = binds::<WrongAt8192>().driver(Driver::Random).run().unwrap();
    assert_eq!(traces(&report), ["init 8192; bind 0"]);
}

#[test]
fn a_set_that_is_slow_on_long_lists_gets_only_shorter_ones_and_the_pass_says_so() {
    habit!(
        SearchesItsList,
        before | _,
        step | {
            if let Step::Intersect(values) = step
                && values.len() > 1500
            {
                thread::sleep(Duration::from_nanos(40 * values.len().pow(2) as u64));
            }
            true
        }
    );
    let subject = Declaration::new("list", &[Intersect]).max_n(20_000);
    let report = check::<SearchesItsList>(subject)
        .driver(Driver::Random)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    let longest = json(&report)["reach"]["intersect"]["longest_list"].as_u64();
    assert!((Some(1025)..Some(4097)).contains(&longest), "{report}");
    assert!(text(&report).contains("keys, not 4,097: the set is too slow."));
}
