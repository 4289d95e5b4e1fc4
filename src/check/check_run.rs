//! One run under way: its drivers in turn, and what it has learnt to stay away from.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::outcome::Origin;
use super::size_limits::{sentences, size_limits};
use super::timings::{Timings, time_by_size};
use super::untried::untried;
use super::workaround::Workarounds;
use super::{Check, Report, Stage};
use crate::drivers::{Driver, SizeLimits, Workload, exhaustive, random, state_machine};
use crate::error::Error;
use crate::lockstep::{Case, MembershipQueries, RunOptions, Timeout};
use crate::runner::{Finding, Runner, Search};
use crate::shrink::resized;
use crate::subject::Declaration;
use crate::text::grouped;

pub(super) struct CheckRun<'a> {
    pub(super) check: &'a Check,
    pub(super) runner: Runner,
    pub(super) report: Report,
    /// What may still be sent. Workarounds and slowness narrow it.
    pub(super) allowed: Declaration,
    timings: Option<Timings>,
    size_limits: Option<SizeLimits>,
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
            allowed,
            timings: None,
            size_limits: None,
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
        drivers.retain(|driver| driver.takes_a_seed());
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
        (self.allowed, self.timings) = (allowed, None);
        Ok(true)
    }

    fn drive(&mut self, driver: Driver) -> Result<Found, Error> {
        if driver == Driver::Corpus {
            return self.run_corpus();
        }
        let (search, scope) = loop {
            let plan = self.plan(driver, self.report.last_seed)?;
            let (check, started, expected_steps) = (self.check, self.started, plan.expected_steps);
            let options = check.options(Some(driver), plan.queries);
            let search = self
                .runner
                .search(plan.cases, &options, check.jobs, &mut |steps| {
                    check.tell(driver.name(), Some((steps, expected_steps)));
                    match check.is_over(started) {
                        true => ControlFlow::Break(()),
                        false => ControlFlow::Continue(()),
                    }
                })?;
            match (self.is_only_slow(&search, &options)?, check.n) {
                (false, _) => break (search, plan.scope),
                (true, None) => {}
                (true, Some(n)) => {
                    let (name, n, most) = (
                        self.allowed.name(),
                        grouped(n),
                        grouped(self.allowed.largest_n()),
                    );
                    return Err(Error::Usage(format!(
                        "`{name}` is too slow to be checked at N = {n}; take N up to {most}, or a longer timeout"
                    )));
                }
            }
        };
        self.report.count(&search);
        self.report.add_stage(Stage {
            driver: Some(driver),
            traces: search.coverage.traces(),
            steps: search.steps,
            scope,
        });
        let while_timed = self.timings.as_mut().filter(|_| driver == Driver::Random);
        let finding = search.finding.or_else(|| while_timed?.found.take());
        self.driver_runs.push((driver, self.report.last_seed));
        let Some(finding) = finding else {
            return Ok(None);
        };
        let earlier = self.blame_the_earlier_set(&finding)?;
        Ok(earlier.or(Some((finding, Origin::Driver(driver)))))
    }

    pub(super) fn plan(&mut self, driver: Driver, seed: u64) -> Result<Workload, Error> {
        let (check, budget) = (self.check, self.check.budget());
        Ok(match driver {
            Driver::Exhaustive => exhaustive::plan(&self.allowed, budget),
            Driver::Proptest => state_machine::plan(&self.allowed, &check.proptest, seed),
            _ if check.n.is_some() || check.steps.is_some() => {
                let n = check.n.map(|n| n.min(self.allowed.largest_n()));
                random::plan(&self.allowed, budget, seed, n, check.steps)
            }
            _ => {
                self.time_the_subject()?;
                let limits = self.size_limits()?;
                let costly = self.timings.as_ref().filter(|timings| timings.is_steep());
                let time_cost = costly.map(|timings| |n| timings.time_cost(n));
                let time_cost = time_cost
                    .as_ref()
                    .map(|time_cost| time_cost as &dyn Fn(_) -> _);
                let (plan, is_shortened) =
                    random::default_plan(&self.allowed, budget, seed, time_cost, limits);
                let sentence = "The set's time grows faster than N, so the walks on large universes were shortened.";
                if is_shortened && !self.report.cut_for_time.iter().any(|it| it == sentence) {
                    self.report.cut_for_time.push(sentence.into());
                }
                plan
            }
        })
    }

    /// Times the subject on sizes up to the largest universe of the random driver, unless that has been done.
    pub(super) fn time_the_subject(&mut self) -> Result<(), Error> {
        if self.timings.is_none() {
            let (allowed, check) = (&self.allowed, self.check);
            let sizes = allowed.smallest_n()..=random::largest_n(allowed, check.budget());
            let probe = |n| Some(random::probe(allowed, n, check.seed));
            let timings = time_by_size(
                &mut self.runner,
                &check.options(None, MembershipQueries::Sampled),
                sizes,
                probe,
            )?;
            timings.ceiling.inspect(|&n| self.stay_within(n));
            self.timings = Some(timings);
        }
        Ok(())
    }

    fn size_limits(&mut self) -> Result<SizeLimits, Error> {
        if let Some(known) = self.size_limits {
            return Ok(known);
        }
        let options = self.check.options(None, MembershipQueries::Sampled);
        let limits = size_limits(&mut self.runner, &options, &self.allowed)?;
        self.report.cut_for_time.extend(sentences(limits));
        Ok(*self.size_limits.insert(limits))
    }

    /// Whether `search` ended in a time-out that the same steps on smaller universes predict. If so,
    /// the run keeps below that size from now on.
    pub(super) fn is_only_slow(
        &mut self,
        search: &Search,
        options: &RunOptions,
    ) -> Result<bool, Error> {
        let Some(Finding { trace, .. }) = search
            .finding
            .as_ref()
            .filter(|it| it.failed_step.is_hang())
        else {
            return Ok(false);
        };
        let (allowed, n) = (&self.allowed, trace.universe().n());
        let smaller = |n| Some(Case::of_traces([&resized(trace, n, allowed)?]));
        let ceiling =
            time_by_size(&mut self.runner, options, allowed.smallest_n()..=n, smaller)?.ceiling;
        Ok(ceiling.inspect(|&n| self.stay_within(n)).is_some())
    }

    fn stay_within(&mut self, n: usize) {
        self.allowed = self.allowed.clone().max_n(n);
        self.report.too_slow_above = Some(n);
    }
}
