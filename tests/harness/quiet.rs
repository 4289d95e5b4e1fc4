//! Steps without a look, in a trace and in a run.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use sparsecheck::Event::*;
use sparsecheck::{Declaration, Trace, Verdict};

use crate::harness::listed::{Usual, briefly, check, habit, text};

fn removals() -> Declaration {
    Declaration::new("list", &[Remove]).max_n(9)
}

#[test]
fn a_trace_keeps_its_quiet_steps() {
    let trace: Trace = "init 3; QUIET\tRemove 0; remove 1".parse().unwrap();
    assert_eq!(trace.to_string(), "init 3\nquiet remove 0\nremove 1\n");
    assert_ne!("init 3; remove 0; remove 1".parse(), Ok(trace));
}

#[test]
fn a_misplaced_quiet_is_a_mistake() {
    for (text, line, cause) in [
        (
            "quiet init 3\nremove 0",
            1,
            "`init` starts a set, so it cannot be `quiet`",
        ),
        (
            "init 3\nquiet remove 0",
            2,
            "the last step on a set cannot be `quiet`",
        ),
        (
            "init 3\nquiet remove 0\ninit 2",
            2,
            "the last step on a set cannot be `quiet`",
        ),
        ("init 3\nquiet\nsave", 2, "`quiet` takes a step"),
        ("init 3\nquiet quiet save\nsave", 2, "`quiet` takes a step"),
        ("init 3\nqiuet save\nsave", 2, "unknown event `qiuet`"),
    ] {
        let error = text.parse::<Trace>().unwrap_err();
        assert!(
            error.line() == Some(line) && error.to_string().contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_subject_can_ask_to_be_looked_at_after_every_step() {
    static LOOKS: AtomicU64 = AtomicU64::new(0);
    habit!(
        Counts,
        show | list,
        view | {
            LOOKS.fetch_add(1, Relaxed);
            view.live(&list.members)
        }
    );
    for quiet in [true, false] {
        let report = briefly::<Counts>(removals().quiet(quiet)).run().unwrap();
        assert_eq!(report.verdict(), Verdict::Pass);
        assert_eq!(LOOKS.swap(0, Relaxed) < report.steps(), quiet);
        assert_eq!(text(&report).contains("declare `quiet`"), !quiet);
    }
    let trace = "init 3; quiet remove 0; remove 1".parse().unwrap();
    let report = check::<Usual>(removals().quiet(false))
        .replay_trace(&trace)
        .unwrap();
    assert!(
        text(&report).contains("`quiet` is not declared"),
        "{report}"
    );
}
