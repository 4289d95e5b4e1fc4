//! Failures that look like an adapter's mistake, and those that do not.

use sparsecheck::Event::*;
use sparsecheck::{Check, Declaration, Step, catalog};

use crate::harness::listed::{Habit, briefly, habit, json, text, traces};

fn removals() -> Declaration {
    Declaration::new("list", &[Remove]).max_n(40)
}

#[track_caller]
fn hints<H: Habit>(declaration: Declaration, phrase: &str) {
    let report = briefly::<H>(declaration).run().unwrap();
    let hint = json(&report)["failure"]["hints"][0].take();
    assert!(
        hint.as_str().is_some_and(|it| it.contains(phrase)),
        "{report}"
    );
    assert!(text(&report).contains(&format!("hint {}", hint.as_str().unwrap())));
}

#[test]
fn the_members_alone_shown_as_dom() {
    habit!(OnlyMembers, show | list, view | view.dom(&list.members));
    hints::<OnlyMembers>(removals(), "`dense`");
}

#[test]
fn an_init_that_returns_an_empty_set() {
    habit!(StartsEmpty, before | _, step | step.event() != Init);
    hints::<StartsEmpty>(removals(), "declare `init_empty`");
}

#[test]
fn values_shown_without_their_offset() {
    habit!(
        FromZero,
        show | list,
        view | view.live(list.members.iter().map(|it| it - list.universe.lo()))
    );
    hints::<FromZero>(removals().range(-50..=50), "add LO");
}

#[test]
fn a_declaration_that_promises_too_much() {
    habit!(
        Holds30,
        before | list,
        _ | list.universe.n() <= 30 || panic!("too large")
    );
    hints::<Holds30>(removals(), "at most 30 values, declare `max_n`");
    habit!(
        NeedsAMember,
        before | list,
        step | match step {
            Step::Remove(value) => list.members.contains(value) || panic!("absent"),
            _ => true,
        }
    );
    hints::<NeedsAMember>(removals().unguarded(&[Remove]), "out of `unguarded`");
}

#[test]
fn a_fault_of_the_set_gets_none() {
    for name in [
        "breaks-tail",
        "breaks-wipeout",
        "breaks-gluing",
        "stays-failed",
        "restore-keeps-the-stamp",
    ] {
        let check = Check::new(catalog::find(name).unwrap()).corpus("no-corpus");
        assert_eq!(check.run().unwrap().failure().unwrap().hints(), [""; 0]);
    }
}

#[test]
fn a_panic_in_reading_the_set_does_not_blame_the_step() {
    habit!(
        ReadsTheFirst,
        show | list,
        view | view.live(&list.members).min(Some(list.members[0]))
    );
    let report = briefly::<ReadsTheFirst>(removals()).run().unwrap();
    assert_eq!(traces(&report), ["init 1; remove 0"]);
    assert_eq!(
        report.failure().unwrap().violations()[0].obligation(),
        "show/crash"
    );
    let text = text(&report);
    assert!(text.starts_with("fail: list: the set crashed while it was being read"));
    assert!(
        text.contains("remove 0 <- reading the set fails after this"),
        "{text}"
    );
}
