//! Which of two traces is simpler.

use crate::event::{Event, Step};
use crate::trace::Trace;

/// Fewest steps, then smallest N, then fewest quiet steps, then values nearest 0. The later
/// fields only break ties, so that
/// one fault ends as one trace whoever found it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Complexity {
    steps: usize,
    n: usize,
    quiet_steps: usize,
    starts_from_a_list: bool,
    distance_from_zero: u128,
    events: Vec<Event>,
    value_count: usize,
    /// Magnitude, then sign.
    values: Vec<(u64, bool)>,
}

impl Complexity {
    pub(crate) fn of(trace: &Trace) -> Self {
        let (steps, universe) = (trace.steps(), trace.universe());
        let values = [universe.lo()]
            .into_iter()
            .chain(steps.iter().flat_map(Step::numbers).copied());
        let values: Vec<_> = values
            .map(|value| (value.unsigned_abs(), value < 0))
            .collect();
        Self {
            steps: steps.len(),
            n: universe.n(),
            quiet_steps: trace.quiet_steps(),
            starts_from_a_list: steps[0].event() == Event::InitWith,
            distance_from_zero: values
                .iter()
                .map(|&(magnitude, _)| u128::from(magnitude))
                .sum(),
            events: steps.iter().map(Step::event).collect(),
            value_count: values.len(),
            values,
        }
    }
}
