//! The drivers and the shrinker against the catalogue of faulty and correct sets.

mod faults;
mod layouts;
mod names;
mod reproduce;
mod shrinker;

use std::time::Duration;

use sparsecheck::catalog::{self, Exposure};
use sparsecheck::{Check, Property, Report};

/// A line `NAME:VIEW = FIRST PROPERTY: TRACE`. A line without a view is for the fault's other views.
const SHORTEST: &str = include_str!("shortest.txt");

fn pinned(name: &str, view: Exposure) -> Option<&'static str> {
    let outcome_of = |wanted: &str| {
        let mut lines = SHORTEST.lines().filter_map(|line| line.split_once(" = "));
        lines.find_map(|(key, outcome)| (key == wanted).then_some(outcome))
    };
    outcome_of(&format!("{name}:{view}")).or(outcome_of(name))
}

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

/// The failing trace on one line. A run of over three steps of one event, or of two in turn, and a
/// list of over six values, are given by their length.
fn outline(report: &Report) -> String {
    let text = report.failure().expect("it fails").trace().to_string();
    let (lines, mut parts) = (Vec::from_iter(text.lines()), Vec::new());
    let event = |line: &str| {
        let words = line
            .split(' ')
            .take_while(|it| it.parse::<i64>().is_err() && *it != "as");
        Vec::from_iter(words).join(" ")
    };
    let mut rest = &lines[..];
    while let [line, ..] = rest {
        let run = [1, 2].into_iter().find_map(|period| {
            let events =
                |round: &[&str]| Vec::from_iter(round.iter().map(|it| event(it))).join(", ");
            let first = events(rest.get(..period)?);
            let rounds = rest
                .chunks(period)
                .take_while(|it| events(it) == first)
                .count();
            (rounds > 3).then(|| (format!("{first} × {rounds}"), period * rounds))
        });
        let (part, length) = run.unwrap_or_else(|| match line.split(' ').count() - 1 {
            values @ 7.. if !line.contains(" as ") => {
                (format!("{} ({values} values)", event(line)), 1)
            }
            _ => (line.to_string(), 1),
        });
        parts.push(part);
        rest = &rest[length..];
    }
    parts.join("; ")
}
