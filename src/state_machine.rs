//! The lockstep as a test of `proptest-state-machine`, under proptest's own runner, configuration,
//! shrinker and saved seeds. Its macro needs `proptest` among your dev-dependencies.
//!
//! ```test_harness
//! # use sparsecheck::Builtin as MySet;
//! use proptest_state_machine::prop_state_machine;
//! use sparsecheck::state_machine::Lockstep;
//!
//! prop_state_machine! {
//!     #[test]
//!     fn conforms(sequential 1..60 => Lockstep<MySet>);
//! }
//! ```
//!
//! It looks after every step, on universes of up to 257 values, at level `ref1`.
//! [`assert_conforms`](crate::assert_conforms) tries far more, and shrinks further.

use std::iter;
use std::marker::PhantomData;
use std::time::Duration;

use proptest_state_machine::StateMachineTest;

pub use crate::drivers::state_machine::{Model, State};
use crate::error::Error;
use crate::event::{Call, Step};
use crate::lockstep::{
    self, FailedStep, Heartbeat, Judge, Level, MembershipQueries, RunOptions, TestCase, Timeout,
};
use crate::subject::{Subject, Target};
use crate::trace::Trace;

/// `S` beside the [`Model`], as a [`StateMachineTest`]. A step that breaks a property panics.
pub struct Lockstep<S> {
    lockstep: lockstep::LockstepLoop,
    taken: Vec<Call>,
    subject: PhantomData<S>,
}

impl<S: Subject> StateMachineTest for Lockstep<S> {
    type SystemUnderTest = Self;
    type Reference = Model<S>;

    fn init_test(state: &State) -> Self {
        let unstarted = Self {
            lockstep: lockstep::LockstepLoop::new(Target::of::<S>()),
            taken: Vec::new(),
            subject: PhantomData,
        };
        Self::apply(unstarted, state, Step::of(&state.start))
    }

    fn apply(mut test: Self, _: &State, step: Step) -> Self {
        if step.event().starts() {
            test.end_the_trace();
        }
        // proptest has planned every step before any effect was stated.
        let call = step.to_call();
        if !test.lockstep.allows(&call) {
            return test;
        }
        test.taken.push(call.clone());
        // No watchdog runs here: a hang is for proptest's own `timeout`.
        let no_limit = Timeout::Fixed(Duration::MAX);
        let options = RunOptions {
            is_continued: true,
            ..RunOptions::new(Level::default(), MembershipQueries::All, no_limit)
        };
        let (case, heartbeat) = (
            TestCase::new(move || iter::once(call.clone())),
            &Heartbeat::default(),
        );
        let run = (test.lockstep).run(&case, &options.judged_by(Judge::Machines), heartbeat);
        test.assert_passed(run.map(|run| run.failed_step));
        test
    }

    fn teardown(mut test: Self, _: State) {
        test.end_the_trace();
    }
}

impl<S: Subject> Lockstep<S> {
    fn end_the_trace(&mut self) {
        if let Some(last) = self.taken.last() {
            let dropped = self.lockstep.drop_the_set(last);
            self.assert_passed(dropped);
        }
        self.taken.clear();
    }

    fn assert_passed(&self, outcome: Result<Option<FailedStep>, Error>) {
        if let Some(failed_step) = outcome.unwrap_or_else(|error| panic!("error: {error}")) {
            let (subject, trace) = (S::declare(), Trace::of_calls(self.taken.clone()));
            panic!(
                "{}",
                failed_step.outline(subject.name(), Level::default(), &trace)
            );
        }
    }
}
