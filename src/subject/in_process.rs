//! Subjects that are Rust types.

use std::mem;
use std::sync::Arc;
use std::time::Duration;

use super::ledger::Ledger;
use super::operations::Closures;
use super::{
    Answer, Backend, Declaration, Ending, Fault, Location, Operations, Session, Statement, Stop,
    Subject, Target, View, panics,
};
use crate::error::Error;
use crate::event::{Call, Step};

/// Subjects that recurse get more room than a main thread would give them.
pub(crate) const STACK_BYTES: usize = 64 << 20;

impl Target {
    /// The Rust type `S`.
    pub fn of<S: Subject>() -> Self {
        Self::declaring::<S>(S::declare())
    }

    /// The Rust type `S` under another declaration than its own: a narrower one, say, to look
    /// past a known fault.
    pub fn declaring<S: Subject>(declaration: Declaration) -> Self {
        Self::made_by(declaration, super::adapter::start::<S>)
    }

    /// Sets that `make` builds from a step that starts one, for subjects chosen at run time.
    pub(crate) fn made_by<S: Subject>(
        declaration: Declaration,
        make: impl Fn(&Call) -> S + Send + Sync + 'static,
    ) -> Self {
        let (make, closures) = (Arc::new(make), declaration.closures.clone());
        Self::new(
            declaration,
            Location::InProcess,
            RustType { make, closures },
        )
    }
}

type Make<S> = Arc<dyn Fn(&Call) -> S + Send + Sync>;

struct RustType<S> {
    make: Make<S>,
    closures: Closures,
}

impl<S: Subject> Backend for RustType<S> {
    fn open(&self) -> Result<Box<dyn Session>, Error> {
        panics::install_quiet_hook();
        Ok(Box::new(Running {
            make: self.make.clone(),
            operations: self.closures.for_type()?,
            set: None,
            ledger: Ledger::default(),
            kept: Ok(Answer::NONE),
        }))
    }
}

struct Running<S> {
    make: Make<S>,
    operations: Option<Arc<Operations<S>>>,
    set: Option<S>,
    ledger: Ledger,
    /// What came of the latest call that stated its effect.
    kept: Result<Answer, Stop>,
}

impl<S> Running<S> {
    /// For a set whose trace has failed already, or was cut short.
    fn discard_set(&mut self) {
        let _ = self.end_the_trace();
    }

    fn end_the_trace(&mut self) -> Result<(), Stop> {
        let dropped = self
            .ledger
            .record(true, || panics::catch(|| self.set = None));
        dropped.and(self.ledger.end_trace())
    }
}

impl<S: Subject> Session for Running<S> {
    fn step(&mut self, step: &Call, _: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        let starts = step.event().starts();
        if starts {
            self.discard_set();
        }
        let (is_made, mut returned) = (step.states_its_effect(), false);
        if is_made && self.kept.is_err() {
            return mem::replace(&mut self.kept, Ok(Answer::NONE)).map(drop);
        }
        let call_and_look = || {
            let own = self.operations.as_deref();
            let make = || {
                own.and_then(|it| it.make(step))
                    .unwrap_or_else(|| (self.make)(step))
            };
            let set = self.set.get_or_insert_with(make);
            if !starts {
                let answer = match &self.kept {
                    Ok(kept) if is_made => kept,
                    _ => &answer_of(set, step, own),
                };
                view.answer(answer);
                if answer.failed || step.quiet {
                    return;
                }
            }
            returned = true;
            view.size(set.size() as i64);
            set.show(view);
            if let Some(own) = own {
                view.broken(own.broken_by(set));
            }
        };
        match self
            .ledger
            .record(!is_made, || panics::catch(call_and_look))
        {
            Ok(()) => Ok(()),
            Err(Stop::Fault(Fault::Crash, message)) if returned => {
                Err(Stop::Fault(Fault::Reading, message))
            }
            Err(other) => Err(other),
        }
    }

    fn state_effect(&mut self, call: &Call, _: Duration) -> Result<Statement, Stop> {
        let (set, mut answer) = (self.set.as_mut().expect("one was started"), Answer::NONE);
        let make_the_call = || answer = answer_of(set, call, self.operations.as_deref());
        let outcome = self.ledger.record(true, || panics::catch(make_the_call));
        let statement = Statement {
            effect: *answer.effect.clone().unwrap_or_default(),
            ending: match outcome {
                Err(_) => Ending::Threw,
                Ok(()) if answer.failed => Ending::Failed,
                Ok(()) => Ending::Returned,
            },
        };
        self.kept = outcome.map(|()| answer);
        Ok(statement)
    }

    fn drop_set(&mut self) -> Result<(), Stop> {
        self.end_the_trace()
    }
}

#[inline(always)]
fn answer_of<S: Subject>(set: &mut S, call: &Call, own: Option<&Operations<S>>) -> Answer {
    match own.and_then(|it| it.call(call, set)) {
        Some(answer) => answer,
        None => set.answer(&Step::of(call)),
    }
}

impl<S> Drop for Running<S> {
    fn drop(&mut self) {
        self.discard_set();
    }
}
