//! Passes that keep `quiet` only where the fault needs it.

use std::ops::Range;

use super::{Progress, Shrinker, cost};
use crate::trace::Trace;

impl Shrinker<'_> {
    /// A trace ends at the first look that sees the fault, so this may cut most of it.
    pub(super) fn look_if_cheap(&mut self) -> Progress {
        self.try_looking(0..self.length())
    }

    /// Looks after runs of steps, halving their length down to one.
    pub(super) fn look_more(&mut self) -> Progress {
        let (mut improved, mut chunk) = (false, self.editable_steps().len());
        while chunk > 0 && self.is_quiet() {
            let starts = Vec::from_iter(self.editable_steps().into_iter().step_by(chunk));
            for (&start, &end) in starts.iter().zip(starts[1..].iter().chain(&[usize::MAX])) {
                improved |= self.try_looking(start..end)?;
            }
            chunk /= 2;
        }
        Ok(improved)
    }

    /// Whether the best trace has quiet steps.
    pub(super) fn is_quiet(&self) -> bool {
        self.best.trace.quiet_steps() > 0
    }

    /// A long run on a large set stays quiet, or every later candidate would cost its length times N.
    fn try_looking(&mut self, after: Range<usize>) -> Progress {
        if !self.is_quiet() {
            return Ok(false);
        }
        let calls = self.best.trace.calls().iter().cloned().enumerate();
        let looking = Trace::of_calls(calls.map(|(index, mut call)| {
            call.quiet &= !after.contains(&index);
            call
        }));
        let affordable = self.complexity.turns + self.budget();
        self.try_each(Some(looking).filter(|it| cost(it) <= affordable))
    }
}
