//! The snapshots around one step, kept for a report.

use sparsecheck_model::Set;

use super::transition::Transition;
use super::{Packed, Property, Violation};
use crate::event::{InPlaceModel, Universe};
use crate::subject::{Bound, Observer, Snapshot};

/// Values count from the universe's least.
#[derive(Clone, Debug, Default)]
pub(crate) struct StepRecord {
    pub(crate) universe: Universe,
    /// The number of the current set, if there are several.
    pub(crate) set: Option<usize>,
    /// `None` when the look before did not show this set.
    pub(crate) before: Option<Snapshot<Packed>>,
    /// `None` when the step did not return.
    pub(crate) after: Option<Snapshot<Packed>>,
    /// What the model would have shown. It always has `members`, and has `dom` only if the subject
    /// should have had the paper's and did not.
    pub(crate) expected: Snapshot<Packed>,
    /// Whether `after` has only what a quiet step returned.
    pub(crate) quiet: bool,
    /// Whether quiet steps came between `before` and this step.
    pub(crate) after_quiet: bool,
}

impl StepRecord {
    /// `None` if the arrays are too large and disordered to keep.
    pub(super) fn of(step: &Transition, violations: &[Violation]) -> Option<Box<Self>> {
        let (model, after, quiet) = (step.model, &step.after, step.call.quiet);
        let pack = |set: Set| Packed::of(set.as_slice());
        let wrong_layout = violations
            .iter()
            .any(|it| it.property() == Property::Layout);
        let paper = model.arrays.as_ref().filter(|_| wrong_layout);
        let lost = after
            .removed
            .and(model.saved.as_ref())
            .map(|saved| saved.minus(&model.d));
        let expected = Snapshot {
            dom: paper.map(|[dom, _]| Packed::of(dom)),
            payloads: (quiet || after.payloads.is_some()).then(|| model.payloads()),
            result: after.result.and(model.result),
            removed: lost.map(pack),
            visited: after.visited.and(model.to_visit.clone()).map(pack),
            returned: after.returned.as_ref().map(|_| model.returned.clone()),
            failed: step.must_fail(),
            ..showing(&model.d)
        };
        let record = Self {
            universe: step.universe,
            set: (model.count > 1).then_some(model.current),
            before: step.observer.before(Packed::of).filter(|_| !quiet),
            after: Some(after.map_lists(|_, list| Some(Packed::of(list)))),
            expected,
            quiet,
            after_quiet: step.observer.after_quiet,
        };
        record.if_whole()
    }

    /// For a step that did not return.
    pub(super) fn without_reply(observer: &Observer, model: &InPlaceModel) -> Option<Box<Self>> {
        let record = Self {
            universe: model.universe(),
            before: observer.before(Packed::of),
            expected: showing(&model.members(model.size())),
            after_quiet: observer.after_quiet,
            ..Self::default()
        };
        record.if_whole()
    }

    fn if_whole(self) -> Option<Box<Self>> {
        let snapshots = self
            .before
            .iter()
            .chain(&self.after)
            .chain([&self.expected]);
        let is_whole = snapshots
            .flat_map(Snapshot::lists)
            .all(|(_, list)| list.is_whole());
        is_whole.then(|| self.into())
    }

    /// The model's members, ascending.
    pub(crate) fn d(&self) -> &Packed {
        self.expected.members.as_ref().expect("a model has members")
    }
}

fn showing(d: &Set) -> Snapshot<Packed> {
    Snapshot {
        size: d.len() as i64,
        members: Some(Packed::of(d.as_slice())),
        min: d.min().map_or(Bound::None, Bound::At),
        max: d.max().map_or(Bound::None, Bound::At),
        ..Snapshot::default()
    }
}
