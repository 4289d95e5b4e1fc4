//! Which of two traces is simpler.

use crate::event::{Call, Event, Operation};
use crate::trace::Trace;

/// Fewest steps, then smallest N, then fewest quiet steps, then plain events, then values nearest
/// 0. The later fields only break ties, so that one fault ends as one trace whoever found it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Complexity {
    /// Each turn of a batch counts as a step, or the longest batch would make the simplest trace.
    pub(super) turns: usize,
    n: usize,
    quiet_steps: usize,
    /// The turns that share a step with an earlier one.
    batched_turns: usize,
    own_steps: usize,
    starts_from_a_list: bool,
    has_an_offset: bool,
    distance_from_zero: u128,
    operations: Vec<Operation>,
    value_count: usize,
    /// Magnitude, then sign.
    values: Vec<(u64, bool)>,
}

impl Complexity {
    pub(crate) fn of(trace: &Trace) -> Self {
        let (steps, universe) = (trace.calls(), trace.universe());
        let values = steps.iter().flat_map(Call::operands).copied();
        let values = [universe.lo()].into_iter().chain(values);
        let values: Vec<_> = values
            .map(|value| (value.unsigned_abs(), value < 0))
            .collect();
        let (turns, operations) = (
            trace.turns(),
            Vec::from_iter(steps.iter().map(|it| it.operation.clone())),
        );
        Self {
            turns,
            batched_turns: turns - steps.len(),
            own_steps: operations.iter().filter(|it| it.is_own()).count(),
            n: universe.n(),
            quiet_steps: trace.quiet_steps(),
            starts_from_a_list: steps[0].event() == Event::InitWith,
            has_an_offset: universe.lo() != 0,
            distance_from_zero: values
                .iter()
                .map(|&(magnitude, _)| u128::from(magnitude))
                .sum(),
            operations,
            value_count: values.len(),
            values,
        }
    }
}
