//! The lockstep under proptest's own runner, on our set and on the four that `init rust` writes.

#[path = "../templates/rust/domain.rs"]
mod domain;
#[path = "../templates/rust/map.rs"]
mod map;
#[path = "../templates/rust/slots.rs"]
mod slots;
#[path = "../templates/rust/store.rs"]
mod store;

use std::collections::BTreeSet;

use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest, prop_state_machine};
use sparsecheck::argument::Member;
use sparsecheck::state_machine::{Lockstep, Model, State};
use sparsecheck::{Builtin, Declaration, Event, Operations, Step, Subject, Universe, View};

use domain::Adapter as Domain;
use map::Adapter as Map;
use slots::Adapter as Slots;
use store::Adapter as Store;

fn seeded(seed: u64) -> Config {
    Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    }
}

prop_state_machine! {
    #![proptest_config(seeded(0))]

    #[test]
    fn our_set_conforms(sequential 1..60 => Lockstep<Builtin>);
    #[test]
    fn a_domain_conforms(sequential 1..60 => Lockstep<Domain>);
    #[test]
    fn a_map_conforms(sequential 1..60 => Lockstep<Map>);
    #[test]
    fn a_slot_map_conforms(sequential 1..60 => Lockstep<Slots>);
    #[test]
    fn a_store_conforms(sequential 1..60 => Lockstep<Store>);
    #[test]
    fn the_model_serves_a_test_of_ones_own(sequential 1..60 => Ordered);
}

/// Only its declaration is used.
struct Plain;

impl Subject for Plain {
    fn declare() -> Declaration {
        use Event::{Clear, Contains, InitEmpty, Put, Remove};
        Declaration::new("plain", &[InitEmpty, Put, Remove, Clear, Contains])
    }
    fn size(&self) -> usize {
        0
    }
    fn show(&self, _: &mut View<'_>) {}
}

/// The model against a `BTreeSet`, with no lockstep.
struct Ordered;

impl StateMachineTest for Ordered {
    type SystemUnderTest = BTreeSet<i64>;
    type Reference = Model<Plain>;

    fn init_test(_: &State) -> BTreeSet<i64> {
        BTreeSet::new()
    }

    fn apply(mut keys: BTreeSet<i64>, model: &State, step: Step) -> BTreeSet<i64> {
        match step {
            Step::Put([key, _]) => _ = keys.insert(key),
            Step::Remove(key) => _ = keys.remove(&key),
            Step::Contains(key) => assert!(model.universe().values().contains(&key)),
            _ => keys.clear(),
        }
        keys
    }

    fn check_invariants(keys: &BTreeSet<i64>, model: &State) {
        assert_eq!(*keys, model.members().collect());
    }
}

/// Its `restore` forgets to, or with `PANICS` panics.
struct Forgetful<const PANICS: bool>(Domain);

impl<const PANICS: bool> Subject for Forgetful<PANICS> {
    fn declare() -> Declaration {
        Declaration::new("forgetful", &[Event::Remove, Event::Save, Event::Restore])
    }
    fn init(universe: Universe) -> Self {
        Self(Domain::init(universe))
    }
    fn size(&self) -> usize {
        self.0.size()
    }
    fn show(&self, view: &mut View<'_>) {
        self.0.show(view);
    }
    fn remove(&mut self, value: i64) {
        self.0.remove(value);
    }
    fn save(&mut self) {}
    fn restore(&mut self) {
        assert!(!PANICS, "no trail");
    }
}

/// Its one operation is said to refine `skip`, and removes a member.
struct Careless(Domain);

impl Subject for Careless {
    fn declare() -> Declaration {
        let touch = |it: &mut Self, Member(value)| it.0.remove(value);
        let operations = Operations::new().operation("touch", Event::Skip, touch);
        Declaration::new("careless", &[]).operations(operations)
    }
    fn init(universe: Universe) -> Self {
        Self(Domain::init(universe))
    }
    fn size(&self) -> usize {
        self.0.size()
    }
    fn show(&self, view: &mut View<'_>) {
        self.0.show(view);
    }
}

/// What proptest says, and the events that it shrinks the failure to.
fn shrunk<S: Subject>(seed: u64) -> (String, Vec<Event>) {
    let cases = Model::<S>::sequential_strategy(1..60);
    let outcome = TestRunner::new(seeded(seed)).run(&cases, |(state, steps, counter)| {
        Lockstep::<S>::test_sequential(seeded(seed), state, steps, counter);
        Ok(())
    });
    let Err(TestError::Fail(reason, (_, steps, _))) = outcome else {
        panic!("the fault is missed");
    };
    (reason.to_string(), steps.iter().map(Step::event).collect())
}

#[test]
fn proptest_finds_a_fault_and_shrinks_it() {
    for seed in 0..5 {
        let (reason, events) = shrunk::<Forgetful<false>>(seed);
        assert!(reason.contains("gluing (restore/inv6/INV)"), "{reason}");
        assert!(reason.contains("\n  trace: init "), "{reason}");
        assert!(
            events.ends_with(&[Event::Remove, Event::Restore]),
            "{reason}"
        );
        assert!(events.len() <= 4, "{reason}");
    }
}

#[test]
fn a_panic_of_the_set_is_a_crash() {
    let (reason, events) = shrunk::<Forgetful<true>>(0);
    assert!(reason.contains("crash") && reason.contains("no trail"));
    assert_eq!(events, [Event::Save, Event::Restore]);
}

#[test]
fn proptest_finds_a_fault_in_an_operation() {
    let (reason, events) = shrunk::<Careless>(0);
    assert!(
        reason.contains("skip/gluing") && reason.contains("touch "),
        "{reason}"
    );
    assert_eq!(events, [Event::Skip]);
}

/// Its `pop` takes the greatest member. If it `LIES`, it does not take one of the last two.
struct Popping<const LIES: bool>(Domain);

impl<const LIES: bool> Subject for Popping<LIES> {
    fn declare() -> Declaration {
        let operations =
            Operations::<Self>::new().with_model("pop", Event::Removal, |it, model, ()| {
                let greatest = model.keys().next_back().copied();
                let taken = greatest.filter(|_| !LIES || model.len() != 2);
                taken.into_iter().for_each(|value| it.0.remove(value));
                sparsecheck::Answer::NONE.left(greatest)
            });
        Declaration::new("popping", &[Event::Remove]).operations(operations)
    }
    fn init(universe: Universe) -> Self {
        Self(Domain::init(universe))
    }
    fn size(&self) -> usize {
        self.0.size()
    }
    fn show(&self, view: &mut View<'_>) {
        self.0.show(view);
    }
    fn remove(&mut self, value: i64) {
        let size = self.size();
        self.0.remove(value);
        assert_eq!(self.size() + 1, size, "{value} was no member");
    }
}

#[test]
fn steps_that_were_planned_before_a_stated_effect_keep_their_guards() {
    let cases = Model::<Popping<false>>::sequential_strategy(1..60);
    let outcome = TestRunner::new(seeded(0)).run(&cases, |(state, steps, counter)| {
        Lockstep::<Popping<false>>::test_sequential(seeded(0), state, steps, counter);
        Ok(())
    });
    assert!(outcome.is_ok(), "{outcome:?}");
    let (reason, events) = shrunk::<Popping<true>>(0);
    assert!(
        reason.contains("gluing") && events.ends_with(&[Event::Removal]),
        "{reason}"
    );
}
