//! The model as a machine of `proptest-state-machine`, and the driver that runs on it.

use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::sync::Arc;

use fastrand::Rng;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, Sequential};

use super::picker::Picker;
use super::placement::random_list;
use super::random_walks::{first_possible, weighted_operations};
use super::value_pick::{FILLING, MIX};
use super::{Placement, Workload, case_seed};
use crate::event::limits::MAX_STEPS;
use crate::event::{Event, InPlaceModel, Step, Universe};
use crate::lockstep::{Case, MembershipQueries};
use crate::subject::{Declaration, Subject};
use crate::text::counted;
use crate::trace::Trace;

const EVENTS: RangeInclusive<usize> = 1..=60;

/// To shrink a step, proptest keeps the state that it was drawn in. Above this N that costs too much.
const LARGEST_KEPT_N: usize = 4096;

/// The model as a [`ReferenceStateMachine`], whose transitions are the steps that `S` declares.
pub struct Model<S>(PhantomData<S>);

impl<S: Subject> ReferenceStateMachine for Model<S> {
    type State = State;
    type Transition = Step;

    fn init_state() -> BoxedStrategy<State> {
        State::initial(&declared(S::declare()))
    }

    fn transitions(state: &State) -> BoxedStrategy<Step> {
        state.next_steps()
    }

    fn preconditions(state: &State, step: &Step) -> bool {
        state.allows(step)
    }

    fn apply(state: State, step: &Step) -> State {
        state.after(step)
    }
}

/// A state of the [`Model`]. `Debug` prints the step that it started from.
#[derive(Clone)]
pub struct State {
    declaration: Arc<Declaration>,
    start: Step,
    /// It is copied only if a strategy still holds it when a step is taken.
    model: Arc<InPlaceModel>,
}

impl State {
    /// The step that made the initial state. A transition may start another set later.
    pub fn start(&self) -> &Step {
        &self.start
    }

    /// The values that the set may hold.
    pub fn universe(&self) -> Universe {
        self.model.universe()
    }

    /// The values that the current set holds, in any order.
    pub fn members(&self) -> impl Iterator<Item = i64> + '_ {
        (0..self.model.size()).map(|slot| self.model.value_at(slot))
    }

    fn initial(declaration: &Arc<Declaration>) -> BoxedStrategy<Self> {
        let (starts, declaration) = (first_steps(declaration), declaration.clone());
        let started = move |start| {
            let (declaration, mut model) = (declaration.clone(), InPlaceModel::default());
            model.apply(&start);
            Self {
                declaration,
                start,
                model: Arc::new(model),
            }
        };
        starts.prop_map(started).boxed()
    }

    fn next_steps(&self) -> BoxedStrategy<Step> {
        let steps = next_steps(&self.declaration, &self.model);
        match self.universe().n() > LARGEST_KEPT_N {
            true => Drawn(steps).boxed(),
            false => steps,
        }
    }

    fn allows(&self, step: &Step) -> bool {
        self.declaration.guard(step, &self.model).is_ok()
    }

    fn after(mut self, step: &Step) -> Self {
        Arc::make_mut(&mut self.model).apply(step);
        self
    }
}

impl fmt::Debug for State {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.start)
    }
}

/// Keeps only the step that a strategy draws, and so lets go of the state that the strategy holds.
#[derive(Debug)]
struct Drawn(BoxedStrategy<Step>);

impl Strategy for Drawn {
    type Tree = Just<Step>;
    type Value = Step;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        Ok(Just(self.0.new_tree(runner)?.current()))
    }
}

fn declared(declaration: Declaration) -> Arc<Declaration> {
    match declaration.validate() {
        Ok(()) => Arc::new(declaration),
        Err(error) => panic!("{error}"),
    }
}

/// A proptest strategy for traces that a subject with this declaration can be sent: a start, and
/// then a number of steps in `events`, at least one.
///
/// The strategy does not shrink. Give its traces to [`Check::assert_trace`](crate::Check::assert_trace),
/// whose shrinker also lowers N and renames values.
///
/// ```
/// use proptest::prelude::*;
/// use sparsecheck::{Builtin, Check, Subject, traces};
///
/// proptest!(ProptestConfig::with_cases(8), |(trace in traces(&Builtin::declare(), 1..=200))| {
///     Check::of::<Builtin>().assert_trace(&trace);
/// });
/// ```
///
/// # Panics
/// If the declaration has no events, or allows no universe.
pub fn traces(declaration: &Declaration, events: RangeInclusive<usize>) -> BoxedStrategy<Trace> {
    let declaration = declared(declaration.clone());
    // `Sequential` cannot make an empty sequence.
    let shortest = (*events.start()).clamp(1, MAX_STEPS - 1);
    let longest = (*events.end()).clamp(shortest, MAX_STEPS - 1);
    let machine = Sequential::new(
        (shortest..=longest).into(),
        move || State::initial(&declaration),
        State::allows,
        State::next_steps,
        State::after,
    );
    let to_trace = |(state, steps, _): (State, Vec<Step>, _)| {
        Trace::generated([vec![state.start], steps].concat())
    };
    machine.prop_map(to_trace).no_shrink().boxed()
}

fn first_steps(declaration: &Declaration) -> BoxedStrategy<Step> {
    let declaration = declaration.clone();
    let sizes =
        prop_oneof![5 => 1..=8usize, 2 => 9..=40usize, 1 => 63..=65usize, 1 => 255..=257usize];
    let placements = prop_oneof![
        select(&Placement::LANDMARKS[..]),
        (-100..100i64).prop_map(Placement::From),
        Just(Placement::ZERO)
    ];
    let list_seeds = prop::option::weighted(0.25, any::<u64>());
    let start = move |(n, placement, list_seed): (usize, Placement, Option<u64>)| {
        let universe = placement.universe(n, &declaration);
        match list_seed.filter(|_| declaration.has(Event::InitWith)) {
            Some(seed) => {
                let list = random_list(universe, &mut Rng::with_seed(seed));
                declaration
                    .operations_in(Event::InitWith.into())
                    .map(|it| it.on(&list))
                    .collect()
            }
            None => declaration.every_start(universe),
        }
    };
    let starts = (sizes, placements, list_seeds).prop_map(start);
    starts.prop_flat_map(select).boxed()
}

fn next_steps(declaration: &Declaration, model: &Arc<InPlaceModel>) -> BoxedStrategy<Step> {
    let mut operations = weighted_operations(declaration, || 1);
    operations.retain(|it| declaration.can_generate(it, model));
    // A shared trail's fault shows in a set that was not current.
    if model.latest().undid && model.count() > 1 {
        let switches = declaration.operations_in(Event::Use.into());
        operations.extend(switches.cycle().take(operations.len()));
    }
    // The library has no terminal state, and the paper's machine deadlocks on the empty set.
    if operations.is_empty() {
        return first_steps(declaration);
    }
    let revival = first_possible(
        &[Event::Restore, Event::Insert, Event::Put],
        declaration,
        model,
        &mut Rng::with_seed(0),
    );
    let spent = model.size() == 0 && revival.is_none();
    let (for_steps, model) = (declaration.clone(), model.clone());
    let filling = if model.started_empty() {
        &FILLING[..]
    } else {
        &[]
    };
    let steps = (
        select(operations),
        select([&MIX, filling].concat()),
        // A smaller seed is no simpler a step, and trying some would use up proptest's shrinking.
        any::<u64>().no_shrink(),
    )
        .prop_map(move |(operation, pick, seed)| {
            let (subject, model, rng) = (&for_steps, &model, &mut Rng::with_seed(seed));
            let mut picker = Picker {
                operation: &operation,
                subject,
                model,
                rng,
            };
            let mut steps = (0..8).map(|_| picker.step(pick));
            let fitting = steps.find(|step| subject.guard(step, model).is_ok());
            fitting.unwrap_or_else(|| subject.start(model.universe()))
        });
    if spent {
        prop_oneof![steps, first_steps(declaration)].boxed()
    } else {
        steps.boxed()
    }
}

/// Each case has a runner of its own, so that jobs can share them out.
pub(crate) fn plan(declaration: &Declaration, config: &Config, seed: u64) -> Workload {
    let mut scope = vec![format!(
        "{} of up to {} events",
        counted(config.cases, "case"),
        EVENTS.end()
    )];
    let seed = match config.rng_seed {
        RngSeed::Fixed(seed) => {
            scope.push(format!("proptest's own seed {seed}"));
            seed
        }
        RngSeed::Random => seed,
    };
    let expected_steps = u64::from(config.cases) * (*EVENTS.end() as u64 / 2 + 1);
    let (declaration, config) = (declaration.clone(), config.clone());
    let cases = (0..config.cases).map(move |index| {
        let declaration = declaration.clone();
        let config = Config {
            rng_seed: RngSeed::Fixed(case_seed(seed, index.into())),
            failure_persistence: None,
            ..config.clone()
        };
        Case::new(move || {
            let tree = traces(&declaration, EVENTS).new_tree(&mut TestRunner::new(config.clone()));
            let trace = tree
                .expect("every generated step keeps its guard")
                .current();
            Vec::from_iter(trace.calls()).into_iter()
        })
    });
    Workload {
        cases: Box::new(cases),
        queries: MembershipQueries::All,
        expected_steps,
        scope,
    }
}
