//! A pass says what really ran.

use std::time::Duration;

use serde_json::{Value, json};
use sparsecheck::Event::{self, *};
use sparsecheck::{Check, Declaration, Target, Verdict};

use crate::reach::bag::{Bag, Quirk, declaration};
use crate::reach::slots::Slots;

pub fn trials() -> Vec<libtest_mimic::Trial> {
    trials![
        a_pass_gives_the_largest_n_that_ran_and_not_the_declared_one,
        a_small_max_n_is_named_as_the_reason,
        what_the_declaration_or_the_options_keep_out_is_named,
        slots_that_are_reused_in_turn_are_named,
    ]
}

/// The default settings, but that a busy machine cannot make the set seem too slow.
pub fn patient(check: Check) -> Check {
    check.corpus("no-corpus").timeout(Duration::from_secs(600))
}

#[derive(Default)]
struct Right;

impl Quirk for Right {}

fn bag(events: &[Event], operations: usize, more: fn(Declaration) -> Declaration) -> Check {
    let subject = more(declaration::<Right>("bag", events, operations));
    Check::new(Target::declaring::<Bag<Right>>(subject))
}

/// The report's text with its lines joined, and its JSON.
fn passing(check: Check) -> (String, Value) {
    let report = patient(check).brief(true).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    let text = Vec::from_iter(report.to_string().split_whitespace()).join(" ");
    (text, serde_json::from_str(&report.to_json()).unwrap())
}

fn a_pass_gives_the_largest_n_that_ran_and_not_the_declared_one() {
    let (text, json) = passing(bag(&[InitEmpty], 3, |it| it.max_n(1 << 20)));
    let largest = json["largest_n"].as_u64().unwrap();
    assert!((65_537..70_000).contains(&largest), "{text}");
    let row = format!("largest N {},{:03} ", largest / 1000, largest % 1000);
    assert!(text.contains(&row) && !text.contains("1,048,576"), "{text}");
    assert!(
        !text.contains("fell short") && !text.contains("pairs"),
        "{text}"
    );
}

fn a_small_max_n_is_named_as_the_reason() {
    let (text, json) = passing(bag(&[InitEmpty], 5, |it| it.max_n(300)));
    let reason = "no universe may have more than 300 values.";
    let sentences = [
        format!(
            "`add_0`, `wipe_1`, `take_2`, `erase_4` had sets of at most 300 members, not 4,097: {reason}"
        ),
        format!("`swap_3` had sets of at most 300 members, not 65,537: {reason}"),
        format!("`erase_4` had lists of at most 300 keys, not 4,097: {reason}"),
    ];
    assert_eq!(json["fell_short"], json!(sentences));
    assert!(
        text.contains(&format!("fell short {}", sentences.join(" "))),
        "{text}"
    );
}

fn what_the_declaration_or_the_options_keep_out_is_named() {
    for (check, sentence) in [
        (
            bag(&[InitEmpty], 3, |it| it.quiet(false)),
            "not 4,097: without `quiet` steps",
        ),
        (
            bag(&[InitEmpty, Copy], 3, |it| it),
            "`copy` had at most 3 calls on one set, not 257: `max_sets`",
        ),
        (
            bag(&[Init, Remove, Save], 0, |it| it.max_depth(2)),
            "`save` had at most 2 calls on one set, not 257: the declaration allows no more.",
        ),
        (
            bag(&[InitEmpty], 3, |it| it.min_n(5000).max_n(5000)),
            "Only some lengths of list",
        ),
        (
            bag(&[InitEmpty], 3, |it| it).steps(500),
            "The run's options left out",
        ),
    ] {
        let (text, _) = passing(check);
        assert!(text.contains(sentence), "{sentence}: {text}");
    }
}

fn slots_that_are_reused_in_turn_are_named() {
    let (text, json) = passing(Check::of::<Slots>());
    let issues = json["reach"]["issue"]["most_calls_on_a_set"]
        .as_u64()
        .unwrap();
    assert!((66_000..65 * 1024).contains(&issues), "{issues}");
    let count = format!(
        "more than {},{:03} times to issue keys",
        issues / 1000,
        issues % 1000
    );
    assert!(
        text.contains(&count) && text.contains("each had only its share"),
        "{text}"
    );
}
