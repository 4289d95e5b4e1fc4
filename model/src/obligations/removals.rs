//! The states and the obligations of `Removals`.

use super::Kind::{Inv, Thm, Wd};
use super::operations::{Operation, REMOVE};
use super::states::{Space, World, arrays, subset};
use super::sweep::{Case, Sweep};
use crate::Set;
use crate::removals::*;
use crate::sets::apply;

/// The bound for sweeps over every array that a call can have begun with.
const REMOVALS_N: i64 = 3;

/// The variables that the machine adds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Removed {
    old_dom: Vec<i64>,
    old_size: i64,
    list: Set,
}

type Invariant = fn(&World, &Removed) -> bool;

#[rustfmt::skip]
const INVARIANTS: [(&str, Invariant); 3] = [
    ("old", |w, it| old(w.n, &it.old_dom, it.old_size, w.arrays.size_d)),
    ("keys", |w, it| keys(&it.old_dom, it.old_size, &it.list, &w.d)),
    ("kept", |w, it| kept(w.n, &it.old_dom, it.old_size, &w.arrays.map_d)),
];

/// Visits these arrays with every oldDom, oldSize and V ⊆ 0‥N−1 that the invariants allow.
pub fn each_batch(w: &World, visit: &mut dyn FnMut(&World)) {
    let mut w = w.clone();
    let lists = Vec::from_iter((0..1 << w.n).map(|mask| subset(w.n, mask)));
    for old_dom in arrays(w.n) {
        w.removed.old_dom = old_dom;
        for old_size in w.arrays.size_d..=w.n {
            for list in &lists {
                (w.removed.old_size, w.removed.list) = (old_size, list.clone());
                if INVARIANTS.iter().all(|(_, holds)| holds(&w, &w.removed)) {
                    visit(&w);
                }
            }
        }
    }
}

fn called(c: &Case, (old_dom, old_size): (Vec<i64>, i64)) -> Vec<World> {
    let removed = Removed {
        old_dom,
        old_size,
        list: call::act8(),
    };
    vec![World {
        removed,
        ..c.before.clone()
    }]
}

fn cases(event: &'static str) -> Sweep {
    Sweep::new(NAME, event, Space::Removals).up_to(REMOVALS_N)
}

fn keeps(sweep: Sweep) -> Sweep {
    INVARIANTS.into_iter().fold(sweep, |sweep, (label, holds)| {
        sweep.require(label, Inv, move |c| holds(c.after, &c.after.removed))
    })
}

/// One turn, with every state after that the event of `Operations` allows.
pub fn turn(extended: Operation) -> Sweep {
    let sweep = extended.over(NAME, Space::Removals).up_to(REMOVALS_N);
    keeps(sweep.successors(move |c| {
        let mut all = extended.after(c);
        let list = remove::act8(&c.before.removed.list, c.v());
        all.iter_mut().for_each(|w| w.removed.list = list.clone());
        all
    }))
}

pub fn sweeps() -> Vec<Sweep> {
    let defined = cases("").require("kept", Wd, |c| {
        let it = &c.before.removed;
        (it.old_size..c.n()).all(|i| {
            apply(&it.old_dom, i)
                .and_then(|v| apply(&c.s().map_d, v))
                .is_some()
        })
    });
    let start = Sweep::new(NAME, "INITIALISATION", Space::Initial);
    let reply = cases("reply")
        .require("members", Thm, |c| {
            let (it, s) = (&c.before.removed, c.s());
            reply::members(&it.old_dom, it.old_size, &it.list, &s.dom_d, s.size_d)
        })
        .require("size", Thm, |c| {
            reply::size(c.before.removed.old_size, c.s().size_d)
        })
        .require("tail", Thm, |c| {
            let it = &c.before.removed;
            reply::tail(c.n(), &it.old_dom, it.old_size, &c.s().dom_d)
        });
    vec![
        defined,
        keeps(start.successors(|c| called(c, initialisation::act7(c.n())))),
        keeps(cases("call").successors(|c| called(c, call::act7(&c.s().dom_d, c.s().size_d)))),
        turn(REMOVE),
        reply,
    ]
}
