//! Subjects that panic, never return, or do not do the same thing twice.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use sparsecheck::{Driver, Property, Verdict};

use crate::harness::toy::{check, failure_of, quirk};

#[test]
fn a_panic_is_a_crash_with_its_message_and_place() {
    quirk!(Panics, |_, value| assert!(
        value < 2,
        "no room for \x1b[31m{value}"
    ));
    let failure = failure_of(&check::<Panics>());
    assert_eq!(*failure.trace(), "init 3; remove 2".parse().unwrap());
    let [crash] = failure.violations() else {
        panic!("{failure:?}")
    };
    assert_eq!(
        (crash.property(), crash.obligation()),
        (Property::Crash, "remove/crash")
    );
    assert!(
        crash.detail().contains("misbehaviour.rs:"),
        "{}",
        crash.detail()
    );
    assert!(
        crash.detail().ends_with("no room for \\u{1b}[31m2"),
        "{}",
        crash.detail()
    );
}

#[test]
fn a_step_that_never_returns_is_a_hang_with_the_trace_so_far() {
    quirk!(Stalls, |set, _| while set.dom.len() - set.size == 3 {
        thread::park()
    });
    for jobs in [1, 2] {
        let check = check::<Stalls>()
            .driver(Driver::Random)
            .n(50)
            .jobs(jobs)
            .timeout(Duration::from_millis(200));
        let failure = failure_of(&check);
        assert_eq!(
            *failure.trace(),
            "init 3; remove 0; remove 1; remove 2".parse().unwrap()
        );
        assert_eq!(failure.violations()[0].property(), Property::Hang);
        assert_eq!(
            failure.violations()[0].detail(),
            "the call did not return within 0.2 s"
        );
        assert!(!failure.is_flaky());
    }
}

#[test]
fn the_timeout_is_for_one_step_not_for_a_trace() {
    quirk!(Slow, |_, _| thread::sleep(Duration::from_millis(20)));
    let removals: String = (0..60).map(|value| format!("; remove {value}")).collect();
    let trace = format!("init 60{removals}").parse().unwrap();
    let report = check::<Slow>()
        .timeout(Duration::from_secs(1))
        .replay_trace(&trace)
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
}

#[test]
fn a_failure_that_does_not_come_again_is_reported_as_such_and_not_saved() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    quirk!(FailsOnce, |_, _| assert_ne!(
        CALLS.fetch_add(1, Ordering::Relaxed),
        20
    ));
    let folder = tempfile::tempdir().unwrap();
    let report = check::<FailsOnce>()
        .corpus(folder.path())
        .save_failures(true)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Fail);
    assert!(report.failure().unwrap().is_flaky());
    assert!(
        report
            .to_string()
            .contains("does not fail the same way twice: the same steps passed"),
        "{report}"
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_failure_that_changes_is_reported_as_such() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    quirk!(Alternates, |set, _| {
        assert!(CALLS.fetch_add(1, Ordering::Relaxed).is_multiple_of(2));
        set.size += 1;
    });
    let report = check::<Alternates>().run().unwrap();
    assert!(
        report
            .to_string()
            .contains("does not fail the same way twice: another replay broke remove/"),
        "{report}"
    );
}
