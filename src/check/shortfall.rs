//! Where the measured reach of a run is less than a default run is meant to have, and why.

use std::collections::BTreeMap;

use super::{Check, Report};
use crate::drivers::Driver;
use crate::drivers::builder::MANY_ROUNDS;
use crate::drivers::planned::{COSTLY_N, WORN, past};
use crate::event::{Event, Events, Operation};
use crate::text::grouped;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Measure {
    Members,
    Calls,
    ListLength,
}

/// A measure with its target, which operations can miss together.
type Row = (Measure, usize);

pub(super) fn shortfalls(check: &Check, report: &Report, was_cut_short: bool) -> Vec<String> {
    let subject = &report.declaration;
    if !report.is_generated() || report.failure().is_some() {
        return Vec::new();
    }
    if !check.runs(Driver::Random) || check.n.is_some() || check.steps.is_some() {
        let sentence = "The run's options left out the scenarios that take each operation to large \
                        sets, long lists and many calls.";
        return vec![sentence.into()];
    }
    // For each row and reason: the operations that missed it, and the most that any reached.
    let mut missed = BTreeMap::<(Row, String), (Vec<String>, usize)>::new();
    for operation in subject.all_operations() {
        for (row, reached) in rows(&operation, report).filter(|&((_, target), it)| it < target) {
            let reason = reason(row, &operation, report, was_cut_short);
            let (names, most) = missed.entry((row, reason)).or_default();
            names.push(format!("`{operation}`"));
            *most = reached.max(*most);
        }
    }
    let sentences = missed
        .into_iter()
        .map(|(((measure, target), reason), (names, most))| {
            let what = match measure {
                Measure::Members => format!("sets of at most {} members", grouped(most)),
                Measure::Calls => format!("at most {} calls on one set", grouped(most)),
                Measure::ListLength => format!("lists of at most {} keys", grouped(most)),
            };
            format!(
                "{} had {what}, not {}: {reason}.",
                names.join(", "),
                grouped(target)
            )
        });
    let thinned = "Only some lengths of list and some powers of two were tried, as `min_n` makes each step costly.";
    let thinned = (subject.min_n >= COSTLY_N).then(|| thinned.into());
    sentences.chain(thinned).collect()
}

/// Each row that `operation` is held to, with what it reached.
fn rows(operation: &Operation, report: &Report) -> impl Iterator<Item = (Row, usize)> {
    let (event, reach) = (operation.event(), report.coverage.reach(operation));
    let members = if event == Event::Skip {
        past(16)
    } else {
        past(12)
    };
    // Operations that refine the same event share the many rounds.
    let sharing = report.declaration.operations_in(event.into());
    let shared = sharing.map(|it| report.coverage.reach(&it).most_calls_on_a_set);
    let is_worn = WORN.contains(&event) && event != Event::Save && operation.has_its_effect();
    let calls = match reach.most_calls_on_a_set as usize {
        own if is_worn && own >= past(8) => {
            ((Measure::Calls, MANY_ROUNDS), shared.sum::<u64>() as usize)
        }
        own => ((Measure::Calls, past(8)), own),
    };
    let rows = [
        (event != Event::InitEmpty).then_some(((Measure::Members, members), reach.largest_size)),
        (!event.starts()).then_some(calls),
        (operation.takes_a_list()).then_some(((Measure::ListLength, past(12)), reach.longest_list)),
    ];
    rows.into_iter().flatten()
}

/// What kept `operation` from the target.
fn reason(
    (measure, target): Row,
    operation: &Operation,
    report: &Report,
    was_cut_short: bool,
) -> String {
    let subject = &report.declaration;
    match measure {
        _ if was_cut_short => "the run ended early".into(),
        Measure::Calls if operation.is(Events::ADDING_A_SET) => {
            "`max_sets`, or its default, allows no more".into()
        }
        // Two values more are needed, for keys that are no members.
        _ if subject.largest_n() < target + 2 => {
            format!(
                "no universe may have more than {} values",
                grouped(subject.largest_n())
            )
        }
        _ if report.too_slow_above().is_some() => "the set is too slow".into(),
        Measure::Members if subject.adds_by_the_model() => {
            "each call that adds a key reads the model, so more would take too long".into()
        }
        _ if !subject.quiet => "without `quiet` steps that would take too long".into(),
        _ => "the declaration allows no more".into(),
    }
}
