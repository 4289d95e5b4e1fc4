//! The manual's table of reach, held against what the subject itself saw.

use serde_json::{Value, json};
use sparsecheck::Event::{self, *};
use sparsecheck::{Check, Target, Verdict};

use crate::reach::bag::{Bag, declaration};
use crate::reach::record::{Name, Recorder, SEEN, Seen};

pub fn trials() -> Vec<libtest_mimic::Trial> {
    trials![
        two_operations_get_all_of_the_table,
        twenty_operations_get_all_of_the_table,
        sixty_four_operations_get_all_of_the_table,
        a_full_run_gives_all_of_the_table,
        a_domain_and_its_events_get_all_of_the_table,
    ]
}

fn two_operations_get_all_of_the_table() {
    holds::<0>(&[InitEmpty], 2, true);
}

fn twenty_operations_get_all_of_the_table() {
    holds::<1>(&[InitEmpty], 20, true);
}

fn sixty_four_operations_get_all_of_the_table() {
    holds::<2>(&[InitEmpty], 64, true);
}

fn a_full_run_gives_all_of_the_table() {
    holds::<3>(&[InitEmpty], 20, false);
}

fn a_domain_and_its_events_get_all_of_the_table() {
    holds::<4>(&[Init, Save, Restore], 20, true);
}

fn holds<const RECORDER: u8>(events: &[Event], operations: usize, is_brief: bool) {
    let subject = declaration::<Recorder<RECORDER>>("bag", events, operations);
    let target = Target::declaring::<Bag<Recorder<RECORDER>>>(subject.range(i32::MIN..=i32::MAX));
    let report = crate::reach::report::patient(Check::new(target))
        .brief(is_brief)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    let json: Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!(json["fell_short"], json!([]));

    let all = SEEN.lock().unwrap().remove(&RECORDER).unwrap();
    assert_eq!(all.len(), operations + events.len() - 1);
    for (&name, seen) in &all {
        assert_eq!(missed(name, seen), [""; 0], "{name:?}");
        let word = name
            .1
            .map_or(name.0.into(), |place| format!("{}_{place}", name.0));
        let longest = seen.lists.last().filter(|_| takes_a_list(name));
        let reach = json!({
            "calls": seen.calls,
            "largest_size": seen.sizes.last(),
            "most_calls_on_a_set": seen.most_calls,
            "longest_list": longest.map_or(0, |it| it.0),
        });
        assert_eq!(json["reach"][&word], reach, "{word}");
    }
    let by_event = [
        &["add", "set_range", "extend"][..],
        &["take", "erase", "discard"],
        &["wipe"],
    ];
    for methods in by_event {
        let sharing = Vec::from_iter(all.iter().filter(|(name, _)| methods.contains(&name.0)));
        let rounds: u64 = sharing
            .iter()
            .map(|it| it.1.most_calls_between_changes)
            .sum();
        assert!(
            sharing.is_empty() || rounds >= 66_000,
            "{methods:?}: {rounds}"
        );
    }
}

fn takes_a_list((method, _): Name) -> bool {
    ["erase", "set_range", "retain", "extend"].contains(&method)
}

fn missed(name @ (method, _): Name, seen: &Seen) -> Vec<String> {
    let needs_a_member = ["take", "swap", "compare", "trim", "keep"].contains(&method);
    let is_a_skip = ["swap", "shrink", "compare", "reserve"].contains(&method);
    let mut missed = Vec::new();
    let mut expect = |row: String, is_met: bool| missed.extend((!is_met).then_some(row));
    for size in [0, 1, 65, 257, 4097, 65_537] {
        let is_due = (size > 0 || !needs_a_member) && (size < 65_537 || is_a_skip);
        expect(
            format!("{size} members"),
            !is_due || seen.sizes.contains(&size),
        );
    }
    expect("an emptied set".into(), needs_a_member || seen.was_emptied);
    expect("257 calls".into(), seen.most_calls_between_changes >= 257);
    for power in (0..31).flat_map(|bits| [1 << bits, -1 << bits]) {
        expect(format!("across {power}"), seen.powers.contains(&power));
    }
    let beside_powers = (7..=12).flat_map(|bits| (1 << bits) - 1..=(1 << bits) + 1);
    for length in (0..=66).chain(beside_powers).filter(|_| takes_a_list(name)) {
        // The shortest lists have only one shape, and a few keys may be neighbours by chance.
        let shapes = [("ascending", 0), ("descending", 2), ("scattered", 8)];
        for (shape, _) in shapes.into_iter().filter(|it| length >= it.1) {
            expect(
                format!("{length} keys, {shape}"),
                seen.lists.contains(&(length, shape)),
            );
        }
    }
    if ["swap", "compare"].contains(&method) {
        expect("equal arguments".into(), seen.had_equal_arguments);
        expect("opposite ends".into(), seen.had_opposite_ends);
    }
    missed
}
