//! A pass says something, and a run that says nothing gives its cause.

use sparsecheck::Event::*;
use sparsecheck::{Check, Declaration, Driver, Verdict, Wipeout, catalog};

use crate::harness::listed::{Usual, briefly, json, text};

fn named(name: &str) -> Check {
    let check = Check::new(catalog::find(name).unwrap()).corpus("no-corpus");
    check.driver(Driver::Random).max_n(20).steps(2000)
}

#[track_caller]
fn assert_vacuous(check: Check, cause: &str) {
    let report = check.run().unwrap();
    assert_eq!(report.verdict(), Verdict::Vacuous, "{report}");
    assert!(text(&report).contains(cause), "{report}");
}

#[test]
fn a_map_that_never_holds_a_member_is_vacuous_and_is_not_said_to_hide_its_arrays() {
    let check = named("classic").without(Put).without(Insert);
    assert_vacuous(check.clone(), "never held a member: it starts empty");
    let report = check.run().unwrap();
    assert!(!text(&report).contains("shows no"), "{report}");
    assert!(!json(&report)["hidden"].to_string().contains("dense"));
}

#[test]
fn an_event_that_never_ran_has_its_cause() {
    let never_empty = Declaration::new("list", &[Remove, Clear]).wipeout(Wipeout::Never);
    let cause = "`clear` would empty the set, and `wipeout` is \"never\"";
    assert_vacuous(briefly::<Usual>(never_empty.max_n(9)), cause);

    let one_set = named("trailing-store").without(New).without(Copy);
    assert_vacuous(one_set, "`subtract` needs a second set");

    let always_full = Declaration::new("list", &[Insert]).max_n(9);
    assert_vacuous(
        briefly::<Usual>(always_full),
        "`insert` needs an absent value",
    );

    assert_vacuous(named("plain").steps(2), "may have been too short");
}

#[test]
fn a_pass_names_the_events_that_had_nothing_to_change() {
    let binds = |max_n| {
        let declaration = Declaration::new("list", &[Remove, Bind]).max_n(max_n);
        briefly::<Usual>(declaration).run().unwrap()
    };
    let (idle, busy) = (binds(1), binds(2));
    assert_eq!(idle.verdict(), Verdict::Pass, "{idle}");
    assert!(text(&idle).contains("No step of `bind` had anything to change"));
    assert!(!text(&busy).contains("anything to change"), "{busy}");
}
