//! The obligations of the paper's six components.

use super::Kind::{Fis, Grd, Inv, Sim, Thm, Wd};
use super::extensions::SMALL_N;
use super::operations::narrows;
use super::states::{CANDIDATES_MAX_N, Space, World};
use super::sweep::{Any, Case, Sweep, invariant};
use crate::sets::apply;
use crate::{Set, State, ctx, ctx1, domain, ref1, ref2, ref3};

/// The parts of `remove` or `bind` in `Domain`, ref1 and ref2.
#[derive(Clone, Copy)]
pub struct Event {
    pub name: &'static str,
    pub abstract_guard: fn(&Set, i64) -> bool,
    pub abstract_action: fn(&Set, i64) -> Set,
    /// grd1 and grd2, under which grd3 must be well defined.
    pub first_guards: fn(i64, &State, i64) -> bool,
    pub guards: fn(i64, &State, i64) -> bool,
    pub predicate: fn(i64, &State, i64, &State) -> bool,
    pub act1: fn(&State, i64) -> Option<Vec<i64>>,
    pub act2: fn(&State, i64) -> Option<Vec<i64>>,
    pub step: fn(&State, i64) -> Option<State>,
}

pub const REMOVE: Event = Event {
    name: "remove",
    abstract_guard: domain::remove::grd1,
    abstract_action: domain::remove::act1,
    first_guards: |n, s, v| ref1::remove::grd1(n, v) && ref1::remove::grd2(s.size_d),
    guards: ref1::remove::guards,
    predicate: ref1::remove::act1,
    act1: |s, v| ref2::remove::act1(&s.dom_d, &s.map_d, s.size_d, v),
    act2: |s, v| ref2::remove::act2(&s.dom_d, &s.map_d, s.size_d, v),
    step: ref2::remove::step,
};

pub const BIND: Event = Event {
    name: "bind",
    abstract_guard: domain::bind::grd1,
    abstract_action: |_, v| domain::bind::act1(v),
    first_guards: |n, s, v| ref1::bind::grd1(n, v) && ref1::bind::grd2(s.size_d),
    guards: ref1::bind::guards,
    predicate: ref1::bind::act1,
    act1: |s, v| ref2::bind::act1(&s.dom_d, &s.map_d, v),
    act2: |s, v| ref2::bind::act2(&s.dom_d, &s.map_d, v),
    step: ref2::bind::step,
};

pub fn sweeps() -> Vec<Sweep> {
    let mut sweeps = Vec::from(context());
    sweeps.push(
        Sweep::new(domain::NAME, "INITIALISATION", Space::Initial)
            .require("inv1", Inv, |c| domain::inv1(c.n(), &c.after.d)),
    );
    sweeps.extend([REMOVE, BIND].map(Event::in_domain));
    sweeps.push(
        Sweep::new(ref1::NAME, "", Space::Arrays)
            .require("inv7", Wd, defined_on_universe)
            .require("inv7", Thm, |c| invariant(7, c.before))
            .require("inv8", Thm, |c| invariant(8, c.before)),
    );
    sweeps.push(Sweep::new(ref1::NAME, "INITIALISATION", Space::Initial).keeps(1..=6));
    sweeps.extend([REMOVE, BIND].into_iter().flat_map(Event::in_ref1));
    sweeps.extend([REMOVE, BIND].map(Event::refines_narrow));
    sweeps.extend([REMOVE, BIND].map(Event::in_ref2));
    sweeps.extend(last_refinement());
    sweeps
}

fn defined_on_universe(c: &Case) -> bool {
    (0..c.n()).all(|x| apply(&c.s().dom_d, x).and(apply(&c.s().map_d, x)).is_some())
}

fn context() -> [Sweep; 3] {
    [
        Sweep::new(ctx::NAME, "", Space::Initial).require("everyN", Thm, |c| ctx::axm1(c.n())),
        Sweep::new(ctx1::NAME, "", Space::Permutations)
            .require("thm1", Wd, defined_on_universe)
            .require("thm1", Thm, |c| {
                ctx1::thm1(c.n(), &c.s().dom_d, &c.s().map_d)
            }),
        Sweep::new(ctx1::NAME, "", Space::Permutations)
            .any(Any::Indices)
            .require("thm2", Wd, |c| {
                let (i, j) = c.indices();
                apply(&c.s().dom_d, i).and(apply(&c.s().dom_d, j)).is_some()
            })
            .require("thm2", Thm, |c| {
                let (i, j) = c.indices();
                ctx1::thm2(c.n(), &c.s().dom_d, &c.s().map_d, i, j)
            }),
    ]
}

impl Event {
    pub fn sweep(self, machine: &'static str) -> Sweep {
        Sweep::new(machine, self.name, Space::Arrays)
            .any(Any::V)
            .when(move |c| (self.guards)(c.n(), c.s(), c.v()))
    }

    /// ref2's step satisfies ref1's predicate: SIM for ref2, and the paper's witness for FIS.
    fn step_is_allowed(self, c: &Case) -> bool {
        (self.step)(c.s(), c.v()).is_some_and(|after| (self.predicate)(c.n(), c.s(), c.v(), &after))
    }

    pub fn grd3_is_defined(self, machine: &'static str, event: &'static str) -> Sweep {
        Sweep::new(machine, event, Space::Arrays)
            .any(Any::V)
            .when(move |c| (self.first_guards)(c.n(), c.s(), c.v()))
            .require("grd3", Wd, |c| apply(&c.s().map_d, c.v()).is_some())
    }

    pub fn in_domain(self) -> Sweep {
        Sweep::new(domain::NAME, self.name, Space::Subsets)
            .any(Any::V)
            .when(move |c| (self.abstract_guard)(&c.before.d, c.v()))
            .require("inv1", Inv, move |c| {
                domain::inv1(c.n(), &(self.abstract_action)(&c.before.d, c.v()))
            })
    }

    /// Every step that ref1's predicate allows.
    fn steps(self) -> Sweep {
        self.sweep(ref1::NAME).successors(move |c| {
            let d = (self.abstract_action)(&c.before.d, c.v());
            World {
                d,
                ..c.before.clone()
            }
            .with_each(|after| (self.predicate)(c.n(), c.s(), c.v(), after))
        })
    }

    pub fn refines_narrow(self) -> Sweep {
        self.steps().up_to(SMALL_N).require("act1", Sim, narrows)
    }

    pub fn in_ref1(self) -> [Sweep; 3] {
        [
            self.grd3_is_defined(ref1::NAME, self.name),
            self.steps().up_to(CANDIDATES_MAX_N).keeps(1..=6),
            self.sweep(ref1::NAME)
                .require("grd1", Grd, move |c| {
                    (self.abstract_guard)(&c.before.d, c.v())
                })
                .require("act1", Fis, move |c| self.step_is_allowed(c)),
        ]
    }

    pub fn in_ref2(self) -> Sweep {
        self.sweep(ref2::NAME)
            .require("act1", Wd, move |c| (self.act1)(c.s(), c.v()).is_some())
            .require("act2", Wd, move |c| (self.act2)(c.s(), c.v()).is_some())
            .require("act1", Sim, move |c| self.step_is_allowed(c))
    }
}

fn last_refinement() -> [Sweep; 5] {
    let event = |name, guards| {
        Event {
            name,
            guards,
            ..REMOVE
        }
        .sweep(ref3::NAME)
        .require("grd3", Grd, |c| {
            ref2::remove::grd3(&c.s().map_d, c.s().size_d, c.v())
        })
    };
    let without_swap = |c: &Case| ref3::remove_last::step(c.s());
    [
        Sweep::new(ref3::NAME, "", Space::Arrays)
            .any(Any::V)
            .when(|c| ref2::remove::guards(c.n(), c.s(), c.v()))
            .require("thm1", Wd, |c| apply(&c.s().map_d, c.v()).is_some())
            .require("thm1", Thm, |c| ref3::thm1(c.n(), c.s(), c.v())),
        REMOVE.grd3_is_defined(ref3::NAME, "removeLastButOne"),
        event("removeLastButOne", ref3::remove_last_but_one::guards),
        REMOVE.grd3_is_defined(ref3::NAME, "removeLast"),
        event("removeLast", ref3::remove_last::guards)
            .require("act1", Sim, move |c| {
                without_swap(c).map(|s| s.dom_d) == (REMOVE.act1)(c.s(), c.v())
            })
            .require("act2", Sim, move |c| {
                without_swap(c).map(|s| s.map_d) == (REMOVE.act2)(c.s(), c.v())
            }),
    ]
}
