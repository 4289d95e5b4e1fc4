//! The obligations of `Swaps` and `Layout`.

use super::Kind::{Sim, Wd};
use super::extensions::SMALL_N;
use super::operations::{self, Operation, RESTORE, SAVE};
use super::paper::{self, Event};
use super::states::Space;
use super::sweep::{Case, Sweep};
use crate::{State, backtracking, layout, swaps};

/// `remove` or `bind` in `Swaps`.
#[derive(Clone, Copy)]
pub struct Swap {
    /// The event that it refines.
    pub operation: Operation,
    /// The event that refines it.
    pub paper: Event,
    pub act1: fn(&State, i64) -> Option<Vec<i64>>,
    pub act2: fn(&State, i64) -> Option<Vec<i64>>,
    pub act3: fn(&State) -> Option<i64>,
}

pub const REMOVE: Swap = Swap {
    operation: operations::REMOVE,
    paper: paper::REMOVE,
    act1: |s, v| swaps::remove::act1(&s.dom_d, s.size_d, v),
    act2: |s, v| swaps::remove::act2(&s.dom_d, &s.map_d, s.size_d, v),
    act3: |s| swaps::remove::act3(s.size_d),
};

const BIND: Swap = Swap {
    operation: operations::BIND,
    paper: paper::BIND,
    act1: |s, v| swaps::bind::act1(&s.dom_d, v),
    act2: |s, v| swaps::bind::act2(&s.dom_d, &s.map_d, v),
    act3: |_| Some(swaps::bind::act3()),
};

pub fn sweeps() -> Vec<Sweep> {
    let mut sweeps = Vec::from(initialisations());
    sweeps.extend([REMOVE, BIND].into_iter().flat_map(Swap::sweeps));
    sweeps.extend(checkpoints());
    sweeps
}

fn initialisations() -> [Sweep; 2] {
    use swaps::initialisation::{act1, act4, act7};
    let start = |machine| Sweep::new(machine, "INITIALISATION", Space::Initial);
    [
        start(swaps::NAME)
            .require("act1", Sim, |c| {
                (act7(c.n()), act1(c.n())) == backtracking::initialisation::act1(c.n())
            })
            .require("act4", Sim, |c| act4() == c.after.depth),
        start(layout::NAME)
            .require("act1", Sim, |c| {
                layout::initialisation::act1(c.n()).1 == act1(c.n())
            })
            .require("act7", Sim, |c| {
                layout::initialisation::act1(c.n()).0 == act7(c.n())
            }),
    ]
}

impl Swap {
    pub fn sweeps(self) -> [Sweep; 3] {
        let Swap {
            operation,
            paper,
            act1,
            act2,
            act3,
        } = self;
        let step = move |c: &Case| {
            Some(State::new(
                act1(c.s(), c.v())?,
                act2(c.s(), c.v())?,
                act3(c.s())?,
            ))
        };
        [
            paper.grd3_is_defined(swaps::NAME, paper.name),
            (paper.sweep(swaps::NAME))
                .require("act1", Wd, move |c| act1(c.s(), c.v()).is_some())
                .require("act2", Wd, move |c| act2(c.s(), c.v()).is_some())
                .require("act1", Sim, move |c| {
                    step(c).is_some_and(|s_| (operation.predicate)(c, &s_))
                }),
            (paper.sweep(layout::NAME))
                .require("act1", Wd, move |c| (paper.act1)(c.s(), c.v()).is_some())
                .require("act2", Wd, move |c| (paper.act2)(c.s(), c.v()).is_some())
                .require("act1", Sim, move |c| {
                    (paper.act1)(c.s(), c.v()) == act1(c.s(), c.v())
                })
                .require("act2", Sim, move |c| {
                    (paper.act2)(c.s(), c.v()) == act2(c.s(), c.v())
                }),
        ]
        .map(|sweep| sweep.up_to(SMALL_N))
    }
}

/// `save` and `restore` have the same actions on the arrays.
fn checkpoints() -> [Sweep; 4] {
    use swaps::restore::{act1, act3, act6, act7};
    let state = |c: &Case, size_d| State::new(act1(&c.s().dom_d), act7(&c.s().map_d), size_d);
    let size = |c: &Case| act6(c.before.depth, &c.before.sizes);
    let arrays = |c: &Case| layout::restore::act1(&c.s().dom_d, &c.s().map_d);
    let in_layout = |operation: Operation| {
        (operation.sweep(layout::NAME))
            .require("act1", Sim, move |c| arrays(c).0 == act1(&c.s().dom_d))
            .require("act7", Sim, move |c| arrays(c).1 == act7(&c.s().map_d))
    };
    [
        (SAVE.sweep(swaps::NAME)).require("act1", Sim, move |c| {
            (SAVE.predicate)(c, &state(c, c.s().size_d))
        }),
        (RESTORE.sweep(swaps::NAME))
            .require("act6", Wd, move |c| size(c).is_some())
            .require("act1", Sim, move |c| {
                size(c).is_some_and(|size_d| (RESTORE.predicate)(c, &state(c, size_d)))
            })
            .require("act3", Sim, |c| {
                act3(c.before.depth) == Some((RESTORE.actions)(c).depth)
            }),
        in_layout(SAVE),
        in_layout(RESTORE),
    ]
}
