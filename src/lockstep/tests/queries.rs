//! What is asked at which step, and what a subject must show.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Reply, fast, options, run, tampered};
use crate::catalog;
use crate::lockstep::{
    Heartbeat, Level, LockstepLoop, MembershipQueries, RunOptions, TestCase, Timeout, Watcher,
};
use crate::subject::Listing;
use crate::trace::Trace;

/// The step at which a `contains` that is wrong about `value` from the second step on is caught.
fn caught_at(trace: &str, saves: usize, value: i64, queries: MembershipQueries) -> Option<u64> {
    let trace: Trace = format!("{trace}{}", "; save".repeat(saves))
        .parse()
        .unwrap();
    let mut lockstep = tampered(move |step, reply| {
        let members = reply.members.as_mut().unwrap();
        match members.iter().position(|&member| member == value) {
            _ if step == 1 => {}
            Some(position) => drop(members.remove(position)),
            None => members.push(value),
        }
    });
    let run = run(&mut lockstep, &trace, &options(Level::Ref1, queries));
    run.failed_step.map(|_| run.coverage.steps())
}

#[test]
fn contains_is_asked_at_once_about_what_a_step_touches() {
    // The argument, the value swapped with it, the new last member, and the first.
    for touched in [700, 1023, 1022, 0] {
        assert_eq!(
            caught_at(
                "init 1024; remove 700",
                5,
                touched,
                MembershipQueries::Sampled
            ),
            Some(2),
            "{touched}"
        );
    }
    // Here the value swapped with the argument is nothing else that is asked about.
    assert_eq!(
        caught_at("init 1024; bind 700", 5, 0, MembershipQueries::Sampled),
        Some(2)
    );
}

#[test]
fn the_window_sweeps_the_whole_universe_again_and_again() {
    // It is 8 + 1024 / 128 values wide.
    assert_eq!(
        caught_at("init 1024", 200, 500, MembershipQueries::Sampled),
        Some(500 / 16 + 1)
    );
    assert_eq!(
        caught_at("init 1024", 200, 5, MembershipQueries::Sampled),
        Some(1024 / 16 + 1)
    );
}

#[test]
fn all_of_the_universe_is_asked_about_when_that_is_cheap_or_the_last_chance() {
    assert_eq!(
        caught_at("init 1024", 3, 500, MembershipQueries::Sampled),
        Some(4)
    );
    assert_eq!(
        caught_at(
            "init 1024; save; save; init 1",
            0,
            500,
            MembershipQueries::Sampled
        ),
        Some(3)
    );
    assert_eq!(
        caught_at("init 1024", 3, 500, MembershipQueries::All),
        Some(2)
    );
    assert_eq!(
        caught_at("init 32", 3, 25, MembershipQueries::Sampled),
        Some(2)
    );
}

#[test]
fn every_cell_is_watched_at_every_step() {
    let trace: Trace = "init 1100; remove_above 3; save; save".parse().unwrap();
    for slot in [4, 15, 16, 511, 512, 1023, 1024, 1087, 1088, 1098] {
        let mut lockstep = tampered(move |step, reply| {
            if step == 3 {
                reply.swap(slot, slot + 1)
            }
        });
        let run = run(&mut lockstep, &trace, &fast(Level::Ref1));
        assert_eq!(run.coverage.steps(), 3, "slot {slot}");
    }
}

#[test]
fn fields_may_come_and_go() {
    let trace: Trace = "init 40; remove 3; save; remove 7; bind 9; restore; remove 1"
        .parse()
        .unwrap();
    let mut lockstep = tampered(|step, reply| match step % 3 {
        0 => (reply.dom, reply.map) = (None, None),
        1 => reply.map = None,
        _ => {}
    });
    assert!(
        run(&mut lockstep, &trace, &fast(Level::Ref2))
            .failed_step
            .is_none()
    );
}

#[test]
fn a_reply_that_cannot_be_judged_is_the_adapters_mistake() {
    let refusal = |hide: fn(&mut Reply)| {
        let case = &TestCase::of_traces([&"init 1".parse().unwrap()]);
        let outcome = tampered(move |_, reply| hide(reply)).run(
            case,
            &fast(Level::Ref1),
            &Heartbeat::default(),
        );
        outcome.err().unwrap().to_string()
    };
    assert_eq!(
        refusal(|reply| reply.dom = None),
        "after `init`, `tampered` gives `map` but not `dom`, which it indexes"
    );
    assert!(
        refusal(
            |reply| (reply.dom, reply.map, reply.live, reply.members) = (None, None, None, None)
        )
        .ends_with("give `dom`, `dense`, `live` or `members`")
    );
}

#[test]
fn the_default_timeout_grows_with_the_universe() {
    let second = Duration::from_secs(1);
    assert_eq!(Timeout::Scaled(second).at(1 << 20), second);
    assert_eq!(Timeout::Scaled(second).at((1 << 20) + 1), 2 * second);
    assert_eq!(Timeout::Fixed(second).at(1 << 24), second);
}

#[test]
fn a_watcher_sees_each_step_that_passes() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let watcher: Watcher = Arc::new(move |step, record| {
        let before = record.unwrap().before.clone().map(|it| (it.dom, it.live));
        log.lock().unwrap().push((step.to_string(), before));
    });
    let watched = RunOptions {
        watcher: Some(watcher),
        ..fast(Level::Ref1)
    };
    // The iterator differs from `dom` in its order only.
    let mut lockstep = tampered(|step, reply| {
        reply.live.as_mut().unwrap().rotate_left(step % 2);
        reply.size += i64::from(step == 4);
    });
    let run = run(
        &mut lockstep,
        &"init 3; remove 0; save; save".parse().unwrap(),
        &watched,
    );
    assert!(run.failed_step.is_some());
    let expected = [
        ("init 3".to_owned(), None),
        (
            "remove 0".to_owned(),
            Some((Some(vec![0, 1, 2]), Some(vec![1, 2, 0]))),
        ),
        (
            "save".to_owned(),
            Some((Some(vec![2, 1, 0]), Some(vec![2, 1]))),
        ),
    ];
    assert_eq!(*seen.lock().unwrap(), expected);
}

#[test]
fn a_failed_step_has_the_states_that_its_picture_needs() {
    let record = |name, trace: &str, level| {
        let mut lockstep = LockstepLoop::new(catalog::find(name).unwrap());
        let run = run(&mut lockstep, &trace.parse().unwrap(), &fast(level));
        let record = run.failed_step.unwrap().record.unwrap();
        (
            record.before.is_some(),
            record.after.is_some(),
            record.expected.dom.as_ref().map(|_| record.expected.size),
        )
    };
    assert_eq!(
        record("breaks-crash", "init 2; remove 0; remove 1", Level::Ref1),
        (true, false, None)
    );
    assert_eq!(
        record("breaks-gluing", "init 2; remove 0", Level::Ref1),
        (true, true, None)
    );
    assert_eq!(
        record("breaks-layout", "init 3; bind 2", Level::Ref2),
        (true, true, Some(1))
    );
    assert_eq!(
        record(
            "shuffles-at-restore",
            "init 9; save; bind 2; restore",
            Level::Ref2
        ),
        (true, true, Some(9))
    );
}

#[test]
fn an_iterator_that_follows_dom_is_not_listed_again() {
    let mut lockstep = tampered(|_, _| {});
    run(
        &mut lockstep,
        &"init 2100 5; remove 9".parse().unwrap(),
        &fast(Level::Ref1),
    );
    assert_eq!(
        lockstep.trace.observer.now.live,
        Some(Listing::InDom(0..2099))
    );
}

#[test]
fn a_map_that_the_level_ignores_may_point_anywhere() {
    for slot in [3, 4, -1] {
        let mut lockstep = tampered(move |_, reply| reply.map().fill(slot));
        let run = run(
            &mut lockstep,
            &"init 3; remove 0".parse().unwrap(),
            &fast(Level::Domain),
        );
        assert!(run.failed_step.is_none());
    }
}
