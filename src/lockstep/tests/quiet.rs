//! What a quiet step must get right, and what the next look can conclude.

use super::{Reply, everything, fast, run, tampered, tampered_as};
use crate::event::Event;
use crate::lockstep::{Level, LockstepLoop, Property};
use crate::subject::{Declaration, Undoes, Wipeout};

/// The step that fails, from 1, with what it breaks.
fn verdict(mut lockstep: LockstepLoop, trace: &str, level: Level) -> Option<(u64, Vec<Property>)> {
    let run = run(&mut lockstep, &trace.parse().unwrap(), &fast(level));
    let broken = run
        .failed_step?
        .violations
        .iter()
        .map(|it| it.property())
        .collect();
    Some((run.coverage.steps(), broken))
}

fn at(wrong: usize, tamper: fn(&mut Reply)) -> impl Fn(usize, &mut Reply) + Send + Sync {
    move |step, reply| {
        if step == wrong {
            tamper(reply)
        }
    }
}

#[test]
fn a_quiet_step_is_not_looked_at() {
    let wrong_size = || tampered(at(2, |reply| reply.size = 9));
    assert_eq!(
        verdict(wrong_size(), "init 20; quiet remove 0; save", Level::Ref1),
        None
    );
    assert!(verdict(wrong_size(), "init 20; remove 0; save", Level::Ref1).is_some());
}

#[test]
fn what_a_quiet_step_returns_still_counts() {
    let store = || {
        Declaration::new("store", Event::PLAIN)
            .wipeout(Wipeout::Fails)
            .restricted(|it| it.event() != Event::InitEmpty)
    };
    let cases: [(_, fn(&mut Reply), _); 4] = [
        (
            "remove 0",
            |reply| reply.result = Some(false),
            Property::Result,
        ),
        (
            "iterate_remove 0 0",
            |reply| reply.visited = Some(vec![0]),
            Property::Iteration,
        ),
        ("remove 0", |reply| reply.failed = true, Property::Wipeout),
        ("clear", |_| {}, Property::Wipeout),
    ];
    for (step, tamper, property) in cases {
        let trace = format!("init 20; save; quiet {step}; restore");
        assert_eq!(
            verdict(tampered_as(store(), at(3, tamper)), &trace, Level::Ref1),
            Some((3, vec![property]))
        );
    }
}

#[test]
fn the_next_look_checks_the_cells_that_every_step_had_to_leave_alone() {
    let swapping = |trace: &str, tamper| {
        verdict(
            tampered(at(6, tamper)),
            &format!("init 20; remove_above 9; {trace}"),
            Level::Ref1,
        )
    };
    let narrowing = "quiet save; quiet remove 0; quiet remove 1; remove 2";
    assert_eq!(
        swapping(narrowing, |reply| reply.swap(10, 19)),
        Some((6, vec![Property::Tail]))
    );
    // These two were members' cells at the last look, so their order is not known.
    assert_eq!(swapping(narrowing, |reply| reply.swap(8, 9)), None);
    assert_eq!(
        swapping(
            "quiet insert 15; quiet remove 0; quiet remove 1; remove 2",
            |reply| reply.swap(18, 19)
        ),
        None
    );

    // A restore frees the cells that it brings back, though the size goes down again.
    let again = |tamper| {
        verdict(
            tampered(at(6, tamper)),
            "init 20; remove_above 9; save; bind 0; quiet restore; bind 1",
            Level::Ref1,
        )
    };
    assert_eq!(again(|reply| reply.swap(1, 9)), None);
    assert_eq!(
        again(|reply| reply.swap(9, 10)),
        Some((6, vec![Property::Tail]))
    );
}

#[test]
fn the_next_look_checks_the_head_of_a_set_that_undoes_growth() {
    let growing = |tamper| {
        let lockstep = tampered_as(everything().undoes(Undoes::Growth), at(5, tamper));
        verdict(
            lockstep,
            "init 20; remove_above 9; save; quiet insert 15; insert 16",
            Level::Ref1,
        )
    };
    assert_eq!(
        growing(|reply| reply.swap(0, 9)),
        Some((5, vec![Property::Tail]))
    );
    assert_eq!(growing(|reply| reply.swap(10, 11)), None);
}

#[test]
fn a_set_that_undoes_growth_may_move_its_removed_values() {
    for (undoes, broken) in [
        (Undoes::Narrowing, Some((3, vec![Property::Tail]))),
        (Undoes::Growth, None),
    ] {
        let lockstep = tampered_as(everything().undoes(undoes), at(3, |reply| reply.swap(0, 1)));
        assert_eq!(
            verdict(lockstep, "init 2; remove 0; remove 1", Level::Ref1),
            broken
        );
    }
}

#[test]
fn the_next_look_checks_the_papers_layout() {
    let trace = "init 20; quiet remove 3; quiet remove 7; save";
    assert_eq!(verdict(tampered(|_, _| {}), trace, Level::Ref2), None);
    let swapped = tampered(at(4, |reply| reply.swap(3, 7)));
    assert_eq!(
        verdict(swapped, trace, Level::Ref2),
        Some((4, vec![Property::Layout]))
    );
}
