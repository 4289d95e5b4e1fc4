//! The obligations of `Narrowing`, `Insertion` and `Backtracking`.

use super::Kind::{Fis, Thm, Wd};
use super::states::{Space, World, candidates};
use super::sweep::{Any, Case, Sweep};
use crate::backtracking::{put, restore, save};
use crate::insertion::insert;
use crate::narrowing::narrow;
use crate::sets::{apply, image};
use crate::{Set, State, backtracking, ctx1, insertion, narrowing, ref1, ref2};

/// The bound for sweeps over every state after, and for those over stacks of checkpoints.
pub const SMALL_N: i64 = 4;

/// The bound for sweeps over every set S.
const EVERY_SET_N: i64 = 6;

pub fn sweeps() -> Vec<Sweep> {
    let initialisation =
        |machine| Sweep::new(machine, "INITIALISATION", Space::Initial).keeps(1..=6);
    let narrowing = || Sweep::new(narrowing::NAME, "narrow", Space::Arrays).any(Any::Keep);
    let insertion = || {
        Sweep::new(insertion::NAME, "insert", Space::Arrays)
            .any(Any::V)
            .when(can_insert)
    };
    let backtracking =
        |event| Sweep::new(backtracking::NAME, event, Space::Checkpoints).up_to(SMALL_N);
    let outside_checkpoints = || {
        backtracking("insert")
            .any(Any::V)
            .when(|c| can_insert(c) && backtracking::insert::grd3(c.before.depth))
    };
    let putting = || {
        let guards = |c: &Case| put::grd1(c.n(), c.v()) && put::grd3(c.before.depth);
        backtracking("put").any(Any::V).when(guards)
    };
    let restoring = || backtracking("restore").when(|c| restore::grd1(c.before.depth));
    let sizes_defined = |c: &Case| (0..c.before.depth).all(|k| apply(&c.before.sizes, k).is_some());
    vec![
        initialisation(narrowing::NAME),
        narrowing().up_to(SMALL_N).successors(narrowed).keeps(1..=6),
        narrowing()
            .up_to(EVERY_SET_N)
            .require("act1", Fis, removals_narrow),
        initialisation(insertion::NAME),
        insertion().up_to(SMALL_N).successors(inserted).keeps(1..=6),
        insertion().require("act1", Fis, a_swap_inserts),
        backtracking("")
            .require("inv12", Wd, sizes_defined)
            .require("inv13", Wd, sizes_defined)
            .require("inv14", Wd, sizes_defined),
        initialisation(backtracking::NAME).keeps(9..=14),
        backtracking("narrow")
            .any(Any::Keep)
            .successors(narrowed)
            .keeps(1..=6)
            .keeps([12, 14]),
        backtracking("narrow")
            .any(Any::Keep)
            .require("act1", Fis, removals_narrow),
        outside_checkpoints()
            .successors(inserted)
            .keeps(1..=6)
            .keeps([12, 14]),
        outside_checkpoints().require("act1", Fis, a_swap_inserts),
        putting().successors(inserted).keeps(1..=6).keeps([12, 14]),
        putting().require("act1", Fis, |c| {
            put::act1(c.n(), c.s(), c.v(), c.s()) || a_swap_inserts(c)
        }),
        backtracking("save")
            .successors(saved)
            .keeps(1..=6)
            .keeps(9..=14),
        backtracking("save").require("act1", Fis, |c| save::act1(c.n(), c.s(), c.s())),
        restoring().successors(restored).keeps(1..=6).keeps(9..=14),
        restoring()
            .require("act1", Wd, |c| latest_size(c.before).is_some())
            .require("act1", Fis, the_old_size_restores),
        restore_theorem(narrow::act1),
    ]
}

fn narrowed(c: &Case) -> Vec<World> {
    let d = narrow::act2(&c.before.d, c.keep());
    World {
        d,
        ..c.before.clone()
    }
    .with_each(|after| narrow::act1(c.n(), c.s(), c.keep(), after))
}

fn removals_narrow(c: &Case) -> bool {
    let witness = c
        .before
        .d
        .minus(c.keep())
        .iter()
        .try_fold(c.s().clone(), |s, v| ref2::remove::step(&s, v));
    witness.is_some_and(|after| narrow::act1(c.n(), c.s(), c.keep(), &after))
}

pub fn can_insert(c: &Case) -> bool {
    insert::grd1(c.n(), c.v()) && insert::grd2(&c.before.d, c.v())
}

pub fn inserted(c: &Case) -> Vec<World> {
    let d = insert::act2(&c.before.d, c.v());
    World {
        d,
        ..c.before.clone()
    }
    .with_each(|after| insert::act1(c.n(), c.s(), c.v(), after))
}

fn a_swap_inserts(c: &Case) -> bool {
    let State {
        dom_d,
        map_d,
        size_d,
    } = c.s();
    let witness = apply(map_d, c.v()).and_then(|index| ctx1::swapped(dom_d, map_d, index, *size_d));
    witness.is_some_and(|(dom_d, map_d)| {
        insert::act1(c.n(), c.s(), c.v(), &State::new(dom_d, map_d, size_d + 1))
    })
}

/// The actions of `save` but for act1.
pub fn opened(c: &Case) -> World {
    let mut w = c.before.clone();
    w.depth = save::act2(w.depth).expect("stacks are shallow");
    save::act3(&mut w.sizes, w.arrays.size_d);
    save::act4(&mut w.trail, &w.d);
    w
}

fn saved(c: &Case) -> Vec<World> {
    opened(c).with_each(|after| save::act1(c.n(), c.s(), after))
}

/// The actions of `restore` but for act1.
pub fn closed(c: &Case) -> World {
    let mut w = c.before.clone();
    w.d = restore::act2(w.depth, &w.trail);
    w.depth = restore::act3(w.depth).expect("stacks are shallow");
    restore::act4(&mut w.sizes);
    restore::act5(&mut w.trail);
    w
}

fn restored(c: &Case) -> Vec<World> {
    closed(c).with_each(|after| restore::act1(c.n(), c.s(), c.before.depth, &c.before.sizes, after))
}

pub fn latest_size(w: &World) -> Option<i64> {
    apply(&w.sizes, w.depth - 1)
}

fn the_old_size_restores(c: &Case) -> bool {
    let witness = latest_size(c.before).map(|size_d| State {
        size_d,
        ..c.s().clone()
    });
    witness
        .is_some_and(|after| restore::act1(c.n(), c.s(), c.before.depth, &c.before.sizes, &after))
}

/// After any number of steps that `narrows` allows, the old size gives the old D. The proofs get
/// this from inv14 by induction; here every sequence is followed.
pub fn restore_theorem(narrows: fn(i64, &State, &Set, &State) -> bool) -> Sweep {
    let descendants = move |c: &Case| {
        let mut reached = vec![c.s()];
        let mut next = 0;
        while let Some(&s) = reached.get(next) {
            next += 1;
            for after in candidates(c.n()) {
                // If any S leads to `after`, its own members do.
                if !reached.contains(&after)
                    && narrows(c.n(), s, &image(&after.dom_d, 0..after.size_d), after)
                {
                    reached.push(after);
                }
            }
        }
        let world = |s: &State| World {
            d: image(&s.dom_d, 0..s.size_d),
            arrays: s.clone(),
            ..c.before.clone()
        };
        reached.into_iter().map(world).collect()
    };
    Sweep::new(backtracking::NAME, "", Space::Arrays)
        .up_to(SMALL_N)
        .successors(descendants)
        .require("restoreTheorem", Thm, |c| {
            ref1::inv6(&c.after.arrays.dom_d, c.s().size_d, &c.before.d)
        })
}
