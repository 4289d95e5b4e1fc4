//! The obligations of `Sets` and `Maps`.

use super::Kind::Inv;
use super::states::{Space, World};
use super::sweep::{Any, Case, Sweep};
use crate::abstract_set::{self, *};
use crate::sets::Pair;
use crate::{Set, maps};

/// The bound for sweeps over the classic layouts.
pub const CELLS_N: i64 = 3;

/// The payload that `put` is tried with. No key has it before.
pub const X: i64 = 7;

/// An event of `Maps`.
#[derive(Clone, Copy)]
pub struct Event {
    pub name: &'static str,
    any: Any,
    pub guards: fn(&Case) -> bool,
    pub actions: fn(&Case) -> World,
}

fn with(c: &Case, p: Vec<Pair>, d: Set) -> World {
    let mut w = c.before.clone();
    (w.d, w.cells.p) = (d, p);
    w
}

fn started(c: &Case, d: Set) -> World {
    with(c, maps::started(&d), d)
}

fn narrowed(c: &Case, d: Set) -> World {
    with(c, maps::narrowed(&c.before.cells.p, &d), d)
}

fn initial(c: &Case) -> World {
    let mut w = started(c, initialisation::act1(c.n()));
    (w.depth, w.trail) = (initialisation::act2(), initialisation::act3());
    w.cells.trail_p = maps::initialisation::act5();
    w
}

fn inserted(c: &Case) -> World {
    let p = maps::insert::act4(&c.before.cells.p, c.v());
    with(c, p, insert::act1(&c.before.d, c.v()))
}

fn given(c: &Case) -> World {
    let p = maps::put::act4(&c.before.cells.p, c.v(), X);
    with(c, p, put::act1(&c.before.d, c.v()))
}

fn saved(c: &Case) -> World {
    let mut w = c.before.clone();
    w.depth = save::act2(w.depth).expect("stacks are shallow");
    save::act3(&mut w.trail, &w.d);
    maps::save::act5(&mut w.cells.trail_p, &w.cells.p);
    w
}

fn restored(c: &Case) -> World {
    let w = c.before;
    let p = maps::restore::act4(w.depth, &w.cells.trail_p);
    let mut w = with(c, p, restore::act1(w.depth, &w.trail));
    w.depth = restore::act2(w.depth).expect("stacks are shallow");
    restore::act3(&mut w.trail);
    maps::restore::act5(&mut w.cells.trail_p);
    w
}

#[rustfmt::skip]
pub const EVENTS: [Event; 18] = {
    use Any::{Indices, Keep, Nothing, V};
    const fn event(name: &'static str, any: Any, guards: fn(&Case) -> bool, actions: fn(&Case) -> World) -> Event {
        Event { name, any, guards, actions }
    }
    [
        event("INITIALISATION", Nothing, |_| true, initial),
        event("init_empty", Nothing, |c| init_empty::grd2(c.before.depth), |c| started(c, init_empty::act1())),
        event("init_with", Keep, |c| init_with::grd2(c.before.depth), |c| started(c, init_with::act1(c.keep()))),
        event("remove", V, |_| true, |c| narrowed(c, remove::act1(&c.before.d, c.v()))),
        event("bind", V, |_| true, |c| narrowed(c, bind::act1(&c.before.d, c.v()))),
        event("remove_below", V, |_| true, |c| narrowed(c, remove_below::act1(c.n(), &c.before.d, c.v()))),
        event("remove_above", V, |_| true, |c| narrowed(c, remove_above::act1(&c.before.d, c.v()))),
        event("intersect", Keep, |_| true, |c| narrowed(c, intersect::act1(&c.before.d, c.keep()))),
        event("clear", Nothing, |_| true, |c| narrowed(c, clear::act1())),
        event("iterate_remove", Indices, |c| iterate_remove::grd1(&c.before.d, c.indices().0, c.b()), |c| narrowed(c, iterate_remove::act1(&c.before.d, c.b()))),
        event("subtract", Keep, |_| true, |c| narrowed(c, subtract::act1(&c.before.d, c.keep()))),
        event("insert", V, |c| insert::grd1(c.n(), c.v()), inserted),
        event("put", V, |c| put::grd1(c.n(), c.v()), given),
        event("sort", Nothing, |_| true, |c| c.before.clone()),
        event("skip", Nothing, |_| true, |c| c.before.clone()),
        event("contains", V, |_| true, |c| c.before.clone()),
        event("save", Nothing, |_| true, saved),
        event("restore", Nothing, |c| restore::grd1(c.before.depth), restored),
    ]
};

impl Event {
    pub fn named(name: &str) -> Event {
        let found = EVENTS.into_iter().find(|event| event.name == name);
        found.expect("Maps has this event")
    }

    /// Its cases, in this machine or a refinement, where it may have another name.
    pub fn sweep(self, machine: &'static str, name: &'static str) -> Sweep {
        let space = match self.name {
            "INITIALISATION" => Space::Initial,
            "save" | "restore" => Space::SavedCells,
            _ => Space::Cells,
        };
        let sweep = Sweep::new(machine, name, space).up_to(CELLS_N);
        sweep.any(self.any).when(self.guards)
    }

    /// An event has obligations only for what it assigns.
    fn sweeps(self) -> [Sweep; 2] {
        let steps = |machine| {
            let sweep = self.sweep(machine, self.name);
            sweep.successors(move |c| vec![(self.actions)(c)])
        };
        let (mut set, mut map) = (steps(abstract_set::NAME), steps(maps::NAME));
        if !matches!(self.name, "sort" | "skip" | "contains" | "save") {
            set = set.require("inv1", Inv, |c| inv1(c.n(), &c.after.d));
            map = map.require("inv15", Inv, |c| maps::inv15(&c.after.d, &c.after.cells.p));
        }
        if matches!(self.name, "INITIALISATION" | "save" | "restore") {
            set = set.keeps([9, 11]);
            map = map.require("inv16", Inv, |c| {
                maps::inv16(&c.after.trail, &c.after.cells.trail_p)
            });
        }
        [set, map]
    }
}

pub fn sweeps() -> Vec<Sweep> {
    let (sets, maps): (Vec<_>, Vec<_>) = EVENTS.map(|it| it.sweeps().into()).into_iter().unzip();
    sets.into_iter().chain(maps).collect()
}
