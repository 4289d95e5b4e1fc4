//! What the declaration and the settings kept a run from trying, with the word that changes it.

use std::fmt::Display;

use super::{Caller, Check, Report};
use crate::drivers::Budget;
use crate::event::limits::MAX_DEPTH;
use crate::event::{Event, Events, Operation};
use crate::lockstep::Level;
use crate::subject::{Declaration, GENERATED_SETS, Wipeout};
use crate::text::{grouped, joined};

pub(super) fn untried(check: &Check, report: &Report) -> Vec<String> {
    let (sent, coverage) = (&report.declaration, &report.coverage);
    let changing = Events::of(&[Event::Sort, Event::Restore])
        .or(Events::EMPTYING)
        .or(Events::GROWING);
    let idle = changing.filter(|&it| coverage.had_no_effect(it));
    let mut sentences = vec![about(
        idle,
        "No step of {} had anything to change, so that is not tested.",
    )];
    if report.is_generated() {
        match check.level {
            Level::Ref2 => sentences.push(Some(
                "Level ref2 sends only remove, bind, save and restore, within their guards; level ref1 sends the rest.".into(),
            )),
            _ => sentences.extend(by_guards(sent)),
        }
        sentences.extend(by_keys(report, check.target.declaration()));
        sentences.extend(by_limits(check.target.declaration()));
        let setting = match check.caller {
            Caller::Command { .. } => "--full",
            _ => "Check::brief(false)",
        };
        let is_brief = check.budget() == Budget::Brief && check.steps.is_none();
        sentences
            .push(is_brief.then(|| format!("This was a brief run; `{setting}` takes more steps.")));
    }
    sentences.push(
        check
            .omitted()
            .map(|it| format!("This run was told to leave out {it}.")),
    );
    (sentences.into_iter().flatten())
        .chain(report.left_out.clone())
        .collect()
}

/// `sentence` with `calls` in the place of its braces, unless there are none.
fn about(calls: impl Iterator<Item: Display>, sentence: &str) -> Option<String> {
    let list = joined(calls.map(|it| format!("`{it}`")), ", ");
    (!list.is_empty()).then(|| sentence.replace("{}", &list))
}

/// An operation's own arguments say what it takes, so most of these are about plain events.
fn by_guards(sent: &Declaration) -> [Option<String>; 7] {
    let guarded = |class: Events| sent.plain.and(class).except(sent.unguarded);
    let on_values =
        (Events::ON_A_MEMBER.or(Events::CUTS)).or(Events::of(&[Event::Intersect, Event::Contains]));
    let kept_inside =
        (sent.plain.and(on_values)).filter(|&it| sent.range.is_none() || !sent.is_unguarded(it));
    let barred = sent.events.and(sent.undoes.barred_under_checkpoint());
    let on_sets = sent.all_operations().filter(Operation::is_set_algebra);
    [
        about(
            on_sets.filter(|_| !sent.has_any(Events::ADDING_A_SET)),
            "Only the current set was given to {}. For others, declare `new` or `copy`, as `several_sets` does in a program.",
        ),
        about(
            guarded(Events::ON_A_MEMBER),
            "An absent value was never given to {}. If the set takes that, declare the event `unguarded`.",
        ),
        about(
            guarded(Event::Insert.into()),
            "A member was never given to {}. If that changes nothing, its payload included, declare the event `unguarded`.",
        ),
        about(
            guarded(Events::CUTS),
            "An empty set was never given to {}. If the set takes that, declare the event `unguarded`.",
        ),
        about(
            guarded(Event::IterateRemove.into()),
            "{} removed only the value just yielded. If any member may go, declare the event `unguarded`.",
        ),
        about(
            kept_inside,
            "A value outside the universe was never given to {}. That takes both a `range` and `unguarded`.",
        ),
        about(
            barred.filter(|_| sent.backtracks()),
            "No step of {} came under a checkpoint. If one can undo that, declare `undoes`.",
        ),
    ]
}

/// `own` is the declaration before the run narrowed it.
fn by_keys(report: &Report, own: &Declaration) -> Vec<Option<String>> {
    let sent = &report.declaration;
    let adders = sent.all_operations().filter(Operation::adds_new_keys);
    if sent.issues_its_keys() {
        let calls = adders.map(|it| report.coverage.reach(&it).most_calls_on_a_set);
        return vec![calls.max().map(grouped).map(|most| format!(
            "No operation was called more than {most} times to issue keys to one set. If the set \
             reuses several slots in turn, each had only its share of that."
        ))];
    }
    let (lo, _) = own.starts(1);
    vec![
        about(adders.filter(|_| sent.has(Event::InitEmpty)), "A key outside the universe is never given to {}, whatever is declared."),
        (sent.has(Event::Put) && !sent.has(Event::Insert))
            .then(|| "No key had the payload 0. To try it, declare `insert`, and have that give a new key 0.".into()),
        (own.offset_range().is_none())
            .then(|| format!("Every universe started at {lo}. If the set takes an offset, declare a `range` and no `starts_at`.")),
    ]
}

fn by_limits(own: &Declaration) -> [Option<String>; 5] {
    let (min_n, depth) = (grouped(own.min_n), grouped(own.max_depth));
    [
        (!own.quiet).then(|| "The set was looked at after every step, which can hide a stale cache; declare `quiet`.".into()),
        (own.wipeout == Wipeout::Never).then(|| "No step emptied the set, by `wipeout`.".into()),
        (own.min_n > 1).then(|| format!("No universe had fewer than {min_n} values, by `min_n`.")),
        (own.max_depth < MAX_DEPTH && own.has(Event::Save))
            .then(|| format!("Checkpoints were nested at most {depth} deep, by `max_depth`.")),
        (own.max_sets.is_none() && own.has_any(Events::ADDING_A_SET))
            .then(|| format!("No trace had more than {GENERATED_SETS} sets. If the store takes more, declare `max_sets`.")),
    ]
}
