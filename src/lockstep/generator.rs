//! Sources of steps. A script never sees the subject, so the trace behind any failure can be
//! made again instead of being stored.

use std::iter;
use std::sync::Arc;

use crate::event::{InPlaceModel, Step, Turn, can_be_quiet};
use crate::trace::Trace;

/// One trace after another, step by step.
pub(crate) trait Generator {
    /// A step that is within the guards in `state`. The first one starts a set.
    fn next_step(&mut self, model: &InPlaceModel) -> Option<Step>;

    /// Whether the latest step is to be quiet, if it [can be](can_be_quiet).
    fn is_quiet(&self) -> bool {
        false
    }
}

/// A script of steps that are known already.
pub(crate) struct FixedCalls<I> {
    turns: I,
    quiet: bool,
}

impl<I> FixedCalls<I> {
    pub(crate) fn of(turns: I) -> Self {
        Self {
            turns,
            quiet: false,
        }
    }
}

impl<I: Iterator<Item = Turn>> Generator for FixedCalls<I> {
    fn next_step(&mut self, _: &InPlaceModel) -> Option<Step> {
        let (step, quiet) = self.turns.next()?;
        self.quiet = quiet;
        Some(step)
    }

    fn is_quiet(&self) -> bool {
        self.quiet
    }
}

/// A unit of work: it makes the same script each time.
#[derive(Clone)]
pub(crate) struct Case(Arc<dyn Fn() -> Box<dyn Generator> + Send + Sync>);

impl Case {
    pub(crate) fn new<S: Generator + 'static>(
        make: impl Fn() -> S + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(move || Box::new(make())))
    }

    /// One trace after another.
    pub(crate) fn of_traces<'a>(traces: impl IntoIterator<Item = &'a Trace>) -> Self {
        let turns = Arc::<[Turn]>::from_iter(traces.into_iter().flat_map(Trace::turns));
        Self::new(move || {
            let turns = turns.clone();
            FixedCalls::of((0..turns.len()).map(move |index| turns[index].clone()))
        })
    }

    pub(crate) fn generator(&self) -> Box<dyn Generator> {
        self.0()
    }

    /// Its steps, run against the model alone.
    pub(crate) fn steps(&self) -> impl Iterator<Item = Step> + use<> {
        self.turns().map(|(step, _)| step)
    }

    pub(crate) fn turns(&self) -> impl Iterator<Item = Turn> + use<> {
        turns_of(self.generator())
    }

    /// The trace that its first `steps` steps end in.
    pub(crate) fn trace_until(&self, steps: u64) -> Trace {
        let mut trace = Vec::new();
        for (_, turn) in (0..steps).zip(self.turns()) {
            if turn.0.event().starts() {
                trace.clear();
            }
            trace.push(turn);
        }
        Trace::of_turns(trace)
    }
}

/// What a subject would be sent from `script`.
pub(crate) fn turns_of(mut generator: Box<dyn Generator + '_>) -> impl Iterator<Item = Turn> {
    let mut model = InPlaceModel::default();
    let mut next = generator.next_step(&model);
    iter::from_fn(move || {
        let (step, quiet) = (next.take()?, generator.is_quiet());
        model.apply(&step);
        next = generator.next_step(&model);
        let quiet = quiet && can_be_quiet(&step, next.as_ref());
        Some((step, quiet))
    })
}
