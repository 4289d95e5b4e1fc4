//! What counts as a corner, and what as unchecked.

use super::{Reply, everything, fast, run, tampered};
use crate::event::Event;
use crate::lockstep::{Corner, Coverage, Level, Property};
use crate::subject::{Bound, Declaration, Field};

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
        ("init 1; init 2; init 256; init_with 256 0", "n=1 n>256"),
        ("init 65536; init 65537", "n>256 n>256 n>65536"),
        ("init 2 -2; init 2 -1; init 2 0", "across-zero"),
        ("init 5; bind 2; remove 2; clear", "emptied"),
        ("init 5; remove 1; quiet bind 1; save", "absent-value quiet"),
        ("init_empty 9; put 3 1; put 3 2; insert 3", "overwrite"),
    ] {
        assert_eq!(corners(trace), expected, "{trace}");
    }
    assert_eq!(
        corners(&format!("init 2{}; restore; restore", "; save".repeat(24))),
        "deep-nest"
    );
}

#[test]
fn corners_apply_only_where_a_subject_can_go() {
    let all = Declaration::new("", Event::PLAIN).unguarded(Event::PLAIN);
    assert_eq!(
        Vec::from_iter(Corner::of(&all.range(-9..=1 << 20))),
        Corner::ALL
    );
    let least = Declaration::new("", &[Event::Bind]).min_n(2).max_n(256);
    assert_eq!(Corner::of(&least.quiet(false)).next(), None);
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
            sum.reach(&crate::Event::Remove.into()).calls,
            sum.corner(Corner::OneValue)
        ),
        (9, 6, 3, 3)
    );
    assert_eq!(
        sum.hidden_fields(&everything()).collect::<Vec<_>>(),
        [Field::Map]
    );
    assert_eq!(unchecked(&sum, Level::Ref1), []);
}
