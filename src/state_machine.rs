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
use crate::event::Step;
use crate::lockstep::{self, Heartbeat, Judge, Level, MembershipQueries, RunOptions, Timeout};
use crate::subject::{Subject, Target};
use crate::trace::Trace;

/// `S` beside the [`Model`], as a [`StateMachineTest`]. A step that breaks a property panics.
pub struct Lockstep<S> {
    lockstep: lockstep::Lockstep,
    taken: Vec<Step>,
    subject: PhantomData<S>,
}

impl<S: Subject> StateMachineTest for Lockstep<S> {
    type SystemUnderTest = Self;
    type Reference = Model<S>;

    fn init_test(state: &State) -> Self {
        let unstarted = Self {
            lockstep: lockstep::Lockstep::new(Target::of::<S>()),
            taken: Vec::new(),
            subject: PhantomData,
        };
        Self::apply(unstarted, state, state.start().clone())
    }

    fn apply(mut test: Self, _: &State, step: Step) -> Self {
        if step.event().starts() {
            test.taken.clear();
        }
        test.taken.push(step.clone());
        // No watchdog runs here: a hang is for proptest's own `timeout`.
        let (level, no_limit) = (Level::default(), Timeout::Fixed(Duration::MAX));
        let options =
            RunOptions::new(level, MembershipQueries::All, no_limit).judged_by(Judge::Machines);
        let generator = &mut iter::once(step.into());
        let outcome = test
            .lockstep
            .run(generator, &options, &Heartbeat::default());
        match outcome.map(|run| run.failed_step) {
            Ok(None) => test,
            Ok(Some(failed_step)) => {
                let trace = Trace::generated(test.taken);
                panic!(
                    "{}",
                    failed_step.outline(S::declare().name(), level, &trace)
                )
            }
            Err(error) => panic!("error: {error}"),
        }
    }
}
