//! The obligations of `Undoing` and `Listing`.

use super::Kind::{Fis, Inv, Thm, Wd};
use super::operations::{self, INVARIANTS, Operation, with_d};
use super::states::Space;
use super::sweep::{Any, Case, Sweep};
use crate::undoing::*;
use crate::{Set, listing};

/// With no tail to keep, a step has many states after.
const FREE_N: i64 = 3;

pub const NARROW: Operation = Operation {
    name: "narrow",
    any: Any::Keep,
    guards: |c| narrow::grd1(c.keep()),
    actions: |c| with_d(c, narrow::act2(&c.before.d, c.keep())),
    predicate: |c, s_| narrow::act1(c.n(), c.s(), c.keep(), s_),
};

pub const INSERT: Operation = Operation {
    guards: |c| insert::grd1(c.n(), c.v()),
    ..operations::INSERT
};

pub const SAVE: Operation = Operation {
    predicate: |c, s_| save::act1(c.n(), &c.before.d, s_),
    ..operations::SAVE
};

pub const RESTORE: Operation = Operation {
    predicate: |c, s_| restore::act1(c.n(), c.before.depth, &c.before.trail, s_),
    ..operations::RESTORE
};

/// act7 and act9 of one event of `Listing`.
type Listed = fn(&Case) -> (Set, (i64, i64));

/// Each event with what `Listing` adds to it.
#[rustfmt::skip]
const EVENTS: [(Operation, Listed); 4] = {
    use listing::{insert, narrow, restore, save};
    [
        (NARROW, |c| (narrow::act7(&c.before.d, c.keep()), narrow::act9(c.n(), &c.before.d, c.keep()))),
        (INSERT, |c| (insert::act7(&c.before.d, c.v()), insert::act9(&c.before.d, c.v()))),
        (SAVE, |c| {
            let d = &c.before.d;
            (save::act7(d), save::act9(d.min().unwrap_or(0), d.max().unwrap_or(0)))
        }),
        (RESTORE, |c| {
            let w = c.before;
            (restore::act7(w.depth, &w.trail), restore::act9(w.n, w.depth, &w.trail))
        }),
    ]
};

pub fn sweeps() -> Vec<Sweep> {
    let start = |machine| Sweep::new(machine, "INITIALISATION", Space::Initial);
    let cases = |event: Operation, machine| event.over(machine, Space::SavedArrays).up_to(FREE_N);
    let mut sweeps = vec![start(NAME).keeps(INVARIANTS).keeps([9, 11])];
    for (event, _) in EVENTS {
        let steps = cases(event, NAME).successors(move |c| event.after(c));
        let of_the_trail = [9, 11]
            .into_iter()
            .filter(|_| matches!(event.name, "save" | "restore"));
        sweeps.extend([
            steps.keeps(INVARIANTS).keeps(of_the_trail),
            cases(event, NAME).require("act1", Fis, move |c| event.has_a_state_after(c)),
        ]);
    }
    sweeps.extend([
        Sweep::new(listing::NAME, "", Space::Subsets)
            .require("inv1", Thm, |c| listing::inv1(c.n(), &c.before.d))
            .require("bounds", Wd, |c| {
                c.before.d.is_empty() || c.before.d.min().is_some()
            }),
        lists(start(listing::NAME), |c| {
            use listing::initialisation::*;
            (act7(c.n()), act9(c.n()).expect("N is small"))
        }),
    ]);
    sweeps.extend(EVENTS.map(|(event, listed)| {
        let steps = cases(event, listing::NAME).successors(move |c| vec![(event.actions)(c)]);
        match event.name {
            "save" => lists(steps, listed),
            // Each min and max is of a finite set with N, −1 or v added.
            _ => lists(steps, listed).require("act9", Wd, |_| true),
        }
    }));
    sweeps
}

fn lists(sweep: Sweep, listed: Listed) -> Sweep {
    sweep
        .require("inv6", Inv, move |c| {
            listing::inv6(&listed(c).0, &c.after.d)
        })
        .require("bounds", Inv, move |c| {
            let (_, (min_d, max_d)) = listed(c);
            listing::bounds(&c.after.d, min_d, max_d)
        })
}
