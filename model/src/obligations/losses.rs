//! The obligations of `Delta` and `Wipeout`.

use super::Kind::{Inv, Thm, Wd};
use super::extensions::{SMALL_N, latest_size};
use super::operations::{INTERSECT, Operation, PUT, RESTORE, SAVE};
use super::states::{Space, World};
use super::sweep::{Case, Sweep};
use crate::delta::{self, look};
use crate::wipeout::*;

pub fn sweeps() -> Vec<Sweep> {
    let in_delta = |event| Sweep::new(delta::NAME, event, Space::Checkpoints).up_to(SMALL_N);
    let failed = |c: &Case| narrow::cells(&c.s().dom_d, c.s().size_d, c.keep());
    let narrowing = Operation {
        name: "narrow",
        ..INTERSECT
    };
    let steps = |it: Operation| it.sweep(NAME).successors(move |c| it.after(c));
    // put and save leave wiped and junk as their guard and inv18 make them.
    let unwiped = |c: &Case| glued(c.after, (0, 0));
    vec![
        in_delta("")
            .require("delta", Wd, |c| {
                c.before.depth <= c.before.sizes.len() as i64
            })
            .require("delta", Thm, |c| {
                let World {
                    d,
                    depth,
                    sizes,
                    trail,
                    ..
                } = c.before;
                delta::theorem(&c.s().dom_d, c.s().size_d, d, *depth, sizes, trail)
            }),
        in_delta("look")
            .when(|c| look::grd1(c.before.depth))
            .require("cells", Wd, |c| latest_size(c.before).is_some())
            .require("lost", Thm, |c| {
                let World {
                    d,
                    depth,
                    sizes,
                    trail,
                    ..
                } = c.before;
                look::cells(&c.s().dom_d, c.s().size_d, *depth, sizes)
                    == Some(look::lost(d, *depth, trail))
            }),
        assigns(Sweep::new(NAME, "INITIALISATION", Space::Initial), |_| {
            vec![initialisation::act7()]
        }),
        assigns(steps(narrowing), move |c| {
            let allowed = (-1..=c.n()).filter(|&x| narrow::grd3(failed(c), x));
            allowed.map(|x| (failed(c).into(), x)).collect()
        })
        .require("wipeout", Thm, move |c| wipeout(failed(c), &c.after.d)),
        steps(PUT).require("inv6", Inv, unwiped),
        steps(SAVE).require("inv6", Inv, unwiped),
        assigns(steps(RESTORE), |_| vec![restore::act7()]),
    ]
}

fn glued(w: &World, (wiped, junk): (i64, i64)) -> bool {
    inv6(wiped, &w.arrays.dom_d, w.arrays.size_d, junk, &w.d)
}

/// The invariants, for each value that act7 can give wiped and junk.
fn assigns(sweep: Sweep, act7: impl Fn(&Case) -> Vec<(i64, i64)> + Copy + Sync + 'static) -> Sweep {
    sweep
        .require("inv6", Inv, move |c| {
            act7(c).into_iter().all(|it| glued(c.after, it))
        })
        .require("inv18", Inv, move |c| {
            act7(c).into_iter().all(|(wiped, junk)| inv18(wiped, junk))
        })
}
