//! Sentences for a failure that looks like a mistake in the adapter. None changes a verdict.

use crate::event::{Event, Events, Step};
use crate::lockstep::{Packed, Property, StepRecord, Violation};
use crate::runner::Finding;
use crate::subject::{Declaration, Wipeout};
use crate::text::{counted, grouped};

pub(super) fn hints(finding: &Finding, declaration: &Declaration) -> Vec<String> {
    let record = finding.failed_step.record.as_deref();
    if let Some(hint) = record.and_then(|record| another_shape(finding, record, declaration)) {
        return vec![hint.into()];
    }
    let wipeout = record.and_then(|record| refused_wipeout(finding, record, declaration));
    let hints = wipeout
        .or(record.and_then(misshown_arrays))
        .map(str::to_owned)
        .into_iter();
    hints.chain(overstated(finding, declaration)).collect()
}

fn is_a_crash_of_the_call(violation: &Violation) -> bool {
    violation.property() == Property::Crash && !violation.is_in_reading()
}

/// A solver's domain throws when it runs out, and may do so before it changes anything.
fn refused_wipeout(
    finding: &Finding,
    record: &StepRecord,
    declaration: &Declaration,
) -> Option<&'static str> {
    let (size, violation) = (
        record.before.as_ref()?.size,
        &finding.failed_step.violations[0],
    );
    // A failure that needs an offset has another cause.
    let is_anywhere = declaration.offset_range().is_none() || record.universe.lo() == 0;
    let refused = match &record.after {
        Some(after) => {
            after.failed
                || after.size > 0
                || is_anywhere && violation.property() == Property::Gluing
        }
        None => is_a_crash_of_the_call(violation),
    };
    let empties = size > 0
        && record.d().len() == 0
        && finding.trace.last_step().event().is(Events::NARROWING);
    (empties && refused).then_some(match declaration.wipeout_policy() {
        Wipeout::Fails if record.after.is_some() => return None,
        Wipeout::Fails => {
            "This step would empty the set. If this is how the set says so, catch it in the adapter \
             and answer `\"failed\":true` (`Answer::FAILED`, in Rust)."
        }
        _ => {
            "This step empties the set. If the set signals that as a failure, declare `wipeout` \
             \"fails\" and answer `\"failed\":true` (`Answer::FAILED`, in Rust). If it need not take \
             the step, declare `wipeout` \"never\"."
        }
    })
}

/// The set may be right, and of another shape than it was declared or shown as.
fn another_shape(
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

fn misshown_arrays(record: &StepRecord) -> Option<&'static str> {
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
             (`dom_offsets` does, in Rust), or if it always starts at 0, declare `starts_at` 0."
        }
        (Some(dom), Some(map)) if lo == 0 && !lists_d(dom, 0) && acts_as_dom(map)? => {
            "`map` starts with the members and `dom` does not. The adapter may show each array \
             under the other's name."
        }
        _ => return None,
    })
}

/// The declaration may promise more than the set takes.
fn overstated(
    Finding { trace, failed_step }: &Finding,
    declaration: &Declaration,
) -> Option<String> {
    let (universe, event) = (trace.universe(), trace.last_step().event());
    let violation = &failed_step.violations[0];
    let crashed = is_a_crash_of_the_call(violation);
    let depth = trace.max_depth();
    // A single mark would do for two checkpoints with nothing between them.
    let opens = |step: &Step| step.event() == Event::Save;
    let needs_two_marks =
        depth == 2 && (crashed || !trace.steps().windows(2).any(|pair| pair.iter().all(opens)));
    let strays = || declaration.guarded().first_refused(trace);
    let (n, lo) = (universe.n(), universe.lo());
    Some(match event {
        _ if event.starts() && lo != 0 && crashed && declaration.offset_range().is_some() => {
            "If the set cannot start anywhere in its `range`, declare `starts_at`, or a smaller `range`.".into()
        }
        _ if event.is(Events::PLAIN_STARTS) && n == declaration.smallest_n() && (crashed || lo == 0) => {
            format!("If the set needs more than {}, declare `min_n`.", counted(n, "value"))
        }
        _ if event.starts() && crashed && n > declaration.smallest_n() => {
            format!("If the set holds at most {}, declare `max_n`.", counted(n - 1, "value"))
        }
        _ if depth > 1 && (crashed && event == Event::Save || needs_two_marks && event == Event::Restore) => {
            let most = grouped(depth - 1);
            format!("If the set cannot nest its checkpoints this deep, declare `max_depth` {most}.")
        }
        // Shrinking takes a payload down to 1 unless its size is what matters.
        _ if trace.steps().len() == 2 && trace.last_step().payload().is_some_and(|it| it > i8::MAX.into()) => {
            "Payloads go up to 2³¹ − 1. If the map's own are narrower, check it with a 32-bit type.".into()
        }
        _ if crashed && strays().is_some_and(|it| it.index + 1 == trace.steps().len()) => {
            format!("This call is outside its guard. If `{event}` need not take it, leave `{event}` out of `unguarded`.")
        }
        _ => return None,
    })
}
