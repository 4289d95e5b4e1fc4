//! The fast judge clears exactly the steps that the machines accept.

use std::ops::Range;

use fastrand::Rng;

use super::{Reply, by_the_machines, every_map_event, everything, fast, run, tampered_as};
use crate::catalog;
use crate::drivers::{Budget, random};
use crate::event::Event::{self, *};
use crate::lockstep::transition::Expectations;
use crate::lockstep::{
    Heartbeat, Level, LockstepLoop, MembershipQueries, Run, RunOptions, Violation,
};
use crate::subject::{Bound, Declaration, Undoes};
use crate::trace::Trace;

const LEVELS: [Level; 4] = [Level::Domain, Level::Ref1, Level::Ref1, Level::Ref2];

fn corrupt(reply: &mut Reply, rng: &mut Rng) {
    let (n, size) = (
        reply.dom.as_ref().map_or(0, Vec::len),
        reply.size.max(0) as usize,
    );
    // Near the boundary as often as anywhere, since that is where the fast judge takes short cuts.
    let slot = |rng: &mut Rng| match rng.bool() {
        true => rng.usize(..n),
        false => (size + rng.usize(..4)).saturating_sub(2).min(n - 1),
    };
    match rng.u8(..16) {
        0..6 if n > 0 => reply.swap(slot(rng), slot(rng)),
        6 => reply.size += rng.i64(-1..=1),
        7 => {
            reply.result = reply.result.map(|_| rng.bool());
            if let Bound::At(value) = if rng.bool() {
                &mut reply.min
            } else {
                &mut reply.max
            } {
                *value += 1;
            }
        }
        8..11 if reply.payloads.is_some() => {
            let of_sparse = reply.sparse.as_mut().filter(|_| rng.u8(..3) == 0);
            // The keys of `sparse` are the indices of an array, so they cannot be wrong.
            let changes_keys = of_sparse.is_none() && rng.bool();
            let pairs = of_sparse.or(reply.payloads.as_mut()).unwrap();
            let (mut keys, mut entries): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
            corrupt_list(
                if changes_keys {
                    &mut keys
                } else {
                    &mut entries
                },
                rng,
            );
            *pairs = keys.into_iter().zip(entries).collect();
        }
        _ => {
            let Reply {
                dom,
                map,
                live,
                members,
                dense,
                removed,
                visited,
                ..
            } = reply;
            let lists = Vec::from_iter(
                [dom, map, live, members, dense, removed, visited]
                    .into_iter()
                    .flatten(),
            );
            corrupt_list(rng.choice(lists).unwrap(), rng);
        }
    }
}

fn corrupt_list(list: &mut Vec<i64>, rng: &mut Rng) {
    if list.is_empty() {
        return list.push(rng.i64(-1..12));
    }
    let (first, second) = (rng.usize(..list.len()), rng.usize(..list.len()));
    match rng.u8(..9) {
        0 => list.truncate(first),
        1 => _ = list.remove(first),
        2 => list.push(list[first]),
        3 => list[first] = list[second],
        4 => list[first] = list[first].wrapping_add(rng.i64(-2..=2)),
        5 => list[first] = [-1, i64::MIN, i64::MAX, list.len() as i64][rng.usize(..4)],
        _ => list.swap(first, second),
    }
}

fn hide(reply: &mut Reply, choice: u8) {
    match choice % 6 {
        0 => (reply.dom, reply.map, reply.members) = (None, None, None),
        1 => (reply.dom, reply.map, reply.live) = (None, None, None),
        2 => (reply.map, reply.sparse, reply.live, reply.members) = (None, None, None, None),
        3 => (reply.live, reply.members, reply.min) = (None, None, Bound::Hidden),
        _ => {}
    }
}

/// The start of a random scenario on `n` values.
fn walk(subject: &Declaration, n: usize, lengths: Range<u64>, rng: &mut Rng) -> Trace {
    // The first case calls each operation in turn.
    let mut cases = random::plan(subject, Budget::Full, rng.u64(..), Some(n), Some(2000)).cases;
    cases.nth(1).unwrap().trace_until(rng.u64(lengths), subject)
}

fn verdict(run: Run) -> (u64, Option<Vec<Violation>>) {
    (
        run.coverage.steps(),
        run.failed_step.map(|it| it.violations),
    )
}

/// For each seed, corrupts the last reply to the trace that `make` gives, and holds the judges
/// against each other. At least a quarter of the steps must fail, and a quarter pass.
fn agree_on_corrupted_replies(seeds: u64, make: impl Fn(&mut Rng) -> (Declaration, Level, Trace)) {
    let mut failures = 0;
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let (subject, level, trace) = make(&mut rng);
        let (length, hidden, times) = (trace.len(), rng.u8(..), rng.usize(1..=2));
        let tamper = move |step, reply: &mut Reply| {
            hide(reply, hidden);
            let mut rng = Rng::with_seed(!seed);
            (0..times)
                .filter(|_| step == length)
                .for_each(|_| corrupt(reply, &mut rng));
        };
        // Each gets a run of its own, since the fast judge remembers earlier steps.
        let [mut first, mut second] = [(); 2].map(|()| tampered_as(subject.clone(), tamper));
        let (steps, broken) = verdict(run(&mut first, &trace, &by_the_machines(level)));
        assert_eq!(steps, length as u64, "a false alarm in {trace:?}");
        let with_the_fast_judge = verdict(run(&mut second, &trace, &fast(level)));
        assert_eq!(with_the_fast_judge, (steps, broken.clone()), "{trace:?}");

        // It must also clear what is right, or the run would only be slower.
        let (call, state) = (trace.last_step().clone(), &mut first.trace);
        let expectations = Expectations {
            missing: 0,
            may_fail: false,
            frame: state.frame,
        };
        let clears = (state.fast).clears(&call, level, expectations, &state.observer, &state.model);
        assert_eq!(clears, broken.is_none(), "seed {seed}: {trace:?}");
        failures += u64::from(broken.is_some());
    }
    assert!((seeds / 4..seeds * 3 / 4).contains(&failures), "{failures}");
}

#[test]
fn on_a_domain() {
    agree_on_corrupted_replies(12_000, |rng| {
        let level = LEVELS[rng.usize(..4)];
        // The large ones span several of the blocks that the arrays are compared in.
        let n = if rng.u8(..50) == 0 {
            rng.usize(500..1100)
        } else {
            rng.usize(1..40)
        };
        let subject = level.part_of(&everything()).quiet(false);
        let trace = walk(&subject, n, 1..12, rng);
        (subject, level, trace)
    });
}

#[test]
fn on_a_map() {
    agree_on_corrupted_replies(6000, |rng| {
        let trace = walk(&every_map_event(), rng.usize(1..24), 1..24, rng);
        (every_map_event(), LEVELS[rng.usize(..2)], trace)
    });
}

#[test]
fn on_a_store_whatever_its_checkpoints_undo() {
    let events = [Event::ALL, &[IterateRemove, New, Copy, Use, Subtract]].concat();
    agree_on_corrupted_replies(6000, |rng| {
        let subject = Declaration::new("store", &events).unguarded(&events);
        let subject = subject.undoes(Undoes::ALL[rng.usize(..3)]);
        let trace = walk(&subject, rng.usize(3..14), 1..50, rng);
        (subject, LEVELS[rng.usize(..3)], trace)
    });
}

#[test]
fn after_quiet_steps() {
    agree_on_corrupted_replies(4000, |rng| {
        let level = LEVELS[rng.usize(..4)];
        let subject = level.part_of(&everything().undoes(Undoes::ALL[rng.usize(..4) % 3]));
        let trace = walk(&subject, rng.usize(3..40), 3..16, rng);
        let calls = trace
            .calls()
            .iter()
            .cloned()
            .map(|call| call.with_quiet(rng.u8(..4) > 0));
        (subject, level, Trace::of_calls(calls))
    });
}

#[test]
fn on_the_whole_catalogue() {
    let asking_all = RunOptions {
        queries: MembershipQueries::All,
        ..fast(Level::Ref1)
    };
    let mut failures = 0;
    let entries = catalog::entries().filter(|entry| !entry.hangs());
    for target in entries.flat_map(|entry| entry.views.iter().map(|&view| entry.target(view))) {
        let subject = target.declaration();
        for (n, steps) in [(5, 300), (70, 300), (300, 60)] {
            let n = subject.largest_n().min(n);
            for case in random::plan(subject, Budget::Full, 1, Some(n), Some(steps)).cases {
                let [fast, machines] =
                    [&asking_all, &by_the_machines(Level::Ref1)].map(|options| {
                        let mut lockstep = LockstepLoop::new(target.clone());
                        verdict(lockstep.run(&case, options, &Heartbeat::default()).unwrap())
                    });
                assert_eq!(fast, machines, "{}", subject.name());
                failures += usize::from(fast.1.is_some());
            }
        }
    }
    assert!(failures > 100, "{failures}");
}
