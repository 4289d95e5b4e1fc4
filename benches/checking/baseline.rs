//! What a user writes without sparsecheck: a `proptest-state-machine` test against a `BTreeSet`,
//! with every property checked in full at each step.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};
use sparsecheck::{Step, Subject, Universe};

use crate::descending::Descending;

thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
}

/// The library clones its state often, so the sets are shared until one changes.
#[derive(Clone, Debug)]
struct Reference<const N: usize> {
    d: Rc<BTreeSet<i64>>,
    trail: Vec<Rc<BTreeSet<i64>>>,
}

impl<const N: usize> ReferenceStateMachine for Reference<N> {
    type State = Self;
    type Transition = Step;

    fn init_state() -> BoxedStrategy<Self> {
        Just(Self {
            d: Rc::new((0..N as i64).collect()),
            trail: Vec::new(),
        })
        .boxed()
    }

    fn transitions(state: &Self) -> BoxedStrategy<Step> {
        let d = state.d.clone();
        let member = any::<Index>().prop_map(move |index| {
            let from = index.index(N) as i64;
            d.range(from..).next().or(d.first()).copied().unwrap_or(0)
        });
        prop_oneof![
            8 => member.clone().prop_map(Step::Remove),
            1 => member.prop_map(Step::Bind),
            3 => Just(Step::Save),
            3 => Just(Step::Restore),
        ]
        .boxed()
    }

    fn preconditions(state: &Self, step: &Step) -> bool {
        match step {
            Step::Remove(value) | Step::Bind(value) => state.d.contains(value),
            Step::Restore => !state.trail.is_empty(),
            _ => true,
        }
    }

    fn apply(mut state: Self, step: &Step) -> Self {
        match step {
            Step::Remove(value) => drop(Rc::make_mut(&mut state.d).remove(value)),
            Step::Bind(value) => state.d = Rc::new([*value].into()),
            Step::Save => state.trail.push(state.d.clone()),
            _ => state.d = state.trail.pop().expect("a checkpoint is open"),
        }
        state
    }
}

struct Test<const N: usize>;

impl<const N: usize> StateMachineTest for Test<N> {
    type SystemUnderTest = Descending;
    type Reference = Reference<N>;

    fn init_test(_: &Reference<N>) -> Descending {
        Descending::init(Universe::new(N, 0).expect("N is within the limit"))
    }

    fn apply(mut set: Descending, _: &Reference<N>, step: Step) -> Descending {
        let (old_dom, old_size) = (set.dom.clone(), set.size);
        match step {
            Step::Remove(value) => set.remove(value),
            Step::Bind(value) => set.bind(value),
            Step::Save => set.save(),
            _ => set.restore(),
        }
        let tail = old_size.max(set.size);
        assert_eq!(set.dom[tail..], old_dom[tail..]);
        assert!(step == Step::Restore || set.size <= old_size);
        set
    }

    fn check_invariants(set: &Descending, reference: &Reference<N>) {
        STEPS.set(STEPS.get() + 1);
        assert_eq!(
            (set.dom.len(), set.map.len(), set.size),
            (N, N, reference.d.len())
        );
        let members: BTreeSet<i64> = set.dom[..set.size]
            .iter()
            .map(|&value| value.into())
            .collect();
        assert_eq!(members, *reference.d);
        for value in 0..N {
            assert_eq!(set.dom[set.map[value] as usize] as usize, value);
            assert_eq!(
                set.contains(value as i64),
                reference.d.contains(&(value as i64))
            );
        }
    }
}

/// Runs `cases` sequences of up to 100 steps, and returns how many steps were checked.
pub fn run<const N: usize>(cases: u32, seed: u64) -> u64 {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_local_rejects: u32::MAX,
        ..Config::default()
    };
    STEPS.set(0);
    let outcome = TestRunner::new(config.clone()).run(
        &Reference::<N>::sequential_strategy(1..=100),
        |(state, steps, seen)| {
            Test::<N>::test_sequential(config.clone(), state, steps, seen);
            Ok(())
        },
    );
    outcome.expect("the set is correct");
    STEPS.get()
}
