//! Hints for a set that may be right under another declaration.

use crate::event::{Call, Event, Events, Kind};
use crate::lockstep::{Property, StepRecord};
use crate::runner::Finding;
use crate::subject::{Declaration, Fault, Undoes, Wipeout};
use crate::text::{counted, grouped};

/// A solver's domain throws when it runs out, and may do so before it changes anything.
pub(super) fn refused_wipeout(
    finding: &Finding,
    record: &StepRecord,
    declaration: &Declaration,
) -> Option<&'static str> {
    let (size, violation) = (
        record.before.as_ref()?.size,
        &finding.failed_step.violations[0],
    );
    let refused = match &record.after {
        Some(after) if after.failed => true,
        // A set that starts empty can be empty, so it has no reason to refuse.
        _ if declaration.has(Event::InitEmpty) => false,
        Some(after) => after.size == size,
        None => violation.fault == Some(Fault::Crash),
    };
    let empties = size > 0
        && record.d().len() == 0
        && finding.trace.last_step().event().is(Events::NARROWING);
    (empties && refused).then_some(match declaration.wipeout {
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

/// The set does not fail even in the simplest wipe-out, and is simply empty.
pub(super) fn unsignalled_wipeout(
    Finding { trace, failed_step }: &Finding,
) -> Option<&'static str> {
    let after = failed_step.record.as_ref()?.after.as_ref()?;
    let mut steps = trace.calls()[1..].iter().rev().skip(1);
    let is_simplest = steps.all(|it| it.event().is(Events::GROWING)) && trace.len() <= 3;
    let is_empty = !after.failed && after.size == 0;
    (failed_step.violations[0].property() == Property::Wipeout && is_simplest && is_empty).then_some(
        "The set is empty, and has not failed. If it is not meant to signal that, leave `wipeout` out.",
    )
}

/// The steps under the only checkpoint are of a kind that the set may not be meant to undo.
pub(super) fn not_undone(finding: &Finding, declaration: &Declaration) -> Option<&'static str> {
    let events = finding.trace.calls().iter().map(Call::event);
    let under = Vec::from_iter(events.skip_while(|&it| it != Event::Save));
    let (broken, undoes) = (
        finding.failed_step.violations[0].property(),
        declaration.undoes,
    );
    let has_both_kinds = declaration.has(Event::Insert) && declaration.has_any(Events::NARROWING);
    if !has_both_kinds || broken == Property::Crash || finding.trace.len() > 5 {
        return None;
    }
    let (grows, narrows) = (
        under.contains(&Event::Insert),
        under.iter().any(|it| it.is(Events::NARROWING)),
    );
    let is_one_step = matches!(under[..], [Event::Save, _, Event::Restore]);
    Some(match (grows, narrows) {
        (true, true) => {
            "A checkpoint that is only a size cannot undo both `insert` and a removal. If this is \
             one, declare `undoes` \"narrowing\" or `undoes` \"growth\"."
        }
        (true, false) if is_one_step => {
            "`restore` did not undo `insert`. If checkpoints are not meant to, declare `undoes` \"narrowing\"."
        }
        (false, true) if is_one_step && declaration.has(Event::InitEmpty) => {
            "`restore` did not undo a removal. If checkpoints undo only `insert`, declare `undoes` \"growth\"."
        }
        (false, false) if undoes == Undoes::Growth && broken == Property::Tail => {
            "Saved members must stay in place only in a set that undoes growth. If this one undoes \
             removals, declare `undoes` \"narrowing\"."
        }
        _ => return None,
    })
}

/// The declaration may promise more than the set takes.
pub(super) fn overstated(
    Finding { trace, failed_step }: &Finding,
    declaration: &Declaration,
) -> Option<String> {
    let (universe, event) = (trace.universe(), trace.last_step().event());
    let violation = &failed_step.violations[0];
    let crashed = violation.fault == Some(Fault::Crash);
    let depth = trace.max_depth();
    // A single mark would do for two checkpoints with nothing between them.
    let opens = |step: &Call| step.event() == Event::Save;
    let needs_two_marks =
        depth == 2 && (crashed || !trace.calls().windows(2).any(|pair| pair.iter().all(opens)));
    let is_outside_its_guard = || {
        let refused = declaration.guarded().first_refused(trace);
        refused.is_some_and(|it| it.index + 1 == trace.len())
    };
    let (n, lo) = (universe.n(), universe.lo());
    Some(match event {
        _ if event.starts() && lo != 0 && crashed && declaration.offset_range().is_some() => {
            "If the set cannot start anywhere in its `range`, declare `starts_at`, or a smaller `range`.".into()
        }
        _ if event.is(Events::PLAIN_STARTS) && n == declaration.min_n && (crashed || lo == 0) => {
            format!("If the set needs more than {}, declare `min_n`.", counted(n, "value"))
        }
        _ if event.starts() && crashed && n > declaration.min_n => {
            format!("If the set holds at most {}, declare `max_n`.", counted(n - 1, "value"))
        }
        _ if depth > 1 && (crashed && event == Event::Save || needs_two_marks && event == Event::Restore) => {
            let most = grouped(depth - 1);
            format!("If the set cannot nest its checkpoints this deep, declare `max_depth` {most}.")
        }
        _ if crashed && event.is(Events::ADDING_A_SET) && trace.max_sets() > 2 => {
            let most = grouped(trace.max_sets() - 1);
            format!("If the store cannot hold so many sets, declare `max_sets` {most}.")
        }
        // Shrinking takes a payload down to 1 unless its size is what matters.
        _ if trace.len() == 2 && trace.last_step().arguments().any(|(kind, it)| kind == Kind::Payload && it > i8::MAX.into()) => {
            "Payloads go up to 2³¹ − 1. If the map's own are narrower, check it with a 32-bit type.".into()
        }
        Event::Insert if violation.property() == Property::Payload && is_outside_its_guard() => {
            "`insert` of a member must leave its payload alone. If the map overwrites it, leave \
             `insert` out of `unguarded`.".into()
        }
        _ if crashed && is_outside_its_guard() => {
            format!("This call is outside its guard. If `{event}` need not take it, leave `{event}` out of `unguarded`.")
        }
        _ => return None,
    })
}
