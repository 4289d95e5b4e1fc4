//! What a user's `#[test]` prints, seen by running one of these tests in a child process.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use proptest::prelude::*;
use sparsecheck::{Builtin, Check, Driver, Level, Subject, traces};

use crate::harness::toy::{MovesTheTail, Toy, check, quirk};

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
    run_test(
        &env::current_exe().unwrap(),
        "a_users_failing_test",
        variables,
    )
}

fn run_test(program: &Path, name: &str, variables: &[(&str, &str)]) -> (bool, String) {
    let output = Command::new(program)
        .args([
            "--ignored",
            "--exact",
            &format!("harness::in_tests::{name}"),
        ])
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
fn a_crash_prints_one_report_and_its_reproduce_line_reproduces() {
    let (passed, printed) = run_users_test(&[]);
    assert!(!passed);
    assert_eq!(printed.matches("too many").count(), 1, "{printed}");
    let report = check::<PanicsLate>().run().unwrap().to_string();
    let (before_the_reproduce_line, _) = report.split_once("  reproduce").unwrap();
    assert!(printed.contains(before_the_reproduce_line), "{printed}");

    let (_, line) = printed
        .split_once("reproduce   SPARSECHECK_TRACE='")
        .unwrap();
    let (trace, command) = line.split_once('\'').unwrap();
    assert!(
        command.starts_with(" cargo test -p sparsecheck --features cli,default,harness,in-process -- --exact harness::in_tests::a_users_failing_test --include-ignored\n"
            ),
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
fn the_reproduce_line_has_the_profile_and_the_features() {
    let target = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    for (profile, features, options) in [
        (
            "release",
            r#"["cli", "default", "fast"]"#,
            "--release --features cli,default,fast",
        ),
        (
            "ci",
            r#"["harness"]"#,
            "--profile ci --no-default-features --features harness",
        ),
    ] {
        let folder = target.path().join(profile);
        let (program, notes) = (
            folder.join("deps/own-1f"),
            folder.join(".fingerprint/sparsecheck-1f"),
        );
        fs::create_dir_all(folder.join("deps"))
            .and(fs::create_dir_all(&notes))
            .unwrap();
        let own = env::current_exe().unwrap();
        fs::hard_link(&own, &program)
            .or_else(|_| fs::copy(&own, &program).map(drop))
            .unwrap();
        let note = serde_json::json!({"features": features, "declared_features": r#"["default"]"#});
        fs::write(notes.join("test.json"), note.to_string()).unwrap();
        let (_, printed) = run_test(&program, "a_users_failing_test", &[]);
        assert!(
            printed.contains(&format!("cargo test -p sparsecheck {options} --")),
            "{printed}"
        );
    }
}

#[test]
#[ignore = "it aborts on purpose; the test below runs it"]
fn a_users_aborting_test() {
    extern "C" fn callback(size: usize) {
        assert!(size != 1, "one is left");
    }
    quirk!(CannotUnwind, |set, _| callback(set.size));
    check::<CannotUnwind>().assert();
}

#[test]
fn a_panic_that_cannot_unwind_prints_its_message_and_its_steps() {
    let (passed, printed) = run_test(&env::current_exe().unwrap(), "a_users_aborting_test", &[]);
    assert!(!passed);
    for phrase in [
        "in_tests.rs:",
        "one is left",
        "init 2\n              remove 0   <- fails here",
    ] {
        assert!(printed.contains(phrase), "{printed}");
    }
}

#[test]
#[ignore = "it aborts on purpose; the test below runs it"]
fn a_users_test_that_aborts_after_an_expected_panic() {
    quirk!(Expects, |set, _| match set.size {
        // The panic that ends the process is then the only one of its call.
        1 => unwinds_out_of_c(),
        _ => assert!(std::panic::catch_unwind(|| panic!("as expected")).is_err()),
    });
    extern "C" fn unwinds_out_of_c() {
        std::panic::resume_unwind(Box::new(()));
    }
    check::<Expects>().assert();
}

#[test]
fn a_panic_that_an_earlier_call_caught_is_not_blamed_for_an_abort() {
    let test = "a_users_test_that_aborts_after_an_expected_panic";
    let (passed, printed) = run_test(&env::current_exe().unwrap(), test, &[]);
    assert!(!passed && printed.contains("cannot unwind"), "{printed}");
    assert!(!printed.contains("as expected"), "{printed}");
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
    assert!(unshrunk.to_string().contains("stopped early"));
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

#[test]
fn a_variable_chooses_the_judge() {
    let trace = ("SPARSECHECK_TRACE", "init 300; remove 0");
    let (_, output) = run_users_test(&[trace, ("SPARSECHECK_JUDGE", "nobody")]);
    assert!(
        output.contains("SPARSECHECK_JUDGE: unknown judge `nobody`"),
        "{output}"
    );
    let steps = format!(
        "init 31{}",
        String::from_iter((0..31).map(|it| format!("; remove {it}")))
    );
    let (_, output) = run_users_test(&[
        ("SPARSECHECK_TRACE", &steps),
        ("SPARSECHECK_JUDGE", "machines"),
    ]);
    assert!(
        output.contains("reproduce   SPARSECHECK_JUDGE=machines SPARSECHECK_TRACE="),
        "{output}"
    );
}
