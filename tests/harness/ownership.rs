//! `Tracked` payloads show leaks, double drops and reads after a move, and accuse no correct set.

#![allow(unsafe_code, reason = "safe code cannot drop a value twice")]

use std::collections::BTreeMap;
use std::{mem, ptr, thread};

use sparsecheck::Event::{Clear, InitEmpty, Put, Remove};
use sparsecheck::{
    Answer, Check, Declaration, Report, Step, Subject, Tracked, Universe, Verdict, View,
};

use crate::harness::listed::{text, traces};

const LEAKS_ON_OVERWRITE: u8 = 0;
const DROPS_TWICE_IN_REMOVE: u8 = 1;
const DROPS_WHAT_IT_KEEPS: u8 = 2;
const DROPS_TWICE_AT_ITS_END: u8 = 3;
const DROPS_WHAT_IT_NEVER_MADE: u8 = 4;
const KEEPS_JUNK: u8 = 5;
const CLEARS_ON_ANOTHER_THREAD: u8 = 6;

#[derive(Default)]
struct Map<const HABIT: u8> {
    entries: BTreeMap<i64, Tracked>,
    junk: Vec<Tracked>,
}

fn bitwise_copy(payload: &Tracked) -> Tracked {
    // SAFETY: a `Tracked` is only integers, and owns nothing.
    unsafe { ptr::read(payload) }
}

impl<const HABIT: u8> Subject for Map<HABIT> {
    fn declare() -> Declaration {
        Declaration::new("owner", &[InitEmpty, Put, Remove, Clear]).max_n(20)
    }
    fn init_empty(_: Universe) -> Self {
        Self::default()
    }
    fn size(&self) -> usize {
        self.entries.len()
    }
    fn show(&self, view: &mut View<'_>) {
        view.entries(&self.entries);
    }
    fn answer(&mut self, step: &Step) -> Answer {
        let Self { entries, junk } = self;
        match (step, HABIT) {
            (&Step::Put([key, payload]), LEAKS_ON_OVERWRITE) => {
                mem::forget(entries.insert(key, payload.into()));
            }
            (&Step::Put([key, payload]), DROPS_WHAT_IT_KEEPS) => {
                entries.insert(key, payload.into());
                drop(bitwise_copy(&entries[&key]));
            }
            (&Step::Put([key, payload]), _) => return entries.insert(key, payload.into()).into(),
            (Step::Remove(key), DROPS_TWICE_IN_REMOVE) => {
                drop(entries.remove(key).as_ref().map(bitwise_copy));
            }
            (Step::Remove(key), DROPS_TWICE_AT_ITS_END) => {
                junk.extend(entries.remove(key).as_ref().map(bitwise_copy));
            }
            (Step::Remove(key), KEEPS_JUNK) => junk.extend(entries.remove(key).clone()),
            (Step::Remove(key), _) => return entries.remove(key).into(),
            // SAFETY: as for `bitwise_copy`.
            (_, DROPS_WHAT_IT_NEVER_MADE) => drop(unsafe { mem::zeroed::<Tracked>() }),
            (_, CLEARS_ON_ANOTHER_THREAD) => thread::scope(|it| _ = it.spawn(|| entries.clear())),
            _ => entries.clear(),
        }
        Answer::NONE
    }
}

fn run<const HABIT: u8>() -> Report {
    let check = Check::of::<Map<HABIT>>().corpus("no-corpus");
    check.brief(true).steps(2000).run().unwrap()
}

#[test]
fn each_fault_of_ownership_is_a_shrunk_trace_that_names_the_payload() {
    let removal = "init_empty 1; put 0 1; remove 0";
    for (report, trace, obligation, detail) in [
        (
            run::<LEAKS_ON_OVERWRITE>(),
            "init_empty 1; put 0 1; put 0 1",
            "drop/crash",
            "the payload 1, made at step 2, was never dropped",
        ),
        (
            run::<DROPS_TWICE_IN_REMOVE>(),
            removal,
            "remove/crash",
            "the payload 1, made at step 2, was dropped twice",
        ),
        (
            run::<DROPS_WHAT_IT_KEEPS>(),
            "init_empty 1; put 0 1",
            "put/crash",
            "the payload 1, made at step 2, was read after it was dropped",
        ),
        (
            run::<DROPS_TWICE_AT_ITS_END>(),
            removal,
            "drop/crash",
            "the payload 1, made at step 2, was dropped twice",
        ),
        (
            run::<DROPS_WHAT_IT_NEVER_MADE>(),
            "init_empty 1; clear",
            "clear/crash",
            "a payload that this trace never made was dropped",
        ),
    ] {
        assert_eq!(traces(&report), [trace]);
        let failure = report.failure().unwrap();
        let violation = &failure.violations()[0];
        assert_eq!(
            (violation.obligation(), violation.detail()),
            (obligation, detail)
        );
        assert!(
            !failure.is_flaky() && failure.hints().is_empty(),
            "{report}"
        );
    }
    assert!(text(&run::<DROPS_TWICE_IN_REMOVE>()).contains("a payload that it no longer owns"));
}

#[test]
fn a_set_may_keep_junk_and_drop_on_another_thread() {
    for report in [run::<KEEPS_JUNK>(), run::<CLEARS_ON_ANOTHER_THREAD>()] {
        assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    }
}

#[test]
fn outside_a_check_it_is_a_number() {
    let payloads = [
        Tracked::default(),
        Tracked::new(7),
        Tracked::from(7).clone(),
    ];
    assert!(payloads.is_sorted() && payloads[0] != payloads[1] && payloads[1] == payloads[2]);
    assert_eq!(format!("{payloads:?}"), "[0, 7, 7]");
}
