//! One run under way: its drivers in turn, up to a failure or past it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::outcome::Origin;
use super::shortfall::shortfalls;
use super::untried::untried;
use super::{Check, Report, Stage};
use crate::drivers::{Budget, Driver, Workload, exhaustive, proptest, random};
use crate::error::Error;
use crate::event::Event;
use crate::lockstep::{Pace, Timeout};
use crate::runner::{Finding, Runner, Search};
use crate::subject::Declaration;
use crate::text::grouped;

pub(super) struct CheckRun<'a> {
    pub(super) check: &'a Check,
    pub(super) runner: Runner,
    pub(super) report: Report,
    /// What may still be sent. A run that keeps going narrows it.
    pub(super) allowed: Declaration,
    pace: Arc<Pace>,
    pub(super) started: Instant,
    /// Whether the time ran out before every driver had run once.
    was_cut_short: bool,
}

pub(super) type Found = Option<(Finding, Origin)>;

impl<'a> CheckRun<'a> {
    pub(super) fn new(check: &'a Check) -> Result<Self, Error> {
        let declared = check.declared()?;
        let allowed = check.level.part_of(&declared);
        if check.timeout == Timeout::Fixed(Duration::ZERO) {
            return Err(Error::Usage("the timeout must be above 0".into()));
        }
        Ok(Self {
            check,
            runner: Runner::new(check.target.redeclared(declared), check.on_abort()),
            report: Report::new(allowed.clone(), check.level, check.seed),
            pace: Arc::new(Pace::new(allowed.min_n)),
            allowed,
            started: Instant::now(),
            was_cut_short: false,
        })
    }

    /// `outcome` is that of the run's work. An error does not undo the failures before it.
    pub(super) fn finish(mut self, outcome: Result<(), Error>) -> Result<Report, Error> {
        let outcome = outcome.and_then(|()| self.runner.end_subject());
        match outcome {
            Err(error) if self.report.failures.is_empty() => return Err(error),
            Err(error) => self
                .report
                .warnings
                .push(format!("The run could not go on: {error}")),
            Ok(_) => {}
        }
        self.report.interrupted = (self.check.is_interrupted)();
        self.report.too_slow_above = self.pace.ceiling();
        self.report.fell_short = shortfalls(self.check, &self.report, self.was_cut_short);
        self.report.untried = untried(self.check, &self.report);
        if self.was_cut_short {
            let sentence =
                "The run ended before its first round did, so it tried less than a default run.";
            self.report.untried.insert(0, sentence.into());
        }
        Ok(self.report)
    }

    pub(super) fn run_drivers(&mut self) -> Result<(), Error> {
        while self.run_rounds()?
            && let Some((finding, origin)) = self.end_the_program()?
            && self.deal_with(finding, &origin)?
        {}
        Ok(())
    }

    /// One round of every driver, then rounds of the seeded ones for as long as there is time.
    /// Says whether the run can go on.
    fn run_rounds(&mut self) -> Result<bool, Error> {
        let (check, mut drivers) = (self.check, self.check.chosen_drivers());
        let mut goes_on = self.run_round(&drivers)?;
        self.was_cut_short = goes_on && check.is_over(self.started);
        drivers.retain(|it| matches!(it, Driver::Proptest | Driver::Random));
        while goes_on && check.time.is_some() && !drivers.is_empty() && !check.is_over(self.started)
        {
            self.report.last_seed = self.report.last_seed.wrapping_add(1);
            goes_on = self.run_round(&drivers)?;
        }
        Ok(goes_on)
    }

    fn run_round(&mut self, drivers: &[Driver]) -> Result<bool, Error> {
        for &driver in drivers {
            while !self.check.is_over(self.started)
                && let Some((finding, origin)) = self.drive(driver)?
            {
                if !self.deal_with(finding, &origin)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Reports `finding`, and says whether the run goes on, without the operation at fault.
    fn deal_with(&mut self, finding: Finding, origin: &Origin) -> Result<bool, Error> {
        let failure = self.investigate(finding, origin, true)?;
        // A shrunk trace has a `skip` only if that did harm, even where a later step shows it.
        let skip = (failure.trace.calls().iter()).rfind(|it| it.event() == Event::Skip);
        let at_fault = skip.unwrap_or(failure.trace.last_step()).operation.clone();
        self.record(failure, origin);
        if !self.check.keep_going {
            return Ok(false);
        }
        let rest = self.allowed.without(&at_fault);
        let goes_on = rest != self.allowed && rest.flaw().is_none();
        self.report.left_out.push(match goes_on {
            true => format!("The run went on without `{at_fault}`."),
            false => {
                format!("Nothing can be checked without `{at_fault}`, so the run ended there.")
            }
        });
        self.allowed = rest;
        Ok(goes_on)
    }

    fn drive(&mut self, driver: Driver) -> Result<Found, Error> {
        if driver == Driver::Corpus {
            return self.run_corpus();
        }
        let mut plan = self.plan(driver, self.report.last_seed);
        let scope = std::mem::take(&mut plan.scope);
        let has_one_size = driver == Driver::Random && self.check.n.is_some();
        let mut search = self.search(driver, plan, !has_one_size)?;
        if let Some(finding) = &search.finding
            && let Some(too_slow) = self.too_slow_for(finding)?
        {
            if has_one_size {
                return Err(Error::Usage(too_slow));
            }
            search.finding = None;
        }
        self.report.count(&search);
        self.report.add_stage(Stage {
            driver: Some(driver),
            traces: search.coverage.traces(),
            steps: search.steps,
            scope,
        });
        let Some(finding) = search.finding else {
            return Ok(None);
        };
        (self.check.on_finding)();
        let earlier = self.blame_an_earlier_set(&finding)?;
        Ok(earlier.or(Some((finding, Origin::Driver(driver)))))
    }

    pub(super) fn plan(&self, driver: Driver, seed: u64) -> Workload {
        let (check, budget, pace) = (self.check, self.check.budget(), self.pace.clone());
        let plan = match driver {
            Driver::Exhaustive => exhaustive::plan(&self.allowed, budget),
            Driver::Proptest => proptest::plan(&self.allowed, budget, &check.proptest, seed),
            _ => {
                let n = check.n.map(|n| n.min(self.allowed.largest_n()));
                random::plan(&self.allowed, budget, seed, n, check.steps)
            }
        };
        match (driver, check.n) {
            (Driver::Random, Some(_)) => plan,
            _ => plan.on_sizes(move |n| pace.allows(n)),
        }
    }

    fn search(&mut self, driver: Driver, plan: Workload, is_paced: bool) -> Result<Search, Error> {
        let (check, started) = (self.check, self.started);
        let mut options = check.options(Some(driver), plan.queries);
        options.pace = is_paced.then(|| self.pace.clone());
        self.runner
            .search(plan.cases, &options, check.jobs, |steps| {
                check.tell(driver.name(), Some((steps, plan.expected_steps)));
                !check.is_over(started)
            })
    }

    /// A step that timed out is no hang if the set cannot keep pace on the way up to its size. The
    /// sentence says so.
    pub(super) fn too_slow_for(&mut self, finding: &Finding) -> Result<Option<String>, Error> {
        let (n, pace) = (finding.trace.universe().n(), self.pace.clone());
        if !finding.failed_step.is_hang() || pace.is_small(n) {
            return Ok(None);
        }
        if pace.allows(n) {
            let climb = random::plan(&self.allowed, Budget::Brief, self.check.seed, None, None);
            let below = climb.on_sizes(move |size| size < n && pace.allows(n));
            self.search(Driver::Random, below, true)?;
        }
        Ok(self.pace.ceiling().filter(|&it| it < n).map(|ceiling| {
            let (name, n, ceiling) = (self.allowed.name(), grouped(n), grouped(ceiling));
            format!(
                "`{name}` is too slow to be checked at N = {n}; take N up to {ceiling}, or a longer timeout"
            )
        }))
    }
}
