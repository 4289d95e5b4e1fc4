//! Limits that spare a correct set, and passes that say what they leave open.

use serde_json::json;
use sparsecheck::Event::*;
use sparsecheck::{Declaration, Driver, Field, Level, Property, Step, Verdict};

use crate::harness::listed::{Habit, Usual, briefly, check, habit, json, text, traces};

fn small(events: &[sparsecheck::Event]) -> Declaration {
    Declaration::new("list", events).max_n(40)
}

/// `H` fails by `trace` with a hint of `word`, and passes once it is declared as `mended`.
#[track_caller]
fn is_spared<H: Habit>(plain: Declaration, trace: &str, word: &str, mended: Declaration) {
    let accused = briefly::<H>(plain).run().unwrap();
    assert_eq!(traces(&accused), [trace]);
    assert!(
        accused.failure().unwrap().hints().concat().contains(word),
        "{accused}"
    );
    let spared = check::<H>(mended).run().unwrap();
    assert_eq!(spared.verdict(), Verdict::Pass, "{spared}");
    assert!(spared.untried().concat().contains(word), "{spared}");
}

#[test]
fn a_set_with_a_single_mark_passes_with_max_depth() {
    habit!(
        OneMark,
        before | list,
        step | {
            assert!(*step != Step::Save || list.saved.is_empty());
            true
        }
    );
    let plain = small(&[Remove, Save, Restore]);
    is_spared::<OneMark>(
        plain.clone(),
        "init 1; save; save",
        "`max_depth`",
        plain.max_depth(1),
    );
}

#[test]
fn a_set_of_two_values_passes_with_min_n() {
    habit!(
        TwoValues,
        before | list,
        _ | {
            assert_eq!(list.universe.n(), 2);
            true
        }
    );
    let plain = small(&[Remove, Bind, Save, Restore]).max_n(2);
    is_spared::<TwoValues>(plain.clone(), "init 1", "`min_n`", plain.min_n(2));
}

#[test]
fn a_set_that_counts_from_one_passes_with_starts_at() {
    habit!(
        FromOne,
        before | list,
        _ | {
            assert_eq!(list.universe.lo(), 1);
            true
        }
    );
    let plain = small(&[Remove]).unguarded(&[Remove]).range(1..=99);
    is_spared::<FromOne>(plain.clone(), "init 1 2", "`starts_at`", plain.starts_at(1));
}

#[test]
fn with_starts_at_the_range_bounds_only_arguments() {
    habit!(
        Wraps,
        before | _,
        step | *step != Step::Remove(0) && {
            assert_ne!(*step, Step::Remove(-7));
            true
        }
    );
    let declaration = small(&[Remove])
        .unguarded(&[Remove])
        .range(-7..=3)
        .starts_at(100);
    let report = briefly::<Wraps>(declaration).run().unwrap();
    assert_eq!(traces(&report), ["init 1 100; remove -7"]);
}

#[test]
fn a_stored_trace_beyond_a_limit_is_skipped_with_the_cause() {
    let declaration = small(&[Remove, Save]).min_n(2).max_depth(1).starts_at(5);
    for (trace, cause) in [
        ("init 1 5", "an N below the declared `min_n`"),
        ("init 2", "not start at the declared `starts_at`"),
        ("init 2 5; save; save", "passes the declared `max_depth`"),
    ] {
        let check = check::<Usual>(declaration.clone());
        let report = check.replay_trace(&trace.parse().unwrap()).unwrap();
        assert!(
            report.skipped() == 1 && text(&report).contains(cause),
            "{report}"
        );
    }
}

#[test]
fn limits_that_leave_nothing_are_the_adapters_mistake() {
    for (declaration, cause) in [
        (
            small(&[Remove]).min_n(41),
            "min_n = 41, but no universe above N = 40",
        ),
        (
            small(&[Remove]).min_n(3).starts_at(i64::MAX),
            "no universe above N = 1",
        ),
        (small(&[Remove, Save]).max_depth(0), "max_depth = 0"),
        (small(&[Remove, New]).max_sets(1), "a max_sets below 2"),
    ] {
        let error = check::<Usual>(declaration).run().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

habit!(
    HidesZero,
    show | list,
    view | {
        view.live(&list.members);
        if let Some(least) = list.members.iter().min().filter(|&&least| least != 0) {
            view.min(Some(least));
        }
    }
);

#[test]
fn a_bound_that_comes_and_goes_is_partly_checked() {
    let report = briefly::<HidesZero>(small(&[Remove])).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass);
    assert_eq!(report.partly_checked(), [Property::Bounds]);
    let object = json(&report);
    assert_eq!(object["partly_checked"], json!(["bounds"]));
    assert_eq!(object["missing"], json!({"min": ["init 1"]}));
    assert_eq!(object["unchecked"], json!(["typing", "inverse", "tail"]));
    let said = "checked gluing, size, crash, hang partly bounds min was missing after: init 1";
    assert!(text(&report).contains(said), "{report}");
}

#[test]
fn a_field_that_is_always_or_never_there_is_not_partly_checked() {
    habit!(
        BoundsUnlessEmpty,
        show | list,
        view | match list.members.iter().min() {
            Some(least) => view.live(&list.members).min(Some(least)),
            None => view.members(|_| false),
        }
    );
    let declaration = small(&[Remove]).shows(&[Field::Min]);
    let report = briefly::<BoundsUnlessEmpty>(declaration).run().unwrap();
    assert_eq!(
        (report.verdict(), report.partly_checked()),
        (Verdict::Pass, vec![])
    );
}

#[test]
fn a_promised_field_that_is_missing_breaks_its_property() {
    use Property::*;
    habit!(
        NeverMap,
        show | list,
        view | view.dom(&Vec::from_iter(list.universe.values()))
    );
    habit!(Nothing, show | _, _ | {});
    let promising = |field| small(&[Remove]).shows(&[field]);
    for (check, broken) in [
        (briefly::<HidesZero>(promising(Field::Min)), &[Bounds][..]),
        (briefly::<Usual>(promising(Field::Max)), &[Bounds]),
        (briefly::<Usual>(promising(Field::Members)), &[Gluing]),
        (briefly::<Nothing>(promising(Field::Live)), &[Gluing]),
        (briefly::<Usual>(promising(Field::Dom)), &[Typing, Gluing]),
        (
            briefly::<NeverMap>(promising(Field::Map)),
            &[Typing, Inverse],
        ),
    ] {
        let report = check.run().unwrap();
        assert_eq!(traces(&report), ["init 1"]);
        let violations = report.failure().unwrap().violations();
        assert_eq!(
            Vec::from_iter(violations.iter().map(|it| it.property())),
            broken
        );
        assert!(
            violations[0]
                .detail()
                .contains("is missing, although `shows`")
        );
    }
}

#[test]
fn a_pass_names_what_was_not_tried_and_the_word_to_add() {
    habit!(
        AbsentDoesHarm,
        before | list,
        step | match step {
            Step::Bind(value) if !list.members.contains(value) => {
                list.members = vec![*value];
                false
            }
            _ => true,
        }
    );
    let guarded = small(&[Remove, Bind]);
    let report = briefly::<AbsentDoesHarm>(guarded.clone()).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass);
    let expected = [
        "An absent value was never given to `remove`, `bind`. If the set takes that, declare the event `unguarded`.",
        "A value outside the universe was never given to `remove`, `bind`. That takes both a `range` and `unguarded`.",
        "Every universe started at 0. If the set takes an offset, declare a `range` and no `starts_at`.",
    ];
    assert_eq!(json(&report)["untried"], json!(expected));
    assert!(
        expected.iter().all(|it| text(&report).contains(it)),
        "{report}"
    );

    let report = briefly::<AbsentDoesHarm>(guarded.unguarded(&[Bind]))
        .run()
        .unwrap();
    assert_eq!(traces(&report), ["init 1; remove 0; bind 0"]);
}

#[test]
fn a_subject_that_takes_any_argument_is_told_only_of_its_checkpoints_and_its_level() {
    let check = sparsecheck::Check::of::<sparsecheck::Builtin>()
        .driver(Driver::Random)
        .steps(5000);
    let barred =
        "No step of `insert` came under a checkpoint. If one can undo that, declare `undoes`.";
    assert_eq!(check.run().unwrap().untried(), [barred]);
    let report = check.level(Level::Ref2).run().unwrap();
    assert!(report.untried()[0].starts_with("Level ref2 sends only"));
}

#[test]
fn a_restore_with_nothing_to_undo_is_not_tested() {
    habit!(
        UndoesNothing,
        before | list,
        step | *step != Step::Restore || list.saved.pop().is_none()
    );
    let growing = small(&[Insert, Save, Restore]).unguarded(&[Insert]);
    let report = briefly::<UndoesNothing>(growing).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Vacuous);
    assert!(text(&report).contains("gave `restore` nothing to undo"));

    let check = check::<Usual>(small(&[Remove, Save, Restore]));
    let untried = |trace: &str| {
        let report = check.replay_trace(&trace.parse().unwrap()).unwrap();
        assert_eq!(report.verdict(), Verdict::Pass);
        report.untried().concat()
    };
    let said = "No step of `restore` had anything to change, so that is not tested.";
    assert_eq!(untried("init 2; remove 0; save; restore"), said);
    assert_eq!(untried("init 2; save; remove 0; restore"), "");
}
