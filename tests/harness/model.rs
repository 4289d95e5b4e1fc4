//! Operations that read the model, in this process.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::time::Duration;

use sparsecheck::Event::{
    Addition, Change, Init, InitEmpty, Insert, New, Removal, Remove, Restore, Save, Skip, Use,
};
use sparsecheck::argument::{Flag, Member, Set, Value};
use sparsecheck::{
    Answer, Check, Declaration, Driver, Event, Judge, Operations, Property, Report, Subject,
    Target, Undoes, Universe, Verdict, View, Wipeout,
};

/// Sets that keep their members in the order of insertion, and are copied at each checkpoint.
#[derive(Clone)]
pub struct Lists {
    sets: Vec<Vec<i64>>,
    first: Vec<i64>,
    current: usize,
    saved: Vec<Vec<Vec<i64>>>,
}

impl Lists {
    fn holding(first: Vec<i64>) -> Self {
        let (sets, current, saved) = (vec![first.clone()], 0, Vec::new());
        Self {
            sets,
            first,
            current,
            saved,
        }
    }

    fn set(&mut self) -> &mut Vec<i64> {
        &mut self.sets[self.current]
    }
}

impl Subject for Lists {
    fn declare() -> Declaration {
        declared(&[InitEmpty, Insert, Remove], with_pop())
    }
    fn init(universe: Universe) -> Self {
        Self::holding(universe.values().collect())
    }
    fn init_empty(_: Universe) -> Self {
        Self::holding(Vec::new())
    }
    fn size(&self) -> usize {
        self.sets[self.current].len()
    }
    fn show(&self, view: &mut View<'_>) {
        view.live(&self.sets[self.current]);
    }
    fn insert(&mut self, value: i64) {
        self.set().push(value);
    }
    fn remove(&mut self, value: i64) {
        let slot = self.set().iter().position(|&it| it == value);
        self.set().remove(slot.expect("the guard holds"));
    }
    fn save(&mut self) {
        self.saved.push(self.sets.clone());
    }
    fn restore(&mut self) {
        self.sets = self.saved.pop().unwrap();
    }
}

fn with_pop() -> Operations<Lists> {
    Operations::<Lists>::new().operation("pop", Removal, |it, ()| Answer::NONE.left(it.set().pop()))
}

fn declared(events: &[Event], operations: Operations<Lists>) -> Declaration {
    Declaration::new("lists", events)
        .operations(operations)
        .max_n(300)
}

fn check(declaration: Declaration) -> Check {
    Check::new(Target::declaring::<Lists>(declaration))
        .corpus("no-such-folder")
        .brief(true)
}

fn replay(declaration: Declaration, trace: &str) -> Report {
    check(declaration)
        .replay_trace(&trace.parse().unwrap())
        .unwrap()
}

fn text(report: &Report) -> String {
    Vec::from_iter(report.to_string().split_whitespace()).join(" ")
}

fn trace_of(report: &Report) -> String {
    let trace = report.failure().expect("it fails").trace().to_string();
    trace.trim().replace('\n', "; ")
}

#[test]
fn a_wrong_answer_is_shown_beside_the_models_and_is_no_crash() {
    let operations = with_pop().query("least", |it, model, ()| {
        (it.set().first().copied(), model.keys().next().copied())
    });
    let report = check(declared(&[InitEmpty, Insert], operations))
        .run()
        .unwrap();
    assert_eq!(
        trace_of(&report),
        "init_empty 2; insert 1; insert 0; least as skip"
    );
    assert_eq!(
        report.failure().unwrap().violations()[0].property(),
        Property::Query
    );
    assert!(
        text(&report).contains("got Some(1) expected Some(0)"),
        "{report}"
    );
}

#[test]
fn a_stated_effect_is_judged_as_its_batches_are() {
    type Call = fn(&mut Lists) -> Answer;
    let rows: [(Event, Call, Property, &str); 10] = [
        (
            Removal,
            |_| Answer::NONE.left([2]),
            Property::Effect,
            "2 left the set, but it was no member",
        ),
        (
            Removal,
            |_| Answer::NONE.left([1, 0, 1]),
            Property::Effect,
            "1 left the set twice",
        ),
        (
            Addition,
            |_| Answer::NONE.joined([3]),
            Property::Effect,
            "not in the universe 0‥2",
        ),
        (
            Addition,
            |_| Answer::NONE.joined_entries([(2, -1)]),
            Property::Effect,
            "with -1, but payloads",
        ),
        (
            Removal,
            |_| Answer::NONE.left([0]),
            Property::Gluing,
            "yields 0, which should be absent",
        ),
        (
            Addition,
            |_| Answer::NONE.joined([1, 2]),
            Property::Gluing,
            "does not yield 2",
        ),
        (
            Change,
            |_| Answer::from(true).left([1]).joined([1]),
            Property::Result,
            "did not change",
        ),
        (
            Change,
            |it| {
                it.set()[0] = 2;
                Answer::from(false).left([0]).joined([2])
            },
            Property::Result,
            "the members changed",
        ),
        (
            Removal,
            |it| Answer::NONE.left(it.set().pop()).returned([5]),
            Property::Payload,
            "should hand back the payload 0",
        ),
        (
            Removal,
            |it| Answer::NONE.left(it.set().pop()).visited([1]),
            Property::Iteration,
            "skipped 0",
        ),
    ];
    for (event, call, property, words) in rows {
        let operations =
            Operations::<Lists>::new().operation("call", event, move |it, ()| call(it));
        let check = check(declared(&[InitEmpty, Insert], operations));
        let trace = format!("init_empty 3; insert 0; insert 1; call as {event}");
        let report = check.replay_trace(&trace.parse().unwrap()).unwrap();
        let first = &report.failure().expect(words).violations()[0];
        assert!(
            first.property() == property && first.detail().contains(words),
            "{report}"
        );
        // The fast judge does not clear it either.
        assert_eq!(
            check.driver(Driver::Exhaustive).run().unwrap().verdict(),
            Verdict::Fail
        );
    }
}

#[test]
fn a_wrong_change_cites_no_obligation_of_either_batch() {
    let operations = with_pop().operation("evict", Change, |_, Member(key)| {
        Answer::NONE.left([key]).joined([0; 0])
    });
    let report = replay(declared(&[Init], operations), "init 1; evict 0 as change");
    let violation = &report.failure().unwrap().violations()[0];
    assert_eq!(violation.obligation(), "change/gluing");
}

#[test]
fn a_report_shows_what_each_step_stated() {
    let operations = with_pop().operation("add", Change, |_, Value(key)| {
        Answer::NONE.left([0; 0]).joined_entries([(key, 7)])
    });
    let trace = "init_empty 3; insert 2; pop as removal; add 1 as change";
    let said = text(&replay(declared(&[InitEmpty, Insert], operations), trace));
    let steps = "pop as removal (left {2}) add 1 as change (left {}, joined {1: 7}) <- fails here";
    assert!(said.contains(steps), "{said}");
}

#[test]
fn a_pop_that_never_pops_does_not_pass() {
    let operations = with_pop().operation("idle", Removal, |_, ()| Answer::NONE.left([0; 0]));
    let report = check(declared(&[InitEmpty, Insert], operations))
        .steps(3000)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Vacuous);
    assert!(text(&report).contains("never said that a key left or joined in `idle`"));
}

#[test]
fn an_answer_that_is_given_as_a_result_is_pointed_to_queries() {
    let operations = with_pop().operation("is_empty", Skip, |it, ()| it.set().is_empty());
    let report = replay(
        declared(&[InitEmpty, Insert], operations),
        "init_empty 1; is_empty as skip",
    );
    assert!(text(&report).contains("For any other answer, declare a `query`."));
}

#[test]
fn an_effect_that_is_missing_or_not_allowed_names_the_operation() {
    for (event, answer, words) in [
        (Removal, Answer::NONE, "no `left`"),
        (Change, Answer::NONE.left([0]), "no `joined`"),
        (
            Removal,
            Answer::NONE.left([0]).joined([0]),
            "`joined`, which only",
        ),
        (
            Addition,
            Answer::NONE.left([0]).joined([0]),
            "`left`, which only",
        ),
        (Skip, Answer::NONE.left([0]), "`left`, which only"),
        (
            Change,
            Answer::NONE.left([0]).joined([0]).visited([0]),
            "`visited`, which only",
        ),
    ] {
        let operations =
            Operations::<Lists>::new().operation("call", event, move |_, ()| answer.clone());
        let error = check(declared(&[Init], operations))
            .run()
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(&format!("after `call`, `lists` gives {words}")),
            "{error}"
        );
    }
}

#[test]
fn a_step_that_another_pop_puts_outside_its_guard_is_left_out() {
    let report = replay(
        Lists::declare(),
        "init_empty 2; insert 0; insert 1; pop as removal; remove 1; remove 0",
    );
    assert_eq!((report.verdict(), report.steps()), (Verdict::Pass, 5));
    let words = "left out the trace:5: `remove` is outside its guard, as 1 is not in the set";
    assert!(text(&report).contains(words), "{report}");

    let operations = with_pop().query("never", |_, _, ()| (0, 1));
    let trace = "init 1; pop as removal; remove 0; never as skip; remove 0";
    let report = replay(declared(&[Remove], operations), trace);
    assert_eq!(trace_of(&report), "init 1; pop as removal; never as skip");
    assert!(
        text(&report).contains("the trace:4: query") && !text(&report).contains("more)"),
        "{report}"
    );
}

#[test]
fn a_set_that_pops_any_member_is_never_sent_a_step_outside_its_guard() {
    let rng = Mutex::new(fastrand::Rng::with_seed(1));
    let operations = Operations::<Lists>::new().operation("pop", Removal, move |it, ()| {
        rng.lock().unwrap().shuffle(it.set());
        Answer::NONE.left(it.set().pop())
    });
    let report = check(declared(&[InitEmpty, Insert, Remove], operations))
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
}

#[test]
fn undoes_and_wipeout_take_a_stated_effect_for_what_it_is() {
    let operations = |wipeout| {
        let cut = move |it: &mut Lists, left: Vec<i64>| {
            it.set().retain(|key| !left.contains(key));
            let fails = it.set().is_empty() && wipeout != Wipeout::Empties;
            Answer::from(if fails { Err(()) } else { Ok(()) }).left(left)
        };
        Operations::<Lists>::new()
            .with_model("cut", Removal, move |it, model, Value(bound)| {
                cut(it, model.range(bound..).map(|it| *it.0).collect())
            })
            .operation("add", Addition, |it, Value(key)| {
                it.set().retain(|&other| other != key);
                it.set().push(key);
                Answer::NONE.joined([key])
            })
            .operation("swap", Change, |_, Member(key)| {
                Answer::NONE.left([key]).joined([key])
            })
    };
    for (undoes, barred) in [
        (Undoes::Narrowing, "add swap"),
        (Undoes::Growth, "cut swap"),
        (Undoes::Both, ""),
    ] {
        for &wipeout in Wipeout::ALL {
            let declaration = declared(&[Save, Restore], operations(wipeout))
                .undoes(undoes)
                .wipeout(wipeout);
            let run = check(declaration.clone())
                .judge(Judge::Machines)
                .driver(Driver::Random)
                .n(4)
                .steps(2000);
            let report = run.run().unwrap();
            assert_eq!(report.verdict(), Verdict::Pass, "{report}");
            for step in ["cut 1 as removal", "add 0 as addition", "swap 0 as change"] {
                let report = replay(declaration.clone(), &format!("init 2; save; {step}"));
                assert_eq!(
                    report.skipped() == 1,
                    barred.contains(&step[..3]),
                    "{report}"
                );
            }
        }
    }
    let emptying = "init 2; cut 0 as removal; add 0 as addition";
    let silent = declared(&[], operations(Wipeout::Empties));
    assert!(
        text(&replay(silent.clone().wipeout(Wipeout::Fails), emptying))
            .contains("a wipe-out was not signalled")
    );
    let report = replay(silent.wipeout(Wipeout::Never), emptying);
    assert_eq!((report.verdict(), report.steps()), (Verdict::Pass, 2));
    assert!(
        text(&report).contains("the trace:2: `cut` emptied the set"),
        "{report}"
    );
}

#[test]
fn a_pop_may_refuse_the_last_member_only_if_that_is_declared() {
    let refusing = || {
        Operations::<Lists>::new().operation("pop", Removal, |it, ()| {
            assert_ne!(it.set().len(), 1);
            Answer::NONE.left(it.set().pop())
        })
    };
    let report = check(declared(&[], refusing())).run().unwrap();
    assert_eq!(trace_of(&report), "init 1; pop as removal");
    let report = check(declared(&[], refusing()).wipeout(Wipeout::Never))
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
}

#[test]
fn a_hang_is_traced_through_the_effects_before_it() {
    let operations = with_pop().operation("spin", Skip, |it, Member(key)| {
        while it.set().len() == 1 && it.first.len() == 3 && key == 0 {
            std::thread::park();
        }
    });
    let check = check(declared(&[], operations)).timeout(Duration::from_millis(100));
    assert_eq!(
        trace_of(&check.run().unwrap()),
        "init 3; pop as removal; pop as removal; spin 0 as skip"
    );
}

#[test]
fn large_sets_meet_in_every_relation_and_equal_ones_in_another_order() {
    static SEEN: Mutex<BTreeSet<(&str, bool)>> = Mutex::new(BTreeSet::new());
    let operations = Operations::<Lists>::new()
        .operation("new", New, |it, ()| {
            it.current = it.sets.len();
            it.sets.push(Vec::new());
        })
        .operation("use", Use, |it, Set(number)| it.current = number)
        .with_model("compare", Skip, |it, model, (Set(other), Flag(flag))| {
            let (size, others) = (model.len(), model.set(other).len());
            let relation = match model
                .keys()
                .filter(|key| model.set(other).contains_key(key))
                .count()
            {
                _ if size.min(others) < 64 => return,
                _ if other == it.current => "the same",
                0 => "disjoint",
                _ if it.sets[it.current] == it.sets[other] => "alike",
                shared if shared == size && shared == others => "equal",
                shared if shared == size => "a subset",
                shared if shared == others => "a superset",
                _ => "overlapping",
            };
            SEEN.lock().unwrap().insert((relation, flag));
        });
    let check = check(declared(&[InitEmpty, Insert, Remove], operations));
    assert_eq!(
        check.driver(Driver::Random).run().unwrap().verdict(),
        Verdict::Pass
    );
    let seen = SEEN.lock().unwrap();
    for relation in [
        "the same",
        "disjoint",
        "equal",
        "a subset",
        "a superset",
        "overlapping",
    ] {
        assert!(seen.iter().any(|it| it.0 == relation), "{seen:?}");
    }
    assert!(seen.iter().any(|it| it.1) && seen.iter().any(|it| !it.1));
}

#[test]
fn an_operation_with_the_name_of_an_event_is_told_from_it() {
    let idle = Operations::<Lists>::new().operation("remove", Remove, |_, Member(_)| ());
    let check = check(declared(&[Remove], idle)).max_n(9);
    assert_eq!(
        trace_of(&check.run().unwrap()),
        "init 1; remove 0 as remove"
    );
    let without = |name| {
        check
            .clone()
            .without_operation(name)
            .run()
            .unwrap()
            .verdict()
    };
    assert_eq!(
        [without("remove"), without("remove as remove")],
        [Verdict::Fail, Verdict::Pass]
    );
}
