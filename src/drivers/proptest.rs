//! The proptest driver: scenarios from a strategy of `proptest-state-machine`, by ascending size.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest_state_machine::Sequential;

use super::builder::Builder;
use super::drawn::{STRETCHES, powers};
use super::player::Player;
use super::scale::near_power;
use super::scenario::Scenario;
use super::{Budget, Workload, case_seed};
use crate::lockstep::{MembershipQueries, TestCase};
use crate::subject::Declaration;
use crate::text::counted;

/// Each case has a runner of its own, so that jobs can share them out.
pub(crate) fn plan(subject: &Declaration, budget: Budget, config: &Config, seed: u64) -> Workload {
    let mut scope = vec![counted(config.cases, "case")];
    let seed = match config.rng_seed {
        RngSeed::Fixed(seed) => {
            scope.push(format!("proptest's own seed {seed}"));
            seed
        }
        RngSeed::Random => seed,
    };
    let mut powers = powers(subject, if budget == Budget::Full { 16 } else { 10 });
    // No planned scenario takes this driver past 16 bits, so it goes there more often.
    powers.extend([powers[powers.len() - 1]; 3]);
    let count = u64::from(config.cases);
    let (subject, config) = (subject.clone(), config.clone());
    let cases = (0..count).map(move |index| {
        let bits = powers[(index * powers.len() as u64 / count) as usize];
        let mut runner = TestRunner::new(Config {
            rng_seed: RngSeed::Fixed(case_seed(seed, index)),
            failure_persistence: None,
            ..config.clone()
        });
        let tree = scenarios(subject.clone(), bits, budget).new_tree(&mut runner);
        let (subject, scenario) = (subject.clone(), tree.expect("none is rejected").current());
        let n = scenario.universe.n();
        TestCase::new(move || Player::new(&subject, [scenario.clone()])).up_to(n)
    });
    Workload {
        cases: Box::new(cases),
        queries: MembershipQueries::All,
        expected_steps: count * if budget == Budget::Full { 800 } else { 120 },
        scope,
    }
}

/// Scenarios on about 2^`bits` values. The machine's state is the scenario so far, and a
/// transition adds a stretch to it, so that steps are still made only as they are run.
fn scenarios(subject: Declaration, bits: u32, budget: Budget) -> BoxedStrategy<Scenario> {
    let builders = any::<u64>().prop_map(move |seed| Builder::new(&subject, seed));
    let starts = builders.clone().prop_map(move |mut builder| {
        let n = near_power(bits, &mut builder.rng);
        builder.drawn_start(n as usize);
        builder.current().clone()
    });
    let longer = move |scenario: &Scenario| {
        (builders.clone(), Just(scenario.clone())).prop_map(move |(mut builder, scenario)| {
            builder.scenarios.push(scenario);
            builder.drawn_stretch(budget);
            builder.current().clone()
        })
    };
    let (lengths, starts) = ((1..=STRETCHES).into(), move || starts.clone());
    let (always, latest) = (|_: &_, _: &_| true, |_, it: &Scenario| it.clone());
    let machine = Sequential::new(lengths, starts, always, longer, latest);
    (machine.prop_map(|(start, mut longer, _)| longer.pop().unwrap_or(start))).boxed()
}
