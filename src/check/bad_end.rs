//! From a program that ended badly to the driver's trace that caused it.

use std::time::{Duration, Instant};

use super::check_run::{CheckRun, Found};
use super::outcome::Origin;
use crate::drivers::Driver;
use crate::error::Error;
use crate::lockstep::RunOptions;
use crate::runner::Finding;

/// The search takes the steps of the run again, so it is given twice their time, within these.
const SEARCH_TIME: [Duration; 2] = [Duration::from_secs(60), Duration::from_secs(1200)];

impl CheckRun<'_> {
    /// Ends the program. If it ends badly, finds the trace that makes it do so.
    pub(super) fn end_the_program(&mut self) -> Result<Found, Error> {
        let Some(message) = self.runner.end_subject()?.bad_end else {
            self.driven.clear();
            return Ok(None);
        };
        let driven = std::mem::take(&mut self.driven);
        if let Some(found) = self.first_to_fail_alone(&driven)? {
            return Ok(Some(found));
        }
        // It takes several traces, so any one of them stands for it, and is reported as flaky.
        let Some(&(driver, seed)) = driven.first() else {
            return Ok(None);
        };
        let trace = self.plan(driver, seed)?.traces().next();
        Ok(trace.map(|it| (Finding::bad_end(it, &message), Origin::Driver(driver))))
    }

    /// The trace before `finding`, if that is a start which crashed in disposing of its set.
    pub(super) fn blame_the_earlier_set(&mut self, finding: &Finding) -> Result<Found, Error> {
        if !self.runner.may_be_of_an_earlier_set(finding) {
            return Ok(None);
        }
        let options = self.replay_options(&Origin::Given);
        let alone = self.runner.replay(&finding.trace, &options)?;
        if alone.finding.is_some() {
            return Ok(None);
        }
        // The first start of one driver disposes of the last set of the one before.
        let latest = self.driven[self.driven.len().saturating_sub(2)..].to_vec();
        let found = self.first_to_fail_alone(&latest)?;
        Ok(found.filter(|(it, _)| self.runner.needs_own_process(&it.failed_step)))
    }

    fn first_to_fail_alone(&mut self, driven: &[(Driver, u64)]) -> Result<Found, Error> {
        self.check
            .tell("looking for the trace that ends badly", None);
        let time = (2 * self.started.elapsed()).clamp(SEARCH_TIME[0], SEARCH_TIME[1]);
        let deadline = Some(Instant::now() + time);
        for &(driver, seed) in driven {
            let plan = self.plan(driver, seed)?;
            let options = RunOptions {
                sends_ahead: true,
                ..self.check.options(Some(driver), plan.queries)
            };
            let search = (self.runner).first_to_fail_alone(plan.traces(), &options, deadline)?;
            if let Some(finding) = search.finding {
                let origin = match seed == self.report.last_seed {
                    true => Origin::Driver(driver),
                    false => Origin::Elsewhere(Origin::driver_in_words(driver, seed)),
                };
                return Ok(Some((finding, origin)));
            }
        }
        Ok(None)
    }
}
