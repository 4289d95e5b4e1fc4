//! Which values `contains` is asked about. Asking about all of a large universe at every step
//! would cost more than the rest of a run.

use crate::event::{Call, InPlaceModel};
use crate::subject::QueriedValues;

/// Up to this N it is asked about every value at every look.
const SMALL_N: usize = 32;
/// Above this N, a set that started empty is asked about all of it only at the end of a trace.
const MOSTLY_EMPTY_N: usize = 1 << 12;

#[derive(Default)]
pub(super) struct QuerySampler {
    /// Where the next window begins. The windows sweep the universe again and again.
    position: usize,
}

impl QuerySampler {
    /// For the look after `call`, which `model` has taken.
    #[inline]
    pub(super) fn after(
        &mut self,
        call: &Call,
        is_last: bool,
        wants_all: bool,
        model: &InPlaceModel,
    ) -> QueriedValues {
        let (n, started_empty) = (model.universe().n(), model.started_empty());
        let can_afford_all = !started_empty || n <= MOSTLY_EMPTY_N;
        // A quiet call has no look, so it must not move the window.
        if n <= SMALL_N || is_last || wants_all && can_afford_all || call.quiet {
            return QueriedValues::All;
        }
        let width = 8 + if started_empty { 0 } else { n / 128 };
        let window = self.position..n.min(self.position + width);
        self.position = if window.end == n { 0 } else { window.end };
        let offsets = touched(call, model);
        QueriedValues::Some { offsets, window }
    }
}

/// Offsets whose membership `step`, just taken, changed or may have disturbed.
#[inline]
fn touched(step: &Call, model: &InPlaceModel) -> [usize; 8] {
    let (universe, size) = (model.universe(), model.size());
    let near = |slot: usize| model.offset_at(slot.min(universe.n() - 1));
    let argument = step.numbers().first().and_then(|&it| universe.offset(it));
    let (least, greatest) = model.extremes().unwrap_or_default();
    [
        argument.unwrap_or(0),
        near(model.swapped()[0]),
        near(0),
        near(size),
        near(size.saturating_sub(1)),
        near(model.size_before()),
        least,
        greatest,
    ]
}
