//! Subjects that are Rust types.

use std::sync::Arc;
use std::time::Duration;

use super::{Backend, Declaration, Reach, Session, Stop, Subject, View, panics};
use crate::Error;
use crate::trace::Step;

type Make<S> = Arc<dyn Fn(&Step) -> S + Send + Sync>;

pub(super) struct InProcess<S> {
    declaration: Declaration,
    make: Make<S>,
}

impl<S> InProcess<S> {
    pub(super) fn new(
        declaration: Declaration,
        make: impl Fn(&Step) -> S + Send + Sync + 'static,
    ) -> Self {
        Self {
            declaration,
            make: Arc::new(make),
        }
    }
}

impl<S: Subject> Backend for InProcess<S> {
    fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    fn reach(&self) -> Reach {
        Reach::InProcess
    }

    fn open(&self) -> Result<Box<dyn Session>, Error> {
        panics::install_quiet_hook();
        Ok(Box::new(Running {
            make: self.make.clone(),
            set: None,
        }))
    }
}

struct Running<S> {
    make: Make<S>,
    set: Option<S>,
}

impl<S> Running<S> {
    /// Dropping is not an event, so a panic in it is no finding.
    fn discard_set(&mut self) {
        let _ = panics::catch(|| self.set = None);
    }
}

impl<S: Subject> Session for Running<S> {
    fn step(&mut self, step: &Step, _: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        if step.event().starts() {
            self.discard_set();
        }
        panics::catch(|| {
            let set = self.set.get_or_insert_with(|| (self.make)(step));
            match step {
                Step::Init(_) | Step::InitWith(_) => {}
                Step::Remove(value) => set.remove(*value),
                Step::Bind(value) => set.bind(*value),
                Step::RemoveBelow(bound) => set.remove_below(*bound),
                Step::RemoveAbove(bound) => set.remove_above(*bound),
                Step::Intersect(values) => set.intersect(values),
                Step::Clear => set.clear(),
                Step::Insert(value) => set.insert(*value),
                Step::Save => set.save(),
                Step::Restore => set.restore(),
            }
            view.size(set.size() as i64);
            set.show(view);
        })
    }
}

impl<S> Drop for Running<S> {
    fn drop(&mut self) {
        self.discard_set();
    }
}
