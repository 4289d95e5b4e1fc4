//! The model as a machine of `proptest-state-machine`, whose transitions are single steps.
//!
//! The strategies are `#[inline]`, so that only a test that uses them compiles them.

use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::strategy::NewTree;
use proptest::test_runner::TestRunner;
use proptest_state_machine::{ReferenceStateMachine, Sequential};

use super::builder::Builder;
use super::scale::{any_of, up_to};
use crate::event::limits::MAX_STEPS;
use crate::event::{Call, InPlaceModel, Step, Universe};
use crate::subject::{Declaration, Subject};
use crate::trace::Trace;

/// The machines can judge every step up to this N.
const LARGEST_N: usize = 257;

/// The model as a [`ReferenceStateMachine`], whose transitions are the steps that `S` declares.
pub struct Model<S>(PhantomData<S>);

impl<S: Subject> ReferenceStateMachine for Model<S> {
    type State = State;
    type Transition = Step;

    fn init_state() -> BoxedStrategy<State> {
        State::initial(&declared(S::declare()))
    }

    fn transitions(state: &State) -> BoxedStrategy<Step> {
        NextStep(state.clone()).prop_map(|it| Step::of(&it)).boxed()
    }

    fn preconditions(state: &State, step: &Step) -> bool {
        state.allows(&step.to_call())
    }

    fn apply(state: State, step: &Step) -> State {
        state.after(&step.to_call())
    }
}

/// A state of the [`Model`]. `Debug` prints the step that it started from.
#[derive(Clone)]
pub struct State {
    declaration: Arc<Declaration>,
    pub(crate) start: Call,
    /// It is copied only if a strategy still holds it when a step is taken.
    model: Arc<InPlaceModel>,
}

impl State {
    /// The values that the set may hold.
    pub fn universe(&self) -> Universe {
        self.model.universe()
    }

    /// The values that the current set holds, in any order. No set is run for it, so an operation
    /// that states its effect is taken to have none.
    pub fn members(&self) -> impl Iterator<Item = i64> + '_ {
        (0..self.model.size()).map(|slot| self.model.value_at(slot))
    }

    #[inline]
    fn initial(declaration: &Arc<Declaration>) -> BoxedStrategy<Self> {
        let declaration = declaration.clone();
        let started = move |seed| {
            let start = any_start(&mut Builder::new(&declaration, seed));
            let (declaration, mut model) = (declaration.clone(), InPlaceModel::default());
            model.apply(&start);
            Self {
                declaration,
                start,
                model: Arc::new(model),
            }
        };
        // A smaller seed is no simpler a start, and trying some would use up proptest's shrinking.
        any::<u64>().no_shrink().prop_map(started).boxed()
    }

    fn allows(&self, step: &Call) -> bool {
        self.declaration.guard(step, &self.model).is_ok()
    }

    fn after(mut self, step: &Call) -> Self {
        Arc::make_mut(&mut self.model).apply(step);
        self
    }
}

impl fmt::Debug for State {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.start)
    }
}

/// A step of a mix. It keeps no state to shrink the step in, which would cost N for each.
#[derive(Debug)]
struct NextStep(State);

impl Strategy for NextStep {
    type Tree = Just<Call>;
    type Value = Call;

    #[inline]
    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (subject, model) = (&*self.0.declaration, &*self.0.model);
        let mut builder = Builder::new(subject, runner.rng().random());
        let (mix, rng) = (builder.mixed_moves(), &mut builder.rng);
        // An empty set may be used up, and the library has no terminal state, so another starts.
        let tries = if model.size() == 0 { 2 } else { 32 };
        let step =
            (0..mix.len().min(tries)).find_map(|_| any_of(&mix, rng).step(subject, model, rng));
        Ok(Just(step.unwrap_or_else(|| any_start(&mut builder))))
    }
}

fn any_start(builder: &mut Builder) -> Call {
    let n = up_to(LARGEST_N, &mut builder.rng);
    builder.drawn_start(n);
    let scenario = builder.scenarios.remove(0);
    scenario.start.start(scenario.universe, &mut builder.rng)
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
#[inline]
pub fn traces(declaration: &Declaration, events: RangeInclusive<usize>) -> BoxedStrategy<Trace> {
    let declaration = declared(declaration.clone());
    // `Sequential` cannot make an empty sequence.
    let shortest = (*events.start()).clamp(1, MAX_STEPS - 1);
    let longest = (*events.end()).clamp(shortest, MAX_STEPS - 1);
    let machine = Sequential::new(
        (shortest..=longest).into(),
        move || State::initial(&declaration),
        State::allows,
        |state| NextStep(state.clone()),
        State::after,
    );
    let to_trace = |(state, steps, _): (State, Vec<Call>, _)| {
        Trace::of_calls([vec![state.start], steps].concat())
    };
    machine.prop_map(to_trace).no_shrink().boxed()
}
