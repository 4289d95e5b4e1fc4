//! The drivers and the shrinker against the catalogue of faulty and correct sets.

mod faults;
mod layouts;
mod names;
mod reproduce;
mod shrinker;

use std::time::Duration;

use sparsecheck::catalog::{self, Exposure};
use sparsecheck::{Check, Property, Report};

/// The default settings for `NAME` or `NAME:VIEW`, with no corpus to remember a fault by.
fn check(name: &str) -> Check {
    let (entry, view): (_, Exposure) = catalog::lookup(name).unwrap();
    let check = Check::new(entry.target(view)).level(entry.level());
    let check = check.corpus("no-such-folder");
    match entry.hangs() {
        true => check.timeout(Duration::from_millis(100)),
        false => check,
    }
}

fn broken(report: &Report) -> Vec<Property> {
    let violations = report.failure().expect("it fails").violations();
    violations
        .iter()
        .map(|violation| violation.property())
        .collect()
}

/// The failing trace on one line. A run of over three steps of one event, and a list of over six
/// values, are given by their length.
fn outline(report: &Report) -> String {
    let text = report.failure().expect("it fails").trace().to_string();
    let (lines, mut parts) = (Vec::from_iter(text.lines()), Vec::new());
    let event = |line: &str| {
        line.trim_end_matches(|it: char| !it.is_alphabetic())
            .to_owned()
    };
    for run in lines.chunk_by(|left, right| event(left) == event(right)) {
        if run.len() > 3 {
            parts.push(format!("{} × {}", event(run[0]), run.len()));
            continue;
        }
        parts.extend(run.iter().map(|line| match line.split(' ').count() - 1 {
            values @ 7.. => format!("{} ({values} values)", event(line)),
            _ => line.to_string(),
        }));
    }
    parts.join("; ")
}
