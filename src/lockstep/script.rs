//! Sources of steps. A script never sees the subject, so the trace behind any failure can be
//! made again instead of being stored.

use std::sync::Arc;

use crate::event::{Shadow, Step};
use crate::trace::Trace;

/// One trace after another, step by step.
pub(crate) trait Script {
    /// A step that is within the guards in `state`. The first one starts a set.
    fn next_step(&mut self, state: &Shadow) -> Option<Step>;
}

impl<I: Iterator<Item = Step>> Script for I {
    fn next_step(&mut self, _: &Shadow) -> Option<Step> {
        self.next()
    }
}

/// A unit of work: it makes the same script each time.
#[derive(Clone)]
pub(crate) struct Case(Arc<dyn Fn() -> Box<dyn Script> + Send + Sync>);

impl Case {
    pub(crate) fn new<S: Script + 'static>(make: impl Fn() -> S + Send + Sync + 'static) -> Self {
        Self(Arc::new(move || Box::new(make())))
    }

    pub(crate) fn of_steps(steps: impl Into<Arc<[Step]>>) -> Self {
        let steps = steps.into();
        Self::new(move || {
            let steps = steps.clone();
            (0..steps.len()).map(move |index| steps[index].clone())
        })
    }

    pub(crate) fn script(&self) -> Box<dyn Script> {
        self.0()
    }

    /// Its steps, run against the model alone.
    pub(crate) fn steps(&self) -> impl Iterator<Item = Step> + use<> {
        let (mut script, mut state) = (self.script(), Shadow::default());
        std::iter::from_fn(move || script.next_step(&state).inspect(|step| state.apply(step)))
    }

    /// The trace that its first `steps` steps end in.
    pub(crate) fn trace_until(&self, steps: u64) -> Trace {
        let mut trace = Vec::new();
        for (_, step) in (0..steps).zip(self.steps()) {
            if step.event().starts() {
                trace.clear();
            }
            trace.push(step);
        }
        Trace::generated(trace)
    }
}
