//! The obligations of `Queries`.

use super::Kind::{Inv, Thm, Wd};
use super::extensions::SMALL_N;
use super::operations::*;
use super::states::{Space, World};
use super::sweep::{Case, Sweep};
use crate::Set;
use crate::queries::*;
use crate::sets::apply;

/// The values of LO that each case is tried with.
const OFFSETS: [i64; 3] = [-2, 0, 7];

/// members, values, and minD with maxD.
pub struct Seen(pub Set, pub Set, pub (i64, i64));

/// act7 to act9 of one event, given LO and the variables before.
pub type Actions = fn(&Case, i64, Seen) -> Option<Seen>;

/// Each event with its actions, and whether its act9 takes a min or a max.
#[rustfmt::skip]
const EVENTS: [(Operation, bool, Actions); 17] = [
    (INIT_WITH, true, |c, lo, _| {
        use init_with::*;
        Some(Seen(act7(c.keep()), act8(lo, c.keep())?, act9(c.n(), c.keep())))
    }),
    (INIT_EMPTY, false, |_, _, Seen(_, _, ends)| Some(Seen(init_empty::act7(), init_empty::act8(), ends))),
    (REMOVE, true, |c, lo, Seen(members, values, _)| {
        use remove::*;
        Some(Seen(act7(&members, c.v()), act8(lo, &values, c.v())?, act9(c.n(), &c.before.d, c.v())))
    }),
    (BIND, false, |c, lo, Seen(members, values, _)| {
        use bind::*;
        Some(Seen(act7(&members, c.v()), act8(lo, &values, c.v())?, act9(c.v())))
    }),
    (REMOVE_BELOW, true, |c, lo, Seen(members, values, (_, max_d))| {
        use remove_below::*;
        let min_d = act9(c.n(), &c.before.d, c.v());
        Some(Seen(act7(c.n(), &members, c.v()), act8(lo, &values, c.v())?, (min_d, max_d)))
    }),
    (REMOVE_ABOVE, true, |c, lo, Seen(members, values, (min_d, _))| {
        use remove_above::*;
        Some(Seen(act7(&members, c.v()), act8(lo, &values, c.v())?, (min_d, act9(&c.before.d, c.v()))))
    }),
    (INTERSECT, true, |c, lo, Seen(members, values, _)| {
        use intersect::*;
        Some(Seen(act7(&members, c.keep()), act8(lo, &values, c.keep())?, act9(c.n(), &c.before.d, c.keep())))
    }),
    (CLEAR, false, |_, _, Seen(_, _, ends)| Some(Seen(clear::act7(), clear::act8(), ends))),
    (ITERATE_REMOVE, true, |c, lo, Seen(members, values, _)| {
        use iterate_remove::*;
        Some(Seen(act7(&members, c.b()), act8(lo, &values, c.b())?, act9(c.n(), &c.before.d, c.b())))
    }),
    (SUBTRACT, true, |c, lo, Seen(members, values, _)| {
        use subtract::*;
        Some(Seen(act7(&members, c.keep()), act8(lo, &values, c.keep())?, act9(c.n(), &c.before.d, c.keep())))
    }),
    (INSERT, true, |c, lo, Seen(members, values, _)| {
        use insert::*;
        Some(Seen(act7(&members, c.v()), act8(lo, &values, c.v())?, act9(&c.before.d, c.v())))
    }),
    (PUT, true, |c, lo, Seen(members, values, _)| {
        use put::*;
        Some(Seen(act7(&members, c.v()), act8(lo, &values, c.v())?, act9(&c.before.d, c.v())))
    }),
    (SORT, false, |_, _, same| Some(same)),
    (SKIP, false, |_, _, same| Some(same)),
    (CONTAINS, false, |_, _, same| Some(same)),
    (SAVE, false, |_, _, Seen(members, values, (min_d, max_d))| {
        Some(Seen(save::act7(&members), save::act8(&values), save::act9(min_d, max_d)))
    }),
    (RESTORE, true, |c, lo, _| {
        use restore::*;
        let World { depth, trail, .. } = c.before;
        Some(Seen(act7(*depth, trail), act8(lo, *depth, trail)?, act9(c.n(), *depth, trail)))
    }),
];

pub fn sweeps() -> Vec<Sweep> {
    let theorems = Sweep::new(NAME, "", Space::Arrays)
        .up_to(SMALL_N)
        .require("inv1", Thm, |c| inv1(c.n(), &c.before.d))
        .require("bounds", Wd, |c| {
            let d = &c.before.d;
            d.is_empty() || d.min().and(d.max()).is_some()
        })
        .require("lookup", Wd, |c| {
            (0..c.n()).all(|v| apply(&c.s().map_d, v).is_some())
        })
        .require("lookup", Thm, |c| {
            let holds = |lo| lookup(c.n(), lo, &seen(c.before, lo).1, &c.s().map_d, c.s().size_d);
            OFFSETS.into_iter().all(holds)
        });
    let start = keeps(
        Sweep::new(NAME, "INITIALISATION", Space::Initial),
        |c, lo, _| {
            use initialisation::*;
            Some(Seen(act7(c.n()), act8(c.n(), lo)?, act9(c.n())?))
        },
    );
    let events = EVENTS.map(|(operation, is_partial, actions)| match is_partial {
        true => extends(operation, actions).require("act9", Wd, move |c| {
            actions(c, 0, seen(c.before, 0)).is_some()
        }),
        false => extends(operation, actions),
    });
    [theorems, start].into_iter().chain(events).collect()
}

/// What the invariants make of a state. They leave the bounds of an empty set free.
fn seen(World { d, .. }: &World, lo: i64) -> Seen {
    let values = d.shifted(lo).expect("the offsets are small");
    Seen(d.clone(), values, d.min().zip(d.max()).unwrap_or_default())
}

/// No invariant here reads the arrays, so act1 is left out.
pub fn extends(operation: Operation, actions: Actions) -> Sweep {
    let sweep = operation.sweep(NAME);
    keeps(
        sweep.successors(move |c| vec![(operation.actions)(c)]),
        actions,
    )
}

fn keeps(sweep: Sweep, actions: Actions) -> Sweep {
    let after = move |invariant: fn(&Set, i64, Seen) -> bool| {
        move |c: &Case| {
            let seen_after = |lo| actions(c, lo, seen(c.before, lo));
            let holds = |lo| seen_after(lo).is_some_and(|it| invariant(&c.after.d, lo, it));
            OFFSETS.into_iter().all(holds)
        }
    };
    sweep
        .require("inv6", Inv, after(|d, _, it| inv6(&it.0, d)))
        .require("offset", Inv, after(|d, lo, it| offset(lo, &it.1, d)))
        .require(
            "bounds",
            Inv,
            after(|d, _, Seen(.., (min_d, max_d))| bounds(d, min_d, max_d)),
        )
}
