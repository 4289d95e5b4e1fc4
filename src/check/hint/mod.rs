//! Sentences for a failure that looks like a mistake in the adapter. None changes a verdict.

mod declaration;
mod view;

use crate::runner::Finding;
use crate::subject::Declaration;
use declaration::{not_undone, overstated, refused_wipeout, unsignalled_wipeout};
use view::{another_shape, misshown_arrays, recurring_handle, reversed_iterator, tombstones};

pub(super) fn hints(finding: &Finding, declaration: &Declaration) -> Vec<String> {
    let record = finding.failed_step.record.as_deref();
    let other_design = record.and_then(|record| {
        (another_shape(finding, record, declaration))
            .or_else(|| tombstones(finding, record))
            .or_else(|| reversed_iterator(finding, record))
    });
    if let Some(hint) = recurring_handle(finding).or(other_design) {
        return vec![hint.into()];
    }
    let wipeout = record.and_then(|record| refused_wipeout(finding, record, declaration));
    let hints = wipeout
        .or(record.and_then(misshown_arrays))
        .map(str::to_owned)
        .into_iter();
    let policy = unsignalled_wipeout(finding).or_else(|| not_undone(finding, declaration));
    let hints = hints.chain(policy.map(str::to_owned));
    hints.chain(overstated(finding, declaration)).collect()
}
