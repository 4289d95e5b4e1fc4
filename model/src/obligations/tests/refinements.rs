//! The rows of the refinements of `Backtracking` can fail.

use super::super::layouts::{self, Swap};
use super::super::operations::{CLEAR, INIT_WITH, Operation};
use super::super::queries::{Seen, extends};
use super::*;

#[test]
fn ref1_without_its_tail_does_not_refine_narrow() {
    let predicate = |n, s: &State, v, s_: &State| {
        ref1::well_formed(n, s_)
            && ref1::remove::members(&s.dom_d, s.size_d, v, &s_.dom_d, s_.size_d)
    };
    let event = Event {
        predicate,
        ..REMOVE
    };
    assert!(failing(&event.in_ref1()).is_empty());
    assert_eq!(failing(&[event.refines_narrow()]), ["remove/act1/SIM"]);
}

#[test]
fn only_a_full_set_can_start_from_a_list() {
    let guards = |_: &sweep::Case| true;
    let sweeps = Operation {
        guards,
        ..INIT_WITH
    }
    .refines_narrow();
    assert_eq!(
        failing(&sweeps),
        ["init_with/act1/SIM", "init_with/act2/SIM"]
    );
}

#[test]
fn an_operation_with_no_state_after_fails_fis() {
    let sweeps = Operation {
        predicate: |_, _| false,
        ..CLEAR
    }
    .refines_narrow();
    assert_eq!(failing(&sweeps), ["clear/act1/FIS"]);
}

#[test]
fn queries_that_miss_a_removal_break_their_invariants() {
    let sweep = extends(super::super::operations::REMOVE, |_, _, stale: Seen| {
        Some(stale)
    });
    assert_eq!(
        failing(&[sweep]),
        ["remove/inv6/INV", "remove/offset/INV", "remove/bounds/INV"]
    );
}

#[test]
fn a_swap_that_forgets_the_map_is_neither_allowed_nor_the_paper_s() {
    let swap = Swap {
        act2: |s, _| Some(s.map_d.clone()),
        ..layouts::REMOVE
    };
    assert_eq!(
        failing(&swap.sweeps()),
        ["remove/act1/SIM", "remove/act2/SIM"]
    );
}

#[test]
fn a_remove_that_leaves_the_payload_behind_is_not_allowed() {
    let remove = packing::Move {
        step: |it, c| {
            (packing::REMOVE.step)(it, c)?;
            it.data.clone_from(&c.before.cells.data);
            Some(())
        },
        ..packing::REMOVE
    };
    assert_eq!(failing(&[remove.sweep()]), ["remove/follow/GRD"]);
}

#[test]
fn the_classic_states_tried_satisfy_the_invariants_and_have_misleading_junk() {
    use crate::{classic, maps, payloads, relations};
    let all = worlds(Space::SavedCells, 3);
    // 3! orders, 4 sizes, 3 kinds of junk, and no checkpoint or one of 2³.
    assert_eq!(all.len(), 6 * 4 * 3 * 9);
    for w in &all {
        let it = &w.cells;
        assert!(maps::inv15(&w.d, &it.p) && maps::inv16(&w.trail, &it.trail_p));
        assert!(classic::cells(&it.dense, &it.sparse, it.size));
        assert!(classic::inv4(&it.dense, &it.sparse, it.size, &w.d));
        assert!(classic::inv6(&it.dense, it.size, &w.d));
        assert_eq!(payloads::held(&it.dense, it.size, &it.data), it.p);
    }
    let misleads = |w: &World| {
        !w.d.contains(0) && relations::at(&w.cells.sparse, 0).is_some_and(|i| i < w.cells.size)
    };
    assert!(all.iter().any(misleads));
}

#[test]
fn growth_without_its_head_spoils_the_restore() {
    assert!(failing(&[growth::steps(growth::INSERT)]).is_empty());
    assert_eq!(
        failing(&[growth::steps(undoing::INSERT)]),
        ["insert/inv14/INV"]
    );
}

#[test]
fn a_put_that_hands_back_its_own_payload_spoils_the_list() {
    let sweep = batches::turn("put", crate::batches::put::grd3, |name, c| {
        let mut w = batches::turned(name, c);
        w.call.returned.clone_from(&c.before.call.returned);
        crate::batches::hand_back(&mut w.call.returned, &w.cells.p, c.v());
        w
    });
    assert_eq!(failing(&[sweep]), ["put/list/INV", "put/had/INV"]);
}

#[test]
fn a_batch_that_adds_and_removes_can_undo_its_change() {
    let sweep = batches::turn("remove", |_| true, batches::turned);
    assert_eq!(failing(&[sweep]), ["remove/monotone/INV"]);
}

#[test]
fn a_turn_without_its_tail_spoils_that_of_the_batch() {
    let sweep = removals::turn(Operation {
        predicate: |c, s_| {
            let d = crate::operations::remove::act2(&c.before.d, c.v());
            crate::operations::init_with::act1(c.n(), &d, s_)
        },
        ..operations::REMOVE
    });
    assert_eq!(failing(&[sweep]), ["remove/kept/INV"]);
}

#[test]
fn an_empty_set_may_have_lost_a_member_that_was_not_yielded() {
    let sweep = iteration::visits_all("clear", |w, _| w.arrays.size_d == 0);
    assert_eq!(failing(&[sweep]), ["clear/visited/THM"]);
}
