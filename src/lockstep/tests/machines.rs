//! When the machines run, and what happens if the in-place model strays from them.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::{by_the_machines, fast, options, run, tampered};
use crate::catalog;
use crate::error::Error;
use crate::event::Event;
use crate::lockstep::{
    FailedStep, Heartbeat, Judge, Level, MembershipQueries, Pace, TestCase, Timeout,
};
use crate::runner::Runner;
use crate::subject::Declaration;
use crate::trace::Trace;

/// The outcome of `restore` once the in-place model has lost a value behind the machines' back.
fn after_straying(n: usize, queries: MembershipQueries, judge: Judge) -> Result<bool, Error> {
    let (mut lockstep, options) = (
        tampered(|_, _| {}),
        options(Level::Ref1, queries).judged_by(judge),
    );
    run(
        &mut lockstep,
        &format!("init {n}; save").parse().unwrap(),
        &options,
    );
    for step in [
        Event::Restore.on(&[]),
        Event::Remove.on(&[0]),
        Event::Save.on(&[]),
    ] {
        lockstep.trace.model.apply(&step);
    }
    let restore = &super::TestCase::new(|| [Event::Restore.on(&[])].into_iter());
    let outcome = lockstep.run(restore, &options, &Heartbeat::default());
    outcome.map(|run| run.failed_step.is_some())
}

#[test]
fn where_the_machines_run_a_wrong_model_is_our_bug_and_not_the_subjects() {
    for (n, queries, judge) in [
        (8, MembershipQueries::All, Judge::Auto),
        (257, MembershipQueries::All, Judge::Auto),
        (258, MembershipQueries::Sampled, Judge::Machines),
    ] {
        let error = after_straying(n, queries, judge).unwrap_err().to_string();
        assert!(error.starts_with("this is a bug in sparsecheck"), "{error}");
        assert!(error.ends_with("they differ in the members"), "{error}");
    }
}

#[test]
fn elsewhere_it_makes_the_step_fail_which_is_why_failures_are_confirmed() {
    assert!(after_straying(258, MembershipQueries::All, Judge::Auto).unwrap());
    assert!(after_straying(8, MembershipQueries::Sampled, Judge::Auto).unwrap());
}

fn confirmed(trace: &Trace, judge: Judge) -> Result<bool, Error> {
    let (mut failed_step, subject) = (
        FailedStep::new(Vec::new(), None),
        Declaration::new("any", &[]),
    );
    failed_step.confirm(trace, &subject, Level::Ref1, judge)?;
    Ok(failed_step.caveat().is_none())
}

#[test]
fn a_failure_on_a_step_that_the_machines_refuse_is_not_confirmed() {
    let trace = "init 300; remove 5; iterate_remove 5 5".parse().unwrap();
    let error = confirmed(&trace, Judge::Auto).unwrap_err().to_string();
    assert!(error.ends_with("the machines' guard is false"), "{error}");
}

#[test]
fn a_failure_says_if_it_is_too_large_for_the_machines() {
    let trace = |sorts| {
        format!("init_empty 1048576{}", "; sort".repeat(sorts))
            .parse()
            .unwrap()
    };
    assert!(confirmed(&trace(31), Judge::Auto).unwrap());
    assert!(!confirmed(&trace(32), Judge::Auto).unwrap());
    assert!(confirmed(&trace(32), Judge::Machines).unwrap());
}

#[test]
fn a_panic_in_the_harness_is_our_bug_too() {
    let case = TestCase::new(|| std::iter::from_fn(|| panic!("a generator broke")));
    let mut runner = Runner::new(catalog::find("plain").unwrap(), None);
    let outcome = runner.search_until(case, &fast(Level::Ref1), None);
    assert!(matches!(outcome, Err(Error::Internal(cause)) if cause.ends_with("a generator broke")));
}

#[test]
fn their_time_does_not_make_a_set_too_slow() {
    let pause = Duration::from_millis(600);
    let ceiling = |in_the_subject: Duration, in_the_judge: Duration| {
        let (pace, mut options) = (Arc::new(Pace::new(1)), by_the_machines(Level::Ref1));
        (options.pace, options.timeout) = (Some(pace.clone()), Timeout::Fixed(7 * pause));
        let small = format!("init 64{}", "; save".repeat(200)).parse().unwrap();
        run(&mut tampered(|_, _| {}), &small, &options);
        options.watcher = Some(Arc::new(move |_, _| thread::sleep(in_the_judge)));
        let mut lockstep = tampered(move |_, _| thread::sleep(in_the_subject));
        run(&mut lockstep, &"init 100; save".parse().unwrap(), &options);
        pace.ceiling()
    };
    assert_eq!(ceiling(pause, Duration::ZERO), Some(99));
    assert_eq!(ceiling(Duration::ZERO, pause), None);
}
