//! What a user's `#[test]` prints, seen by running one of these tests in a child process.

use std::env;
use std::process::Command;

use proptest::prelude::*;
use sparsecheck::{Builtin, Check, Driver, Level, Subject, traces};

use crate::toy::{MovesTheTail, Toy, check, quirk};

#[test]
fn our_set_conforms() {
    sparsecheck::assert_conforms::<Builtin>();
}

#[test]
fn our_set_is_the_papers() {
    Check::of::<Builtin>().level(Level::Ref2).assert();
}

quirk!(PanicsLate, |set, _| assert!(
    set.dom.len() - set.size < 30,
    "too many"
));

#[test]
#[ignore = "it fails on purpose; the tests below run it"]
fn a_users_failing_test() {
    check::<PanicsLate>().assert();
}

/// Whether [`a_users_failing_test`] passed, and all that it printed.
fn run_users_test(variables: &[(&str, &str)]) -> (bool, String) {
    let mut test = Command::new(env::current_exe().unwrap());
    test.args([
        "--ignored",
        "--nocapture",
        "--exact",
        "in_tests::a_users_failing_test",
    ]);
    let output = test
        .env("CI", "1")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    (
        output.status.success(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn shrinking_a_crash_prints_one_report_and_no_panics() {
    let (passed, printed) = run_users_test(&[]);
    assert!(!passed);
    assert_eq!(printed.matches("too many").count(), 1, "{printed}");
    let report = check::<PanicsLate>().run().unwrap().to_string();
    let (before_the_reproduce_line, _) = report.split_once("  reproduce").unwrap();
    assert!(printed.contains(before_the_reproduce_line), "{printed}");
}

#[test]
fn the_reproduce_line_reproduces() {
    let (_, printed) = run_users_test(&[]);
    let (_, line) = printed
        .split_once("reproduce   SPARSECHECK_TRACE='")
        .unwrap();
    let (trace, command) = line.split_once('\'').unwrap();
    assert!(
        command.starts_with(" cargo test -- --exact in_tests::a_users_failing_test\n"),
        "{command}"
    );
    let (passed, printed) = run_users_test(&[("SPARSECHECK_TRACE", trace)]);
    assert!(
        !passed && printed.contains("found by    the given trace"),
        "{printed}"
    );
    assert!(run_users_test(&[("SPARSECHECK_TRACE", "init 2; remove 0")]).0);
}

#[test]
fn the_seed_comes_from_the_environment() {
    assert!(
        run_users_test(&[("SPARSECHECK_SEED", "41")])
            .1
            .contains("with seed 41")
    );
    assert!(
        run_users_test(&[("SPARSECHECK_SEED", "x")])
            .1
            .contains("SPARSECHECK_SEED must be a whole number, not `x`")
    );
}

#[test]
fn a_users_proptest_config_is_followed() {
    let with = |config| {
        check::<MovesTheTail>()
            .driver(Driver::Proptest)
            .proptest_config(config)
            .run()
            .unwrap()
    };
    let unshrunk = with(ProptestConfig {
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    });
    assert!(unshrunk.failure().unwrap().shrinking_stopped_early());
    assert!(
        unshrunk
            .to_string()
            .contains("stopped early at its limit of 0 candidates"),
        "{unshrunk}"
    );
    assert_eq!(with(ProptestConfig::with_cases(0)).steps(), 0);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    #[should_panic(expected = "trace       init 2\n              remove 0\n              remove 1   <- fails here")]
    fn a_users_own_proptest_gets_our_shrinker(trace in traces(&Toy::<MovesTheTail>::declare(), 0..=30)) {
        check::<MovesTheTail>().save_failures(false).assert_trace(&trace);
    }
}
