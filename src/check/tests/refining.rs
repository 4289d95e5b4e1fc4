//! A correct set of the catalogue that takes any operation, as the plain steps of its turns.

use crate::catalog::{CatalogSet, Entry};
use crate::event::{Call, Event, Events, Step};
use crate::{Answer, Declaration, Subject, Target, View};

pub(super) struct Refining(CatalogSet);

impl Refining {
    pub(super) fn target(entry: &'static Entry, declaration: Declaration) -> Target {
        let start =
            move |call: &Call| Self(entry.start(&Step::of(&call.made_by(&call.event().into()))));
        Target::made_by(declaration, start)
    }
}

impl Subject for Refining {
    fn declare() -> Declaration {
        unreachable!("each test gives its own")
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn show(&self, view: &mut View<'_>) {
        self.0.show(view);
    }

    fn answer(&mut self, step: &Step) -> Answer {
        let (step, event, size) = (step.to_call(), step.event(), self.size());
        if !step.operation.is_own() || !event.is(Events::BATCHED.with(Event::Skip)) {
            return self.0.answer(&Step::of(&step.made_by(&event.into())));
        }
        let mut returned = Vec::new();
        for turn in step.turns().filter(|_| event != Event::Skip) {
            let had = self
                .0
                .entries()
                .into_iter()
                .find(|it| i64::from(it.0) == turn[0]);
            returned.extend(had.map(|it| it.1));
            // The set itself need not take a key that would change nothing.
            let is_idle = had.is_some() == (event == Event::Insert) && event != Event::Put;
            if !is_idle && self.0.answer(&Step::of(&event.on(turn))).failed {
                return Answer::FAILED;
            }
        }
        Answer::from(self.size() != size).returned(returned)
    }
}
