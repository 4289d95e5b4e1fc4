//! Declarations for the unit tests of the layers above.

use super::Declaration;
use crate::event::{Event, Events, Kind, Operation, Signature};

impl Event {
    /// Those that a subject can have under their own words.
    pub(crate) const PLAIN: &[Event] = Self::KNOWN.split_at(Self::Skip as usize).0;
}

impl Declaration {
    /// The same subject, with operations too: one for each of its events, and one for each kind of
    /// argument that `skip` or an event with batches can take. Every other one of those is a batch.
    pub(crate) fn with_operations(self) -> Self {
        let mut own = Vec::new();
        let mut declare = |event: Event, kinds: Option<&[&str]>, is_batch| {
            let name = format!("own_{}", own.len());
            own.extend(Signature::declared(&name, event, kinds, is_batch));
        };
        self.events.for_each(|event| declare(event, None, false));
        declare(Event::Skip, None, false);
        for (index, (kind, _)) in Kind::DECLARABLE.into_iter().enumerate() {
            declare(
                Event::Skip,
                Some(&[kind, "index", kind][..1 + index % 3]),
                false,
            );
            for event in self.events.and(Events::BATCHED) {
                let kinds = &[kind, "payload"][..event.arguments().len()];
                declare(
                    event,
                    Some(kinds),
                    (index + event as usize).is_multiple_of(2),
                );
            }
        }
        self.with_signatures(own)
    }

    /// Likewise, but with no event under its own word.
    pub(crate) fn with_operations_only(self) -> Self {
        self.with_operations().restricted(Operation::is_own)
    }
}
