//! What the declaration and the settings kept a run from trying, with the word that changes it.

use std::fmt::Display;

use super::narrow::omitted;
use super::{Caller, Check, Report};
use crate::drivers::{Budget, Driver};
use crate::event::limits::MAX_DEPTH;
use crate::event::{Event, Events, Kind, Operation};
use crate::lockstep::Level;
use crate::subject::{Declaration, GENERATED_SETS, Wipeout};
use crate::text::{grouped, joined};

pub(super) fn untried(check: &Check, report: &Report) -> Vec<String> {
    let mut sentences = Vec::new();
    let (sent, undid_nothing) = (&report.declaration, report.coverage.undid_nothing());
    if undid_nothing {
        sentences.push("`restore` never had anything to undo, so it is not tested.".into());
    }
    // A plain domain is taken to undo narrowing alone.
    if sent.backtracks() && (undid_nothing || report.is_generated() && sent.has(Event::InitEmpty)) {
        sentences.extend(report.undoes_hint().map(|hint| hint + "."));
    }
    if report.is_generated() {
        sentences.extend(without_effect(report));
        let own = check.target.declaration();
        match check.level {
            Level::Ref2 => sentences.push(
                "Level ref2 sends only remove, bind, save and restore, within their guards; level \
                 ref1 sends the rest."
                    .into(),
            ),
            _ => sentences.extend(kept_by_guards(own, &report.declaration)),
        }
        if !sent.issues_its_keys() {
            sentences.extend(kept_from_a_classic_set(sent));
            sentences.extend(kept_by_the_range(own));
        }
        sentences.extend(kept_from_a_slab(report));
        sentences.extend(kept_by_limits(own));
        let is_budgeted =
            check.runs(Driver::Exhaustive) || check.steps.is_none() && check.runs(Driver::Random);
        if is_budgeted && check.budget() == Budget::Brief {
            let setting = match check.caller {
                Caller::Library | Caller::Test(_) => "Check::brief(false)",
                #[cfg(feature = "cli")]
                Caller::Command { .. } => "--full",
            };
            sentences.push(format!(
                "This was a brief run; `{setting}` takes more steps."
            ));
        }
    }
    if !check.narrowings.is_empty() {
        let omitted = omitted(&check.narrowings);
        sentences.push(format!("This run was told to leave out {omitted}."));
    }
    sentences.extend_from_slice(&report.left_out);
    sentences
}

fn listed(events: impl Iterator<Item: Display>) -> Option<String> {
    Some(joined(events.map(|event| format!("`{event}`")), ", ")).filter(|it| !it.is_empty())
}

fn without_effect(report: &Report) -> Option<String> {
    let changing = Events::NARROWING.or(Events::GROWING).with(Event::Sort);
    let (events, coverage) = (report.declaration.events.and(changing), &report.coverage);
    let idle = listed(events.filter(|&it| coverage.event(it) > 0 && !coverage.had_an_effect(it)))?;
    Some(format!(
        "No step of {idle} had anything to change, so that is not tested."
    ))
}

fn kept_by_guards(own: &Declaration, sent: &Declaration) -> Vec<String> {
    // An operation's own arguments say what it takes.
    let plain = |class| sent.plain.and(class);
    let guarded = |class| listed(plain(class).filter(|&it| !own.is_unguarded(it)));
    let takes_it = "the set takes that";
    let takes_a_member = match sent.has(Event::Put) {
        true => "that leaves the member's payload as it is",
        false => takes_it,
    };
    let kinds = [
        (Events::ON_A_MEMBER, "An absent value", takes_it),
        (Events::of(&[Event::Insert]), "A member", takes_a_member),
        (Events::CUTS, "An empty set", takes_it),
    ];
    let mut sentences = Vec::from_iter(kinds.into_iter().filter_map(|(class, what, condition)| {
        let events = guarded(class)?;
        Some(format!(
            "{what} was never given to {events}. If {condition}, declare the event `unguarded`."
        ))
    }));
    sentences.extend(guarded(Events::of(&[Event::IterateRemove])).map(|events| {
        format!("{events} removed only the value just yielded. If any member may go, declare the event `unguarded`.")
    }));
    let on_values = Events::ON_A_MEMBER
        .or(Events::CUTS)
        .with(Event::Intersect)
        .with(Event::Contains);
    let (events, advice) = match own.range {
        Some(_) => (guarded(on_values), "declare the event `unguarded`"),
        None if guarded(on_values).is_some() => {
            (listed(plain(on_values)), "declare `range` and `unguarded`")
        }
        None => (listed(plain(on_values)), "declare `range`"),
    };
    sentences.extend(events.map(|events| {
        format!("A value outside the universe was never given to {events}. If the set takes that, {advice}.")
    }));
    sentences
}

fn kept_from_a_classic_set(sent: &Declaration) -> impl Iterator<Item = String> {
    let adders = sent
        .operations_in(Events::GROWING)
        .filter(Operation::adds_new_keys);
    let growing = listed(adders).filter(|_| sent.has(Event::InitEmpty));
    let keys = growing.map(|events| {
        format!("A key outside the universe is never given to {events}, whatever is declared.")
    });
    let lacks_zero = sent.has(Event::Put) && !sent.has(Event::Insert);
    let zero =
        "No key had the payload 0. To try it, declare `insert`, and have that give a new key 0.";
    keys.into_iter().chain(lacks_zero.then(|| zero.into()))
}

/// What no run can do to a set that hands out its own slots.
fn kept_from_a_slab(report: &Report) -> impl Iterator<Item = String> {
    let sent = &report.declaration;
    let issuers = sent
        .operations_in(Events::GROWING)
        .filter(|it| it.takes(&[Kind::Fresh]));
    let calls = issuers.map(|it| report.coverage.reach(it.name()).most_calls_on_a_set);
    let reuse = calls.max().map(|most| {
        format!(
            "No operation was called more than {} times to issue keys to one set. If the set reuses \
             several slots in turn, each had only its share of that.",
            grouped(most)
        )
    });
    let growth = "A set that `init_with` started never grew beyond the span of its list, which is its universe.";
    let can_grow = reuse.is_some() || sent.has(Event::InitEmpty) && sent.key_adder().is_some();
    let grows_from_a_list = can_grow && sent.has(Event::InitWith);
    reuse
        .into_iter()
        .chain(grows_from_a_list.then(|| growth.into()))
}

fn kept_by_the_range(own: &Declaration) -> Option<String> {
    match (own.starts_at, own.range) {
        (Some(lo), _) => Some(format!(
            "Every universe started at {lo}. If the set takes any offset, declare `range` without `starts_at`."
        )),
        (None, None) => {
            Some("Every universe started at 0. If the set takes an offset, declare `range`.".into())
        }
        (None, Some(_)) => None,
    }
}

fn kept_by_limits(own: &Declaration) -> Vec<String> {
    let (min_n, depth) = (own.min_n, own.max_depth);
    let limits = [
        (!own.quiet).then(|| "The set was looked at after every step, which can hide a stale cache; declare `quiet`.".into()),
        (own.wipeout == Wipeout::Never)
            .then(|| "No step emptied the set, by `wipeout`.".into()),
        (min_n > 1).then(|| {
            format!(
                "No universe had fewer than {} values, by `min_n`.",
                grouped(min_n)
            )
        }),
        (depth < MAX_DEPTH && own.has(Event::Save)).then(|| {
            format!(
                "Checkpoints were nested at most {} deep, by `max_depth`.",
                grouped(depth)
            )
        }),
        (own.has_any(Events::ADDING_A_SET) && own.max_sets.is_none()).then(|| {
            format!("No trace had more than {GENERATED_SETS} sets. If the store takes more, declare `max_sets`.")
        }),
    ];
    limits.into_iter().flatten().collect()
}
