//! What counts as a corner, and what as unchecked.

use super::{Reply, everything, fast, run, tampered};
use crate::event::Event;
use crate::lockstep::{Corner, Coverage, Level, Property};
use crate::subject::{Bound, Declaration, Field, Undoes};

fn coverage(trace: &str, hide: fn(&mut Reply)) -> Coverage {
    let run = run(
        &mut tampered(move |_, reply| hide(reply)),
        &trace.parse().unwrap(),
        &fast(Level::Ref1),
    );
    assert!(run.failed_step.is_none());
    run.coverage
}

fn unchecked(coverage: &Coverage, level: Level) -> Vec<Property> {
    let mut properties = coverage.properties(&everything(), level);
    properties.retain(|&it| coverage.left_unchecked(it));
    properties
}

fn corners(trace: &str) -> String {
    let coverage = coverage(trace, |_| {});
    let reached = Corner::ALL
        .iter()
        .flat_map(|&corner| vec![corner.name(); coverage.corner(corner) as usize]);
    reached.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_corner_is_counted_where_it_is_and_not_beside() {
    for (trace, expected) in [
        (
            "init 1; init 62; init 63; init 64; init 65; init 66; init_with 256 0",
            "n=1 n=63 n=64 n=65 n=257",
        ),
        ("init 5; remove 1; bind 0", "first-slot"),
        ("init 5; remove 1; remove 3", "last-slot"),
        (
            "init 5; bind 2; remove 2; clear",
            "first-slot last-slot emptied",
        ),
        ("init 5; remove 1; remove 1; remove_above 7", "absent-value"),
        (
            "init 5; save; restore; remove 1; remove 2; save; restore; remove_below 0",
            "narrow-after-restore",
        ),
        ("init 2 -1000; init 2 -999; init 2 99998", "range-bottom"),
        ("init 2 99999; remove_above 100000", "range-top"),
        ("init 2 -2; init 2 -1; init 2 0", "across-zero"),
        (
            "init 2; remove_above 100000; remove_below -1000; remove_below -999",
            "extreme-value extreme-value",
        ),
        (
            "init_empty 2000; insert 1023; clear; insert 1025",
            "emptied far-first-key refill",
        ),
        (
            "init_empty 2000; insert 1; insert 0; insert 7; insert 32",
            "descending-keys leap",
        ),
        (
            "init_empty 2000; insert 300; insert 1024; put 300 1; insert 300",
            "page-edge overwrite",
        ),
        (
            "init_empty 2000; insert 2; insert 3; insert 5; insert 600; remove 3; insert 1026; remove 5; insert 1029",
            "leap far-reuse",
        ),
        (
            "init 6; sort; remove 1; sort; init 8; remove 1; sort",
            "short-sort",
        ),
        (
            "init 300; remove 1; sort; init 301; remove 1; sort",
            "long-sort",
        ),
        (
            "init 5; remove 1; insert 1; remove 1; save; restore; save; insert 1; restore",
            "last-slot growth-undone",
        ),
        (
            "init 5; new; save; restore; use 0; save; remove 1; restore; use 1; use 0",
            "visit-after-restore",
        ),
        (
            "init 5; save; new; use 0; restore; new; save; new; restore",
            "new-after-restore current-dropped",
        ),
    ] {
        assert_eq!(corners(trace), expected, "{trace}");
    }
    assert_eq!(
        corners(&format!("init 2{}; restore; restore", "; save".repeat(24))),
        "deep-nest"
    );
    assert_eq!(corners(&format!("init 2{}", "; save".repeat(199))), "");
    assert_eq!(
        corners(&format!("init 2{}", "; save".repeat(200))),
        "long-history"
    );
}

#[test]
fn slots_are_the_subjects_own_when_it_shows_them() {
    assert_eq!(
        coverage("init 3; remove 2", |reply| if reply.size == 3 {
            reply.swap(0, 2)
        })
        .corner(Corner::FirstSlot),
        1
    );
    assert_eq!(
        coverage("init 3; remove 2", |reply| (reply.dom, reply.map) =
            (None, None))
        .corner(Corner::LastSlot),
        1
    );
}

#[test]
fn corners_apply_only_where_a_subject_can_go() {
    use Event::*;
    let applicable = |declaration: Declaration| {
        let corners = Corner::ALL
            .iter()
            .filter(|corner| corner.applies_to(&declaration));
        corners
            .map(|corner| corner.name())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let small = |events| Declaration::new("", events).max_n(2);
    assert!(Corner::ALL.iter().all(|corner| {
        corner.applies_to(
            &Declaration::new("", Event::PLAIN)
                .unguarded(Event::PLAIN)
                .undoes(Undoes::Both)
                .range(-9..=1 << 20),
        )
    }));
    assert!(!applicable(everything()).contains("key"));
    assert_eq!(
        applicable(small(&[Bind, Restore]).max_n(64)),
        "n=1 n=63 n=64 first-slot last-slot"
    );
    assert_eq!(
        applicable(small(&[Remove]).unguarded(&[Remove])),
        "n=1 first-slot last-slot emptied absent-value"
    );
    assert_eq!(
        applicable(small(&[Save, Restore]).quiet(false)),
        "n=1 long-history deep-nest"
    );
    assert_eq!(
        applicable(small(&[Clear, Save]).unguarded(&[Clear]).range(0..=9)),
        "n=1 emptied long-history range-bottom range-top after-quiet"
    );
    assert_eq!(
        applicable(small(&[RemoveBelow]).range(-9..=9).max_n(1)),
        "n=1 range-bottom range-top"
    );
    assert_eq!(
        applicable(small(&[RemoveBelow]).range(-9..=-1)),
        "n=1 range-bottom range-top"
    );
}

#[test]
fn a_property_is_unchecked_unless_a_field_and_a_step_could_show_it() {
    use Property::*;
    let unchecked = |trace, level, hide| self::unchecked(&coverage(trace, hide), level);
    assert_eq!(unchecked("init 2; remove 0", Level::Ref2, |_| {}), []);
    assert_eq!(
        unchecked("init 2; init 3", Level::Ref1, |_| {}),
        [Size, Tail]
    );
    assert_eq!(
        unchecked("init_with 0 2; insert 1", Level::Ref1, |_| {}),
        [Size, Tail]
    );
    let only_live: fn(&mut Reply) = |reply| {
        *reply = Reply {
            dom: None,
            map: None,
            members: None,
            min: Bound::Hidden,
            max: Bound::Hidden,
            ..reply.clone()
        }
    };
    assert_eq!(
        unchecked("init 2; remove 0", Level::Ref2, only_live),
        [Typing, Inverse, Tail, Bounds, Layout]
    );
    assert_eq!(
        unchecked("init 2; remove 0", Level::Domain, only_live),
        [Bounds]
    );
    assert_eq!(
        unchecked("init 2", Level::Domain, |reply| (
            reply.dom, reply.map, reply.live, reply.min
        ) =
            (None, None, None, Bound::Hidden)),
        []
    );
    assert_eq!(
        unchecked("init 2", Level::Domain, |reply| (
            reply.members,
            reply.live
        ) = (None, None)),
        []
    );
    let bounds_only_when_empty: fn(&mut Reply) = |reply| {
        if reply.size > 0 {
            (reply.min, reply.max) = (Bound::Hidden, Bound::Hidden)
        }
    };
    assert_eq!(
        unchecked("init 2; clear", Level::Ref1, bounds_only_when_empty),
        [Bounds]
    );
    assert_eq!(
        self::unchecked(&Coverage::default(), Level::Domain),
        [Gluing, Bounds, Crash, Hang]
    );
}

#[test]
fn counts_add_up() {
    let trace = "init 1; remove 0; init_with 0 2";
    let (mut sum, part) = (
        Coverage::default(),
        coverage(trace, |reply| reply.map = None),
    );
    (0..3).for_each(|_| sum.add(&part));
    sum.add(&Coverage::default());
    assert_eq!(
        (
            sum.steps(),
            sum.traces(),
            sum.event(Event::Remove),
            sum.corner(Corner::N1)
        ),
        (9, 6, 3, 3)
    );
    assert_eq!(
        sum.hidden_fields(&everything()).collect::<Vec<_>>(),
        [Field::Map]
    );
    assert_eq!(unchecked(&sum, Level::Ref1), []);
}
