//! Both judges on a classic map's fields.

use sparsecheck_model::sets::Pair;

use super::{Reply, every_map_event, judge};
use crate::lockstep::Level;
use crate::subject::{Declaration, Field};

/// What the last step of `trace` breaks when its reply is changed by `last`.
fn broken(subject: Declaration, trace: &str, last: fn(&mut Reply)) -> Vec<String> {
    let violations = judge(subject, trace, Level::Ref1, |_| {}, last).into_iter();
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
    ("", |it| payloads(it).push((13, 5)), "payload: 13 has the payload 5, but it is not a member"),
    ("", |it| payloads(it).truncate(1), "payload: 12 has no payload; it should have 5"),
    ("; put 12 7", |it| it.result = Some(true), "result: `put` returned true, but the members did not change"),
    ("; remove 12", |it| it.result = Some(false), "result: `remove` returned false, but the members changed"),
    ("; contains 12", |it| it.result = Some(false), "result: `contains` returned false, but the value is a member"),
    ("; contains -5", |it| it.result = Some(true), "result: `contains` returned true, but the value is not a member"),
    ("; sort", |it| (it.live, it.dense, it.sparse) = (Some(vec![12, 11]), None, None), "order: the iterator yields 12 before 11"),
    ("; sort", |it| (it.dense, it.live, it.sparse) = (Some(vec![12, 11]), None, None), "order: dense has 12 before 11"),
];

#[rustfmt::skip]
const RIGHT: &[(&str, Tamper)] = &[
    ("; sort", |it| it.live = Some(vec![12, 11])),
    ("", |it| dense(it)[2..].fill(i64::MIN)),
    ("", |it| dense(it).truncate(2)),
    ("", |it| dense(it).extend([11; 99])),
    ("", |it| sparse(it)[3].1 = -7),
    ("", |it| sparse(it).truncate(3)),
    ("", |it| payloads(it).push((12, 5))),
    ("; clear", |it| it.result = None),
    ("; save; remove 12; restore", |_| {}),
];

const START: &str = "init_empty 4 10; put 12 5; insert 11";

#[test]
fn each_field_has_its_property_and_its_words() {
    for &(rest, last, expected) in WRONG {
        assert_eq!(
            broken(every_map_event(), &format!("{START}{rest}"), last),
            [expected]
        );
    }
}

#[test]
fn junk_and_repeats_break_nothing() {
    for (index, &(rest, last)) in RIGHT.iter().enumerate() {
        assert_eq!(
            broken(every_map_event(), &format!("{START}{rest}"), last),
            [""; 0],
            "{index}"
        );
    }
}

#[test]
fn a_promised_field_must_come_where_it_has_a_meaning() {
    let promising = || every_map_event().shows(&[Field::Sparse, Field::Payloads, Field::Result]);
    let hide: fn(&mut Reply) = |it| (it.sparse, it.payloads, it.result) = (None, None, None);
    assert_eq!(
        broken(promising(), &format!("{START}; clear"), hide),
        [""; 0]
    );
    assert_eq!(
        broken(promising(), START, hide),
        [
            "inverse: sparse is missing, although `shows` has it",
            "payload: payloads is missing, although `shows` has it",
            "result: `insert` gave no `result`, although it is declared to"
        ]
    );
}
