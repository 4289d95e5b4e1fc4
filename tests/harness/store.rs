//! What a solver's author declares, and what the harness says when that is missing.

use sparsecheck::Event::*;
use sparsecheck::{
    Answer, Check, Declaration, Driver, Field, Report, Step, Subject, Target, Trace, Undoes,
    Universe, Verdict, View, Wipeout, catalog,
};

use crate::harness::listed::{Usual, briefly, habit, json, text, traces};

fn narrowing() -> Declaration {
    Declaration::new("list", &[Remove, Bind, RemoveBelow, Save, Restore])
        .unguarded(&[Bind, RemoveBelow])
        .max_n(40)
}

fn would_empty(members: &[i64], step: &Step) -> bool {
    match *step {
        Step::Remove(value) => members == [value],
        Step::Bind(value) => !members.contains(&value),
        Step::RemoveBelow(bound) => members.iter().all(|&member| member < bound),
        _ => false,
    }
}

habit!(
    Throws,
    before | list,
    step | !would_empty(&list.members, step) || panic!("inconsistent")
);
habit!(
    Refuses,
    before | list,
    step | !would_empty(&list.members, step)
);

fn hint(report: &Report) -> &str {
    report
        .failure()
        .unwrap()
        .hints()
        .first()
        .map_or("", String::as_str)
}

#[test]
fn a_set_that_throws_or_refuses_when_emptied_gets_the_hint() {
    for report in [
        briefly::<Throws>(narrowing()).run().unwrap(),
        briefly::<Refuses>(narrowing()).run().unwrap(),
    ] {
        assert_eq!(traces(&report), ["init 1; remove 0"]);
        assert!(
            hint(&report).contains("declare `wipeout` \"fails\""),
            "{report}"
        );
    }
    let report = briefly::<Throws>(narrowing().wipeout(Wipeout::Fails))
        .run()
        .unwrap();
    assert!(
        hint(&report).contains("catch it in the adapter"),
        "{report}"
    );
}

#[test]
fn a_set_that_is_never_to_be_emptied_is_not() {
    let report = briefly::<Throws>(narrowing().wipeout(Wipeout::Never))
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    assert!(text(&report).contains("No step emptied the set, by `wipeout`."));
}

#[test]
fn a_set_that_declares_failures_must_signal_them() {
    let report = briefly::<Usual>(narrowing().wipeout(Wipeout::Fails))
        .run()
        .unwrap();
    assert_eq!(traces(&report), ["init 1; remove 0"]);
    assert!(
        text(&report).starts_with("fail: list: a wipe-out was not signalled"),
        "{report}"
    );
}

#[test]
fn a_report_marks_the_wipe_outs_that_its_trace_passes_through() {
    let (entry, view) = catalog::lookup("failure-skips-the-trail").unwrap();
    let trace = "init 1; save; remove 0; restore".parse().unwrap();
    let report = Check::new(entry.target(view)).replay_trace(&trace).unwrap();
    let steps = "save
              remove 0   (a wipe-out, rightly signalled)
              restore   <- fails here";
    assert!(report.to_string().contains(steps), "{report}");
}

#[test]
fn a_restore_with_nothing_to_undo_says_what_to_declare() {
    let growing = Declaration::new("list", &[Insert, Save, Restore])
        .unguarded(&[Insert])
        .max_n(9);
    let report = briefly::<Usual>(growing).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Vacuous);
    assert!(text(&report).contains("or `undoes` \"growth\""), "{report}");

    for undoes in [Undoes::Growth, Undoes::Both] {
        let both_ways = Declaration::new("list", &[Insert, Remove, Save, Restore]).max_n(9);
        let report = briefly::<Usual>(both_ways.undoes(undoes)).run().unwrap();
        assert_eq!(report.verdict(), Verdict::Pass, "{report}");
        assert!(!text(&report).contains("not reached"), "{report}");
    }
}

fn replayed(subject: &str, trace: &str) -> Report {
    let trace: Trace = trace.parse().unwrap();
    Check::new(catalog::find(subject).unwrap())
        .replay_trace(&trace)
        .unwrap()
}

#[test]
fn a_step_that_the_declaration_bars_is_skipped_with_the_word_that_bars_it() {
    for (subject, trace, reason) in [
        (
            "plain",
            "init 2; remove 0; save; insert 0",
            "`insert` is under a checkpoint, which the declared `undoes` does not allow",
        ),
        (
            "undoes-growth",
            "init_empty 2; insert 0; save; remove 0",
            "`remove` is under a checkpoint",
        ),
        (
            "trailing-store",
            "init 1; remove 0; save",
            "`save` follows a wipe-out",
        ),
        (
            "trailing-store",
            "init 2; remove 0; iterate_remove 1 0",
            "as 0 is not in the set",
        ),
    ] {
        let report = replayed(subject, trace);
        assert!(
            report.skipped() == 1 && text(&report).contains(reason),
            "{report}"
        );
    }
}

#[test]
fn a_report_says_which_set_is_wrong() {
    let trace = "init 2; new; new; save; use 1; remove 0; use 2; restore; use 0; use 1";
    let report = replayed("restores-the-current-set", trace);
    assert!(
        text(&report)
            .starts_with("fail: restores-the-current-set, set 1: the set has the wrong members")
    );
    assert_eq!(json(&report)["failure"]["set"], 1);
    let alone = replayed("breaks-tail", "init 2; remove 0; remove 1");
    assert!(json(&alone)["failure"]["set"].is_null());
}

#[test]
fn a_stored_trace_may_have_more_sets_than_the_drivers_make() {
    let report = replayed(
        "trailing-store",
        "init 3; new; copy; save; new; new; new; remove 0; use 4; subtract 5; restore; use 2",
    );
    assert_eq!(
        (report.verdict(), report.steps()),
        (Verdict::Pass, 12),
        "{report}"
    );
}

#[test]
fn a_store_gets_more_than_four_sets_only_as_far_as_it_declares() {
    /// Full sets, with room for six.
    struct Six(Universe, usize);
    impl Subject for Six {
        fn declare() -> Declaration {
            Declaration::new("six", &[New]).max_n(3)
        }
        fn init(universe: Universe) -> Self {
            Self(universe, 1)
        }
        fn size(&self) -> usize {
            self.0.n()
        }
        fn show(&self, view: &mut View<'_>) {
            view.live(self.0.values());
        }
        fn answer(&mut self, _: &Step) -> Answer {
            self.1 += 1;
            assert!(self.1 <= 6, "no room");
            Answer::NONE
        }
    }
    let run = |declaration| {
        let check = Check::new(Target::declaring::<Six>(declaration));
        check.brief(true).driver(Driver::Random).run().unwrap()
    };
    let undeclared = run(Six::declare());
    assert_eq!(undeclared.verdict(), Verdict::Pass);
    assert!(undeclared.untried().concat().contains("declare `max_sets`"));

    let overstated = run(Six::declare().max_sets(usize::MAX));
    assert_eq!(overstated.failures().len(), 1);
    assert!(hint(&overstated).contains("declare `max_sets` 6"));
}

#[test]
fn a_promised_delta_must_come_under_a_checkpoint() {
    let report = briefly::<Usual>(narrowing().shows(&[Field::Removed]))
        .run()
        .unwrap();
    assert_eq!(traces(&report), ["init 1; save"]);
    assert!(
        text(&report).contains("delta removed is missing"),
        "{report}"
    );
}
