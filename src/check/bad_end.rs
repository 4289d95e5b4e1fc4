//! From a program that ended badly to the driver's trace that caused it.

use std::time::{Duration, Instant};

use super::check_run::{CheckRun, Found};
use super::outcome::Origin;
use crate::drivers::Driver;
use crate::error::Error;
use crate::runner::Finding;

/// The search repeats the steps of the run, so it gets twice the run's time, within these bounds.
const MIN_SEARCH_TIME: Duration = Duration::from_secs(60);
const MAX_SEARCH_TIME: Duration = Duration::from_secs(1200);

impl CheckRun<'_> {
    /// Ends the program. If it ends badly, finds the trace that makes it do so.
    pub(super) fn end_the_program(&mut self) -> Result<Found, Error> {
        let driver_runs = std::mem::take(&mut self.driver_runs);
        let Some(end) = self.runner.end_subject()?.bad_end else {
            return Ok(None);
        };
        (self.check.on_finding)();
        if let Some(found) = self.first_to_fail_alone(&driver_runs)? {
            return Ok(Some(found));
        }
        // No single trace causes it. The first is reported, and replaying that will show it as flaky.
        let Some(&(driver, seed)) = driver_runs.first() else {
            return Ok(None);
        };
        let trace = self.plan(driver, seed).traces().next();
        Ok(trace.map(|it| (Finding::bad_end(it, &end), Origin::Driver(driver))))
    }

    /// If `finding` is a start that crashed or hung while disposing of an earlier set, that set's trace.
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
        let latest = self.driver_runs[self.driver_runs.len().saturating_sub(2)..].to_vec();
        let found = self.first_to_fail_alone(&latest)?;
        Ok(found.filter(|(it, _)| self.runner.needs_own_process(&it.failed_step)))
    }

    fn first_to_fail_alone(&mut self, driver_runs: &[(Driver, u64)]) -> Result<Found, Error> {
        self.check
            .tell("looking for the trace that ends badly", None);
        let time = (2 * self.started.elapsed()).clamp(MIN_SEARCH_TIME, MAX_SEARCH_TIME);
        let deadline = Some(Instant::now() + time);
        for &(driver, seed) in driver_runs {
            let plan = self.plan(driver, seed);
            let options = self.check.options(Some(driver), plan.queries);
            let search = (self.runner).first_to_fail_alone(plan.traces(), &options, deadline)?;
            if let Some(finding) = search.finding {
                let origin = match seed == self.report.last_seed {
                    true => Origin::Driver(driver),
                    false => Origin::Elsewhere(Origin::Driver(driver).in_words(seed)),
                };
                return Ok(Some((finding, origin)));
            }
        }
        Ok(None)
    }
}
