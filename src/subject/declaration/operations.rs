//! The operations that a subject can be sent: events under their own words, and its own methods.

use super::Declaration;
use crate::event::{Call, Event, Events, Kind, Operation, Signature, Universe};

const MAX_OWN_OPERATIONS: usize = 64;

impl Declaration {
    /// With these methods in place of any that it had.
    pub(crate) fn with_signatures(mut self, own: Vec<Signature>) -> Self {
        let was_implied = Events::from_iter(self.init_is_implied.then_some(Event::Init));
        let listed = self.plain.except(was_implied);
        let mut events = listed.chain(own.iter().map(|it| it.event));
        self.init_is_implied = !events.any(|it| it.is(Events::PLAIN_STARTS));
        let implied = self.init_is_implied.then_some(Event::Init);
        let plain = implied.into_iter().chain(listed);
        let own = (0..)
            .zip(own)
            .map(|(at, it)| Operation::own(it, at, plain.clone().collect()));
        self.with_only(plain.clone().map(Operation::from).chain(own).collect())
    }

    pub(super) fn with_only(self, operations: Vec<Operation>) -> Self {
        let plain = operations.iter().filter(|it| !it.is_own());
        Self {
            plain: plain.map(Operation::event).collect(),
            events: operations.iter().map(Operation::event).collect(),
            operations: operations.into(),
            ..self
        }
    }

    /// The rule that its operations break between them, if any.
    pub(super) fn flaw_of_the_operations(&self) -> Option<String> {
        if let Some(event) = self.plain.and(Events::FREE_FORM).first() {
            return Some(format!(
                "the event `{event}`, which only an operation can refine"
            ));
        }
        let own = Vec::from_iter(self.own_operations().map(Operation::name));
        if let Some(surplus) = own.get(MAX_OWN_OPERATIONS) {
            let rule = format!("{MAX_OWN_OPERATIONS} others before it, which is the limit");
            return Some(Signature::flaw(surplus, &rule));
        }
        let is_repeated = |&at: &usize| own[..at].iter().any(|it| it.eq_ignore_ascii_case(own[at]));
        let repeated = own[(0..own.len()).find(is_repeated)?];
        let rule = "the name of another, letter case aside";
        Some(Signature::flaw(repeated, rule))
    }

    /// All that it can be sent: plain events, and then its own operations.
    pub(crate) fn all_operations(&self) -> impl Iterator<Item = Operation> + Clone {
        self.operations.iter().cloned()
    }

    /// Those of them that have the effect of an event of `class`.
    #[inline]
    pub(crate) fn operations_in(&self, class: Events) -> impl Iterator<Item = Operation> + Clone {
        (self.operations.iter().filter(move |it| it.is(class))).cloned()
    }

    pub(crate) fn own_operations(&self) -> impl Iterator<Item = &Operation> {
        self.operations.iter().filter(|it| it.is_own())
    }

    /// The operations that refine `event`, and whose arguments let them have its effect.
    pub(crate) fn with_the_effect_of(&self, event: Event) -> impl Iterator<Item = Operation> {
        (self.operations_in(event.into())).filter(Operation::has_its_effect)
    }

    /// What fills a set that starts empty: with payloads, if it can.
    pub(crate) fn key_adder(&self) -> Option<Operation> {
        let adders = self.all_operations().filter(Operation::adds_new_keys);
        let stated = || self.with_the_effect_of(Event::Addition).next();
        adders
            .min_by_key(|it| it.event() != Event::Put)
            .or_else(stated)
    }

    /// Whether each call that fills a set reads the model, so that filling takes quadratic time.
    pub(crate) fn adds_by_the_model(&self) -> bool {
        let mut adders = self
            .operations_in(Events::GROWING)
            .filter(Operation::has_its_effect);
        self.key_adder().is_some() && adders.all(|it| it.reads_the_model())
    }

    /// Whether the harness's keys are only names for its handles, which it never sees.
    pub(crate) fn issues_its_keys(&self) -> bool {
        self.key_adder().is_some_and(|it| it.takes(&[Kind::Fresh]))
    }

    /// Whether the subject has `event`, or an operation that refines it.
    #[doc(hidden)]
    #[inline]
    pub fn has(&self, event: Event) -> bool {
        self.events.has(event)
    }

    #[inline]
    pub(crate) fn has_any(&self, class: Events) -> bool {
        !self.events.and(class).is_empty()
    }

    #[inline]
    pub(crate) fn backtracks(&self) -> bool {
        self.has(Event::Save) && self.has(Event::Restore)
    }

    /// Its events that change a set's members under a checkpoint.
    pub(crate) fn undoable(&self) -> Events {
        let changing = self.events.and(Events::EMPTYING.or(Events::GROWING));
        changing.except(self.undoes.barred_under_checkpoint())
    }

    /// Whether it has no event but a start over a universe.
    pub(crate) fn has_only_starts(&self) -> bool {
        self.events.except(Events::PLAIN_STARTS).is_empty()
    }

    /// What starts a set over a universe: a full one, if it can.
    pub(crate) fn first_start(&self) -> Operation {
        let starts = self.operations_in(Events::PLAIN_STARTS);
        (starts.min_by_key(Operation::event)).expect("every subject has one")
    }

    pub(crate) fn every_start(&self, universe: Universe) -> Vec<Call> {
        let starts = self.operations_in(Events::PLAIN_STARTS);
        starts.map(|start| start.over(universe)).collect()
    }

    pub(crate) fn is_unguarded(&self, event: Event) -> bool {
        self.unguarded.and(self.plain).has(event)
    }

    /// Whether `operation` is a plain event that is unguarded.
    #[inline]
    pub(crate) fn lifts_the_guard_of(&self, operation: &Operation) -> bool {
        !operation.is_own() && operation.is(self.unguarded)
    }
}
