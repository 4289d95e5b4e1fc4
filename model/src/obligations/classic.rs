//! The obligations of `Classic` and `Payloads`.

use std::sync::LazyLock;

use super::Kind::{Fis, Inv, Thm, Wd};
use super::cells::{Arrays, Cells, offers};
use super::maps::{CELLS_N, EVENTS, Event};
use super::states::{Space, World};
use super::sweep::{Case, Sweep};
use crate::abstract_set::{changed, contains, skip};
use crate::classic::*;
use crate::relations::at;
use crate::{packing, payloads};

pub fn sweeps() -> Vec<Sweep> {
    let theorem = Sweep::new(NAME, "", Space::Cells)
        .up_to(CELLS_N)
        .require("lookup", Wd, |c| {
            (-1..=c.n()).all(|v| found(c, v).is_some())
        })
        .require("lookup", Thm, |c| {
            let it = &c.before.cells;
            lookup(&it.dense, &it.sparse, it.size, &c.before.d)
        });
    let start = Sweep::new(NAME, "INITIALISATION", Space::Initial).require("act6", Fis, |c| {
        let (dense, sparse, size) = packing::initialisation::act6(c.n());
        initialisation::act6(c.n(), &dense, &sparse, size)
    });
    let events = EVENTS.map(in_classic).into_iter();
    let events = events.chain(EVENTS.map(in_payloads));
    [theorem, start].into_iter().chain(events).collect()
}

fn found(c: &Case, v: i64) -> Option<bool> {
    let it = &c.before.cells;
    finds(&it.dense, &it.sparse, it.size, v)
}

/// The states after, one for each offer of arrays that the event allows.
fn steps(event: Event, c: &Case) -> Vec<World> {
    static OFFERS: LazyLock<Vec<Vec<Arrays>>> =
        LazyLock::new(|| (0..=CELLS_N).map(offers).collect());
    let w = (event.actions)(c);
    let allows = |(dense, sparse, size): &&Arrays| match event.name {
        "INITIALISATION" => initialisation::act6(w.n, dense, sparse, *size),
        name => {
            cells(dense, sparse, *size)
                && index(dense, sparse, *size)
                && members(dense, *size, &w.d)
                && (name != "sort" || sort::ranks(&w.d, sparse))
        }
    };
    let after = |arrays: &Arrays| World {
        cells: w.cells.with(arrays.clone()),
        ..w.clone()
    };
    let allowed = OFFERS[w.n as usize].iter().filter(allows);
    allowed.map(after).collect()
}

/// A test of the new arrays, given the whole state after.
pub fn after(test: fn(&Cells, &World) -> bool) -> impl Fn(&Case) -> bool {
    move |c| test(&c.after.cells, c.after)
}

#[rustfmt::skip]
fn in_classic(event: Event) -> Sweep {
    let sweep = (event.sweep(NAME, event.name))
        .successors(move |c| steps(event, c))
        .require("inv1", Inv, after(|it, _| inv1(&it.dense)))
        .require("inv2", Inv, after(|it, _| inv2(&it.sparse)))
        .require("inv3", Inv, after(|it, _| inv3(&it.dense, it.size)))
        .require("inv4", Inv, after(|it, w| inv4(&it.dense, &it.sparse, it.size, &w.d)))
        .require("inv6", Inv, after(|it, w| inv6(&it.dense, it.size, &w.d)));
    let by_size = |answer: fn(i64, i64, bool) -> bool| {
        move |c: &Case| answer(c.before.cells.size, c.after.cells.size, changed(&c.before.d, &c.after.d))
    };
    match event.name {
        "remove" | "bind" | "remove_below" | "remove_above" | "intersect" | "iterate_remove" | "subtract" =>
            sweep.require("answer", Thm, by_size(fell)),
        "insert" | "put" => sweep.require("answer", Thm, by_size(rose)),
        "skip" => sweep.require("answer", Thm, |c| fell(c.before.cells.size, c.after.cells.size, skip::result())),
        "contains" => sweep
            .require("answer", Wd, |c| found(c, c.v()).is_some())
            .require("answer", Thm, |c| found(c, c.v()) == Some(contains::result(&c.before.d, c.v()))),
        "sort" => sweep
            .require("ranks", Wd, after(|it, w| w.d.iter().all(|x| at(&it.sparse, x).is_some())))
            .require("order", Wd, after(|it, _| inv3(&it.dense, it.size)))
            .require("order", Thm, after(|it, _| sort::order(&it.dense, it.size))),
        _ => sweep,
    }
}

pub fn follows(it: &Cells, _: &World) -> bool {
    payloads::follow(&it.dense, it.size, &it.p, &it.data)
}

/// The guard is offered the right data, and the data as it was.
fn in_payloads(event: Event) -> Sweep {
    let with_data = move |c: &Case| {
        let mut all = steps(event, c);
        if event.name == "INITIALISATION" {
            (all.iter_mut()).for_each(|w| w.cells.data = payloads::initialisation::act7(w.n));
            return all;
        }
        for mut stale in all.clone() {
            stale.cells.data.clone_from(&c.before.cells.data);
            all.push(stale);
        }
        all.retain(|w| follows(&w.cells, w));
        all
    };
    let glued = |it: &Cells, _: &World| {
        payloads::payload(&payloads::held(&it.dense, it.size, &it.data), &it.p)
    };
    (event.sweep(payloads::NAME, event.name))
        .successors(with_data)
        .require("inv17", Inv, after(|it, _| payloads::inv17(&it.data)))
        .require("payload", Inv, after(glued))
}
