//! The corpus in this repository.

use sparsecheck::{Builtin, Check, Driver, Level, Target, Verdict};

use crate::regression::scratch::{PROGRAM, Ran};

#[test]
fn our_set_passes_every_accepted_trace() {
    let check =
        Check::new(Target::declaring::<Builtin>(Builtin::declare_all())).driver(Driver::Corpus);
    let report = check.run().unwrap();
    assert_eq!(
        (report.verdict(), report.skipped()),
        (Verdict::Pass, 0),
        "{report}"
    );
    check.level(Level::Ref2).assert();
}

#[test]
fn it_covers_every_event_and_corner_and_a_fault_of_each_property() {
    let mut command = std::process::Command::new(PROGRAM);
    let report = Ran::of(command.args(["corpus", "report", "--json"]))
        .exits(0)
        .json();
    let uncovered = |kind: &str| report["uncovered"][kind].as_array().unwrap();
    assert!(
        uncovered("events").is_empty() && uncovered("corners").is_empty(),
        "{}",
        report["uncovered"]
    );
    for property in sparsecheck::Property::ALL {
        let (fault, _) = sparsecheck::catalog::lookup(&format!("breaks-{property}")).unwrap();
        assert!(
            !uncovered("faults").contains(&fault.name.into()),
            "{property}"
        );
    }
}

#[test]
fn every_trace_says_why_it_is_there() {
    let mut command = std::process::Command::new(PROGRAM);
    let listed = Ran::of(command.args(["corpus", "list", "--accepted", "--json"]))
        .exits(0)
        .json();
    let traces = listed["traces"].as_array().unwrap();
    assert!(!traces.is_empty());
    for trace in traces {
        assert!(trace["header"][0].is_string(), "{trace}");
    }
}
