//! The states and the obligations of `Iteration`.

use super::Kind::{Fis, Inv, Thm, Wd};
use super::states::{Space, World, candidates, subset};
use super::sweep::{Case, Sweep};
use crate::iteration::*;
use crate::sets::{apply, image};
use crate::{Set, State};

/// The bound for sweeps over every list that can have been yielded.
const WALKS_N: i64 = 3;

/// The variables that the machine adds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Walk {
    b: i64,
    cursor: i64,
    visited: Vec<i64>,
    count: i64,
    passed: bool,
    removed: Set,
}

type Invariant = fn(&World, &Walk) -> bool;

/// The invariants that every step can break.
#[rustfmt::skip]
const PROGRESS: [(&str, Invariant); 4] = [
    ("cursor", |w, it| cursor(w.arrays.size_d, it.cursor)),
    ("ahead", |w, it| ahead(&w.arrays.dom_d, it.cursor, &it.visited, it.count, &w.d)),
    ("behind", |w, it| behind(&w.arrays.dom_d, it.cursor, &it.visited, it.count, &w.d, &it.removed, it.b)),
    ("owed", |w, it| owed(&w.arrays.dom_d, it.cursor, &it.visited, it.count, &w.d, it.passed)),
];

fn has_its_members(w: &World) -> bool {
    members(&w.arrays.dom_d, w.arrays.size_d, &w.d, &w.walk.removed)
}

/// Visits these arrays with every D, b, cursor and list that the invariants allow. V has no value
/// outside D, where one would change nothing.
pub fn each_walk(w: &World, visit: &mut dyn FnMut(&World)) {
    let mut w = w.clone();
    for mask in 0..1 << w.n {
        w.d = subset(w.n, mask);
        w.walk.removed = w.d.minus(&image(&w.arrays.dom_d, 0..w.arrays.size_d));
        if !has_its_members(&w) {
            continue;
        }
        for b in -1..w.n {
            for cursor in 0..=w.arrays.size_d {
                for passed in [false, true] {
                    (w.walk.b, w.walk.cursor, w.walk.passed) = (b, cursor, passed);
                    each_list(&w, visit);
                }
            }
        }
    }
}

fn each_list(w: &World, visit: &mut dyn FnMut(&World)) {
    if PROGRESS.iter().all(|(_, holds)| holds(w, &w.walk)) {
        visit(w);
    }
    for v in w.d.iter().filter(|v| !w.walk.visited.contains(v)) {
        let mut longer = w.clone();
        longer.walk.visited.push(v);
        longer.walk.count += 1;
        each_list(&longer, visit);
    }
}

fn started(c: &Case) -> Vec<World> {
    let (visited, count) = initialisation::act3();
    let mut all = Vec::new();
    for s_ in candidates(c.n()) {
        let (d, cursor) = (image(&s_.dom_d, 0..s_.size_d), s_.size_d);
        for b in (-1..=c.n()).filter(|&b| initialisation::act2(c.n(), b)) {
            if initialisation::act1(c.n(), s_, &d, cursor) {
                let mut w = c.before.clone();
                (w.arrays, w.d) = (s_.clone(), d.clone());
                w.walk = Walk {
                    b,
                    cursor,
                    visited: visited.clone(),
                    count,
                    passed: initialisation::act5(),
                    removed: initialisation::act6(),
                };
                all.push(w);
            }
        }
    }
    all
}

fn yielded(w: &World) -> Option<World> {
    let (it, mut after) = (&w.walk, w.clone());
    after.walk.visited = next::act1(&w.arrays.dom_d, it.cursor, &it.visited)?;
    (after.walk.count, after.walk.cursor) = (next::act2(it.count)?, next::act4(it.cursor)?);
    Some(after)
}

fn popped(w: &World) -> Option<World> {
    let mut after = yielded(w)?;
    after.arrays.size_d = pop::act3(w.arrays.size_d)?;
    after.walk.removed = pop::act6(&w.arrays.dom_d, w.walk.cursor, &w.walk.removed)?;
    Some(after)
}

fn removed(w: &World) -> Option<World> {
    let (
        State {
            dom_d,
            map_d,
            size_d,
        },
        mut after,
    ) = (&w.arrays, w.clone());
    after.arrays.dom_d = remove::act1(dom_d, map_d, *size_d, w.walk.b)?;
    after.arrays.map_d = remove::act2(dom_d, map_d, *size_d, w.walk.b)?;
    after.arrays.size_d = remove::act3(*size_d)?;
    after.walk.removed = remove::act6(&w.walk.removed, w.walk.b);
    Some(after)
}

fn passed(w: &World) -> Option<World> {
    let (State { dom_d, map_d, .. }, it, mut after) = (&w.arrays, &w.walk, w.clone());
    after.arrays.dom_d = pass::act1(dom_d, map_d, it.cursor, it.b)?;
    after.arrays.map_d = pass::act2(dom_d, map_d, it.cursor, it.b)?;
    after.walk.cursor = pass::act4(it.cursor)?;
    after.walk.passed = pass::act5();
    Some(after)
}

fn chosen(c: &Case) -> Vec<World> {
    let with_b = |v| {
        let mut after = c.before.clone();
        after.walk.b = v;
        after
    };
    (-1..=c.n())
        .filter(|&v| choose::act2(c.n(), v))
        .map(with_b)
        .collect()
}

pub fn sweeps() -> Vec<Sweep> {
    let start = || Sweep::new(NAME, "INITIALISATION", Space::Initial).up_to(WALKS_N);
    let yields_once = |c: &Case| once(&c.after.walk.visited, c.after.walk.count, &c.after.d);
    let can_yield: Invariant = |_, it| next::grd1(it.cursor);
    let can_choose: Invariant = |_, it| choose::grd1(&it.removed, it.b);
    let mut sweeps = vec![
        progresses(start().successors(started).keeps(1..=5))
            .require("inv18", Inv, |c| inv18(c.n(), &c.after.d))
            .require("once", Inv, yields_once)
            .require("members", Inv, |c| has_its_members(c.after)),
        start()
            .require("act1", Fis, |c| {
                initialisation::act1(c.n(), c.s(), &c.before.d, c.n())
            })
            .require("act2", Fis, |c| initialisation::act2(c.n(), 0)),
        cases("next", can_yield).require("act1", Wd, |c| yielded(c.before).is_some()),
        steps("next", can_yield, yielded).require("once", Inv, yields_once),
        cases("choose", can_choose).require("act2", Fis, |c| choose::act2(c.n(), 0)),
        cases("choose", can_choose)
            .successors(chosen)
            .require("behind", Inv, |c| PROGRESS[2].1(c.after, &c.after.walk)),
        cases("narrow", |_, it| {
            narrow::grd1(it.cursor) && narrow::grd2(it.passed, &it.removed, it.b)
        })
        .require("visited", Thm, |c| {
            visited(&c.before.walk.visited, &c.before.d, &c.before.walk.removed)
        }),
    ];
    let can_remove: Invariant = |w, it| {
        remove::grd1(w.n, it.b) && remove::grd2(&w.arrays.map_d, w.arrays.size_d, it.cursor, it.b)
    };
    let can_pass: Invariant =
        |w, it| pass::grd1(w.n, it.b) && pass::grd2(&w.arrays.map_d, it.cursor, it.b);
    sweeps.extend(swaps("remove", can_remove, removed, &[1, 2, 3, 4, 5]));
    sweeps.extend(swaps("pass", can_pass, passed, &[1, 2, 4, 5]));
    let can_pop: Invariant = |w, it| pop::grd1(it.cursor) && pop::grd2(w.arrays.size_d, it.cursor);
    sweeps.extend([
        cases("pop", can_pop)
            .require("act1", Wd, |c| popped(c.before).is_some())
            .require("act6", Wd, |c| popped(c.before).is_some()),
        steps("pop", can_pop, popped)
            .keeps([3])
            .require("members", Inv, |c| has_its_members(c.after))
            .require("once", Inv, yields_once),
        visits_all("clear", |w, it| {
            clear::grd1(w.arrays.size_d) && clear::grd2(it.passed)
        }),
        visits_all("skip", |w, it| {
            skip::grd1(it.cursor)
                && skip::grd2(it.passed)
                && skip::grd3(&w.arrays.dom_d, w.arrays.size_d, &w.d)
        }),
    ]);
    sweeps
}

/// The end of a run that must have yielded every member.
pub fn visits_all(event: &'static str, guards: Invariant) -> Sweep {
    cases(event, guards).require("visited", Thm, |c| {
        visited_all(&c.before.walk.visited, &c.before.d)
    })
}

type Actions = fn(&World) -> Option<World>;

fn cases(event: &'static str, guards: Invariant) -> Sweep {
    let sweep = Sweep::new(NAME, event, Space::Walks).up_to(WALKS_N);
    sweep.when(move |c| guards(c.before, &c.before.walk))
}

fn steps(event: &'static str, guards: Invariant, actions: Actions) -> Sweep {
    progresses(cases(event, guards).successors(move |c| Vec::from_iter(actions(c.before))))
}

fn progresses(sweep: Sweep) -> Sweep {
    PROGRESS.into_iter().fold(sweep, |sweep, (label, holds)| {
        sweep.require(label, Inv, move |c| holds(c.after, &c.after.walk))
    })
}

fn swaps(event: &'static str, guards: Invariant, actions: Actions, keeps: &[u8]) -> [Sweep; 3] {
    let defined = move |c: &Case| actions(c.before).is_some();
    [
        cases(event, |w, it| remove::grd1(w.n, it.b)).require("grd2", Wd, |c| {
            apply(&c.s().map_d, c.before.walk.b).is_some()
        }),
        cases(event, guards)
            .require("act1", Wd, defined)
            .require("act2", Wd, defined),
        steps(event, guards, actions)
            .keeps(keeps.iter().copied())
            .require("members", Inv, |c| has_its_members(c.after)),
    ]
}
