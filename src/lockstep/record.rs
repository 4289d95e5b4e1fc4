//! The snapshots around one step, kept for a report.

use std::sync::Arc;

use sparsecheck_model::Set;

use super::transition::Transition;
use super::{Property, Violation};
use crate::event::{InPlaceModel, Universe};
use crate::subject::{Bound, Observer, Snapshot};

/// A report draws no set with more cells, as the copies of its arrays would take too much memory.
const MOST_CELLS: usize = 1 << 20;

/// Values count from the universe's least.
#[derive(Clone, Debug, Default)]
pub(crate) struct StepRecord {
    pub(crate) universe: Universe,
    /// The number of the current set, if there are several.
    pub(crate) set: Option<usize>,
    /// `None` when the look before did not show this set.
    pub(crate) before: Option<Snapshot>,
    /// `None` when the step did not return.
    pub(crate) after: Option<Snapshot>,
    /// What the model would have shown. It always has `members`, and has `dom` only if the subject
    /// should have had the paper's and did not.
    pub(crate) expected: Snapshot,
    /// Whether `after` has only what a quiet step returned.
    pub(crate) quiet: bool,
    /// Whether quiet steps came between `before` and this step.
    pub(crate) after_quiet: bool,
}

impl StepRecord {
    /// `None` if the arrays are too large to keep.
    pub(super) fn of(step: &Transition, violations: &[Violation]) -> Option<Arc<Self>> {
        let (model, after, quiet) = (step.model, &step.after, step.call.quiet);
        if !is_small(step.observer, model.d.len()) {
            return None;
        }
        let listed = |set: Set| set.as_slice().to_vec();
        let wrong_layout = violations
            .iter()
            .any(|it| it.property() == Property::Layout);
        let paper = model.arrays.as_ref().filter(|_| wrong_layout);
        let lost = after
            .removed
            .and(model.saved.as_ref())
            .map(|saved| saved.minus(&model.d));
        let expected = Snapshot {
            dom: paper.map(|[dom, _]| dom.clone()),
            payloads: (quiet || after.payloads.is_some()).then(|| model.payloads()),
            result: after.result.and(model.result),
            removed: lost.map(listed),
            visited: after.visited.and(model.to_visit.clone()).map(listed),
            returned: after.returned.as_ref().map(|_| model.returned.clone()),
            failed: step.must_fail(),
            ..showing(&model.d)
        };
        Some(Arc::new(Self {
            universe: step.universe,
            set: (model.count > 1).then_some(model.current),
            before: step.observer.before().filter(|_| !quiet),
            after: Some(after.map_lists(|_, list| Some(list.to_vec()))),
            expected,
            quiet,
            after_quiet: step.observer.after_quiet,
        }))
    }

    /// For a step that did not return.
    pub(super) fn without_reply(observer: &Observer, model: &InPlaceModel) -> Option<Arc<Self>> {
        is_small(observer, model.size()).then(|| {
            Arc::new(Self {
                universe: model.universe(),
                before: observer.before(),
                expected: showing(&model.members(model.size())),
                after_quiet: observer.after_quiet,
                ..Self::default()
            })
        })
    }

    /// The model's members, ascending.
    pub(crate) fn d(&self) -> &[i64] {
        self.expected.members.as_ref().expect("a model has members")
    }
}

fn is_small(observer: &Observer, members: usize) -> bool {
    members.max(observer.dom.cells().len()) <= MOST_CELLS
}

fn showing(d: &Set) -> Snapshot {
    Snapshot {
        size: d.len() as i64,
        members: Some(d.as_slice().to_vec()),
        min: d.min().map_or(Bound::None, Bound::At),
        max: d.max().map_or(Bound::None, Bound::At),
        ..Snapshot::default()
    }
}
