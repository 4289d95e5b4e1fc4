//! From a program that exits uncleanly, or fails to dispose of a set, to the driver's trace at fault.

use std::time::{Duration, Instant};

use super::check_run::{CheckRun, Found};
use super::outcome::Origin;
use crate::drivers::Driver;
use crate::error::Error;
use crate::runner::{Finding, Search};

/// Isolating a trace repeats the steps of the run, so it gets twice the run's time, within these bounds.
const LEAST_TIME: Duration = Duration::from_secs(60);
const MOST_TIME: Duration = Duration::from_secs(1200);

impl CheckRun<'_> {
    pub(super) fn end_the_program(&mut self) -> Result<Found, Error> {
        let Some(exit) = self.runner.end_subject()? else {
            return Ok(None);
        };
        // If no single trace causes it, the first is reported, and replaying that shows it as flaky.
        let first = self.drivers_but_the_corpus().first().and_then(|&driver| {
            let trace = self.plan(driver, self.check.seed).traces().next()?;
            Some((Finding::unclean_exit(trace, &exit), Origin::Driver(driver)))
        });
        Ok(self.isolate()?.or(first))
    }

    /// A start that passes by itself failed in disposing of an earlier set.
    pub(super) fn blame_an_earlier_set(&mut self, finding: &Finding) -> Result<Found, Error> {
        let options = self.replay_options(&Origin::Given);
        if self.runner.is_in_doubt(finding)
            && let Search { finding: None, .. } =
                self.runner.replay(&finding.trace, &options, true)?
        {
            return self.isolate();
        }
        Ok(None)
    }

    /// The first trace that fails in a process of its own, from the latest round backwards.
    fn isolate(&mut self) -> Result<Found, Error> {
        (self.check.on_finding)();
        self.check.tell("isolating the trace at fault", None);
        let deadline = Instant::now() + (2 * self.started.elapsed()).clamp(LEAST_TIME, MOST_TIME);
        let (first_seed, last_seed) = (self.check.seed, self.report.last_seed);
        let mut drivers = self.drivers_but_the_corpus();
        let rounds = (0..=last_seed.wrapping_sub(first_seed)).rev();
        for round in rounds.take_while(|_| Instant::now() < deadline) {
            for &driver in &drivers {
                let seed = first_seed.wrapping_add(round);
                let plan = self.plan(driver, seed);
                let options = self.check.options(Some(driver), plan.queries);
                let search = self
                    .runner
                    .isolate(plan.traces(), &options, Some(deadline))?;
                if let Some(finding) = search.finding {
                    self.report.last_seed = seed;
                    return Ok(Some((finding, Origin::Driver(driver))));
                }
            }
            // Its traces are the same in every round.
            drivers.retain(|&it| it != Driver::Exhaustive);
        }
        Ok(None)
    }

    /// The corpus isolates its own files.
    fn drivers_but_the_corpus(&self) -> Vec<Driver> {
        let mut drivers = self.check.chosen_drivers();
        drivers.retain(|&it| it != Driver::Corpus);
        drivers
    }
}
