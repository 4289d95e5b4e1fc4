//! Passes that keep `quiet` only where the fault needs it.

use std::ops::Range;

use super::{Progress, Shrinker, cost};
use crate::trace::Trace;

impl Shrinker<'_> {
    /// A trace ends at the first look that sees the fault, so this may cut most of it. On a large
    /// set it is left until the trace is short, as looks are what a step costs there.
    pub(super) fn look_if_cheap(&mut self) -> Progress {
        if !self.is_quiet() {
            return Ok(false);
        }
        let looking = self.looking(0..self.length());
        match cost(&looking) <= self.budget() {
            true => self.try_each([looking]),
            false => Ok(false),
        }
    }

    /// Looks after runs of steps, halving their length down to one.
    pub(super) fn look_more(&mut self) -> Progress {
        let (mut improved, mut chunk) = (false, self.length());
        while chunk > 0 && self.is_quiet() {
            for start in (0..self.length()).step_by(chunk) {
                improved |= self.try_each([self.looking(start..start + chunk)])?;
            }
            chunk /= 2;
        }
        Ok(improved)
    }

    /// Whether the best trace has quiet steps.
    pub(super) fn is_quiet(&self) -> bool {
        self.best.trace.quiet_steps() > 0
    }

    fn looking(&self, after: Range<usize>) -> Trace {
        let calls = self.best.trace.calls().enumerate();
        Trace::of_calls(calls.map(|(index, mut call)| {
            call.quiet &= !after.contains(&index);
            call
        }))
    }
}
