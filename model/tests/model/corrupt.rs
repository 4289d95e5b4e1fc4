//! Whatever a subject shows, the machines answer: no panic, overflow or huge allocation.

use sparsecheck_model::backtracking::{self, restore, save};
use sparsecheck_model::{Set, State, ctx1, insertion, narrowing, ref1, ref2, ref3};
use sparsecheck_model::{classic, maps, operations, payloads, queries, start, swaps};
use sparsecheck_model::{delta, growth, iteration, store};

const EXTREMES: [i64; 4] = [i64::MIN, -1, 4, i64::MAX];

fn corrupt_states() -> Vec<State> {
    let mut states = vec![
        State::new([], [], 3),
        State::new([0, 1], [0, 1, 2], 3),
        State::new([0, 1, 2], [0, 1, 2, 3], 3),
    ];
    for x in EXTREMES {
        states.push(State::new([0, x, 2], [0, 1, 2], 3));
        states.push(State::new([0, 1, 2], [x, 1, 2], 3));
        states.push(State::new([0, 1, 2], [0, 1, 2], x));
    }
    states
}

#[test]
fn no_predicate_allows_a_corrupt_state_after() {
    let good = ref1::initialisation::state(3);
    for after in corrupt_states() {
        assert!(!ref1::well_formed(3, &after), "{after}");
        for before in corrupt_states().iter().chain([&good]) {
            for v in EXTREMES.into_iter().chain([0]) {
                assert!(!ref1::remove::act1(3, before, v, &after));
                assert!(!ref1::bind::act1(3, before, v, &after));
                assert!(!narrowing::narrow::act1(3, before, &Set::from([v]), &after));
                assert!(!insertion::insert::act1(3, before, v, &after));
                assert!(!operations::remove_below::act1(3, before, v, &after));
                assert!(!operations::remove_above::act1(3, before, v, &after));
                assert!(!restore::act1(3, before, v, &[3], &after));
            }
        }
        assert!(!save::act1(3, &good, &after));
        assert!(!start::initialisation::act1(3, &after));
    }
}

#[test]
fn an_action_outside_the_arrays_has_no_result() {
    for s in corrupt_states() {
        for v in EXTREMES {
            assert_eq!(ref2::remove::step(&s, v), None);
            assert_eq!(ref2::bind::step(&s, v), None);
            assert_eq!(ctx1::swapped(&s.dom_d, &s.map_d, 0, v), None);
            assert_eq!(swaps::bind::act2(&s.dom_d, &s.map_d, v), None);
            assert!(ref3::thm1(3, &s, v));
        }
    }
    assert_eq!(
        ref3::remove_last::step(&State::new([0], [0], i64::MIN)),
        None
    );
    assert_eq!(
        (save::act2(i64::MAX), restore::act3(i64::MIN)),
        (None, None)
    );
}

#[test]
fn extreme_sizes_mean_what_the_formulas_say() {
    let dom_d = [2, 0, 1];
    assert!(ref1::inv6(&dom_d, i64::MAX, &Set::from([0, 1, 2])));
    assert!(ref1::inv6(&dom_d, i64::MIN, &Set::default()));
    assert!(!ref1::remove::tail(3, &dom_d, i64::MIN, &[0, 2, 1]));
    assert!(ref1::remove::tail(3, &dom_d, i64::MAX, &[]));
    assert!(!ref3::remove_last::grd3(&[i64::MIN], i64::MIN, 0));
    assert!(!ref3::remove_last_but_one::grd3(&[0], i64::MIN, 0));
    assert!(!ref1::inv7(i64::MAX, &dom_d, &[1, 2, 0]) && !ref1::inv8(i64::MAX, &dom_d));
    assert!(!backtracking::inv10(i64::MAX, i64::MAX, &[1]));
    assert!(!backtracking::inv13(i64::MAX, &[1]));
    assert!(!backtracking::inv14(&dom_d, i64::MAX, &[0], &[]));
    assert_eq!(restore::act2(i64::MIN, &[Set::from([0])]), Set::default());
}

#[test]
fn an_offset_that_leaves_the_integers_has_no_result() {
    let (one, lo) = (Set::from([1]), i64::MAX);
    assert!(!queries::offset(lo, &Set::from([i64::MIN]), &one));
    assert!(!queries::lookup(i64::MAX, 0, &one, &[1, 0], 1));
    assert_eq!(queries::initialisation::act8(2, lo), None);
    assert_eq!(queries::insert::act8(lo, &one, 1), None);
}

#[test]
fn a_classic_set_costs_only_what_it_shows() {
    let (far, d) = (i64::MAX, Set::from([3, i64::MAX]));
    let (dense, sparse) = ([far, 3, i64::MIN], [(0, i64::MIN), (3, 1), (far, 0)]);
    for size in EXTREMES.into_iter().chain([2]) {
        assert_eq!(classic::inv6(&dense, size, &d), size == 2);
        assert_eq!(classic::inv4(&dense, &sparse, size, &d), size == 2);
        assert_eq!(classic::sort::order(&[3, far], size), size <= 2);
    }
    let p = maps::put::act4(&maps::started(&d), far, 9);
    assert!(payloads::payload(&[(far, 9), (3, 0), (far, 9)], &p));
    assert!(!payloads::payload(&[(far, 9), (3, 0), (far, 8)], &p));
}

#[test]
fn what_a_solver_s_set_reports_may_be_any_list() {
    let (far, d) = (i64::MAX, Set::from([3, i64::MAX]));
    for (list, is_d) in [
        (&[far, 3][..], true),
        (&[far, 3, 3], false),
        (&[3, 3], false),
        (&[i64::MIN, 3], false),
    ] {
        assert_eq!(delta::delta(list, &d, &Set::default()), is_d);
        assert_eq!(iteration::visited(list, &d, &Set::from([3])), is_d);
        assert_eq!(iteration::visited_all(list, &d), is_d);
    }
    assert!(
        iteration::visited(&[far], &d, &Set::from([3]))
            && !iteration::visited(&[3], &d, &Set::from([3]))
    );
    assert!(!iteration::visited_all(&[far], &d));
    for x in EXTREMES {
        assert_eq!(growth::head(x, &[0, 1], &[1, 0]), x < 0);
        assert_eq!(growth::keeps_head(x, &[1], &[0], &[0]), x < 0);
        assert!(!delta::theorem(
            &[0],
            i64::MIN,
            &d,
            1,
            &[x],
            &[Set::from([0])]
        ));
        assert_eq!(store::restore::act2(x, 1, &[2]), Some((2, 0)));
        assert_eq!(store::restore::act2(0, x, &[2]), None);
    }
}
