//! The fast judge clears exactly the steps that the machines accept.

use fastrand::Rng;

use super::{Reply, everything, options, run, tampered, tampered_as};
use crate::catalog;
use crate::drivers::{Budget, random};
use crate::lockstep::transition::Expectations;
use crate::lockstep::{Heartbeat, Judge, Level, Lockstep, MembershipQueries, RunOptions};
use crate::subject::{Bound, Declaration};
use crate::trace::Trace;

pub(super) fn by_the_machines(level: Level) -> RunOptions {
    options(level, MembershipQueries::All).judged_by(Judge::Machines)
}

/// What the fast judge says of the last step of `trace`, which has just been run.
pub(super) fn clears(lockstep: &mut Lockstep, trace: &Trace, level: Level) -> bool {
    let (call, state) = (trace.last_step().clone().into(), &mut lockstep.trace);
    let expectations = Expectations {
        missing: 0,
        may_fail: false,
        frame: state.frame,
    };
    (state.fast).clears(&call, level, expectations, &state.observer, &state.model)
}

/// Whether `trace` fails when `tamper` has its last reply. Both judges must say the same, and each
/// gets a run of its own, since the fast one remembers earlier steps.
pub(super) fn both_fail(
    subject: &Declaration,
    trace: &Trace,
    fast: RunOptions,
    tamper: impl Fn(&mut Reply) + Clone + Send + Sync + 'static,
) -> bool {
    let (length, machines) = (trace.steps().len(), by_the_machines(fast.level));
    let [fast, machines] = [fast, machines].map(|options| {
        let tamper = tamper.clone();
        let mut lockstep = tampered_as(subject.clone(), move |step, reply| {
            if step == length {
                tamper(reply)
            }
        });
        let run = run(&mut lockstep, trace, &options);
        assert_eq!(
            run.coverage.steps(),
            length as u64,
            "a false alarm in {trace:?}"
        );
        run.failed_step.map(|failed_step| failed_step.violations)
    });
    assert_eq!(fast, machines, "{trace:?}");
    fast.is_some()
}

pub(super) fn corrupt(reply: &mut Reply, rng: &mut Rng) {
    let n = reply.dom.as_ref().map_or(0, Vec::len);
    // Near the boundary as often as anywhere, since that is where the fast judge takes short cuts.
    let size = reply.size.max(0) as usize;
    let slot = |rng: &mut Rng| {
        if rng.bool() {
            rng.usize(..n)
        } else {
            (size + rng.usize(..4)).saturating_sub(2).min(n - 1)
        }
    };
    let list = match rng.u8(..12) {
        0..5 if n > 0 => return reply.swap(slot(rng), slot(rng)),
        5 => return reply.size += rng.i64(-1..=1),
        6 => {
            let bound = if rng.usize(..2) == 0 {
                &mut reply.min
            } else {
                &mut reply.max
            };
            if let Bound::At(value) = bound {
                *value += 1;
            }
            return;
        }
        7 | 8 => &mut reply.dom,
        9 => &mut reply.map,
        10 => &mut reply.live,
        _ => &mut reply.members,
    };
    let Some(list) = list.as_mut().filter(|list| !list.is_empty()) else {
        return;
    };
    let (first, second) = (rng.usize(..list.len()), rng.usize(..list.len()));
    match rng.u8(..7) {
        0 => list.truncate(list.len() - 1),
        1 => list.push(list[first]),
        2 => list[first] = list[second],
        3 => list[first] = list[first].wrapping_add(rng.i64(-2..=2)),
        4 => list[first] = [-1, i64::MIN, i64::MAX, list.len() as i64][rng.usize(..4)],
        _ => list.swap(first, second),
    }
}

fn hide(reply: &mut Reply, fields: u8) {
    match fields % 6 {
        0 => (reply.dom, reply.map, reply.members) = (None, None, None),
        1 => (reply.dom, reply.map, reply.live) = (None, None, None),
        2 => (reply.map, reply.live, reply.members) = (None, None, None),
        3 => (reply.live, reply.members, reply.min) = (None, None, Bound::Hidden),
        _ => {}
    }
}

#[test]
fn on_randomly_corrupted_states() {
    let (mut failed, mut accepted) = (0, 0);
    for seed in 0..12_000 {
        let mut rng = Rng::with_seed(seed);
        let level = [Level::Domain, Level::Ref1, Level::Ref1, Level::Ref2][rng.usize(..4)];
        // The large ones span several of the blocks that the arrays are compared in.
        let n = if seed % 50 == 0 {
            rng.usize(500..1100)
        } else {
            rng.usize(1..40)
        };
        let mut cases = random::plan(
            &level.part_of(&everything()).quiet(false),
            Budget::Full,
            seed,
            Some(n),
            Some(100),
        )
        .cases;
        let trace: Trace = cases.nth(1).unwrap().trace_until(rng.u64(1..12));
        let (length, fields, corruptions) = (trace.steps().len(), rng.u8(..), rng.usize(1..=2));
        let mut lockstep = tampered(move |step, reply| {
            hide(reply, fields);
            let mut rng = Rng::with_seed(!seed);
            (0..corruptions)
                .filter(|_| step == length)
                .for_each(|_| corrupt(reply, &mut rng));
        });

        let machines = run(&mut lockstep, &trace, &by_the_machines(level));
        assert_eq!(
            machines.coverage.steps(),
            length as u64,
            "seed {seed}: a false alarm"
        );
        let cleared = clears(&mut lockstep, &trace, level);
        assert_eq!(
            cleared,
            machines.failed_step.is_none(),
            "seed {seed}, {trace:?}: {:?}",
            machines.failed_step
        );
        *if cleared { &mut accepted } else { &mut failed } += 1;
    }
    assert!(
        failed > 3000 && accepted > 3000,
        "{failed} condemned, {accepted} accepted"
    );
}

#[test]
fn on_the_whole_catalogue() {
    let mut failures = 0;
    let entries = catalog::entries().filter(|entry| !entry.hangs());
    for target in entries.flat_map(|entry| entry.views().iter().map(|&view| entry.target(view))) {
        let declaration = target.declaration();
        for n in [5, 70, 300].map(|n| n.min(declaration.largest_n())) {
            for case in random::plan(
                declaration,
                Budget::Full,
                1,
                Some(n),
                Some(if n > 100 { 60 } else { 300 }),
            )
            .cases
            {
                let [fast, machines] = [
                    options(Level::Ref1, MembershipQueries::All),
                    by_the_machines(Level::Ref1),
                ]
                .map(|options| {
                    let run = Lockstep::new(target.clone())
                        .run(&mut *case.generator(), &options, &Heartbeat::default())
                        .unwrap();
                    (
                        run.coverage.steps(),
                        run.failed_step.map(|failed_step| failed_step.violations),
                    )
                });
                assert_eq!(fast, machines, "{}", declaration.name());
                failures += usize::from(fast.1.is_some());
            }
        }
    }
    assert!(failures > 100, "{failures}");
}
