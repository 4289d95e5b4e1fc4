//! What tells two faults apart when their traces break the same obligations.

use crate::event::{Call, Operation};
use crate::lockstep::{FailedStep, Violation};
use crate::subject::{Declaration, Field};
use crate::trace::Trace;

/// Up to this, a size, a value or a length is one that any fault might take.
const SMALL: u64 = 16;

/// What a shrunk trace has that its fault may need, and where it fails.
#[derive(PartialEq)]
pub(super) struct FaultKind<'a> {
    /// For each operation of the declaration, whether it is called.
    operations: Vec<bool>,
    has_quiet_steps: bool,
    is_nested: bool,
    is_outside_a_guard: bool,
    offset_sign: i64,
    /// Of N, the farthest value and the number of steps: each as a power of two, unless it is small.
    magnitudes: [Option<u32>; 3],
    cause: Option<&'a str>,
}

impl<'a> FaultKind<'a> {
    pub(super) fn of(trace: &Trace, failed_step: &'a FailedStep, allowed: &Declaration) -> Self {
        let sizes = [
            (trace.universe().n() - allowed.min_n) as u64,
            farthest_value(trace, allowed),
            trace.turns() as u64,
        ];
        let is_called =
            |operation: Operation| (trace.calls().iter()).any(|it| it.calls(&operation));
        Self {
            operations: allowed.all_operations().map(is_called).collect(),
            has_quiet_steps: trace.quiet_steps() > 0,
            is_nested: trace.max_depth() > 1,
            is_outside_a_guard: allowed.guarded().first_refused(trace).is_some(),
            offset_sign: trace.universe().lo().signum(),
            magnitudes: sizes.map(|size| (size > SMALL).then(|| size.ilog2())),
            cause: own_cause(failed_step),
        }
    }
}

/// What is at fault whichever event came last: the place of a panic, or a query that gives the
/// wrong answer from the right array.
fn own_cause(failed_step: &FailedStep) -> Option<&str> {
    let [violation]: &[Violation; 1] = failed_step.violations[..].try_into().ok()?;
    if let Some(place) = violation.place_of_panic() {
        return Some(place);
    }
    let after = failed_step.record.as_ref()?.after.as_ref()?;
    let wrong = |field: &Field| field.is_in(violation.evidence.wrong_fields);
    let first = [Field::Dom, Field::Dense, Field::Live, Field::Members]
        .into_iter()
        .find(wrong)?;
    let has_an_array = after.dom.is_some() || after.dense.is_some();
    (has_an_array && matches!(first, Field::Live | Field::Members)).then(|| first.name())
}

/// How far from 0 the values of `trace` go, and its universe if that could lie elsewhere.
fn farthest_value(trace: &Trace, allowed: &Declaration) -> u64 {
    let universe = trace.universe();
    let ends = allowed
        .offset_range()
        .map(|_| [universe.lo(), universe.hi()]);
    let values = trace
        .calls()
        .iter()
        .flat_map(Call::values)
        .chain(ends.into_iter().flatten());
    values.map(|value| value.unsigned_abs()).max().unwrap_or(0)
}
