//! Each obligation, broken on purpose: its name, its formula, its wording and its cells.

use super::{Reply, everything};
use crate::lockstep::FailedStep;
use crate::lockstep::{Level, Violation};
use crate::subject::Fault;
use crate::subject::{Bound, Field};

fn judge(
    trace: &str,
    level: Level,
    always: fn(&mut Reply),
    last: fn(&mut Reply),
) -> Vec<Violation> {
    super::judge(everything(), trace, level, always, last)
}

fn lines(violations: &[Violation]) -> Vec<String> {
    violations
        .iter()
        .map(|broken| {
            format!(
                "{} {}: {}",
                broken.property(),
                broken.obligation(),
                broken.detail()
            )
        })
        .collect()
}

#[track_caller]
fn breaks(trace: &str, last: fn(&mut Reply), expected: &[&str]) -> Vec<Violation> {
    let violations = judge(trace, Level::Ref1, |_| {}, last);
    assert_eq!(lines(&violations), expected);
    violations
}

#[test]
fn typing_names_the_array_or_the_size() {
    let broken = breaks(
        "init 3 10; remove 12",
        |reply| reply.dom()[2] = 13,
        &[
            "typing remove/typing: dom[2] is 13, outside 10‥12",
            "inverse remove/inverse: dom[2] is 13, outside 10‥12",
        ],
    );
    assert_eq!(broken[0].formula(), "domD ∈ 0‥N−1 → 0‥N−1");
    assert_eq!(broken[0].evidence.cells, [(Field::Dom, 2)]);
    breaks(
        "init 3 10",
        |reply| reply.map()[1] = -1,
        &[
            "typing INITIALISATION/typing: map[1] is -1, outside 0‥2",
            "inverse INITIALISATION/inverse: dom has 11 at index 1, but map says -1",
        ],
    );
    breaks(
        "init 3; remove 2",
        |reply| reply.dom().truncate(2),
        &[
            "typing remove/typing: dom has length 2, but N is 3",
            "inverse remove/inverse: dom has length 2, but N is 3",
        ],
    );
    breaks(
        "init 2; save",
        |reply| reply.map().push(2),
        &["typing save/typing: map has length 3, but N is 2"],
    );
    breaks(
        "init 2; save",
        |reply| reply.map().truncate(1),
        &[
            "typing save/typing: map has length 1, but N is 2",
            "inverse save/inverse: map has length 1, but N is 2",
        ],
    );
    breaks(
        "init 2; save",
        |reply| reply.map().push(0),
        &[
            "typing save/typing: map has length 3, but N is 2",
            "inverse save/inverse: map has length 3, but N is 2",
        ],
    );
    breaks(
        "init 1; clear",
        |reply| reply.size = -1,
        &[
            "typing clear/typing: size is -1, outside 0‥1",
            "gluing clear/gluing: size is -1, but should be 0",
        ],
    );
}

#[test]
fn inverse_uses_inv8_without_a_map() {
    let broken = breaks(
        "init 3; remove 0",
        |reply| reply.map()[2] = 2,
        &["inverse remove/inverse: dom has 2 at index 0, but map says 2"],
    );
    assert_eq!(broken[0].evidence.cells, [(Field::Dom, 0), (Field::Map, 2)]);
    let broken = judge(
        "init 3; remove 0",
        Level::Ref1,
        |reply| reply.map = None,
        |reply| reply.dom()[2] = 2,
    );
    assert_eq!(
        lines(&broken),
        ["inverse remove/inv8/INV: dom has 2 twice, at 0 and 2"]
    );
    assert_eq!(broken[0].evidence.cells, [(Field::Dom, 0), (Field::Dom, 2)]);
}

#[test]
fn gluing_covers_every_listing() {
    let broken = breaks(
        "init 3; remove 0",
        |reply| reply.swap(1, 2),
        &["gluing remove/inv6/INV: dom[..size] has 0, which should be absent"],
    );
    assert_eq!(broken[0].formula(), "domD[0‥sizeD−1] = D");
    assert_eq!(broken[0].evidence.cells, [(Field::Dom, 1)]);
    breaks(
        "init 3; remove 0",
        |reply| reply.size = 1,
        &["gluing remove/inv6/INV: dom[..size] lacks 1, which should be a member"],
    );
    breaks(
        "init 3; remove 0",
        |reply| reply.live = Some(vec![1, 2, 1]),
        &["gluing remove/inv6/INV: the iterator yields 1 twice"],
    );
    breaks(
        "init 3; remove 0",
        |reply| reply.live = Some(vec![2]),
        &["gluing remove/inv6/INV: the iterator does not yield 1, which should be a member"],
    );
    breaks(
        "init 3; remove 0",
        |reply| reply.live = Some(vec![2, i64::MIN]),
        &[
            "gluing remove/inv6/INV: the iterator yields -9223372036854775808, which should be absent",
        ],
    );
    breaks(
        "init_with 7 5",
        |reply| reply.members = Some(vec![5, 6, 7]),
        &["gluing init_with/inv6/INV: contains says yes to 6, which should be absent"],
    );
    breaks(
        "init 3; bind 1",
        |reply| reply.members = Some(vec![]),
        &["gluing bind/inv6/INV: contains says no to 1, which should be a member"],
    );
}

#[test]
fn a_formula_names_no_array_that_is_hidden() {
    let formula = |level, hide, last| {
        judge("init 3; remove 0", level, hide, last)[0]
            .formula()
            .to_owned()
    };
    let no_arrays: fn(&mut Reply) = |reply| (reply.dom, reply.map) = (None, None);
    for last in [
        |reply: &mut Reply| reply.size = 1,
        |reply: &mut Reply| reply.live = Some(vec![]),
    ] {
        let text = formula(Level::Ref1, no_arrays, last);
        assert!(!text.contains("domD") && !text.contains("mapD"), "{text}");
    }
    let text = formula(
        Level::Ref2,
        |reply| reply.map = None,
        |reply| reply.swap(0, 1),
    );
    assert!(text.contains("domD") && !text.contains("mapD"), "{text}");
}

#[test]
fn size_is_strict_for_removing_a_member_only() {
    let formula_of_size = |trace, last| {
        let violations = judge(trace, Level::Ref1, |_| {}, last);
        let broken = violations
            .iter()
            .find(|broken| broken.property().name() == "size");
        broken.map(|broken| {
            format!(
                "{}: {}; {}",
                broken.obligation(),
                broken.formula(),
                broken.detail()
            )
        })
    };
    let one_more: fn(&mut Reply) = |reply| reply.size += 1;
    let size = |trace| formula_of_size(trace, one_more);
    assert_eq!(
        size("init 3; remove 0").unwrap(),
        "remove/act1/SIM: sizeD' < sizeD; size went from 3 to 3"
    );
    assert_eq!(
        size("init 3; bind 0; bind 0").unwrap(),
        "bind/act1/SIM: sizeD' ≤ sizeD; size went from 1 to 2"
    );
    assert_eq!(
        size("init 3; remove 0; remove 0").unwrap(),
        "remove/act1/SIM: sizeD' ≤ sizeD; size went from 2 to 3"
    );
    assert_eq!(
        size("init 3; remove 0; remove_above 2").unwrap(),
        "remove_above/act1/SIM: sizeD' ≤ sizeD; size went from 2 to 3"
    );
    for not_grown_by_narrowing in [
        "init 2; bind 0",
        "init 3; remove_below 1",
        "init 3; bind 0; save",
        "init 3; clear; insert 0",
    ] {
        assert_eq!(size(not_grown_by_narrowing), None);
    }
}

#[test]
fn the_tail_starts_at_the_old_size_or_for_restore_the_new() {
    let swap_the_last_two: fn(&mut Reply) = |reply| reply.swap(2, 3);
    let moved = "dom[2] lies past the members; it was 2 and is now 3";
    let broken = breaks(
        "init 4; remove 3; remove 2; remove 1",
        swap_the_last_two,
        &[&format!("tail remove/act1/SIM: {moved}")],
    );
    assert_eq!(
        broken[0].formula(),
        "(sizeD‥N−1) ◁ domD' = (sizeD‥N−1) ◁ domD"
    );
    assert_eq!(broken[0].evidence.cells, [(Field::Dom, 2), (Field::Dom, 3)]);
    breaks(
        "init 4; remove_above 1; save",
        swap_the_last_two,
        &[&format!("tail save/tail: {moved}")],
    );
    let broken = breaks(
        "init 4; remove_above 1; save; clear; restore",
        swap_the_last_two,
        &[&format!("tail restore/tail: {moved}")],
    );
    assert_eq!(
        broken[0].formula(),
        "(sizeD'‥N−1) ◁ domD' = (sizeD'‥N−1) ◁ domD"
    );

    // Values that leave in this step, values that come back in it, and any under `insert` may move.
    breaks("init 4; remove_above 1", swap_the_last_two, &[]);
    breaks(
        "init 4; save; remove_above 1; restore",
        swap_the_last_two,
        &[],
    );
    breaks("init 4; clear; insert 0", swap_the_last_two, &[]);
}

#[test]
fn bounds_count_only_while_there_are_members() {
    let broken = breaks(
        "init 3 5; remove 5",
        |reply| reply.min = Bound::At(5),
        &["bounds remove/bounds/INV: min is 5; it should be 6"],
    );
    assert_eq!(broken[0].formula(), "D ≠ ∅ ⇒ minD = min(D)");
    breaks(
        "init 3 5",
        |reply| reply.max = Bound::None,
        &["bounds INITIALISATION/bounds/INV: the set says that it has no max; it should be 7"],
    );
    breaks("init 3; clear", |reply| reply.min = Bound::At(99), &[]);
    breaks("init 3", |reply| reply.min = Bound::Hidden, &[]);
}

#[test]
fn a_promised_bound_of_a_set_that_seems_empty_is_not_blamed_on_the_adapter() {
    let said = |last| {
        let promising = everything().shows(&[Field::Min]);
        lines(&super::judge(
            promising,
            "init 1",
            Level::Domain,
            |_| {},
            last,
        ))
        .pop()
    };
    let about_min = |text| {
        Some(format!(
            "bounds INITIALISATION/bounds/INV: {text}; it should be 0"
        ))
    };
    assert_eq!(
        said(|reply| reply.min = Bound::Hidden),
        about_min("min is missing, although `shows` has it")
    );
    assert_eq!(
        said(|reply| (reply.size, reply.min) = (0, Bound::Hidden)),
        about_min("the set says that it is empty, and so has no min")
    );
}

#[test]
fn layout_counts_at_ref2_only() {
    let swap_the_first_two: fn(&mut Reply) = |reply| reply.swap(0, 1);
    for (trace, expected, formula_start) in [
        (
            "init 3",
            "layout INITIALISATION/act1/SIM: dom[0] is 1; the paper's is 0",
            "mapD, domD ≔",
        ),
        (
            "init 3 5; remove 5",
            "layout remove/act1/SIM: dom[0] is 6; the paper's is 7",
            "domD ≔ domD",
        ),
        (
            "init 3; save",
            "layout save/act1/SIM: dom[0] is 1; the paper's is 0",
            "domD, mapD ≔ domD, mapD",
        ),
        (
            "init 3; save; bind 2; restore",
            "layout restore/act1/SIM: dom[0] is 1; the paper's is 2",
            "domD, mapD ≔ domD, mapD",
        ),
    ] {
        let broken = judge(trace, Level::Ref2, |_| {}, swap_the_first_two);
        assert_eq!(lines(&broken), [expected]);
        assert!(
            broken[0].formula().starts_with(formula_start),
            "{}",
            broken[0].formula()
        );
        breaks(trace, swap_the_first_two, &[]);
    }
    let broken = judge(
        "init 3 5; bind 7",
        Level::Ref2,
        |_| {},
        |reply| reply.map()[1] = 0,
    );
    assert_eq!(
        lines(&broken)[1],
        "layout bind/act2/SIM: map[1] is 0; the paper's is 1"
    );
    let broken = judge(
        "init 3; save",
        Level::Ref2,
        |_| {},
        |reply| reply.map()[1] = 0,
    );
    assert_eq!(broken[1].obligation(), "save/act1/SIM");
}

#[test]
fn level_domain_looks_at_the_members_alone() {
    let at_domain = |trace, last| lines(&judge(trace, Level::Domain, |_| {}, last));
    assert!(at_domain("init 4; remove_above 1; save", |reply| reply.dom()[3] = 99).is_empty());
    assert_eq!(
        at_domain("init 2; save", |reply| reply.dom().truncate(1)),
        ["gluing save/inv6/INV: dom[..size] lacks 1, which should be a member"]
    );
    assert_eq!(
        at_domain("init 2", |reply| reply.max = Bound::At(0)),
        ["bounds INITIALISATION/bounds/INV: max is 0; it should be 1"]
    );
}

#[test]
fn a_step_can_break_several_properties() {
    let wreck: fn(&mut Reply) = |reply| {
        reply.dom()[2] = -5;
        reply.size = 2;
        reply.max = Bound::At(1);
    };
    let broken = judge("init 3; remove 2; remove 1", Level::Ref2, |_| {}, wreck);
    let properties: Vec<_> = broken
        .iter()
        .map(|broken| broken.property().name())
        .collect();
    assert_eq!(
        properties,
        [
            "typing", "inverse", "gluing", "size", "tail", "bounds", "layout"
        ]
    );
}

#[test]
fn a_subjects_text_is_escaped_and_bounded() {
    let message = format!("\x1b[2J\tcleared\n{}", "line\n".repeat(100));
    let broken =
        &FailedStep::of_a_fault(Fault::Crash, &crate::Event::Bind.on(&[0]), &message).violations[0];
    assert_eq!(broken.obligation(), "bind/crash");
    assert!(broken.detail().starts_with("\\u{1b}[2J    cleared\nline"));
    assert_eq!(broken.detail().lines().count(), 40);
}
