//! A class's own operations and invariants, declared in Rust.

use sparsecheck::Event::*;
use sparsecheck::argument::{Count, Fresh, Index, Member, Outside, Payload, Stale, Value};
use sparsecheck::{
    Answer, Check, Declaration, Driver, Judge, Operations, Property, Report, SparseSet, Subject,
    Target, Universe, Verdict, View, catalog,
};

use crate::harness::listed::{json, pending_files, text, traces};
use crate::harness::toy::Arrays;

/// The paper's set, with no event under its own word.
struct Domain {
    arrays: Arrays,
    saved: Vec<usize>,
}

impl Domain {
    fn full(universe: Universe) -> Self {
        let (dom, size) = (Vec::from_iter(0..universe.n()), universe.n());
        let (map, saved) = (dom.clone(), Vec::new());
        Self {
            arrays: Arrays { dom, map, size },
            saved,
        }
    }

    fn take_out(&mut self, value: i64) -> bool {
        let slot = self.arrays.map[value as usize];
        let is_member = slot < self.arrays.size;
        if is_member {
            self.arrays.size -= 1;
            self.arrays.swap(slot, self.arrays.size);
        }
        is_member
    }
}

impl Subject for Domain {
    fn declare() -> Declaration {
        declared(methods())
    }

    fn size(&self) -> usize {
        self.arrays.size
    }

    fn show(&self, view: &mut View<'_>) {
        view.dom(&self.arrays.dom).map(&self.arrays.map);
    }
}

fn methods() -> Operations<Domain> {
    Operations::new()
        .start("full", Init, Domain::full)
        .operation("discard", Remove, |it, Value(value)| it.take_out(value))
        .operation("discard_all", Remove, |it, values: Vec<Member>| {
            values.iter().filter(|value| it.take_out(value.0)).count() > 0
        })
        .operation("push", Save, |it, ()| it.saved.push(it.arrays.size))
        .operation("pop", Restore, |it, ()| {
            it.arrays.size = it.saved.pop().unwrap()
        })
        .operation("swap", Skip, |it, (Index(a), Index(b))| {
            it.arrays.swap(a, b)
        })
        .invariant("fits", |it| it.arrays.size <= it.arrays.dom.len())
}

fn declared(operations: Operations<Domain>) -> Declaration {
    Declaration::new("domain", &[])
        .max_n(300)
        .operations(operations)
}

fn check(operations: Operations<Domain>) -> Check {
    let target = Target::declaring::<Domain>(declared(operations));
    Check::new(target).corpus("no-corpus").brief(true)
}

#[track_caller]
fn assert_fails(report: &Report, property: Property, trace: &str) {
    let failure = report.failure().expect("the fault is found");
    assert_eq!(failure.violations()[0].property(), property, "{report}");
    assert_eq!(*failure.trace(), trace.parse().unwrap());
}

#[test]
fn every_driver_calls_every_operation_and_the_machines_can_judge_them() {
    for driver in [Driver::Exhaustive, Driver::Proptest, Driver::Random] {
        let check = check(methods()).driver(driver).max_n(4);
        let report = check.judge(Judge::Machines).run().unwrap();
        assert_eq!(report.verdict(), Verdict::Pass, "{report}");
        let json = json(&report);
        assert_eq!(json["steps"], json["machine_steps"]);
        for name in ["full", "discard", "discard_all", "push", "pop", "swap"] {
            assert!(json["events"][name].as_u64() > Some(0), "{name}: {report}");
        }
    }
}

#[test]
fn a_skip_may_move_the_members_but_not_the_tail() {
    let sorting = methods().operation("sort_all", Skip, |it, ()| {
        (it.arrays.size + 1..it.arrays.dom.len()).for_each(|slot| it.arrays.swap(slot - 1, slot));
    });
    let report = check(sorting).run().unwrap();
    let trace = "full 2 as init; discard 0 as remove; discard 1 as remove; sort_all as skip";
    assert_fails(&report, Property::Tail, trace);
    assert!(text(&report).contains("skip/act1/SIM"), "{report}");
}

#[test]
fn a_skip_and_a_batch_say_whether_the_members_changed() {
    let boastful = methods().operation("tidy", Skip, |_, ()| true);
    assert_fails(
        &check(boastful).run().unwrap(),
        Property::Result,
        "full 1 as init; tidy as skip",
    );

    let only_the_last = methods().operation("discard_any", Remove, |it, values: Vec<Value>| {
        values
            .iter()
            .map(|value| it.take_out(value.0))
            .fold(false, |_, last| last)
    });
    let trace = "full 1 as init; discard_any 0 0 as remove";
    assert_fails(
        &check(only_the_last).run().unwrap(),
        Property::Result,
        trace,
    );
}

#[test]
fn a_broken_invariant_is_named_and_a_panic_in_one_is_a_crash() {
    let validate = |it: &Domain| {
        if it.arrays.size == 0 {
            Err("empty")
        } else {
            Ok(())
        }
    };
    let report = check(methods().invariant("validate", validate))
        .run()
        .unwrap();
    assert_fails(
        &report,
        Property::Invariant,
        "full 1 as init; discard 0 as remove",
    );
    assert!(
        text(&report).contains("`validate` does not hold"),
        "{report}"
    );
    assert!(!text(&report).contains("`fits`"), "{report}");

    let asserting = methods().invariant("validate", |it| assert!(it.saved.is_empty()));
    assert_fails(
        &check(asserting).run().unwrap(),
        Property::Crash,
        "full 1 as init; push as save",
    );
}

#[test]
fn a_crash_in_an_operation_called_drop_is_not_taken_for_one_in_the_destructor() {
    let panicking = methods().operation("drop", Skip, |it, ()| assert_eq!(it.arrays.size, 0));
    let report = check(panicking).run().unwrap();
    assert_fails(&report, Property::Crash, "full 1 as init; drop as skip");
    assert!(
        text(&report).contains("drop as skip <- fails here"),
        "{report}"
    );
}

#[test]
fn without_takes_an_operations_name() {
    let faulty = || check(methods().operation("tidy", Skip, |_, ()| true)).max_n(9);
    let report = faulty().without_operation("tidy").run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    assert!(
        text(&report).contains("`tidy` and universes above N = 9"),
        "{report}"
    );
    let error = faulty().without_operation("tydy").run().unwrap_err();
    assert!(
        error.to_string().contains("did you mean `tidy`?"),
        "{error}"
    );
}

#[test]
fn keeping_going_reports_each_operation_that_fails_alike() {
    let idle = ["first", "second", "third"];
    let add = |all: Operations<_>, name| all.operation(name, Remove, |_, Member(_)| ());
    let corpus = tempfile::tempdir().unwrap();
    let check = check(idle.into_iter().fold(methods(), add))
        .max_n(4)
        .keep_going(true);
    let report = check
        .corpus(corpus.path())
        .save_failures(true)
        .run()
        .unwrap();
    let expected = idle.map(|name| format!("full 1 as init; {name} 0 as remove"));
    assert_eq!(traces(&report), expected);
    assert_eq!(pending_files(corpus.path()).len(), 3);
}

#[test]
fn keeping_going_leaves_out_the_skip_that_did_the_harm() {
    let spoilt = methods().operation("forget", Skip, |it, ()| it.saved.clear());
    let report = check(spoilt).max_n(4).keep_going(true).run().unwrap();
    assert_eq!(
        traces(&report),
        ["full 1 as init; push as save; forget as skip; pop as restore"]
    );
    assert!(
        text(&report).contains("went on without `forget`"),
        "{report}"
    );
}

#[test]
fn a_batch_cites_the_rule_for_a_whole_call() {
    let operations = methods()
        .operation("denies", Remove, |it, all: Vec<Value>| {
            all.iter().all(|Value(x)| it.take_out(*x))
        })
        .operation("idles", Remove, |it, _: Vec<Value>| {
            it.arrays.size = it.arrays.dom.len()
        })
        .operation("stirs", Remove, |it, _: Vec<Value>| it.arrays.swap(1, 2));
    let check = check(operations);
    for (steps, cited) in [
        ("denies 0 0", &["reply/result/THM"][..]),
        (
            "discard 0 as remove; idles 0 0",
            &["reply/members/THM", "reply/size/THM"],
        ),
        (
            "discard 0 as remove; discard 1 as remove; stirs",
            &["reply/tail/THM"],
        ),
    ] {
        let trace = format!("full 3 as init; {steps} as remove")
            .parse()
            .unwrap();
        let report = check.replay_trace(&trace).unwrap();
        let violations = report.failure().unwrap().violations().iter();
        assert_eq!(Vec::from_iter(violations.map(|it| it.obligation())), cited);
    }
}

#[test]
fn an_operation_that_never_gets_a_key_makes_the_run_vacuous() {
    let only_stale = Operations::new().start("full", Init, Domain::full);
    for (operations, cause) in [
        (
            methods().operation("far", Remove, |_, _: Vec<Outside>| ()),
            "`far` needs a value outside",
        ),
        (
            methods().operation("unused", Remove, |_, _: Vec<Fresh>| ()),
            "`unused` needs a fresh value",
        ),
        (
            only_stale.operation("again", Remove, |_, (Stale(_),)| ()),
            "`again` needs a stale value",
        ),
    ] {
        let report = check(operations).max_n(4).run().unwrap();
        assert_eq!(report.verdict(), Verdict::Vacuous, "{report}");
        assert!(text(&report).contains(cause), "{report}");
    }
}

#[test]
fn what_a_closure_returns_is_judged_or_is_an_error() {
    let has = |it: &mut Domain, Value(x)| it.arrays.map[x as usize] < it.arrays.size;
    let asks = || methods().operation("has", Contains, has);
    for (operations, cause) in [
        (
            asks().operation("peek", Contains, |_, Value(_)| ()),
            "after `peek`, `domain` gives neither",
        ),
        (
            asks().operation("order", sparsecheck::Event::Sort, |_, ()| {
                Answer::NONE.visited([0])
            }),
            "gives `visited`",
        ),
    ] {
        let error = check(operations).max_n(4).run().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_operation_that_cannot_run_makes_the_run_vacuous() {
    for (operations, cause) in [
        (
            methods().operation("far", Skip, |_, Outside(_)| ()),
            "`far` needs a value outside",
        ),
        (
            methods().operation("novel", Skip, |_, Fresh(_)| ()),
            "`novel` needs a fresh value",
        ),
        (
            Operations::new()
                .start("full", Init, Domain::full)
                .operation("old", Skip, |_, Stale(_)| ()),
            "`old` needs a stale value",
        ),
    ] {
        let report = check(operations)
            .max_n(5)
            .driver(Driver::Random)
            .steps(2000)
            .run()
            .unwrap();
        assert_eq!(report.verdict(), Verdict::Vacuous, "{report}");
        assert!(text(&report).contains(cause), "{report}");
    }
}

#[test]
fn a_declaration_that_breaks_a_rule_names_the_operation_and_the_rule() {
    let with = methods;
    for (operations, rule) in [
        (
            with().operation("quiet", Remove, |_, Member(_)| ()),
            "`quiet` with a name that is reserved",
        ),
        (
            with().operation("SWAP", Skip, |_, ()| ()),
            "`SWAP` with the name of another",
        ),
        (
            with().operation("cut", Remove, |_, Count(_)| ()),
            "`cut` with the kind `count`",
        ),
        (
            with().operation("set", Put, |_, Payload(_)| ()),
            "`set` with 1 argument",
        ),
        (
            with().operation("fix", Bind, |_, _: Vec<Member>| ()),
            "`fix` with a batch of `bind`",
        ),
        (
            with().operation("reset", Init, |_, _: Universe| ()),
            "`reset` with `operation`, but it makes a set",
        ),
        (
            with().start("other", Clear, Domain::full),
            "`other` with `start`, but it makes no set",
        ),
    ] {
        let error = check(operations).run().unwrap_err().to_string();
        assert!(error.contains(rule), "{error}");
    }
    let of_another_type = Operations::<SparseSet>::new().operation("tidy", Skip, |_, ()| ());
    let declaration = Declaration::new("domain", &[]).operations(of_another_type);
    let error = Check::new(Target::declaring::<Domain>(declaration))
        .run()
        .unwrap_err();
    assert!(
        error.to_string().contains("`Operations` of another type"),
        "{error}"
    );
}

#[test]
fn the_shrinker_splits_batches_lowers_arguments_and_prefers_plain_events() {
    for (name, long, property, shortest) in [
        (
            "returns-the-moved-payload",
            "init_empty 90; put_all 7 50 80 60 31 70 44 80 as put; erase 44 as remove; remove 7",
            Property::Payload,
            "init_empty 2; put 0 1; put 1 2; remove 0",
        ),
        (
            "batch-repeats-a-key",
            "init_empty 90; put_all 5 9 70 8 6 7 70 6 3 5 as put",
            Property::Gluing,
            "init_empty 1; put_all 0 1 0 1 as put",
        ),
        (
            "reserve-truncates",
            "init_empty 90; put_all 9 9 8 8 7 7 6 6 5 5 4 4 as put; reserve 5 as skip",
            Property::Gluing,
            "init_empty 1; put 0 1; reserve 0 as skip",
        ),
        (
            "swap-leaves-the-payloads",
            "init_empty 90; put_all 9 9 8 8 7 7 6 6 5 5 4 4 as put; swap 5 3 as skip",
            Property::Payload,
            "init_empty 2; put 0 1; put 1 2; swap 0 1 as skip",
        ),
    ] {
        let check = Check::new(catalog::find(name).unwrap());
        let report = check.shrink(&long.parse().unwrap(), "a test").unwrap();
        let failure = report.failure().unwrap();
        assert!(
            failure
                .violations()
                .iter()
                .any(|it| it.property() == property),
            "{report}"
        );
        assert_eq!(*failure.trace(), shortest.parse().unwrap());
    }
}
