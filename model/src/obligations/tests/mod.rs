//! The enumeration is complete, and each kind of obligation can fail.

mod refinements;

use std::collections::HashSet;

use super::extensions::{can_insert, inserted, restore_theorem};
use super::paper::{BIND, Event, REMOVE};
use super::run::run;
use super::states::{Space, World, arrays, candidates};
use super::sweep::{Any, Sweep, invariant};
use super::*;
use crate::narrowing::narrow;
use crate::{Set, State, backtracking, ctx1, ref1, ref2};

fn failures(sweeps: &[Sweep], max_n: i64) -> Vec<(String, String)> {
    let rows = run(sweeps, max_n, 2, |_| {});
    rows.into_iter()
        .filter_map(|row| Some((row.name, row.counterexample?)))
        .collect()
}

fn failing(sweeps: &[Sweep]) -> Vec<String> {
    failures(sweeps, 3)
        .into_iter()
        .map(|(name, _)| name)
        .collect()
}

fn worlds(space: Space, n: i64) -> Vec<World> {
    let mut all = Vec::new();
    (0..space.indices(n)).for_each(|index| space.visit(n, index, &mut |w| all.push(w.clone())));
    all
}

#[test]
fn the_states_and_the_steps_of_ref2_are_counted() {
    let sweeps = [REMOVE, BIND].map(|event| {
        let mut sweep = event.in_ref2();
        sweep.obligations.truncate(1);
        sweep
    });
    let rows = run(&sweeps, 8, 2, |_| {});
    let states: Vec<u64> = rows[0].by_n.iter().map(|counts| counts.states).collect();
    let steps: Vec<u64> = rows[0]
        .by_n
        .iter()
        .zip(&rows[1].by_n)
        .map(|(remove, bind)| remove.steps + bind.steps)
        .collect();
    assert_eq!(states, [2, 6, 24, 120, 720, 5_040, 40_320, 362_880]);
    assert_eq!(steps, [2, 12, 72, 480, 3_600, 30_240, 282_240, 2_903_040]);
}

#[test]
fn the_states_tried_are_exactly_those_that_satisfy_the_invariants() {
    for n in 1..=3 {
        let mut expected = HashSet::new();
        for dom_d in arrays(n) {
            for map_d in arrays(n) {
                let states = (-1..=n + 1).map(|size_d| State::new(&dom_d[..], &map_d[..], size_d));
                expected.extend(states.filter(|s| ref1::well_formed(n, s)));
            }
        }
        let tried = worlds(Space::Arrays, n);
        assert_eq!(tried.len(), expected.len());
        assert_eq!(
            tried.into_iter().map(|w| w.arrays).collect::<HashSet<_>>(),
            expected
        );
        assert!(expected.iter().all(|s| candidates(n).contains(s)));
    }
}

#[test]
fn the_stacks_tried_satisfy_the_invariants() {
    let all = worlds(Space::Checkpoints, 3);
    // 3! layouts, times the chains sizeD ≤ … ≤ N of length 1, 2 and 3.
    assert_eq!(all.len(), 6 * (4 + 10 + 20));
    assert!(
        all.iter()
            .all(|w| (1..=14).all(|number| invariant(number, w)))
    );
}

#[test]
fn remove_as_printed_does_not_keep_inv3() {
    let predicate = |n, s: &State, v, s_: &State| {
        ctx1::are_inverse(n, &s_.dom_d, &s_.map_d)
            && ref1::remove::members(&s.dom_d, s.size_d, v, &s_.dom_d, s_.size_d)
            && ref1::remove::size(s.size_d, s_.size_d)
            && ref1::remove::tail(n, &s.dom_d, s.size_d, &s_.dom_d)
    };
    let case = "N = 1, domD = [0], mapD = [0], sizeD = 1, D = {0}, v = 0; \
                after: domD = [0], mapD = [0], sizeD = -1, D = {}";
    assert_eq!(
        failures(
            &Event {
                predicate,
                ..REMOVE
            }
            .in_ref1(),
            3
        ),
        [("remove/inv3/INV".to_owned(), case.to_owned())]
    );
}

#[test]
fn a_strict_bind_is_infeasible() {
    let predicate = |n, s: &State, v, s_: &State| {
        ref1::bind::act1(n, s, v, s_) && ref1::remove::size(s.size_d, s_.size_d)
    };
    assert_eq!(
        failing(&Event { predicate, ..BIND }.in_ref1()),
        ["bind/act1/FIS"]
    );
    // Not only ref2's step: no state at all follows a singleton.
    let singleton = ref1::initialisation::state(1);
    assert!(
        !candidates(1)
            .iter()
            .any(|after| predicate(1, &singleton, 0, after))
    );
}

#[test]
fn a_predicate_that_asks_nothing_breaks_every_invariant() {
    let sweeps = Event {
        predicate: |_, _, _, _| true,
        ..REMOVE
    }
    .in_ref1();
    assert_eq!(
        failing(&sweeps),
        Vec::from_iter((1..=6).map(|number| format!("remove/inv{number}/INV")))
    );
}

#[test]
fn an_abstract_action_that_leaves_the_universe_fails_inv() {
    let abstract_action = |_: &Set, v| Set::from([v + 1]);
    assert_eq!(
        failing(&[Event {
            abstract_action,
            ..BIND
        }
        .in_domain()]),
        ["bind/inv1/INV"]
    );
}

#[test]
fn a_weak_guard_fails_grd() {
    let sweeps = Event {
        guards: BIND.first_guards,
        ..BIND
    }
    .in_ref1();
    assert_eq!(failing(&sweeps), ["bind/grd1/GRD", "bind/act1/FIS"]);
}

#[test]
fn a_missing_guard_fails_wd() {
    let sweeps = Event {
        first_guards: |_, _, _| true,
        ..REMOVE
    }
    .in_ref1();
    assert_eq!(failing(&sweeps), ["remove/grd3/WD"]);
    let sweep = Event {
        guards: |n, _, v| ref1::remove::grd1(n, v),
        ..REMOVE
    }
    .in_ref2();
    assert_eq!(
        failing(&[sweep]),
        ["remove/act1/WD", "remove/act2/WD", "remove/act1/SIM"]
    );
}

#[test]
fn a_swap_that_forgets_the_map_fails_sim_alike_on_any_number_of_jobs() {
    let step = |s: &State, v| {
        Some(State {
            map_d: s.map_d.clone(),
            ..ref2::remove::step(s, v)?
        })
    };
    let sweeps = [Event { step, ..REMOVE }.in_ref2()];
    assert_eq!(failing(&sweeps), ["remove/act1/SIM"]);
    assert_eq!(run(&sweeps, 5, 1, |_| {}), run(&sweeps, 5, 4, |_| {}));
}

#[test]
fn narrowing_without_the_tail_condition_fails_the_restore_theorem() {
    let sweep = restore_theorem(|n, s, keep, s_| {
        ref1::well_formed(n, s_) && narrow::members(&s.dom_d, s.size_d, keep, &s_.dom_d, s_.size_d)
    });
    assert_eq!(failing(&[sweep]), ["restoreTheorem/THM"]);
}

#[test]
fn inserting_under_a_checkpoint_spoils_the_restore() {
    let sweep = Sweep::new(backtracking::NAME, "insert", Space::Checkpoints)
        .any(Any::V)
        .when(can_insert)
        .successors(inserted)
        .keeps([6, 12, 14]);
    assert_eq!(failing(&[sweep]), ["insert/inv12/INV", "insert/inv14/INV"]);
}

#[test]
fn every_obligation_holds_and_none_is_vacuous() {
    let mut reports = Vec::new();
    let rows = check(3, 2, |progress| reports.push(progress)).unwrap();
    for row in &rows {
        assert_eq!(row.counterexample, None, "{} {}", row.machine, row.name);
        assert!(row.max_n == 3 && row.steps > 0, "{row:?}");
        assert!(row.name.ends_with(&format!("/{}", row.kind)), "{row:?}");
    }
    assert!(reports.is_sorted_by(|a, b| a.done < b.done));
    assert!(reports.last().is_some_and(|last| last.done == last.total));
}

#[test]
fn a_sweep_with_a_bound_of_its_own_says_where_it_stopped() {
    let rows = run(&[REMOVE.in_ref2().up_to(2)], 4, 1, |_| {});
    assert_eq!(
        (rows[0].max_n, rows[0].states, rows[0].steps),
        (2, 2 + 6, 1 + 6)
    );
}

#[test]
fn an_absurd_bound_is_refused() {
    for max_n in [0, LARGEST_MAX_N + 1, u64::MAX] {
        let message = check(max_n, 1, |_| {}).unwrap_err().to_string();
        assert!(
            message.contains(&format!("from 1 to 11, not {max_n}")),
            "{message}"
        );
    }
}
