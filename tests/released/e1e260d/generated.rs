//! A user's tests under proptest's own runner, and a fuzz target.

use std::collections::BTreeSet;

use sparsecheck::arbitrary::{Arbitrary, Unstructured};
use sparsecheck::fuzz::{self, Case};
use sparsecheck::proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use sparsecheck::proptest_state_machine::{
    ReferenceStateMachine, StateMachineTest, prop_state_machine,
};
use sparsecheck::state_machine::{Lockstep, Model, State};
use sparsecheck::{Event, Step, Subject, Trace};

use super::{map, store, trace};

type Map = map::Sound;
type Store = store::Sound;

fn seeded() -> Config {
    Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

prop_state_machine! {
    #![proptest_config(seeded())]

    #[test]
    fn a_map_conforms(sequential 1..40 => Lockstep<Map>);
    #[test]
    fn a_store_conforms(sequential 1..40 => Lockstep<Store>);
    #[test]
    fn the_model_serves_a_test_of_ones_own(sequential 1..40 => Keys);
}

struct Keys;

impl StateMachineTest for Keys {
    type SystemUnderTest = BTreeSet<i64>;
    type Reference = Model<map::Sound>;

    fn init_test(state: &State) -> BTreeSet<i64> {
        assert_eq!(*state.start(), Step::InitEmpty(state.universe()));
        BTreeSet::new()
    }

    fn apply(mut keys: BTreeSet<i64>, _: &State, step: Step) -> BTreeSet<i64> {
        match step {
            Step::Insert(key) | Step::Put([key, _]) => _ = keys.insert(key),
            Step::Remove(key) => _ = keys.remove(&key),
            Step::InitEmpty(_) | Step::Clear => keys.clear(),
            _ => assert!(map::EVENTS.contains(&step.event())),
        }
        keys
    }

    fn check_invariants(keys: &BTreeSet<i64>, state: &State) {
        assert_eq!(*keys, state.members().collect(), "{:?}", state.clone());
    }
}

#[test]
fn a_fault_fails_under_proptests_runner() {
    let cases = Model::<map::Faulty>::sequential_strategy(1..40);
    let outcome = TestRunner::new(seeded()).run(&cases, |(state, steps, counter)| {
        Lockstep::<map::Faulty>::test_sequential(seeded(), state, steps, counter);
        Ok(())
    });
    assert!(matches!(outcome, Err(TestError::Fail(..))));
}

fn case<S: Subject>(bytes: &[u8]) -> Case<S> {
    Case::arbitrary_take_rest(Unstructured::new(bytes)).unwrap()
}

#[test]
fn a_case_is_the_trace_that_its_bytes_decode_to() {
    let steps = trace("init_empty 2; put 0 1; quiet put 1 2; remove 0");
    let bytes = fuzz::encode(&steps, &map::Sound::declare()).unwrap();
    let sound = case::<map::Sound>(&bytes);
    assert_eq!(sound.clone().trace(), steps);
    assert_eq!(format!("{sound:?}").parse::<Trace>().unwrap(), steps);
    sound.check();
    assert!(std::panic::catch_unwind(|| case::<map::Faulty>(&bytes).check()).is_err());
    let part = Case::<map::Sound>::arbitrary(&mut Unstructured::new(&bytes));
    part.unwrap().check();
}

#[test]
fn mutated_bytes_are_still_declared_steps() {
    let bytewise = |data: &mut [u8], size: usize, _max_size: usize| {
        data[..size].reverse();
        size
    };
    let (mut data, mut size, mut events) = ([0; 64], 0, Vec::new());
    for seed in 0..500_u32 {
        size = fuzz::mutate(&mut data, size, 64, seed, bytewise);
        let case = case::<store::Sound>(&data[..size]);
        case.check();
        events.extend(case.trace().steps().iter().map(Step::event));
    }
    events.retain(|&event| event != Event::Init);
    assert!(!events.is_empty() && events.iter().all(|event| store::EVENTS.contains(event)));
}
