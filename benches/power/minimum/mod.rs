//! The true minimum of a fault: the fewest steps that show it, then the smallest N.

mod argued;
mod search;

use sparsecheck::catalog::{Entry, Exposure};
use sparsecheck::{Check, Verdict};

pub struct Minimum {
    /// Steps, and N.
    pub size: (usize, usize),
    /// Whether it follows from the fault's definition, for want of a feasible search.
    pub argued: bool,
}

pub fn of(entry: &'static Entry, view: Exposure) -> Minimum {
    let argued = argued::trace(entry.name, view);
    let trace = argued.clone().or_else(|| search::shortest(entry, view));
    let trace = trace.unwrap_or_else(|| panic!("`{}:{view}` needs an argued minimum", entry.name));
    if !entry.hangs() {
        let report = Check::new(entry.target(view))
            .level(entry.level())
            .replay_trace(&trace);
        let report = report.expect("the settings are valid");
        let outcome = (report.verdict(), report.steps() as usize);
        assert_eq!(
            outcome,
            (Verdict::Fail, trace.steps().len()),
            "{} {view}",
            entry.name
        );
    }
    Minimum {
        size: (trace.steps().len(), trace.universe().n()),
        argued: argued.is_some(),
    }
}
