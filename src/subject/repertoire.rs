//! The operations that a subject can be sent: events under their own words, and its own methods.

use std::sync::Arc;

use crate::event::{Event, Events, Operation, Signature};

const MAX_OWN_OPERATIONS: usize = 64;

#[derive(Clone, Debug, Eq)]
pub(super) struct Repertoire {
    plain: Events,
    own: Arc<[Arc<Signature>]>,
    /// The events that either kind has the effect of.
    pub(super) events: Events,
    /// Whether `plain` has `init` only because nothing else starts a set.
    init_is_implied: bool,
}

impl Repertoire {
    pub(super) fn new(listed: Events, own: Arc<[Arc<Signature>]>) -> Self {
        let refined = own.iter().map(|it| it.event);
        let events = listed.or(refined.collect());
        let init_is_implied = events.and(Events::PLAIN_STARTS).is_empty();
        let implied = Events::from_iter(init_is_implied.then_some(Event::Init));
        Self {
            plain: listed.or(implied),
            own,
            events: events.or(implied),
            init_is_implied,
        }
    }

    /// With these methods in place of any that it had.
    pub(super) fn with_own(&self, own: Vec<Arc<Signature>>) -> Self {
        let implied = Events::from_iter(self.init_is_implied.then_some(Event::Init));
        Self::new(self.plain.except(implied), own.into())
    }

    /// Without the operations that `keep` refuses.
    pub(super) fn restricted(&self, keep: impl Fn(&Operation) -> bool) -> Self {
        let plain = self.plain.filter(|&event| keep(&event.into()));
        let own = self.own().iter().filter(|&it| keep(&it.clone().into()));
        Self::new(plain.collect(), own.cloned().collect())
    }

    #[inline]
    pub(super) fn plain(&self) -> Events {
        self.plain
    }

    #[inline]
    pub(super) fn own(&self) -> &[Arc<Signature>] {
        &self.own
    }

    /// Those with the effect of an event of `class`, the plain ones first.
    #[inline]
    pub(super) fn in_class(&self, class: Events) -> impl Iterator<Item = Operation> + Clone {
        let own = self.own().iter().filter(move |it| it.event.is(class));
        let plain = self.plain.and(class).map(Operation::from);
        plain.chain(own.cloned().map(Operation::from))
    }

    /// The rule that they break between them, if any.
    pub(super) fn flaw(&self) -> Option<String> {
        let own = self.own();
        if self.plain.has(Event::Skip) {
            return Event::named(Event::Skip.name())
                .err()
                .map(|it| format!("the {it}"));
        }
        if let Some(surplus) = own.get(MAX_OWN_OPERATIONS) {
            let rule = format!("{MAX_OWN_OPERATIONS} others before it, which is the limit");
            return Some(Signature::flaw(&surplus.name, &rule));
        }
        let is_repeated =
            |&index: &usize| own[..index].iter().any(|it| it.is_named(&own[index].name));
        let repeated = &own[(0..own.len()).find(is_repeated)?];
        Some(Signature::flaw(
            &repeated.name,
            "the name of another, letter case aside",
        ))
    }
}

impl PartialEq for Repertoire {
    fn eq(&self, other: &Self) -> bool {
        (self.plain, &self.own) == (other.plain, &other.own)
    }
}
