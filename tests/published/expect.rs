//! What the tests of published crates expect of a default run. Each prints its report, which
//! `--nocapture` shows.

use sparsecheck::{Check, Property, Report, Target, Trace, Verdict};

/// The corpus holds traces that find some of these faults, which would be a hint.
fn default_run(target: &Target) -> Report {
    let report = Check::new(target.clone())
        .corpus("no-corpus")
        .run()
        .unwrap();
    println!("{report}");
    report
}

/// A control: it passes, and this is all that it hides. Returns the report's text.
pub fn passes(target: &Target, unchecked: &[Property]) -> String {
    let report = default_run(target);
    assert_eq!(report.verdict(), Verdict::Pass);
    assert_eq!(report.unchecked(), unchecked);
    report.to_string()
}

pub fn finds(target: &Target, shortest: &str, property: Property) {
    let report = default_run(target);
    let failure = report.failure().expect("the fault is found");
    assert_eq!(*failure.trace(), shortest.parse::<Trace>().unwrap());
    assert_eq!(failure.violations()[0].property(), property);
    assert!(!failure.is_flaky());
}
