//! From a first sighting to a failure worth reporting: replayed, shrunk, replayed again, saved.

use std::path::PathBuf;
use std::time::Duration;

use super::{Check, Progress};
use crate::Error;
use crate::drivers::Driver;
use crate::lockstep::{Rigor, Terms};
use crate::report::Failure;
use crate::runner::{Finding, Runner};
use crate::shrink::{Limits, shrink};
use crate::text::inert;

/// Replays of the final trace. A subject that fails half the time gets through 1 time in 16.
const CONFIRMATIONS: usize = 4;

/// Where a failing trace came from.
pub(crate) enum Origin {
    Driver(Driver),
    File(PathBuf),
    /// Typed on the command line or passed by a program.
    Given,
    /// Made by a generator other than the drivers, with its name.
    Elsewhere(String),
}

impl Origin {
    fn driver(&self) -> Option<Driver> {
        if let Self::Driver(driver) = self {
            Some(*driver)
        } else {
            None
        }
    }
}

impl Check {
    pub(super) fn investigate(
        &self,
        runner: &mut Runner,
        sighting: Finding,
        origin: &Origin,
        may_shrink: bool,
    ) -> Result<Failure, Error> {
        runner.conclude()?;
        self.tell(Progress::Shrinking);
        let terms = self.terms(origin.driver(), Rigor::Thorough);
        let original_length = sighting.trace.steps().len();
        let (mut finding, mut stopped_early) = (sighting.clone(), None);
        if may_shrink {
            let shrunk = shrink(runner, &terms, finding, self.shrink_limits(origin))?;
            (finding, stopped_early) = (shrunk.finding, shrunk.stopped_early);
        }
        let mut flaky = confirm(runner, &terms, &mut finding)?;
        if flaky.is_some() && finding.trace != sighting.trace {
            // A shorter trace that was only slow, and not stuck, says nothing against the first.
            let only_slow = finding.breach.is_hang();
            let mut first = sighting;
            let first_flaky = confirm(runner, &terms, &mut first)?;
            if first_flaky.is_none() {
                stopped_early = Some("a shorter trace that did not fail again".into());
                flaky = flaky.filter(|_| !only_slow);
                finding = first;
            }
        }

        if let Some(remark) = runner.conclude()? {
            finding.breach.violations[0].evidence.text += &format!("\n{remark}");
        }

        let mut failure = Failure {
            trace: finding.trace,
            breach: finding.breach,
            origin: match origin {
                Origin::Driver(Driver::Exhaustive) => "the exhaustive driver".into(),
                Origin::Driver(driver) => format!("the {driver} driver with seed {}", self.seed),
                Origin::File(path) => inert(&path.to_string_lossy()),
                Origin::Given => "the given trace".into(),
                Origin::Elsewhere(name) => name.clone(),
            },
            shrunk_from: may_shrink.then_some(original_length),
            stopped_early,
            flaky,
            reproduce: String::new(),
            saved: None,
        };
        let is_new = matches!(origin, Origin::Driver(_) | Origin::Elsewhere(_));
        if is_new && self.save_failures == Some(true) && !failure.is_flaky() {
            failure.saved = Some(
                self.save(runner, &terms, &failure)
                    .map_err(|error| error.to_string()),
            );
        }
        failure.reproduce = self.reproduce_line(&failure, origin);
        Ok(failure)
    }

    fn shrink_limits(&self, origin: &Origin) -> Limits {
        let mut limits = Limits {
            time: self.shrink_time,
            candidates: u64::MAX,
        };
        if origin.driver() == Some(Driver::Proptest) {
            // proptest's way of saying "no limit" is 0 for the one and the largest number for the other.
            if self.proptest.max_shrink_time > 0 {
                limits.time = Duration::from_millis(self.proptest.max_shrink_time.into());
            }
            if self.proptest.max_shrink_iters < u32::MAX {
                limits.candidates = self.proptest.max_shrink_iters.into();
            }
        }
        limits
    }

    fn save(
        &self,
        runner: &mut Runner,
        terms: &Terms,
        failure: &Failure,
    ) -> Result<PathBuf, Error> {
        let declaration = self.target.declaration().at(self.level);
        self.corpus
            .save_pending(declaration.name(), self.level, failure, &mut |trace| {
                let finding = if declaration.misfit(trace).is_none() {
                    runner.replay(trace, terms)?.finding
                } else {
                    None
                };
                Ok(finding
                    .is_some_and(|finding| finding.breach.breaks_the_same_as(&failure.breach)))
            })
    }
}

/// Replays `finding` on a fresh subject, and makes it what the replay saw. Returns what happened
/// instead if the subject does not fail the same way each time.
fn confirm(
    runner: &mut Runner,
    terms: &Terms,
    finding: &mut Finding,
) -> Result<Option<String>, Error> {
    runner.restart();
    for attempt in 0..if finding.breach.is_hang() {
        1
    } else {
        CONFIRMATIONS
    } {
        let Some(again) = runner.replay(&finding.trace, terms)?.finding else {
            return Ok(Some("the same steps passed on a fresh subject".into()));
        };
        // The first replay asks `contains` more than a driver does, so it may see more, and sooner.
        let same = again.trace == finding.trace && again.breach.breaks_the_same_as(&finding.breach);
        if attempt > 0 && !same {
            let (obligation, step) = (
                again.breach.violations[0].obligation(),
                again.trace.steps().len(),
            );
            return Ok(Some(format!(
                "another replay broke {obligation} at step {step}"
            )));
        }
        *finding = again;
    }
    Ok(None)
}
