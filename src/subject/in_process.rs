//! Subjects that are Rust types.

use std::sync::Arc;
use std::time::Duration;

use super::{Backend, Declaration, Location, Session, Stop, Subject, Target, View, panics};
use crate::error::Error;
use crate::event::{Call, Step};

impl Target {
    /// The Rust type `S`.
    pub fn of<S: Subject>() -> Self {
        Self::declaring::<S>(S::declare())
    }

    /// The Rust type `S` under another declaration than its own: a narrower one, say, to look
    /// past a known fault.
    pub fn declaring<S: Subject>(declaration: Declaration) -> Self {
        Self::made_by(declaration, Step::start::<S>)
    }

    /// Sets that `make` builds from a step that starts one, for subjects chosen at run time.
    pub(crate) fn made_by<S: Subject>(
        declaration: Declaration,
        make: impl Fn(&Step) -> S + Send + Sync + 'static,
    ) -> Self {
        let make: Make<S> = Arc::new(make);
        Self::new(declaration, Location::InProcess, make)
    }
}

type Make<S> = Arc<dyn Fn(&Step) -> S + Send + Sync>;

impl<S: Subject> Backend for Make<S> {
    fn open(&self) -> Result<Box<dyn Session>, Error> {
        panics::install_quiet_hook();
        let (make, set) = (self.clone(), None);
        Ok(Box::new(Running { make, set }))
    }
}

struct Running<S> {
    make: Make<S>,
    set: Option<S>,
}

impl<S> Running<S> {
    /// For a set whose trace has failed already, or was cut short.
    fn discard_set(&mut self) {
        let _ = panics::catch(|| self.set = None);
    }
}

impl<S: Subject> Session for Running<S> {
    fn step(&mut self, call: &Call, _: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        let step = &call.step;
        let starts = step.event().starts();
        if starts {
            self.discard_set();
        }
        let mut returned = false;
        let outcome = panics::catch(|| {
            let set = self.set.get_or_insert_with(|| (self.make)(step));
            if !starts {
                let answer = set.answer(step);
                view.answer(answer.result, answer.failed, answer.visited.as_deref());
                if answer.failed || call.quiet {
                    return;
                }
            }
            returned = true;
            view.size(set.size() as i64);
            set.show(view);
        });
        outcome.map_err(|stop| match stop {
            Stop::Crash(message) if returned => Stop::Unreadable(message),
            other => other,
        })
    }

    fn drop_set(&mut self) -> Result<(), Stop> {
        panics::catch(|| self.set = None)
    }
}

impl<S> Drop for Running<S> {
    fn drop(&mut self) {
        self.discard_set();
    }
}
