//! Both judges on a classic map's fields.

use fastrand::Rng;
use sparsecheck_model::sets::Pair;

use super::agreement::{by_the_machines, clears};
use super::{Reply, run, tampered_as};
use crate::drivers::{Budget, random};
use crate::event::Event;
use crate::lockstep::Level;
use crate::subject::{Declaration, Field};
use crate::trace::Trace;

fn every_event() -> Declaration {
    let events = [
        Event::ALL,
        &[Event::InitEmpty, Event::Put, Event::Sort, Event::Contains],
    ]
    .concat();
    Declaration::new("map", &events)
        .unguarded(&events)
        .range(-99..=999)
}

/// What the last step of `trace` breaks when its reply is changed by `last`.
fn broken(declaration: Declaration, trace: &str, last: fn(&mut Reply)) -> Vec<String> {
    let trace: Trace = trace.parse().unwrap();
    let length = trace.steps().len();
    let mut lockstep = tampered_as(declaration, move |step, reply| {
        if step == length {
            last(reply);
        }
    });
    let run = run(&mut lockstep, &trace, &by_the_machines(Level::Ref1));
    assert_eq!(run.coverage.steps(), length as u64);
    let violations = run
        .failed_step
        .into_iter()
        .flat_map(|failed_step| failed_step.violations);
    violations
        .map(|it| format!("{}: {}", it.property(), it.detail()))
        .collect()
}

fn sparse(reply: &mut Reply) -> &mut Vec<Pair> {
    reply.sparse.as_mut().unwrap()
}

fn payloads(reply: &mut Reply) -> &mut Vec<Pair> {
    reply.payloads.as_mut().unwrap()
}

fn dense(reply: &mut Reply) -> &mut Vec<i64> {
    reply.dense.as_mut().unwrap()
}

type Tamper = fn(&mut Reply);

#[rustfmt::skip]
const WRONG: &[(&str, Tamper, &str)] = &[
    ("", |it| dense(it)[1] = 10, "gluing: dense[..size] has 10, which should be absent"),
    ("", |it| dense(it)[1] = 12, "gluing: dense[..size] has 12 twice"),
    ("", |it| dense(it).truncate(1), "gluing: dense[..size] lacks 11, which should be a member"),
    ("", |it| sparse(it)[1].1 = 0, "inverse: dense has 11 at index 1, but sparse says 0"),
    ("", |it| sparse(it).truncate(2), "inverse: dense has 12 at index 0, but sparse has no entry for it"),
    ("", |it| payloads(it)[1].1 = 6, "payload: 12 has the payload 6; it should have 5"),
    ("", |it| payloads(it).push((11, 5)), "payload: 11 has the payload 5; it should have 0"),
    ("", |it| payloads(it).push((13, 5)), "payload: 13 has the payload 5; it should be absent"),
    ("", |it| payloads(it).truncate(1), "payload: 12 has no payload; it should have 5"),
    ("; put 12 7", |it| it.result = Some(true), "result: `put` returned true, but the members did not change"),
    ("; remove 12", |it| it.result = Some(false), "result: `remove` returned false, but the members changed"),
    ("; contains 12", |it| it.result = Some(false), "result: `contains` returned false, but the value is a member"),
    ("; contains -5", |it| it.result = Some(true), "result: `contains` returned true, but the value is not a member"),
    ("; sort", |it| it.live = Some(vec![12, 11]), "order: the iterator yields 12 before 11"),
    ("; sort", |it| (it.dense, it.sparse) = (Some(vec![12, 11]), None), "order: dense has 12 before 11"),
];

#[rustfmt::skip]
const RIGHT: &[(&str, Tamper)] = &[
    ("", |it| dense(it)[2..].fill(i64::MIN)),
    ("", |it| dense(it).truncate(2)),
    ("", |it| dense(it).extend([11; 99])),
    ("", |it| sparse(it)[3].1 = -7),
    ("", |it| sparse(it).truncate(3)),
    ("", |it| payloads(it).push((12, 5))),
    ("; clear", |it| it.result = Some(false)),
    ("; save; remove 12; restore", |_| {}),
];

const START: &str = "init_empty 4 10; put 12 5; insert 11";

#[test]
fn each_field_has_its_property_and_its_words() {
    for &(rest, last, expected) in WRONG {
        assert_eq!(
            broken(every_event(), &format!("{START}{rest}"), last),
            [expected]
        );
    }
}

#[test]
fn junk_and_repeats_break_nothing() {
    for (index, &(rest, last)) in RIGHT.iter().enumerate() {
        assert_eq!(
            broken(every_event(), &format!("{START}{rest}"), last),
            [""; 0],
            "{index}"
        );
    }
}

#[test]
fn a_promised_field_must_come_where_it_has_a_meaning() {
    let promising = || every_event().shows(&[Field::Sparse, Field::Payloads, Field::Result]);
    let hide: fn(&mut Reply) = |it| (it.sparse, it.payloads, it.result) = (None, None, None);
    assert_eq!(
        broken(promising(), &format!("{START}; clear"), hide),
        [""; 0]
    );
    assert_eq!(
        broken(promising(), START, hide),
        [
            ("inverse", "sparse"),
            ("payload", "payloads"),
            ("result", "result")
        ]
        .map(|(property, field)| format!(
            "{property}: {field} is missing, although `shows` has it"
        ))
    );
}

fn corrupt(reply: &mut Reply, rng: &mut Rng) {
    match (rng.u8(..8), reply) {
        (0, reply) => reply.result = Some(rng.bool()),
        (1, reply) => reply.size += rng.i64(-1..=1),
        (
            2 | 3,
            Reply {
                dense: Some(list), ..
            },
        )
        | (
            4,
            Reply {
                live: Some(list), ..
            },
        ) => corrupt_list(list, rng),
        (
            choice @ 5,
            Reply {
                sparse: Some(pairs),
                ..
            },
        )
        | (
            choice @ 6..,
            Reply {
                payloads: Some(pairs),
                ..
            },
        ) => {
            let (mut keys, mut entries): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
            corrupt_list(if choice == 6 { &mut keys } else { &mut entries }, rng);
            *pairs = keys.into_iter().zip(entries).collect();
        }
        _ => {}
    }
}

fn corrupt_list(list: &mut Vec<i64>, rng: &mut Rng) {
    if list.is_empty() {
        return;
    }
    let (first, second) = (rng.usize(..list.len()), rng.usize(..list.len()));
    match rng.u8(..5) {
        0 => list.truncate(first),
        1 => list[first] = list[second],
        2 => list[first] = list[first].wrapping_add(rng.i64(-2..=2)),
        3 => list[first] = [-1, i64::MIN, i64::MAX][rng.usize(..3)],
        _ => list.swap(first, second),
    }
}

#[test]
fn the_fast_judge_clears_exactly_what_the_machines_accept() {
    let mut verdicts = [0; 2];
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let (level, n) = (
            [Level::Domain, Level::Ref1][rng.usize(..2)],
            rng.usize(1..24),
        );
        let mut cases = random::plan(&every_event(), Budget::Full, seed, Some(n), Some(100)).cases;
        let trace = cases.nth(1).unwrap().trace_until(rng.u64(1..24));
        let (length, hidden) = (trace.steps().len(), rng.u8(..4));
        let mut lockstep = tampered_as(every_event(), move |step, reply| {
            match hidden {
                0 => reply.sparse = None,
                1 => (reply.live, reply.members) = (None, None),
                _ => {}
            }
            let mut rng = Rng::with_seed(!seed);
            (0..2)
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
        verdicts[usize::from(cleared)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}
