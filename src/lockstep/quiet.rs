//! Quiet steps: what is judged at one, and what the next look can still conclude.

use std::mem;
use std::ops::Range;

use super::property::Frame;
use super::verdict::Expectations;
use super::{FailedStep, Lockstep, RunOptions};
use crate::event::{InPlaceModel, Step};
use crate::subject::Field;

/// The quiet steps since the latest look.
pub(super) struct QuietStretch {
    /// The cells of `dom` that some step was free to move. Every step left the others alone.
    movable: Range<usize>,
    /// Whether the set failed, or another became current: the latest look then says nothing.
    pub(super) lost_sight: bool,
}

impl QuietStretch {
    /// `gap` with one more step, which kept `frame` and led to `model`.
    pub(super) fn widened(
        gap: Option<Self>,
        frame: Frame,
        failed: bool,
        model: &InPlaceModel,
    ) -> Self {
        let (own, lost_sight) = (frame.movable(model), failed || model.latest().switched);
        match gap {
            None => Self {
                movable: own,
                lost_sight,
            },
            Some(gap) => Self {
                movable: own.start.min(gap.movable.start)..own.end.max(gap.movable.end),
                lost_sight: lost_sight || gap.lost_sight,
            },
        }
    }

    /// What all its steps keep.
    pub(super) fn frame(&self) -> Frame {
        match self.movable {
            Range {
                start: 0,
                end: usize::MAX,
            } => Frame::Free,
            Range { start: 0, end } => Frame::Behind(end),
            Range { start, .. } => Frame::Head(start),
        }
    }
}

impl Lockstep {
    /// Judges what a quiet step returned. `literally` asks for the literal judge in any case.
    pub(super) fn judge_answer(
        &mut self,
        step: &Step,
        expectations: Expectations,
        literally: bool,
        options: &RunOptions,
    ) -> Option<FailedStep> {
        let failed = Field::Failed.is_in(self.heard.now.others);
        let must_fail = expectations.may_fail && self.model.size() == 0;
        if failed == must_fail
            && self.fast.answer_holds(step, &self.heard, &self.model)
            && !literally
        {
            return None;
        }
        mem::swap(&mut self.seen, &mut self.heard);
        let failed_step = self.judge_literally(step, expectations, options);
        mem::swap(&mut self.seen, &mut self.heard);
        failed_step
    }
}
