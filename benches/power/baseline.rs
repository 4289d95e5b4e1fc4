//! What a user writes today: a `proptest-state-machine` test against a `BTreeMap`.
//!
//! It has every event that the set declares, compares every query after every step, and runs with
//! proptest's defaults and its shrinker.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::strategy::Union;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};
use sparsecheck::catalog::{CatalogSet, Entry, Exposure};
use sparsecheck::{Event, Step, Universe};

use crate::Catch;
use crate::methods::Kind;
use crate::reference::{Menu, Reference};

#[derive(Clone, Copy)]
struct Chosen {
    entry: &'static Entry,
    view: Exposure,
    menu: Menu,
}

// The library's traits have no `self`, and a user has only one set to test.
thread_local! {
    static CHOSEN: Cell<Option<Chosen>> = const { Cell::new(None) };
    static STEPS: RefCell<Arc<AtomicU64>> = RefCell::default();
}

fn chosen() -> Chosen {
    CHOSEN.get().expect("a run is under way")
}

#[derive(Clone, Debug)]
struct Machine {
    first_step: Step,
    reference: Reference,
}

impl ReferenceStateMachine for Machine {
    type State = Self;
    type Transition = Step;

    fn init_state() -> BoxedStrategy<Self> {
        let init = |(n, lo)| Step::Init(Universe::new(n, lo).unwrap());
        let list = subsequence(Vec::from_iter(-50..=50), 1..=30).prop_shuffle();
        let init_empty = |n| Step::InitEmpty(Universe::new(n, 0).unwrap());
        let range = (1..=100usize, -50..=50i64);
        let first_steps = match chosen().menu {
            Menu::Domain => {
                prop_oneof![3 => range.prop_map(init), 1 => list.prop_map(Step::InitWith)].boxed()
            }
            Menu::Paper | Menu::Trailing | Menu::Copying => {
                (range.0, Just(0)).prop_map(init).boxed()
            }
            Menu::Map | Menu::Growing | Menu::Slots | Menu::Components => {
                range.0.prop_map(init_empty).boxed()
            }
        };
        first_steps
            .prop_map(|first_step| Self {
                reference: Reference::start(&first_step),
                first_step,
            })
            .boxed()
    }

    fn transitions(state: &Self) -> BoxedStrategy<Step> {
        if chosen().menu.is_a_store() {
            return store_steps(&state.reference, chosen().menu);
        }
        if !chosen().menu.methods().is_empty() {
            return calls(&state.reference, chosen().menu);
        }
        let (Reference { lo, hi, saved, .. }, set) = (&state.reference, state.reference.set());
        let near = || lo - 2..=hi + 2;
        if chosen().menu == Menu::Map {
            let put = (*lo..=*hi, 1..=i64::from(i32::MAX)).prop_map(|pair| Step::Put(pair.into()));
            return prop_oneof![
                8 => put,
                5 => (*lo..=*hi).prop_map(Step::Insert),
                8 => near().prop_map(Step::Remove),
                2 => near().prop_map(Step::Contains),
                1 => Just(Step::Sort),
                1 => Just(Step::Clear),
            ]
            .boxed();
        }
        let mut steps = vec![(3, Just(Step::Save).boxed())];
        if !saved.is_empty() {
            steps.push((3, Just(Step::Restore).boxed()));
        }
        if chosen().menu == Menu::Domain {
            let list = prop::collection::btree_set(near(), 0..=20).prop_map(Vec::from_iter);
            steps.extend([
                (8, near().prop_map(Step::Remove).boxed()),
                (1, near().prop_map(Step::Bind).boxed()),
                (2, near().prop_map(Step::RemoveBelow).boxed()),
                (2, near().prop_map(Step::RemoveAbove).boxed()),
                (2, list.prop_shuffle().prop_map(Step::Intersect).boxed()),
                (1, Just(Step::Clear).boxed()),
            ]);
            if saved.is_empty() {
                steps.push((5, (*lo..=*hi).prop_map(Step::Insert).boxed()));
            }
        } else if !set.is_empty() {
            let member = select(Vec::from_iter(set.keys().copied()));
            steps.push((8, member.clone().prop_map(Step::Remove).boxed()));
            steps.push((1, member.prop_map(Step::Bind).boxed()));
        }
        Union::new_weighted(steps).boxed()
    }

    fn preconditions(state: &Self, step: &Step) -> bool {
        let (mut state, menu) = (state.reference.clone(), chosen().menu);
        // The library has no terminal state, so a failure needs a checkpoint to go back to.
        state.allows(step, menu) && {
            state.apply(step);
            !(state.has_failed(menu) && state.saved.is_empty())
        }
    }

    fn apply(mut state: Self, step: &Step) -> Self {
        state.reference.apply(step);
        state
    }
}

/// The preconditions sort out those that are outside their guards.
fn store_steps(state: &Reference, menu: Menu) -> BoxedStrategy<Step> {
    if state.has_failed(menu) {
        return Just(Step::Restore).boxed();
    }
    let (values, sets) = (|| state.lo..=state.hi, || 0..state.sets.len() as i64);
    let member = || {
        select(Vec::from_iter(
            state.set().keys().copied().chain([state.lo]),
        ))
    };
    let mut steps = vec![
        (3, Just(Step::Save).boxed()),
        (3, Just(Step::Restore).boxed()),
        (
            8,
            prop_oneof![member(), values()]
                .prop_map(Step::Remove)
                .boxed(),
        ),
    ];
    if menu != Menu::Growing {
        steps.push((2, select(vec![Step::New, Step::Copy]).boxed()));
        steps.push((3, sets().prop_map(Step::Use).boxed()));
        steps.push((1, sets().prop_map(Step::Subtract).boxed()));
    }
    if menu == Menu::Trailing {
        steps.push((1, member().prop_map(Step::Bind).boxed()));
        steps.push((2, values().prop_map(Step::RemoveAbove).boxed()));
        steps.push((
            2,
            [member(), member()].prop_map(Step::IterateRemove).boxed(),
        ));
    } else {
        steps.push((5, values().prop_map(Step::Insert).boxed()));
    }
    if menu == Menu::Copying {
        steps.push((8, [values(), 1..=1000].prop_map(Step::Put).boxed()));
    }
    Union::new_weighted(steps).boxed()
}

/// A call of any method that has arguments, with up to four turns for a batch.
fn calls(state: &Reference, menu: Menu) -> BoxedStrategy<Step> {
    let number = |&kind: &Kind| match state.numbers(kind) {
        _ if kind == Kind::Payload => Some((1..=i64::from(i32::MAX)).boxed()),
        numbers => (!numbers.is_empty()).then(|| select(numbers).boxed()),
    };
    let calls = menu.methods().iter().filter_map(|method| {
        let turn: Vec<_> = method.kinds.iter().map(number).collect::<Option<_>>()?;
        let turns = prop::collection::vec(turn, if method.is_batch { 0..=4 } else { 1..=1 });
        let weight = if method.event == Event::Put { 3 } else { 1 };
        Some((
            weight,
            turns.prop_map(|it| method.step(&it.concat())).boxed(),
        ))
    });
    Union::new_weighted(calls.collect()).boxed()
}

struct Test;

impl StateMachineTest for Test {
    /// With the state before the next step, which the library does not pass on.
    type SystemUnderTest = (CatalogSet, Reference);
    type Reference = Machine;

    fn init_test(state: &Machine) -> Self::SystemUnderTest {
        STEPS.with_borrow(|steps| steps.fetch_add(1, Relaxed));
        (
            chosen().entry.start(&state.first_step),
            state.reference.clone(),
        )
    }

    fn apply(
        (mut set, before): Self::SystemUnderTest,
        after: &Machine,
        step: Step,
    ) -> Self::SystemUnderTest {
        STEPS.with_borrow(|steps| steps.fetch_add(1, Relaxed));
        let Chosen { view, menu, .. } = chosen();
        assert!(before.call(&step, &after.reference, &mut set, view, menu));
        (set, after.reference.clone())
    }

    fn check_invariants((set, _): &Self::SystemUnderTest, state: &Machine) {
        let Chosen { view, menu, .. } = chosen();
        assert!(state.reference.has_failed(menu) || state.reference.agrees_with(set, view));
    }
}

pub fn run(entry: &'static Entry, view: Exposure, seed: u64) -> Option<Catch> {
    let steps = Arc::<AtomicU64>::default();
    let counter = steps.clone();
    let test = thread::spawn(move || {
        let menu = Menu::of(entry);
        CHOSEN.set(Some(Chosen { entry, view, menu }));
        STEPS.set(counter);
        test(seed)
    });
    // A test that hangs has told its user of the fault, though not of a trace.
    let mut seen = 0;
    while entry.hangs() && !test.is_finished() {
        thread::sleep(Duration::from_millis(50));
        if std::mem::replace(&mut seen, steps.load(Relaxed)) == seen
            && seen > 0
            && !test.is_finished()
        {
            return Some(Catch {
                steps: Some(seen),
                shrunk: None,
            });
        }
    }
    test.join().expect("proptest catches the test's panics")
}

/// Counts the steps of a case once it has failed, too.
struct OnFailure<'a>(&'a Cell<Option<u64>>);

impl Drop for OnFailure<'_> {
    fn drop(&mut self) {
        if thread::panicking() && self.0.get().is_none() {
            self.0
                .set(Some(STEPS.with_borrow(|steps| steps.load(Relaxed))));
        }
    }
}

fn test(seed: u64) -> Option<Catch> {
    let config = Config {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    };
    let first_failure = Cell::new(None);
    let outcome = TestRunner::new(config.clone()).run(
        &Machine::sequential_strategy(1..=60),
        |(state, steps, seen)| {
            let _counter = OnFailure(&first_failure);
            Test::test_sequential(config.clone(), state, steps, seen);
            Ok(())
        },
    );
    match outcome.err()? {
        TestError::Fail(_, (Machine { reference, .. }, steps, _)) => Some(Catch {
            steps: first_failure.get(),
            shrunk: Some((steps.len() + 1, (reference.hi - reference.lo + 1) as usize)),
        }),
        TestError::Abort(reason) => unreachable!("every step keeps its guard: {reason}"),
    }
}
