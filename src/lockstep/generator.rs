//! Sources of calls. A generator sees only the model, so the trace behind any failure can be made
//! again from the effects that the subject stated, instead of being stored.

use std::iter;
use std::sync::{Arc, Mutex};

use crate::event::{Call, Effect, InPlaceModel, Refusal, Source};
use crate::subject::Declaration;
use crate::sync::lock;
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
    /// Other threads read it if the subject hangs or aborts.
    log: Arc<Mutex<Log>>,
}

/// What the replies of a case's latest run made of it.
#[derive(Default)]
struct Log {
    effects: Vec<Effect>,
    left_out: Vec<LeftOut>,
}

/// A step that was not judged, because of an effect that the subject stated.
#[derive(Clone, Debug)]
pub(crate) struct LeftOut {
    /// How many steps had been sent by then.
    pub(crate) after: u64,
    /// Whether it is the last of those.
    pub(crate) was_sent: bool,
    pub(crate) call: Call,
    pub(crate) refusal: Refusal,
}

impl TestCase {
    pub(crate) fn new<G: Generator + 'static>(
        make: impl Fn() -> G + Send + Sync + 'static,
    ) -> Self {
        let make = Arc::new(move || Box::new(make()) as _);
        Self {
            make,
            n: 0,
            log: Arc::default(),
        }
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

    /// The generator for a new run.
    pub(super) fn begin(&self) -> Box<dyn Generator> {
        *lock(&self.log) = Log::default();
        (self.make)()
    }

    pub(super) fn log_effect(&self, effect: Effect) {
        lock(&self.log).effects.push(effect);
    }

    /// What follows `latest`, the last of so many `steps`, once replies have changed the `model`.
    /// It logs what is left out on the way.
    pub(super) fn next_call(
        &self,
        generator: &mut dyn Generator,
        latest: &Call,
        steps: u64,
        subject: &Declaration,
        model: &InPlaceModel,
    ) -> Option<Call> {
        let leave_out = |call, refusal, was_sent| {
            lock(&self.log).left_out.push(LeftOut {
                after: steps,
                was_sent,
                call,
                refusal,
            })
        };
        if subject.has_ended(model) {
            let cause =
                "emptied the set, which the declared `wipeout` does not allow, so it is not judged";
            leave_out(latest.clone(), Refusal(None, cause), true);
        }
        next_within_its_guard(generator, subject, model, |call, why| {
            leave_out(call, why, false)
        })
    }

    /// What its latest run left out.
    pub(crate) fn left_out(&self) -> Vec<LeftOut> {
        lock(&self.log).left_out.clone()
    }

    /// Its calls against the model alone, which has to guess at the effects that they would state.
    pub(crate) fn calls(&self) -> impl Iterator<Item = Call> + use<> {
        let (mut generator, mut model) = ((self.make)(), InPlaceModel::default());
        let mut next = generator.next_call(&model);
        iter::from_fn(move || {
            let mut call = next.take()?;
            model.apply(&call);
            next = generator.next_call(&model);
            call.force_look_at_trace_ends(next.as_ref());
            Some(call)
        })
    }

    pub(crate) fn traces(&self) -> impl Iterator<Item = Trace> + use<> {
        Trace::split(self.calls())
    }

    /// The calls that its latest run sends, each as `prepare` leaves it in the state before it.
    /// They run out after a call whose effect is not logged, and go on once it is.
    pub(super) fn calls_as_run(
        &self,
        subject: &Declaration,
        prepare: fn(&mut Call, &InPlaceModel),
    ) -> impl Iterator<Item = Call> + use<> {
        let (subject, log) = (subject.clone(), self.log.clone());
        let (mut generator, mut model) = ((self.make)(), InPlaceModel::default());
        let mut next = generator.next_call(&model);
        let (mut unanswered, mut effects) = (None::<Call>, 0);
        iter::from_fn(move || {
            if let Some(call) = &mut unanswered {
                call.attach_effect(Some(lock(&log).effects.get(effects)?.clone()));
                model.apply(call);
                next = next_within_its_guard(&mut *generator, &subject, &model, |_, _| {});
                (unanswered, effects) = (None, effects + 1);
            }
            let mut call = next.take()?;
            prepare(&mut call, &model);
            if call.states_its_effect() {
                unanswered = Some(call.clone());
                return Some(call);
            }
            model.apply(&call);
            next = next_within_its_guard(&mut *generator, &subject, &model, |_, _| {});
            call.force_look_at_trace_ends(next.as_ref());
            Some(call)
        })
    }

    /// The first `steps` calls of its latest run, with the effects that they stated.
    pub(crate) fn calls_until(
        &self,
        steps: u64,
        subject: &Declaration,
    ) -> impl Iterator<Item = Call> + use<> {
        let mut effects = lock(&self.log).effects.clone().into_iter();
        let calls = self.calls_as_run(subject, |_, _| {}).take(steps as usize);
        calls.map(move |mut call| {
            if call.states_its_effect() {
                call.attach_effect(effects.next());
            }
            call
        })
    }

    /// The trace that those end in.
    pub(crate) fn trace_until(&self, steps: u64, subject: &Declaration) -> Trace {
        let mut trace = Vec::new();
        for call in self.calls_until(steps, subject) {
            if call.event().starts() {
                trace.clear();
            }
            trace.push(call);
        }
        Trace::of_calls(trace)
    }
}

/// A call may have been planned before a reply changed the model. If its guard is then false, it
/// goes to `leave_out`.
fn next_within_its_guard(
    generator: &mut dyn Generator,
    subject: &Declaration,
    model: &InPlaceModel,
    mut leave_out: impl FnMut(Call, Refusal),
) -> Option<Call> {
    if model.source == Source::Steps {
        return generator.next_call(model);
    }
    loop {
        let call = generator.next_call(model)?;
        match subject.guard(&call, model) {
            Ok(()) => return Some(call),
            Err(refusal) => leave_out(call, refusal),
        }
    }
}
