//! sparsecheck's own columns.

use std::collections::HashSet;
use std::time::Duration;

use sparsecheck::catalog::{Entry, Exposure};
use sparsecheck::{Check, Driver, Trace, Verdict};

use crate::{Catch, Column};

pub struct Runs {
    /// It has no seed, so one entry.
    pub exhaustive: Column,
    pub proptest: Column,
    pub random: Column,
    pub default: Column,
}

/// The steps that one driver took, and whether the last of them failed.
#[derive(Clone)]
struct Stage {
    steps: u64,
    catch: Option<Catch>,
}

fn check(entry: &'static Entry, view: Exposure, seed: u64, brief: bool) -> Check {
    let check = Check::new(entry.target(view))
        .level(entry.level())
        .seed(seed)
        .brief(brief);
    // With a corpus the default run would only be remembering.
    let check = check.corpus("no-such-folder");
    match entry.hangs() {
        true => check.timeout(Duration::from_millis(20)),
        false => check,
    }
}

pub fn raises_alarm(entry: &'static Entry, view: Exposure, seed: u64, brief: bool) -> bool {
    let report = check(entry, view, seed, brief).run();
    report.expect("the settings are valid").verdict() != Verdict::Pass
}

/// Runs each driver alone on each seed, and shows `inspect` each distinct shrunk trace.
pub fn run(
    entry: &'static Entry,
    view: Exposure,
    seeds: u64,
    brief: bool,
    inspect: impl Fn(&Trace),
) -> Runs {
    let mut seen = HashSet::new();
    let mut stage = |driver, seed, shrinks: bool| {
        let check = check(entry, view, seed, brief).driver(driver);
        let report = if shrinks {
            check
        } else {
            check.shrink_time(Duration::ZERO)
        }
        .run();
        let report = report.expect("the settings are valid");
        let catch = report.failure().map(|failure| {
            let trace = failure.trace();
            if shrinks && seen.insert(trace.clone()) {
                inspect(trace);
            }
            Catch {
                steps: Some(report.steps()),
                shrunk: shrinks.then(|| (trace.steps().len(), trace.universe().n())),
            }
        });
        Stage {
            steps: report.steps(),
            catch,
        }
    };
    let exhaustive = stage(Driver::Exhaustive, 0, true);
    // The shrinker is the same behind every driver, so this one's finds are shrunk only where the
    // default run ends on them.
    let shrinks = exhaustive.catch.is_none();
    let proptest: Vec<_> = (0..seeds)
        .map(|seed| stage(Driver::Proptest, seed, shrinks))
        .collect();
    let random: Vec<_> = (0..seeds)
        .map(|seed| stage(Driver::Random, seed, true))
        .collect();
    let default = proptest.iter().zip(&random);
    let default = default.map(|(proptest, random)| in_turn([&exhaustive, proptest, random]));
    let column = |stages: &[Stage]| stages.iter().map(|stage| stage.catch.clone()).collect();
    Runs {
        default: default.collect(),
        exhaustive: column(&[exhaustive]),
        proptest: column(&proptest),
        random: column(&random),
    }
}

/// The default run is these three in turn, up to the first failure, so it need not be run again.
fn in_turn(stages: [&Stage; 3]) -> Option<Catch> {
    let mut steps = 0;
    stages.into_iter().find_map(|stage| {
        steps += stage.steps;
        stage.catch.clone().map(|catch| Catch {
            steps: Some(steps),
            ..catch
        })
    })
}
