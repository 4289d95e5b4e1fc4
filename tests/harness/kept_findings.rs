//! A finding is never traded for another.

use std::fs;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use sparsecheck::Event::*;
use sparsecheck::{Declaration, Driver, Step, TraceFile};
use tempfile::TempDir;

use crate::harness::listed::{check, habit, pending_files, traces};

fn pending(corpus: &TempDir) -> Vec<String> {
    let read = |path| TraceFile::read(path).unwrap().trace().to_string();
    let texts = pending_files(corpus.path()).into_iter().map(read);
    let mut traces = Vec::from_iter(texts.map(|it| it.trim_end().replace('\n', "; ")));
    traces.sort();
    traces
}

#[test]
fn a_stored_trace_shrinks_within_its_own_fault_and_the_other_is_saved() {
    habit!(
        TwoFaults,
        before | list,
        step | match step {
            Step::Bind(_) => panic!("cannot bind"),
            Step::Restore if list.universe.n() >= 256 => list.members.pop().is_none(),
            _ => true,
        }
    );
    let corpus = TempDir::new().unwrap();
    fs::write(
        corpus.path().join("old.trace"),
        "init 300\nsave\nsave\nrestore\n",
    )
    .unwrap();
    let declaration = Declaration::new("list", &[Remove, Bind, Save, Restore]).max_n(300);
    let check = check::<TwoFaults>(declaration).corpus(corpus.path());
    let check = check
        .driver(Driver::Corpus)
        .driver(Driver::Random)
        .steps(2000);

    assert_eq!(traces(&check.run().unwrap()), ["init 256; save; restore"]);
    let report = check.keep_going(true).save_failures(true).run().unwrap();
    assert_eq!(
        traces(&report),
        ["init 256; save; restore", "init 1; bind 0"]
    );
    assert_eq!(pending(&corpus), ["init 1; bind 0"]);
}

#[test]
fn two_faults_with_one_obligation_both_stay_pending() {
    static HAS_THE_SECOND_FAULT: AtomicBool = AtomicBool::new(false);
    habit!(
        Forgets,
        before | list,
        step | match step {
            Step::Remove(..0) => !HAS_THE_SECOND_FAULT.load(Relaxed),
            Step::Remove(_) => list.universe.n() < 64,
            _ => true,
        }
    );
    let corpus = TempDir::new().unwrap();
    let declaration = Declaration::new("list", &[Remove]).range(-100..=100);
    let check = check::<Forgets>(declaration)
        .corpus(corpus.path())
        .save_failures(true);
    for has_it in [false, true, true] {
        HAS_THE_SECOND_FAULT.store(has_it, Relaxed);
        assert!(check.run().unwrap().failure().is_some());
    }
    assert_eq!(
        pending(&corpus),
        ["init 1 -1; remove -1", "init 64; remove 0"]
    );
}
