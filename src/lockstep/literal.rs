//! A step as the machines see it: whole states, with every value counted from the universe's least.

use sparsecheck_model::Set;
use sparsecheck_model::sets::Pair;

use super::property::Frame;
use crate::event::{Event, InPlaceModel, Paper, Step, Universe};
use crate::subject::{Field, Fields, Observer, Snapshot};

pub(super) struct Transition<'a> {
    pub(super) universe: Universe,
    pub(super) step: &'a Step,
    /// For the state before, which is copied only by the checks that need it.
    pub(super) seen: &'a Observer,
    pub(super) after: Snapshot<&'a [i64]>,
    /// The fields that the subject promised and left out.
    pub(super) missing: Fields,
    /// Whether its first value was a member before it.
    pub(super) on_a_member: bool,
    pub(super) d: &'a Set,
    /// Each member with its payload, ascending. It is empty if the subject shows none.
    pub(super) p: &'a [Pair],
    /// What the call should have returned, if it returned something that has a meaning.
    pub(super) result: Option<bool>,
    /// D at the latest open checkpoint, if the subject says what it has lost since.
    pub(super) saved: Option<&'a Set>,
    /// Whether the step narrows a set that declares that it fails when emptied.
    pub(super) may_fail: bool,
    pub(super) frame: Frame,
    /// Whether `after` has only what the call returned.
    pub(super) quiet: bool,
    pub(super) model: &'a InPlaceModel,
}

impl Transition<'_> {
    pub(super) fn n(&self) -> i64 {
        self.universe.n() as i64
    }

    pub(super) fn event(&self) -> Event {
        self.step.event()
    }

    /// Whether a wipe-out was signalled or due.
    pub(super) fn is_about_failure(&self) -> bool {
        self.after.failed || self.may_fail && self.d.is_empty()
    }

    pub(super) fn in_the_paper(&self) -> Option<(&'static Paper, i64)> {
        in_the_paper(self.step, self.universe).filter(|_| self.on_a_member)
    }

    /// The size at the look before. It is `None` when the step starts a set.
    pub(super) fn size_before(&self) -> Option<i64> {
        (!self.event().starts()).then_some(self.seen.before.size)
    }

    /// The first of `fields` that is missing, with a sentence that says so.
    pub(super) fn lacks(&self, fields: &[Field]) -> Option<(Field, String)> {
        let field = *fields.iter().find(|field| field.is_in(self.missing))?;
        Some((
            field,
            format!("{field} is missing, although `shows` has it"),
        ))
    }
}

/// The paper's event and its v, if `step` is one but for its guard.
pub(super) fn in_the_paper(step: &Step, universe: Universe) -> Option<(&'static Paper, i64)> {
    let paper = step.event().description().proof.paper.as_ref()?;
    Some((paper, step.values()[0].wrapping_sub(universe.lo())))
}
