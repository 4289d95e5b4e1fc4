//! Getting past one fault: by narrowing the run, and by keeping going.

use sparsecheck::Event::*;
use sparsecheck::{Check, Declaration, Step, Verdict};

use crate::harness::listed::{Usual, briefly, habit, json, pending_files, text, traces};

// An overflow at the end of `i32` comes first, and hides three more faults.
habit!(
    FourFaults,
    before | list,
    step | match *step {
        Step::Remove(value) if value == i64::from(i32::MAX) => panic!("overflow"),
        Step::Remove(_) => list.universe.n() < 20,
        Step::RemoveBelow(bound) if bound < list.universe.lo() && list.members.len() > 1 => {
            list.members.push(bound);
            false
        }
        Step::Bind(_) => list.members.len() < 3,
        _ => true,
    }
);

const FOUR: [&str; 4] = [
    "init 1; remove 2147483647",
    "init 2; remove_below -1",
    "init 3; bind 0",
    "init 20; remove 0",
];

fn declaration() -> Declaration {
    let events = [Remove, Bind, RemoveBelow, Save, Restore];
    let declaration = Declaration::new("list", &events).unguarded(&events);
    declaration.range(i32::MIN..=i32::MAX).max_n(40)
}

#[test]
fn keeping_going_reports_and_saves_a_failure_for_each_operation() {
    let corpus = tempfile::tempdir().unwrap();
    let check = briefly::<FourFaults>(declaration())
        .keep_going(true)
        .corpus(corpus.path())
        .save_failures(true);
    for _ in 0..2 {
        let report = check.run().unwrap();
        // The last fault is in `remove` too, which the first took out of the run.
        assert_eq!(traces(&report), FOUR[..3]);
        let object = json(&report);
        assert_eq!(object["failures"].as_array().unwrap().len(), 3);
        assert_eq!(object["failure"], object["failures"][0]);
        for phrase in [
            "fail 3 of 3: list:",
            "went on without `bind`.",
            "in all 3 failures in ",
        ] {
            assert!(text(&report).contains(phrase), "{report}");
        }
        assert_eq!(pending_files(corpus.path()).len(), 3);
    }
}

#[test]
fn a_set_that_never_starts_ends_the_run() {
    habit!(Hopeless, before | _, _ | false);
    let report = briefly::<Hopeless>(declaration())
        .keep_going(true)
        .run()
        .unwrap();
    assert_eq!(traces(&report), ["init 1"]);
    assert!(
        text(&report).contains("Nothing can be checked without `init`"),
        "{report}"
    );
}

#[test]
fn narrowing_steps_past_each_fault_in_turn() {
    let mut check = briefly::<FourFaults>(declaration());
    let narrowings: [fn(Check) -> Check; 4] = [
        |check| check.range(-1000..=1000),
        |check| check.without(RemoveBelow),
        |check| check.without(Bind),
        |check| check.max_n(19),
    ];
    for (narrow, fault) in narrowings.into_iter().zip(FOUR) {
        assert_eq!(traces(&check.run().unwrap()), [fault]);
        check = narrow(check);
    }
    let report = check.run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass);
    let said = "leave out `remove_below` and `bind` and values outside -1000‥1000 and universes above N = 19";
    assert!(text(&report).contains(said), "{report}");
}

#[test]
fn narrowing_never_widens() {
    habit!(
        FromZeroUpTo9,
        before | list,
        _ | list.universe.lo() == 0 && list.universe.n() <= 9
    );
    let plain = Declaration::new("list", &[Remove, Save, Restore]).max_n(9);
    let check = briefly::<FromZeroUpTo9>(plain).range(-50..=50).max_n(50);
    let report = check.without(Save).without(Clear).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    assert!(json(&report)["events"]["restore"].is_null());
}

#[test]
fn narrowing_to_nothing_is_a_mistake() {
    let check = || briefly::<Usual>(Declaration::new("list", &[Remove]).min_n(3));
    for (check, cause) in [
        (
            check().without(Remove),
            "without `remove`, `list` has no event to check",
        ),
        (check().without(Init), "has no way to start"),
        (
            check().range(1..=9),
            "without values outside 1‥9, `list` has no universe",
        ),
        (check().max_n(2), "has no universe"),
    ] {
        let error = check.run().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
