//! Sentences for a failure that may be the adapter's mistake. None changes a verdict.
//!
//! A shrunk trace has only what its fault needs. So where it needs something that another
//! declaration would keep out, a hint names that declaration.

use crate::event::{Event, Events, Kind};
use crate::lockstep::{Property, Violation};
use crate::runner::Finding;
use crate::subject::{Declaration, Fault, Undoes, Wipeout};
use crate::text::{counted, grouped};

pub(super) fn hints(finding: &Finding, declared: &Declaration) -> Vec<String> {
    let fixed = [
        on_the_view(finding, declared),
        on_a_result(finding),
        on_wipeouts(finding, declared),
        on_checkpoints(finding, declared),
    ];
    let fixed = fixed.into_iter().flatten().map(str::to_owned);
    fixed.chain(on_limits(finding, declared)).collect()
}

fn on_the_view(finding: &Finding, declared: &Declaration) -> Option<&'static str> {
    let violations = &finding.failed_step.violations;
    let spares_the_members =
        |it: &Violation| matches!(it.property(), Property::Typing | Property::Inverse);
    if violations[0].fault == Some(Fault::Handle) && violations[0].detail().contains("issued twice")
    {
        return Some(
            "If a removed handle may recur by design, as in a slab, have the table forget it with \
             `forget_after`, and tell the table of every removal.",
        );
    }
    let after = finding.failed_step.record.as_ref()?.after.as_ref()?;
    let may_be_classic = after.dom.is_some() && !declared.backtracks();
    (may_be_classic && violations.iter().all(spares_the_members)).then_some(
        "The members are right. If the other cells are junk or missing, as in a classic sparse set, \
         show the arrays as `dense` and `sparse`, not as `dom` and `map`.",
    )
}

fn on_a_result(Finding { trace, failed_step }: &Finding) -> Option<&'static str> {
    let is_a_skip = trace.last_step().event() == Event::Skip;
    (is_a_skip && failed_step.violations[0].property() == Property::Result).then_some(
        "A `result` says whether the members changed. For any other answer, declare a `query`.",
    )
}

fn on_wipeouts(finding: &Finding, declared: &Declaration) -> Option<&'static str> {
    let Finding { trace, failed_step } = finding;
    let record = failed_step.record.as_ref()?;
    if !trace.last_step().event().is(Events::EMPTYING) || !record.d().is_empty() {
        return None;
    }
    // A set that starts empty can be empty, so it has no reason to refuse.
    let may_refuse = !declared.has(Event::InitEmpty) && record.before.as_ref()?.size > 0;
    let size = record.after.as_ref().map(|after| after.size);
    let has_refused = match &record.after {
        Some(after) => {
            after.failed || may_refuse && size == record.before.as_ref().map(|it| it.size)
        }
        None => may_refuse && failed_step.fault() == Some(Fault::Crash),
    };
    let only_grew =
        (trace.calls()[1..trace.len() - 1].iter()).all(|it| it.event().is(Events::GROWING));
    Some(match (declared.wipeout, size) {
        (Wipeout::Fails, Some(0)) if only_grew => {
            "The set is empty, and has not failed. If it is not meant to signal that, leave `wipeout` out."
        }
        (Wipeout::Fails, None) if has_refused => {
            "This step would empty the set. If this is how the set says so, catch it in the adapter \
             and answer `\"failed\":true` (`Answer::FAILED`, in Rust)."
        }
        (Wipeout::Empties, _) if has_refused => {
            "This step empties the set. If the set signals that as a failure, declare `wipeout` \
             \"fails\" and answer `\"failed\":true` (`Answer::FAILED`, in Rust). If it need not take \
             the step, declare `wipeout` \"never\"."
        }
        _ => return None,
    })
}

/// A set may undo fewer kinds of step than it declares, or another kind.
fn on_checkpoints(finding: &Finding, declared: &Declaration) -> Option<&'static str> {
    let has_both_kinds = declared.has(Event::Insert) && declared.has_any(Events::NARROWING);
    let trace = &finding.trace;
    let events = trace.calls().iter().map(|it| it.event());
    let under = Events::from_iter(events.skip_while(|&it| it != Event::Save));
    // A wrong declaration shows within a few steps, and needs no nested `restore`.
    let is_simple = trace.len() <= 5 && !(trace.max_depth() > 1 && under.has(Event::Restore));
    let is_a_wrong_state = finding.failed_step.fault().is_none();
    if !(has_both_kinds && under.has(Event::Save) && is_simple && is_a_wrong_state) {
        return None;
    }
    Some(match declared.undoes {
        Undoes::Both if !under.has(Event::Put) => {
            "A checkpoint that is only a size cannot undo both `insert` and a removal. If this is \
             one, declare `undoes` \"narrowing\" or `undoes` \"growth\"."
        }
        Undoes::Growth => {
            "If checkpoints undo removals and not `insert`, declare `undoes` \"narrowing\"."
        }
        Undoes::Narrowing if declared.has(Event::InitEmpty) && under.has(Event::Restore) => {
            "If checkpoints undo `insert` and not removals, declare `undoes` \"growth\"."
        }
        _ => return None,
    })
}

fn on_limits(Finding { trace, failed_step }: &Finding, declared: &Declaration) -> Option<String> {
    let (last, universe, depth) = (trace.last_step(), trace.universe(), trace.max_depth());
    let (event, crashed) = (last.event(), failed_step.fault() == Some(Fault::Crash));
    let after = (failed_step.record.as_ref()).and_then(|it| it.after.as_ref());
    let refused = declared.guarded().first_refused(trace);
    let is_outside_its_guard = refused.is_some_and(|it| it.index + 1 == trace.len());
    let overwrites =
        event == Event::Insert && failed_step.violations[0].property() == Property::Payload;
    let is_a_wide_payload = |(kind, it)| kind == Kind::Payload && it > i8::MAX.into();
    Some(match event {
        _ if after.is_none() && !crashed => return None,
        Event::Init if after.is_some_and(|it| it.size == 0) => {
            "`init` asks for a full set, and this one is empty. For a set that starts empty, declare \
             `init_empty` in its place (`Event::InitEmpty` and `Subject::init_empty`, in Rust).".into()
        }
        _ if event.starts() && universe.lo() != 0 && declared.offset_range().is_some() => match crashed {
            true => "If the set cannot start anywhere in its `range`, declare `starts_at`, or a smaller `range`.".into(),
            false => "If the set's values count from 0, add LO to what it shows (`dom_offsets` does, in Rust).".into(),
        },
        _ if event.is(Events::PLAIN_STARTS) && universe.n() == declared.min_n => {
            format!("If the set needs more than {}, declare `min_n`.", counted(universe.n(), "value"))
        }
        _ if event.starts() && crashed => {
            format!("If the set holds at most {}, declare `max_n`.", counted(universe.n() - 1, "value"))
        }
        _ if event == Event::Restore && depth == 2 || event == Event::Save && depth > 1 && crashed => {
            format!("If the set cannot nest its checkpoints this deep, declare `max_depth` {}.", grouped(depth - 1))
        }
        _ if event.is(Events::ADDING_A_SET) && crashed && trace.max_sets() > 2 => {
            format!("If the store cannot hold so many sets, declare `max_sets` {}.", grouped(trace.max_sets() - 1))
        }
        _ if trace.len() == 2 && last.arguments().any(is_a_wide_payload) => {
            "Payloads go up to 2³¹ − 1. If the map's own are narrower, check it with a 32-bit type.".into()
        }
        _ if is_outside_its_guard && (crashed || overwrites) => {
            format!("This call is outside its guard. If `{event}` need not take it, leave `{event}` out of `unguarded`.")
        }
        _ => return None,
    })
}
