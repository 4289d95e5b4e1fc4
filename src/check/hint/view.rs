//! Hints for a set that may be right, and shown wrongly.

use crate::event::{Event, Events};
use crate::lockstep::{Packed, Property, StepRecord, Violation};
use crate::runner::Finding;
use crate::subject::{Declaration, Fault};

/// A set that removes in place leaves a mark that is no key, and may count it in its size.
pub(super) fn tombstones(finding: &Finding, record: &StepRecord) -> Option<&'static str> {
    let after = record.after.as_ref()?;
    let keys = (after.dense.as_ref()?.iter()).take(after.size.try_into().ok()?);
    let is_a_key = |offset: &i64| (0..record.universe.n() as i64).contains(offset);
    let (keys, marks): (Vec<_>, Vec<_>) = keys.partition(is_a_key);
    let members = Vec::from_iter(record.d().iter());
    let are_members = keys.iter().all(|key| members.binary_search(key).is_ok());
    let has_removed = finding.trace.last_step().event().is(Events::NARROWING);
    (has_removed && !marks.is_empty() && are_members).then_some(
        "A removal left something in `dense` that is no key. If that is a tombstone, show the set's \
         `entries` and its `lookup` in place of `dense` and `sparse`, and count only members in its size.",
    )
}

/// A slab gives out a removed handle again.
pub(super) fn recurring_handle(finding: &Finding) -> Option<&'static str> {
    let violation = &finding.failed_step.violations[0];
    (violation.fault == Some(Fault::Handle) && violation.detail().contains("issued twice"))
        .then_some(
            "If a removed handle may recur by design, as in a slab, have the table forget it with \
         `forget_after`, and tell the table of every removal.",
        )
}

/// Keys that were added in ascending order descend only if something turned them round.
pub(super) fn reversed_iterator(finding: &Finding, record: &StepRecord) -> Option<&'static str> {
    let after = record.after.as_ref()?;
    let shown = Vec::from_iter(after.live.as_ref().or(after.dense.as_ref())?.iter());
    let (steps, first) = (finding.trace.calls(), &finding.failed_step.violations[0]);
    let growth = steps.iter().filter(|it| it.event().is(Events::GROWING));
    let only_grew = growth.clone().count() + 2 == steps.len();
    let is_reversed = only_grew
        && growth.flat_map(|step| step.values()).is_sorted()
        && shown.iter().rev().is_sorted();
    (first.property() == Property::Order && is_reversed).then_some(
        "The members descend. If the set's iterator runs down its array, have the adapter's `sort` \
         ask for the opposite order, or show the array as `dense` too.",
    )
}

/// The set may be right, and of another shape than it was declared or shown as.
pub(super) fn another_shape(
    finding: &Finding,
    record: &StepRecord,
    declaration: &Declaration,
) -> Option<&'static str> {
    let (after, event) = (record.after.as_ref()?, finding.trace.last_step().event());
    if event == Event::Init && after.size == 0 {
        return Some(
            "`init` asks for a full set, and this one is empty. For a set that starts empty, declare \
             `init_empty` in its place (`Event::InitEmpty` and `Subject::init_empty`, in Rust).",
        );
    }
    // Only what lies behind the members is wrong, and no restore needs that.
    let is_of_junk = |it: &Violation| {
        matches!(
            it.property(),
            Property::Typing | Property::Inverse | Property::Tail
        )
    };
    let finds = |map: &Packed| {
        let mut members = (0..)
            .zip(after.dom.iter().flat_map(Packed::iter))
            .take(record.d().len());
        members.all(|(index, offset)| map.get(offset as usize) == Some(index))
    };
    let violations = &finding.failed_step.violations;
    let is_classic = violations.iter().all(is_of_junk)
        && violations[0].property() != Property::Tail
        && after.dom.is_some()
        && after.map.as_ref().is_none_or(finds)
        && !declaration.backtracks();
    is_classic.then_some(
        "The members' cells are right. If the others are junk or missing, as in a classic sparse set, \
         show the arrays as `dense` and `sparse`, not as `dom` and `map`.",
    )
}

pub(super) fn misshown_arrays(record: &StepRecord) -> Option<&'static str> {
    let (after, n, lo) = (
        record.after.as_ref()?,
        record.universe.n(),
        record.universe.lo(),
    );
    // Whether `list`, moved by `shift`, starts with the members.
    let lists_d = |list: &Packed, shift: i64| {
        let members = list
            .iter()
            .take(record.d().len())
            .map(|it| it.wrapping_add(shift));
        let mut members = Vec::from_iter(members);
        members.sort_unstable();
        record.d().len() > 0 && record.d().iter().eq(members)
    };
    let listing = after
        .dom
        .as_ref()
        .or(after.dense.as_ref())
        .or(after.live.as_ref())?;
    let is_shifted = lo != 0 && !lists_d(listing, 0) && lists_d(listing, lo);
    // With the names swapped, the queries are right, and `map` changes as a removal changes `dom`.
    let acts_as_dom = |map: &Packed| {
        let before = record.before.as_ref()?;
        let moved = before
            .map
            .as_ref()?
            .iter()
            .zip(map.iter())
            .filter(|(old, new)| old != new);
        let mut listings = after.live.iter().chain(&after.members).chain([map]);
        Some(
            moved.count() as i64 <= 2 * before.size.saturating_sub(after.size).clamp(0, n as i64)
                && listings.all(|list| lists_d(list, 0)),
        )
    };
    Some(match (&after.dom, &after.map) {
        (Some(dom), _) if dom.len() < n && dom.len() == record.d().len() => {
            "`dom` has only the members. It is for all N entries of the array; show an array that \
             ends with the members as `dense`, and its indices as `sparse`."
        }
        _ if is_shifted => {
            "The values count from 0, but this universe does not. Add LO to what the set shows \
             (`dom_offsets` does, in Rust), or make it from LO. If it always starts at 0, declare `starts_at` 0."
        }
        (Some(dom), Some(map)) if lo == 0 && !lists_d(dom, 0) && acts_as_dom(map)? => {
            "`map` starts with the members and `dom` does not. The adapter may show each array \
             under the other's name."
        }
        _ => return None,
    })
}
