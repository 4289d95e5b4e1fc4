//! The obligations of `Start` and `Operations`.

use super::Kind::{Fis, Sim, Wd};
use super::extensions::{SMALL_N, can_insert, closed, latest_size, opened};
use super::states::{Space, World, candidates};
use super::sweep::{Any, Case, Sweep};
use crate::narrowing::narrow;
use crate::operations::{self, *};
use crate::{Set, State, backtracking, start};

/// The invariants that both machines state.
pub const INVARIANTS: [u8; 7] = [1, 2, 3, 4, 5, 6, 8];

/// An event of `Operations`.
#[derive(Clone, Copy)]
pub struct Operation {
    pub name: &'static str,
    pub any: Any,
    pub guards: fn(&Case) -> bool,
    /// Every action but act1.
    pub actions: fn(&Case) -> World,
    pub predicate: fn(&Case, &State) -> bool,
}

pub fn with_d(c: &Case, d: Set) -> World {
    World {
        d,
        ..c.before.clone()
    }
}

pub const INIT_WITH: Operation = Operation {
    name: "init_with",
    any: Any::Keep,
    guards: |c| init_with::grd1(c.n(), c.keep()) && init_with::grd2(c.n(), c.s().size_d),
    actions: |c| with_d(c, init_with::act2(c.keep())),
    predicate: |c, s_| init_with::act1(c.n(), c.keep(), s_),
};

pub const INIT_EMPTY: Operation = Operation {
    name: "init_empty",
    any: Any::Nothing,
    guards: |c| init_empty::grd2(c.n(), c.s().size_d),
    actions: |c| with_d(c, init_empty::act2()),
    predicate: |c, s_| init_empty::act1(c.n(), s_),
};

pub const REMOVE: Operation = Operation {
    name: "remove",
    any: Any::V,
    guards: |c| remove::grd1(c.v()),
    actions: |c| with_d(c, remove::act2(&c.before.d, c.v())),
    predicate: |c, s_| remove::act1(c.n(), c.s(), c.v(), s_),
};

pub const BIND: Operation = Operation {
    name: "bind",
    actions: |c| with_d(c, bind::act2(&c.before.d, c.v())),
    predicate: |c, s_| bind::act1(c.n(), c.s(), c.v(), s_),
    ..REMOVE
};

pub const REMOVE_BELOW: Operation = Operation {
    name: "remove_below",
    actions: |c| with_d(c, remove_below::act2(c.n(), &c.before.d, c.v())),
    predicate: |c, s_| remove_below::act1(c.n(), c.s(), c.v(), s_),
    ..REMOVE
};

pub const REMOVE_ABOVE: Operation = Operation {
    name: "remove_above",
    actions: |c| with_d(c, remove_above::act2(&c.before.d, c.v())),
    predicate: |c, s_| remove_above::act1(c.n(), c.s(), c.v(), s_),
    ..REMOVE
};

pub const INTERSECT: Operation = Operation {
    name: "intersect",
    any: Any::Keep,
    guards: |c| intersect::grd1(c.keep()),
    actions: |c| with_d(c, intersect::act2(&c.before.d, c.keep())),
    predicate: |c, s_| intersect::act1(c.n(), c.s(), c.keep(), s_),
};

pub const CLEAR: Operation = Operation {
    name: "clear",
    any: Any::Nothing,
    guards: |_| true,
    actions: |c| with_d(c, clear::act2()),
    predicate: |c, s_| clear::act1(c.n(), c.s(), s_),
};

pub const ITERATE_REMOVE: Operation = Operation {
    name: "iterate_remove",
    any: Any::Indices,
    guards: |c| iterate_remove::grd1(&c.before.d, c.indices().0, c.b()),
    actions: |c| with_d(c, iterate_remove::act2(&c.before.d, c.b())),
    predicate: |c, s_| iterate_remove::act1(c.n(), c.s(), c.b(), s_),
};

pub const SUBTRACT: Operation = Operation {
    name: "subtract",
    any: Any::Keep,
    guards: |c| subtract::grd1(c.keep()),
    actions: |c| with_d(c, subtract::act2(&c.before.d, c.keep())),
    predicate: |c, s_| subtract::act1(c.n(), c.s(), c.keep(), s_),
};

pub const INSERT: Operation = Operation {
    name: "insert",
    any: Any::V,
    guards: |c| can_insert(c) && insert::grd3(c.before.depth),
    actions: |c| with_d(c, insert::act2(&c.before.d, c.v())),
    predicate: |c, s_| insert::act1(c.n(), c.s(), c.v(), s_),
};

pub const PUT: Operation = Operation {
    name: "put",
    guards: |c| put::grd1(c.n(), c.v()) && put::grd3(c.before.depth),
    ..INSERT
};

pub const SORT: Operation = Operation {
    name: "sort",
    actions: |c| with_d(c, sort::act2(&c.before.d)),
    predicate: |c, s_| sort::act1(c.n(), c.s(), &c.before.d, s_),
    ..CLEAR
};

pub const SKIP: Operation = Operation {
    name: "skip",
    actions: |c| with_d(c, skip::act2(&c.before.d)),
    predicate: |c, s_| skip::act1(c.n(), c.s(), &c.before.d, s_),
    ..CLEAR
};

/// Nothing here depends on v.
pub const CONTAINS: Operation = Operation {
    name: "contains",
    ..SORT
};

pub const SAVE: Operation = Operation {
    name: "save",
    actions: opened,
    predicate: |c, s_| save::act1(c.n(), c.s(), s_),
    ..CLEAR
};

pub const RESTORE: Operation = Operation {
    name: "restore",
    any: Any::Nothing,
    guards: |c| restore::grd1(c.before.depth),
    actions: closed,
    predicate: |c, s_| restore::act1(c.n(), c.s(), c.before.depth, &c.before.sizes, s_),
};

pub fn sweeps() -> Vec<Sweep> {
    let starts = |c: &Case| {
        with_d(c, start::initialisation::act2(c.n()))
            .with_each(|s_| start::initialisation::act1(c.n(), s_))
    };
    let start = || Sweep::new(start::NAME, "INITIALISATION", Space::Initial);
    let mut sweeps = vec![
        start().up_to(SMALL_N).successors(starts).keeps(INVARIANTS),
        start().require("act1", Fis, |c| start::initialisation::act1(c.n(), c.s())),
        Sweep::new(operations::NAME, "INITIALISATION", Space::Initial).keeps(INVARIANTS),
    ];
    let narrowing = [
        INIT_WITH,
        INIT_EMPTY,
        REMOVE,
        BIND,
        REMOVE_BELOW,
        REMOVE_ABOVE,
        INTERSECT,
        CLEAR,
        ITERATE_REMOVE,
        SUBTRACT,
        SORT,
        SKIP,
        CONTAINS,
    ];
    sweeps.extend(narrowing.into_iter().flat_map(Operation::refines_narrow));
    sweeps.extend([
        INSERT.steps(),
        PUT.steps(),
        SAVE.steps().require("act1", Sim, |c| {
            backtracking::save::act1(c.n(), c.s(), &c.after.arrays)
        }),
        SAVE.is_feasible(),
        RESTORE.steps().require("act1", Sim, |c| {
            let World { depth, sizes, .. } = c.before;
            backtracking::restore::act1(c.n(), c.s(), *depth, sizes, &c.after.arrays)
        }),
        (RESTORE.is_feasible()).require("act1", Wd, |c| latest_size(c.before).is_some()),
    ]);
    sweeps
}

impl Operation {
    /// Its cases, in this machine or a refinement. Only two events read or write the checkpoints.
    pub fn sweep(self, machine: &'static str) -> Sweep {
        let space = match self.name {
            "save" | "restore" => Space::Checkpoints,
            _ => Space::Arrays,
        };
        self.over(machine, space).up_to(SMALL_N)
    }

    /// Its cases from these states.
    pub fn over(self, machine: &'static str, space: Space) -> Sweep {
        let sweep = Sweep::new(machine, self.name, space);
        sweep.any(self.any).when(self.guards)
    }

    /// Every state after that it allows.
    pub fn after(self, c: &Case) -> Vec<World> {
        (self.actions)(c).with_each(|s_| (self.predicate)(c, s_))
    }

    pub fn has_a_state_after(self, c: &Case) -> bool {
        candidates(c.n()).iter().any(|s_| (self.predicate)(c, s_))
    }

    fn steps(self) -> Sweep {
        let sweep = self.sweep(operations::NAME);
        sweep.successors(move |c| self.after(c)).keeps(INVARIANTS)
    }

    fn is_feasible(self) -> Sweep {
        let sweep = self.sweep(operations::NAME);
        sweep.require("act1", Fis, move |c| self.has_a_state_after(c))
    }

    pub fn refines_narrow(self) -> [Sweep; 2] {
        let steps = self.steps().require("act1", Sim, narrows);
        let steps = steps.require("act2", Sim, |c| {
            c.after.d == narrow::act2(&c.before.d, &c.after.d)
        });
        [steps, self.is_feasible()]
    }
}

/// The step is one of `narrow`, with the new D as S.
pub fn narrows(c: &Case) -> bool {
    narrow::act1(c.n(), c.s(), &c.after.d, &c.after.arrays)
}
