//! One run under way: its drivers in turn, and what it has learnt to stay away from.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::detour::Detours;
use super::outcome::Origin;
use super::pace::{Pace, climb, longest_list};
use super::untried::untried;
use super::{Check, Progress, Report, Stage};
use crate::drivers::{Driver, Plan, exhaustive, random, state_machine};
use crate::error::Error;
use crate::lockstep::{Case, Rigor, Terms, Timeout};
use crate::runner::{Finding, Runner, Search};
use crate::shrink::resized;
use crate::subject::Declaration;
use crate::text::grouped;

pub(super) struct Course<'a> {
    pub(super) check: &'a Check,
    pub(super) runner: Runner,
    pub(super) report: Report,
    /// What may still be sent. Detours and slowness narrow it.
    pub(super) menu: Declaration,
    pace: Option<Pace>,
    longest_list: Option<usize>,
    started: Instant,
    /// Whether the time ran out before every driver had run once.
    was_cut_short: bool,
}

pub(super) type Sighting = Option<(Finding, Origin)>;

impl<'a> Course<'a> {
    pub(super) fn new(check: &'a Check) -> Result<Self, Error> {
        let declared = check.declared()?;
        let menu = check.level.part_of(&declared);
        if check.timeout == Timeout::Fixed(Duration::ZERO) {
            return Err(Error::Usage("the timeout must be above 0".into()));
        }
        Ok(Self {
            check,
            runner: Runner::new(check.target.redeclared(declared)),
            report: Report::new(menu.clone(), check.level, check.seed),
            menu,
            pace: None,
            longest_list: None,
            started: Instant::now(),
            was_cut_short: false,
        })
    }

    pub(super) fn finish(mut self) -> Result<Report, Error> {
        self.runner.conclude()?;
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
        let (check, mut detours) = (self.check, Detours::default());
        let mut drivers = Vec::from_iter(Driver::ALL.iter().copied().filter(|&it| check.runs(it)));
        let mut goes_on = self.run_round(&drivers, &mut detours)?;
        self.was_cut_short = goes_on && check.is_over(self.started);
        drivers.retain(|driver| driver.takes_a_seed());
        while goes_on && check.time.is_some() && !drivers.is_empty() && !check.is_over(self.started)
        {
            self.report.last_seed = self.report.last_seed.wrapping_add(1);
            goes_on = self.run_round(&drivers, &mut detours)?;
        }
        self.report.interrupted = (check.is_interrupted)();
        Ok(())
    }

    /// Says whether the run can go on.
    fn run_round(&mut self, drivers: &[Driver], detours: &mut Detours) -> Result<bool, Error> {
        let check = self.check;
        for &driver in drivers {
            while !check.is_over(self.started)
                && let Some((finding, origin)) = self.drive(driver)?
            {
                let failure = self.investigate(finding, &origin, true)?;
                if !check.keep_going {
                    self.record(failure, &origin);
                    return Ok(false);
                }
                let (is_new, detour) = detours.round(&failure, &self.menu);
                if is_new {
                    self.record(failure, &origin);
                }
                match detour {
                    Some((menu, omission)) => {
                        let sentence =
                            format!("To get past a failure, the run went on without {omission}.");
                        self.report.detours.push(sentence);
                        (self.menu, self.pace) = (menu, None);
                    }
                    None => {
                        let sentence = "No way led past the last failure, so the run ended there.";
                        self.report.detours.push(sentence.into());
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    fn drive(&mut self, driver: Driver) -> Result<Sighting, Error> {
        if driver == Driver::Corpus {
            return self.run_corpus();
        }
        let (search, scope) = loop {
            let plan = self.plan(driver)?;
            let (check, started, expected_steps) = (self.check, self.started, plan.expected_steps);
            let terms = Terms {
                sends_ahead: true,
                ..check.terms(Some(driver), plan.rigor)
            };
            let search = self
                .runner
                .search(plan.cases, &terms, check.jobs, &mut |steps| {
                    check.tell(Progress::Driving {
                        driver,
                        steps,
                        expected_steps,
                    });
                    match check.is_over(started) {
                        true => ControlFlow::Break(()),
                        false => ControlFlow::Continue(()),
                    }
                })?;
            match (self.is_only_slow(&search, &terms)?, check.n) {
                (false, _) => break (search, plan.scope),
                (true, None) => {}
                (true, Some(n)) => {
                    let (name, n, most) =
                        (self.menu.name(), grouped(n), grouped(self.menu.largest_n()));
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
        let while_timed = self.pace.as_mut().filter(|_| driver == Driver::Random);
        let finding = search.finding.or_else(|| while_timed?.sighting.take());
        Ok(finding.map(|finding| (finding, Origin::Driver(driver))))
    }

    fn plan(&mut self, driver: Driver) -> Result<Plan, Error> {
        let (check, budget, seed) = (self.check, self.check.budget(), self.report.last_seed);
        Ok(match driver {
            Driver::Exhaustive => exhaustive::plan(&self.menu, budget),
            Driver::Proptest => state_machine::plan(&self.menu, &check.proptest, seed),
            _ if check.n.is_some() || check.steps.is_some() => {
                let n = check.n.map(|n| n.min(self.menu.largest_n()));
                random::plan(&self.menu, budget, seed, n, check.steps)
            }
            _ => {
                self.time_the_subject()?;
                let longest_list = self.time_its_lists()?;
                let dear = self.pace.as_ref().filter(|pace| pace.is_steep());
                let price = dear.map(|pace| |n| pace.price(n));
                let price = price.as_ref().map(|price| price as &dyn Fn(_) -> _);
                random::default_plan(&self.menu, budget, seed, price, longest_list)
            }
        })
    }

    /// Climbs toward the largest universe of the random driver, unless that has been done.
    pub(super) fn time_the_subject(&mut self) -> Result<(), Error> {
        if self.pace.is_none() {
            let (menu, check) = (&self.menu, self.check);
            let sizes = menu.smallest_n()..=random::largest_n(menu, check.budget());
            let probe = |n| Some(random::probe(menu, n, check.seed));
            let pace = climb(
                &mut self.runner,
                &check.terms(None, Rigor::Paced),
                sizes,
                probe,
            )?;
            pace.ceiling.inspect(|&n| self.stay_within(n));
            self.pace = Some(pace);
        }
        Ok(())
    }

    fn time_its_lists(&mut self) -> Result<usize, Error> {
        let (menu, terms) = (&self.menu, self.check.terms(None, Rigor::Paced));
        let longest = match self.longest_list {
            Some(known) => known,
            None => longest_list(&mut self.runner, &terms, menu.largest_n(), |n| {
                random::list_probes(menu, n)
            })?,
        };
        Ok(*self.longest_list.insert(longest))
    }

    /// Whether `search` ended in a time-out that the same steps on smaller universes predict. If so,
    /// the run keeps below that size from now on.
    pub(super) fn is_only_slow(&mut self, search: &Search, terms: &Terms) -> Result<bool, Error> {
        let Some(Finding { trace, .. }) = search.finding.as_ref().filter(|it| it.breach.is_hang())
        else {
            return Ok(false);
        };
        let (menu, n) = (&self.menu, trace.universe().n());
        let smaller = |n| Some(Case::of_traces([&resized(trace, n, menu)?]));
        let ceiling = climb(&mut self.runner, terms, menu.smallest_n()..=n, smaller)?.ceiling;
        Ok(ceiling.inspect(|&n| self.stay_within(n)).is_some())
    }

    fn stay_within(&mut self, n: usize) {
        self.menu = self.menu.clone().max_n(n);
        self.report.too_slow_above = Some(n);
    }
}
