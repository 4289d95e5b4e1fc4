//! A Rust type's own methods and invariants, each with the closure that calls it.

use std::any::{Any, type_name};
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::Answer;
use super::argument::{Arguments, OWN_NUMBER, OWN_UNIVERSE};
use crate::error::Error;
use crate::event::{Call, Event, Kind, ModelView, Signature};

/// The methods of `S`, and its own invariants. Give them to
/// [`Declaration::operations`](super::Declaration::operations).
///
/// Each operation says which event has its effect, or [`Event::Skip`] if none does. sparsecheck
/// then chooses its [arguments](crate::argument), and judges it as it judges that event.
///
/// ```
/// use sparsecheck::Event::{Clear, Remove, Skip};
/// use sparsecheck::argument::{Index, Member};
/// use sparsecheck::{Answer, Operations};
///
/// Operations::<Vec<i64>>::new()
///     .operation("shrink_to_fit", Skip, |it, ()| it.shrink_to_fit())
///     .operation("swap", Skip, |it, (Index(a), Index(b))| it.swap(a, b))
///     .operation("drain", Clear, |it, ()| Answer::NONE.visited(it.drain(..)))
///     .operation("erase", Remove, |it, keys: Vec<Member>| it.retain(|&k| !keys.contains(&Member(k))))
///     .invariant("fits", |it| it.len() <= it.capacity());
/// ```
#[must_use]
pub struct Operations<S> {
    /// Or what is wrong with one.
    signatures: Vec<Result<Signature, String>>,
    steps: Vec<Named<Method<S>>>,
    starts: Vec<Named<Constructor<S>>>,
    invariants: Vec<Named<Predicate<S>>>,
}

type Named<Closure> = (String, Box<Closure>);
type Method<S> = dyn Fn(&mut S, &Call) -> Answer + Send + Sync;
type Constructor<S> = dyn Fn(&Call) -> S + Send + Sync;
type Predicate<S> = dyn Fn(&S) -> Answer + Send + Sync;

impl<S: 'static> Operations<S> {
    /// None so far.
    pub fn new() -> Self {
        Self {
            signatures: Vec::new(),
            steps: Vec::new(),
            starts: Vec::new(),
            invariants: Vec::new(),
        }
    }

    /// Adds a method that has the effect of `event`. Its `name` has letters, digits and `_`.
    /// What `call` returns is checked as an [`Answer`].
    pub fn operation<A: Arguments, R: Into<Answer>>(
        mut self,
        name: &str,
        event: Event,
        call: impl Fn(&mut S, A) -> R + Send + Sync + 'static,
    ) -> Self {
        self.signatures.push(signature::<A>(name, event, false));
        let call = move |set: &mut S, step: &Call| call(set, A::read(step)).into();
        self.steps.push((name.into(), Box::new(call)));
        self
    }

    /// Like [`operation`](Self::operation), for a call that also gets the model as it was before.
    /// From that it can state what should have [left](Answer::left) or [joined](Answer::joined).
    ///
    /// ```
    /// use std::collections::BTreeSet;
    /// use sparsecheck::argument::Value;
    /// use sparsecheck::{Answer, Event, Operations};
    ///
    /// Operations::<BTreeSet<i64>>::new()
    ///     .query("first", |it, model, ()| (it.first().copied(), model.keys().next().copied()))
    ///     .with_model("split_off", Event::Removal, |it, model, Value(key)| {
    ///         it.split_off(&key);
    ///         Answer::NONE.left(model.range(key..).map(|(key, _)| key))
    ///     });
    /// ```
    pub fn with_model<A: Arguments, R: Into<Answer>>(
        mut self,
        name: &str,
        event: Event,
        call: impl Fn(&mut S, &ModelView, A) -> R + Send + Sync + 'static,
    ) -> Self {
        let signature = signature::<A>(name, event, false).and_then(Signature::reading_the_model);
        self.signatures.push(signature);
        let call = move |set: &mut S, step: &Call| {
            let model = step.model().expect("the harness attaches it");
            call(set, model, A::read(step)).into()
        };
        self.steps.push((name.into(), Box::new(call)));
        self
    }

    /// Adds a method that changes nothing. `ask` gives its answer and then the model's, which are
    /// [compared](Answer::compared).
    pub fn query<A: Arguments, T: PartialEq + fmt::Debug>(
        self,
        name: &str,
        ask: impl Fn(&mut S, &ModelView, A) -> (T, T) + Send + Sync + 'static,
    ) -> Self {
        self.with_model(name, Event::Skip, move |set, model, arguments| {
            let (got, expected) = ask(set, model, arguments);
            Answer::NONE.compared(got, expected)
        })
    }

    /// Adds a constructor. `make` takes the [`Universe`](crate::Universe), or for
    /// [`Event::InitWith`] a `Vec<i64>`.
    pub fn start<A: Arguments>(
        mut self,
        name: &str,
        event: Event,
        make: impl Fn(A) -> S + Send + Sync + 'static,
    ) -> Self {
        self.signatures.push(signature::<A>(name, event, true));
        let make = move |step: &Call| make(A::read(step));
        self.starts.push((name.into(), Box::new(make)));
        self
    }

    /// Adds an invariant, which is checked at each look. It is broken if `holds` returns `false` or
    /// an `Err`; a panic is a `crash`.
    pub fn invariant<R: Into<Answer>>(
        mut self,
        name: &str,
        holds: impl Fn(&S) -> R + Send + Sync + 'static,
    ) -> Self {
        let holds = move |set: &S| holds(set).into();
        self.invariants.push((name.into(), Box::new(holds)));
        self
    }

    /// Those that keep the rules.
    pub(crate) fn signatures(&self) -> Vec<Signature> {
        self.signatures.iter().flatten().cloned().collect()
    }

    /// What is wrong with the first that does not.
    pub(super) fn mistake(&self) -> Option<String> {
        self.signatures.iter().find_map(|it| it.clone().err())
    }

    /// Makes the call of `step`, if that is one of these.
    pub(crate) fn call(&self, step: &Call, set: &mut S) -> Option<Answer> {
        Some(closure_of(step, &self.steps)?(set, step))
    }

    /// Likewise for a start.
    pub(super) fn make(&self, step: &Call) -> Option<S> {
        Some(closure_of(step, &self.starts)?(step))
    }

    /// The names of the invariants that `set` breaks, unless there is no invariant.
    pub(crate) fn broken_by(&self, set: &S) -> Option<Vec<String>> {
        let is_broken = |answer: Answer| answer.failed || answer.result == Some(false);
        let broken = self
            .invariants
            .iter()
            .filter(|(_, holds)| is_broken(holds(set)));
        (!self.invariants.is_empty()).then(|| broken.map(|(name, _)| name.clone()).collect())
    }
}

fn signature<A: Arguments>(
    name: &str,
    event: Event,
    makes_a_set: bool,
) -> Result<Signature, String> {
    let (words, takes_a_list) = (A::words(), event.arguments() == [Kind::List]);
    let own = event.arguments().iter().map(|kind| match kind {
        Kind::Universe => OWN_UNIVERSE,
        _ => OWN_NUMBER,
    });
    let has_own_arguments = own.eq(words.iter().copied()) && (A::IS_A_VEC || !takes_a_list);
    let kinds = (!has_own_arguments).then_some(&words[..]);
    match (event.starts(), makes_a_set) {
        (true, false) => Err(Signature::flaw(
            name,
            "`operation`, but it makes a set; use `start`",
        )),
        (false, true) => Err(Signature::flaw(
            name,
            "`start`, but it makes no set; use `operation`",
        )),
        _ => Signature::declared(name, event, kinds, A::IS_A_VEC && !takes_a_list),
    }
}

fn closure_of<'a, C: ?Sized>(step: &Call, closures: &'a [Named<C>]) -> Option<&'a C> {
    step.operation.is_own().then_some(())?;
    // The first test is far quicker in a build that is not optimised.
    let is_named = |name: &str| name == step.name() || step.operation.is_named(name);
    let found = closures.iter().find(|it| is_named(&it.0));
    found.map(|(_, closure)| &**closure)
}

impl<S: 'static> Default for Operations<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> fmt::Debug for Operations<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(&self.signatures).finish()
    }
}

/// [`Operations`] of any type, so that a declaration can carry them. They are no part of its value.
#[derive(Debug, Default)]
pub(super) struct Closures(AssertUnwindSafe<Option<Arc<dyn Any + Send + Sync>>>);

impl Closures {
    pub(super) fn of<S: 'static>(operations: Operations<S>) -> Self {
        Self(AssertUnwindSafe(Some(Arc::new(operations))))
    }

    /// It is an error if there are some, and they are for another type than `S`.
    pub(super) fn for_type<S: 'static>(&self) -> Result<Option<Arc<Operations<S>>>, Error> {
        let typed = self.0.clone().map(Arc::downcast).transpose();
        typed.map_err(|_| {
            let subject = type_name::<S>();
            Error::Adapter(format!(
                "`{subject}` declares the `Operations` of another type"
            ))
        })
    }
}

impl Clone for Closures {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

impl PartialEq for Closures {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Closures {}
