//! The machines run a failing trace before it is reported, so that a mistake in the in-place model
//! is never blamed on a subject.

use super::{FailedStep, Judge, Level};
use crate::error::Error;
use crate::event::{Call, Effect, InPlaceModel, Machines};
use crate::subject::Declaration;
use crate::trace::Trace;

/// The greatest steps × N that they run unasked. It takes them about a second.
const MOST_WORK: usize = 1 << 25;

impl FailedStep {
    /// Runs `trace`, which ends in this step, on both models. If they agree after every step, the
    /// properties were given just what the machines would have given them.
    pub(crate) fn confirm(
        &mut self,
        trace: &Trace,
        declaration: &Declaration,
        level: Level,
        judge: Judge,
    ) -> Result<(), Error> {
        let n = trace.universe().n();
        let effects = trace.calls().iter().filter_map(Call::effect);
        let turns = trace.turns() + effects.flat_map(Effect::turns).count();
        self.is_too_large_to_confirm =
            n > judge.replays_up_to() && turns.saturating_mul(n) > MOST_WORK;
        if self.is_too_large_to_confirm {
            return Ok(());
        }
        let mut machines = Machines::new(level.variables(declaration));
        let mut model = InPlaceModel::default();
        trace.calls().iter().try_for_each(|step| {
            model.apply(step);
            machines.step_and_compare(&model, step)
        })
    }

    /// What a report says if the machines did not run the trace.
    pub(crate) fn caveat(&self) -> Option<&'static str> {
        self.is_too_large_to_confirm.then_some(
            "This trace is too large for the machines, so only the in-place model has run it. \
             `--judge machines` makes them run it too.",
        )
    }
}
