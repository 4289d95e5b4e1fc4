//! Dropping a set is part of its trace.

use std::panic;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::Config;
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};
use sparsecheck::Event::*;
use sparsecheck::state_machine::{Lockstep, Model};
use sparsecheck::{Check, Declaration, Step, Subject, Universe, Verdict, View};

use crate::harness::listed::{text, traces};

/// Its `Drop` panics once it has been bound. Unless it `BINDS`, that has done nothing.
struct Brittle<const BINDS: bool> {
    members: Vec<i64>,
    was_bound: bool,
}

impl<const BINDS: bool> Subject for Brittle<BINDS> {
    fn declare() -> Declaration {
        Declaration::new("brittle", &[Remove, Bind])
            .min_n(3)
            .max_n(9)
    }
    fn init(universe: Universe) -> Self {
        let (members, was_bound) = (universe.values().collect(), false);
        Self { members, was_bound }
    }
    fn size(&self) -> usize {
        self.members.len()
    }
    fn show(&self, view: &mut View<'_>) {
        view.live(&self.members);
    }
    fn remove(&mut self, value: i64) {
        self.members.retain(|&it| it != value);
    }
    fn bind(&mut self, value: i64) {
        self.members.retain(|&it| it == value || !BINDS);
        self.was_bound = true;
    }
}

impl<const BINDS: bool> Drop for Brittle<BINDS> {
    fn drop(&mut self) {
        assert!(!self.was_bound || std::thread::panicking(), "freed twice");
    }
}

fn panic_text(call: impl FnOnce() + panic::UnwindSafe) -> String {
    *panic::catch_unwind(call).unwrap_err().downcast().unwrap()
}

#[test]
fn a_panic_in_drop_is_a_crash_of_the_trace_that_caused_it() {
    let check = Check::of::<Brittle<true>>().corpus("no-corpus");
    let report = check.run().unwrap();
    assert_eq!(traces(&report), ["init 3; bind 0"]);
    let failure = report.failure().unwrap();
    assert_eq!(failure.violations()[0].obligation(), "drop/crash");
    assert!(
        !failure.is_flaky() && failure.hints().is_empty(),
        "{report}"
    );
    assert!(text(&report).contains("freed twice"), "{report}");

    let replay = |trace: &str| {
        check
            .replay_trace(&trace.parse().unwrap())
            .unwrap()
            .verdict()
    };
    assert_eq!(replay("init 3; bind 0"), Verdict::Fail);
    assert_eq!(replay("init 3; remove 0"), Verdict::Pass);
}

#[test]
fn a_wrong_step_is_reported_before_what_it_does_to_drop() {
    let report = Check::of::<Brittle<false>>()
        .corpus("no-corpus")
        .run()
        .unwrap();
    let violation = &report.failure().unwrap().violations()[0];
    assert_eq!(violation.obligation(), "bind/inv6/INV");
}

#[test]
fn a_fuzz_target_and_a_state_machine_test_drop_their_sets_too() {
    let trace = "init 3; bind 0".parse().unwrap();
    let bytes = sparsecheck::fuzz::encode(&trace, &Brittle::<true>::declare()).unwrap();
    assert!(panic_text(|| Check::of::<Brittle<true>>().fuzz(&bytes)).contains("drop/crash"));

    let run_steps = || {
        let tree = Model::<Brittle<true>>::init_state().new_tree(&mut Default::default());
        let (state, steps) = (tree.unwrap().current(), vec![Step::Bind(0)]);
        Lockstep::<Brittle<true>>::test_sequential(Config::default(), state, steps, None);
    };
    assert!(panic_text(run_steps).contains("drop/crash"));
}
