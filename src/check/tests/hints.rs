//! Hints are followed, as a user would follow them.

use std::collections::BTreeSet;
use std::time::Duration;

use super::check;
use crate::catalog::{self, Exposure};
use crate::event::Events;
use crate::{Declaration, Driver, Failure, Undoes, Verdict, Wipeout};

/// The faults that a hint's declaration keeps out, so that the set is right under it.
const RIGHT_UNDER_THEIR_HINT: &[(&str, &str)] = &[
    // It is wrong only for a key outside the universe.
    ("asks-past-the-end", "out of `unguarded`"),
    // Each of these needs a second checkpoint, or the 256th.
    ("depth-in-u8", "`max_depth`"),
    ("large-sets-keep-one-checkpoint", "`max_depth`"),
    ("merges-equal-checkpoints", "`max_depth`"),
    ("one-checkpoint", "`max_depth`"),
    ("restore-does-not-pop", "`max_depth`"),
    ("restore-keeps-the-stamp", "`max_depth`"),
    ("restores-oldest", "`max_depth`"),
    // It is wrong only for an `insert` under a checkpoint.
    ("inserts-in-front", "`undoes` \"narrowing\""),
];

/// Each declaration that the hints of `failure` suggest, with the word that it changes.
fn suggestions(failure: &Failure, old: &Declaration) -> Vec<(&'static str, Declaration)> {
    let (trace, old) = (failure.trace(), || old.clone());
    let (n, last) = (trace.universe().n(), trace.last_step().event());
    let all = [
        ("`wipeout` \"fails\"", old().wipeout(Wipeout::Fails)),
        ("`wipeout` \"never\"", old().wipeout(Wipeout::Never)),
        ("leave `wipeout` out", old().wipeout(Wipeout::Empties)),
        ("`undoes` \"growth\"", old().undoes(Undoes::Growth)),
        ("`undoes` \"narrowing\"", old().undoes(Undoes::Narrowing)),
        ("`starts_at`", old().starts_at(0)),
        ("`min_n`", old().min_n(n + 1)),
        ("`max_n`", old().max_n(n - 1)),
        ("`max_depth`", old().max_depth(trace.max_depth().max(1) - 1)),
        ("`max_sets`", old().max_sets(trace.max_sets() - 1)),
        ("out of `unguarded`", old().guarding(Events::of(&[last]))),
    ];
    let is_suggested = |word: &str| failure.hints().iter().any(|hint| hint.contains(word));
    Vec::from_iter(all.into_iter().filter(|it| is_suggested(it.0)))
}

/// It also shows that each fault fails on its witness.
#[test]
fn following_a_hint_makes_a_faulty_set_pass_only_where_it_is_then_right() {
    let mut passing = BTreeSet::new();
    for entry in catalog::entries().filter(|it| it.is_faulty()) {
        let run = |declaration| check(entry, Exposure::Whole, declaration).level(entry.level());
        let own = entry.target(Exposure::Whole).declaration().clone();
        let timeout = Duration::from_millis(if entry.hangs() { 100 } else { 60_000 });
        let report = run(own.clone())
            .timeout(timeout)
            .replay_trace(&entry.witness().unwrap())
            .unwrap();
        for (word, declaration) in suggestions(report.failure().unwrap(), &own) {
            let followed = run(declaration).shrink_time(Default::default());
            if followed.driver(Driver::Random).run().unwrap().verdict() == Verdict::Pass {
                passing.insert((entry.name, word));
            }
        }
    }
    assert_eq!(passing, RIGHT_UNDER_THEIR_HINT.iter().copied().collect());
}

#[test]
fn a_correct_set_that_is_accused_under_a_wrong_declaration_gets_the_hint_that_mends_it() {
    let mistakes: [fn(Declaration) -> Declaration; 6] = [
        |it| it.wipeout(Wipeout::Empties),
        |it| it.wipeout(Wipeout::Fails),
        |it| it.undoes(Undoes::Narrowing),
        |it| it.undoes(Undoes::Growth),
        |it| it.undoes(Undoes::Both),
        |it| it.unguarded(crate::Event::PLAIN),
    ];
    let (mut accused, mut unmended) = (0, String::new());
    for entry in catalog::entries().filter(|it| !it.is_faulty()) {
        for (&view, mistake) in Exposure::ALL
            .iter()
            .flat_map(|it| mistakes.map(|m| (it, m)))
        {
            let own = entry.target(view).declaration().clone().max_n(6);
            let wrong = mistake(own.clone());
            let run = |it| {
                check(entry, view, it)
                    .driver(Driver::Random)
                    .steps(3000)
                    .run()
                    .unwrap()
            };
            let report = run(wrong.clone());
            let Some(failure) = report.failure() else {
                continue;
            };
            accused += 1;
            // An event that is wrongly unguarded may be one of several.
            let mends =
                |(word, it): (&str, _)| word.contains("unguarded") || run(it).failure().is_none();
            if !suggestions(failure, &wrong).into_iter().any(mends) {
                unmended += &format!("{wrong:?}\n{report}");
            }
        }
    }
    assert!(
        accused >= 50 && unmended.is_empty(),
        "{accused}\n{unmended}"
    );
}
