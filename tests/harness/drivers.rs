//! What the exhaustive driver enumerates, and what the random one reaches.

use std::collections::BTreeSet;
use std::sync::Mutex;

use sparsecheck::{Check, Declaration, Driver, Event, Step, Verdict, catalog};

use crate::harness::listed::{Usual, check, habit, text};

/// Sequences of `events` of the paper's events with backtracking, from `size` members.
fn paper_sequences(events: usize, size: usize, trail: &[usize]) -> usize {
    let Some(left) = events.checked_sub(1) else {
        return 1;
    };
    let narrowed = |new_size| size * paper_sequences(left, new_size, trail);
    let restored =
        (trail.split_last()).map_or(0, |(&saved, rest)| paper_sequences(left, saved, rest));
    let saved = paper_sequences(left, size, &[trail, &[size]].concat());
    narrowed(size.saturating_sub(1)) + narrowed(1) + restored + saved
}

#[test]
fn the_exhaustive_driver_takes_every_short_sequence() {
    static STEPS: Mutex<Vec<Step>> = Mutex::new(Vec::new());
    habit!(
        Records,
        before | _,
        step | {
            STEPS.lock().unwrap().push(step.clone());
            true
        }
    );
    let subject = Declaration::new("paper", Event::CORE).quiet(false);
    let report = check::<Records>(subject)
        .driver(Driver::Exhaustive)
        .brief(false)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass);
    let steps = STEPS.lock().unwrap();
    for (n, events) in (1..=4).flat_map(|n| (1..=4).map(move |events| (n, events))) {
        let traces = steps.chunk_by(|_, next| next.event() != Event::Init);
        let fits =
            |it: &&[Step]| it.len() == 1 + events && it[0].to_string() == format!("init {n}");
        let distinct = BTreeSet::from_iter(traces.filter(fits).map(|it| format!("{it:?}")));
        assert_eq!(
            distinct.len(),
            paper_sequences(events, n, &[]),
            "{n} {events}"
        );
    }
}

#[test]
fn a_counted_run_takes_exactly_its_steps_on_its_size() {
    let subject = Declaration::new("list", Event::CORE).range(-99..=999);
    for (n, steps) in [
        (None, 1),
        (None, 61),
        (Some(1), 7),
        (Some(9), 2501),
        (Some(300), 4000),
    ] {
        let check = check::<Usual>(subject.clone())
            .driver(Driver::Random)
            .steps(steps);
        let report = n.into_iter().fold(check, Check::n).run().unwrap();
        assert_eq!(report.steps(), steps);
        assert!(n.is_none_or(|n| text(&report).contains(&format!("largest N {n} "))));
    }
}

#[test]
fn a_brief_run_reaches_every_corner() {
    for name in [
        "plain",
        "classic",
        "trailing-store",
        "copying-store",
        "undoes-growth",
    ] {
        for seed in 0..2 {
            let check = Check::new(catalog::find(&format!("{name}:members")).unwrap());
            let report = check
                .corpus("no-corpus")
                .brief(true)
                .seed(seed)
                .run()
                .unwrap();
            assert_eq!(report.verdict(), Verdict::Pass, "{report}");
            assert!(!text(&report).contains("not reached"), "{report}");
        }
    }
}
