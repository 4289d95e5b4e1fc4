//! What a property is given to judge: one step, with every value counted from the universe's least.

use super::frame::Frame;
use crate::event::{Call, Event, ModelState, Universe};
use crate::subject::{Field, Fields, Observer, Snapshot};

/// What the subject's declaration asks of one step.
#[derive(Clone, Copy)]
pub(super) struct Expectations {
    /// The fields that it promised and left out.
    pub(super) missing: Fields,
    /// Whether the step narrows a set that declares that it fails when emptied.
    pub(super) may_fail: bool,
    pub(super) frame: Frame,
}

pub(super) struct Transition<'a> {
    pub(super) call: &'a Call,
    pub(super) universe: Universe,
    /// The model after the step.
    pub(super) model: &'a ModelState,
    /// The subject after the step. If the call was quiet, it has only what that returned.
    pub(super) after: Snapshot<&'a [i64]>,
    /// For the subject before the step, which is copied only by the checks that need it.
    pub(super) observer: &'a Observer,
    pub(super) expectations: Expectations,
}

impl Transition<'_> {
    pub(super) fn n(&self) -> i64 {
        self.universe.n() as i64
    }

    pub(super) fn event(&self) -> Event {
        self.call.event()
    }

    pub(super) fn is_a_batch(&self) -> bool {
        self.call.operation.is_batch() || self.call.states_its_effect()
    }

    pub(super) fn is_a_batch_of_removals(&self) -> bool {
        matches!(self.event(), Event::Remove | Event::Removal) && self.is_a_batch()
    }

    /// Whether the subject should signal a wipe-out.
    pub(super) fn must_fail(&self) -> bool {
        self.expectations.may_fail && self.model.d.is_empty()
    }

    /// The size at the look before. It is `None` when the step starts a set.
    pub(super) fn size_before(&self) -> Option<i64> {
        (!self.event().starts()).then_some(self.observer.before.size)
    }

    /// The first of `fields` that was promised and is missing, with a sentence that says so.
    pub(super) fn lacks(&self, fields: &[Field]) -> Option<(Field, String)> {
        let field = *fields
            .iter()
            .find(|field| field.is_in(self.expectations.missing))?;
        let sentence = match field {
            Field::Result | Field::Visited | Field::Returned => {
                let name = self.call.name();
                format!("`{name}` gave no `{field}`, although it is declared to")
            }
            _ => format!("{field} is missing, although `shows` has it"),
        };
        Some((field, sentence))
    }
}
