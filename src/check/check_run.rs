//! One run under way: its drivers in turn, and what it has learnt to stay away from.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::outcome::Origin;
use super::shortfall::shortfalls;
use super::untried::untried;
use super::workaround::Workarounds;
use super::{Check, Report, Stage};
use crate::drivers::{Budget, Driver, Workload, exhaustive, proptest, random};
use crate::error::Error;
use crate::lockstep::{Pace, Timeout};
use crate::runner::{Finding, Runner, Search};
use crate::subject::Declaration;
use crate::text::grouped;

pub(super) struct CheckRun<'a> {
    pub(super) check: &'a Check,
    pub(super) runner: Runner,
    pub(super) report: Report,
    /// What may still be sent. Workarounds narrow it.
    pub(super) allowed: Declaration,
    pace: Arc<Pace>,
    /// The drivers that have run since the subject was last ended, each with its seed.
    pub(super) driver_runs: Vec<(Driver, u64)>,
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
        let mut runner = Runner::new(check.target.redeclared(declared));
        runner.on_abort = check.on_abort();
        Ok(Self {
            check,
            runner,
            report: Report::new(allowed.clone(), check.level, check.seed),
            pace: Arc::new(Pace::new(allowed.smallest_n())),
            allowed,
            driver_runs: Vec::new(),
            started: Instant::now(),
            was_cut_short: false,
        })
    }

    pub(super) fn finish(mut self) -> Result<Report, Error> {
        self.runner.end_subject()?;
        self.keep_the_abort();
        self.report
            .warnings
            .extend(self.check.target.backend.warning());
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

    /// One round of every driver, then rounds of the seeded ones for as long as there is time.
    pub(super) fn run_drivers(&mut self) -> Result<(), Error> {
        let (check, mut workarounds) = (self.check, Workarounds::default());
        let mut drivers = Vec::from_iter(Driver::ALL.iter().copied().filter(|&it| check.runs(it)));
        if let Some((finding, origin)) = self.replay_the_abort()?
            && !self.deal_with(finding, &origin, &mut workarounds)?
        {
            return Ok(());
        }
        let mut goes_on = self.run_round(&drivers, &mut workarounds)?;
        self.was_cut_short = goes_on && check.is_over(self.started);
        drivers.retain(|it| matches!(it, Driver::Proptest | Driver::Random));
        while goes_on && check.time.is_some() && !drivers.is_empty() && !check.is_over(self.started)
        {
            self.report.last_seed = self.report.last_seed.wrapping_add(1);
            goes_on = self.run_round(&drivers, &mut workarounds)?;
        }
        if goes_on && let Some((finding, origin)) = self.end_the_program()? {
            let failure = self.investigate(finding, &origin, true)?;
            if workarounds.find(&failure, &self.allowed).0 {
                self.record(failure, &origin);
            }
        }
        self.report.interrupted = (check.is_interrupted)();
        Ok(())
    }

    /// Says whether the run can go on.
    fn run_round(
        &mut self,
        drivers: &[Driver],
        workarounds: &mut Workarounds,
    ) -> Result<bool, Error> {
        let check = self.check;
        for &driver in drivers {
            while !check.is_over(self.started)
                && let Some((finding, origin)) = self.drive(driver)?
            {
                if !self.deal_with(finding, &origin, workarounds)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Reports `finding`, and says whether the run can go on past it.
    fn deal_with(
        &mut self,
        finding: Finding,
        origin: &Origin,
        workarounds: &mut Workarounds,
    ) -> Result<bool, Error> {
        let failure = self.investigate(finding, origin, true)?;
        if !self.check.keep_going {
            self.record(failure, origin);
            return Ok(false);
        }
        let (is_new, workaround) = workarounds.find(&failure, &self.allowed);
        if is_new {
            self.record(failure, origin);
        }
        let Some((allowed, omission)) = workaround else {
            let sentence = "No way led past the last failure, so the run ended there.";
            self.report.workarounds.push(sentence.into());
            return Ok(false);
        };
        let sentence = format!("To get past a failure, the run went on without {omission}.");
        self.report.workarounds.push(sentence);
        self.allowed = allowed;
        Ok(true)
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
        self.driver_runs.push((driver, self.report.last_seed));
        let Some(finding) = search.finding else {
            return Ok(None);
        };
        let earlier = self.blame_the_earlier_set(&finding)?;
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
        let progress = &mut |steps| {
            check.tell(driver.name(), Some((steps, plan.expected_steps)));
            match check.is_over(started) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        (self.runner).search(plan.cases, &options, check.jobs, progress)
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
