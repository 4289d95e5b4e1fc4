//! Written against commit e1e260d: what it added to the API, trace format 1 and protocol 1 since
//! 8f33ae0. `init/` has files that its `init` wrote; `.ci/steps/adapters` runs those not in Rust.

mod adapters;
mod command_line;
mod generated;
mod machines;
mod map;
mod names;
mod program;
mod scope;
mod store;
mod traces;

use sparsecheck::{Check, Driver, Report, Target, Trace, Verdict};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/e1e260d");

// The manifest that `init rust` wrote asks for this feature.
const _: () = assert!(cfg!(feature = "in-process"));

fn trace(steps: &str) -> Trace {
    steps.parse().unwrap()
}

/// Random walks of 5,000 steps.
fn short(target: Target) -> Check {
    let check = Check::new(target).corpus("no-corpus");
    check.driver(Driver::Random).seed(1).steps(5000)
}

#[track_caller]
fn passes(check: Check) -> Report {
    let report = check.run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    report
}
