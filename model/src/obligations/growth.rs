//! The obligations of `Growth`.

use super::Kind::{Fis, Inv, Sim, Wd};
use super::extensions::SMALL_N;
use super::operations::{self, Operation};
use super::states::Space;
use super::sweep::{Case, Sweep};
use super::undoing;
use crate::growth::*;

pub const INSERT: Operation = Operation {
    predicate: |c, s_| insert::act1(c.n(), c.s(), c.before.depth, &c.before.sizes, c.v(), s_),
    ..undoing::INSERT
};

const CONTAINS: Operation = Operation {
    predicate: |c, s_| {
        contains::act1(
            c.n(),
            c.s(),
            c.before.depth,
            &c.before.sizes,
            &c.before.d,
            s_,
        )
    },
    ..operations::CONTAINS
};

const SAVE: Operation = Operation {
    predicate: |c, s_| {
        save::act1(
            c.n(),
            c.s(),
            c.before.depth,
            &c.before.sizes,
            &c.before.d,
            s_,
        )
    },
    ..undoing::SAVE
};

const RESTORE: Operation = Operation {
    predicate: |c, s_| restore::act1(c.n(), c.s(), c.before.depth, &c.before.sizes, s_),
    ..undoing::RESTORE
};

pub fn sweeps() -> Vec<Sweep> {
    let narrowing = Operation {
        guards: |c| narrow::grd3(c.before.depth),
        ..undoing::NARROW
    };
    let refines = |event, wider: Operation| {
        steps(event).require("act1", Sim, move |c| (wider.predicate)(c, &c.after.arrays))
    };
    let mut sweeps = vec![
        (Sweep::new(NAME, "", Space::Grown).up_to(SMALL_N))
            .require("inv12", Wd, sizes_defined)
            .require("inv13", Wd, sizes_defined)
            .require("inv14", Wd, sizes_defined),
        keeps_the_stack(keeps_the_theorem(Sweep::new(
            NAME,
            "INITIALISATION",
            Space::Initial,
        ))),
        steps(narrowing),
        refines(INSERT, undoing::INSERT),
        steps(CONTAINS)
            .require("act1", Sim, |c| {
                crate::undoing::narrow::act1(c.n(), c.s(), &c.before.d, &c.after.arrays)
            })
            .require("act2", Sim, |c| {
                c.after.d == crate::undoing::narrow::act2(&c.before.d, &c.before.d)
            }),
        keeps_the_stack(refines(SAVE, undoing::SAVE)),
        keeps_the_stack(refines(RESTORE, undoing::RESTORE)),
    ];
    sweeps.extend([INSERT, CONTAINS, SAVE, RESTORE].map(|event| {
        (event.over(NAME, Space::Grown).up_to(SMALL_N))
            .require("act1", Wd, sizes_defined)
            .require("act1", Fis, move |c| event.has_a_state_after(c))
    }));
    sweeps
}

fn sizes_defined(c: &Case) -> bool {
    c.before.depth <= c.before.sizes.len() as i64
}

pub fn steps(event: Operation) -> Sweep {
    let cases = event.over(NAME, Space::Grown).up_to(SMALL_N);
    keeps_the_theorem(cases.successors(move |c| event.after(c)))
}

fn keeps_the_theorem(sweep: Sweep) -> Sweep {
    let holds = |c: &Case| inv12(c.after.arrays.size_d, c.after.depth, &c.after.sizes);
    sweep.require("inv12", Inv, holds).keeps([14])
}

fn keeps_the_stack(sweep: Sweep) -> Sweep {
    let holds = |c: &Case| inv13(c.after.depth, &c.after.sizes);
    sweep.keeps([10]).require("inv13", Inv, holds)
}
