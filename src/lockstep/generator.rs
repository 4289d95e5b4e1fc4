//! Sources of calls. A generator never sees the subject, so the trace behind any failure can be
//! made again instead of being stored.

use std::iter;
use std::sync::Arc;

use crate::event::{Call, InPlaceModel};
use crate::trace::Trace;

/// One trace after another, call by call.
pub(crate) trait Generator {
    /// A call that keeps its guard in `model`. The first one starts a set.
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call>;
}

/// Calls that are known already need no model.
impl<I: Iterator<Item = Call>> Generator for I {
    fn next_call(&mut self, _: &InPlaceModel) -> Option<Call> {
        self.next()
    }
}

/// A unit of work: it makes the same generator each time.
#[derive(Clone)]
pub(crate) struct TestCase {
    make: Arc<dyn Fn() -> Box<dyn Generator> + Send + Sync>,
    /// Its largest universe, if a slow set may have to do without it; or else 0.
    pub(crate) n: usize,
}

impl TestCase {
    pub(crate) fn new<G: Generator + 'static>(
        make: impl Fn() -> G + Send + Sync + 'static,
    ) -> Self {
        let make = Arc::new(move || Box::new(make()) as _);
        Self { make, n: 0 }
    }

    pub(crate) fn up_to(self, n: usize) -> Self {
        Self { n, ..self }
    }

    /// One trace after another.
    pub(crate) fn of_traces<'a>(traces: impl IntoIterator<Item = &'a Trace>) -> Self {
        let calls = Arc::<[Call]>::from_iter(traces.into_iter().flat_map(Trace::calls).cloned());
        Self::new(move || {
            let calls = calls.clone();
            (0..calls.len()).map(move |index| calls[index].clone())
        })
    }

    pub(crate) fn generator(&self) -> Box<dyn Generator> {
        (self.make)()
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = Call> + use<> {
        calls_of(self.generator())
    }

    pub(crate) fn traces(&self) -> impl Iterator<Item = Trace> + use<> {
        Trace::split(self.calls())
    }

    /// The trace that its first `steps` steps end in.
    pub(crate) fn trace_until(&self, steps: u64) -> Trace {
        let mut trace = Vec::new();
        for call in self.calls().take(steps as usize) {
            if call.event().starts() {
                trace.clear();
            }
            trace.push(call);
        }
        Trace::of_calls(trace)
    }
}

/// What a subject would be sent by `generator`, which runs against the model alone.
pub(crate) fn calls_of(mut generator: Box<dyn Generator + '_>) -> impl Iterator<Item = Call> {
    let mut model = InPlaceModel::default();
    let mut next = generator.next_call(&model);
    iter::from_fn(move || {
        let mut call = next.take()?;
        model.apply(&call);
        next = generator.next_call(&model);
        call.force_look_at_trace_ends(next.as_ref());
        Some(call)
    })
}
