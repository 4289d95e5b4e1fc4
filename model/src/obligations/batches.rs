//! The states and the obligations of `Batches`.

use super::Kind::{Inv, Thm};
use super::cells::payloads;
use super::maps::{CELLS_N, Event};
use super::states::{Space, World, subset};
use super::sweep::{Any, Case, Sweep};
use crate::Set;
use crate::abstract_set::changed;
use crate::batches::*;
use crate::sets::Pair;

/// Two turns are the fewest that have an order.
const MAX_TURNS: i64 = 2;

/// The variables that the machine adds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Call {
    pub returned: Vec<i64>,
    count: i64,
    hits: Vec<i64>,
    had: Vec<Pair>,
    turns: i64,
    old_d: Set,
    grows: bool,
    changes: i64,
    diff: Set,
}

type Invariant = (&'static str, fn(&Call, &Set) -> bool);

const OF_THE_LIST: [Invariant; 4] = [
    ("list", |it, _| list(&it.returned, it.count)),
    ("hits", |it, _| hits(&it.hits, it.count, it.turns)),
    ("order", |it, _| order(&it.hits)),
    ("had", |it, _| had(&it.returned, &it.hits, &it.had)),
];

const OF_THE_RESULT: [Invariant; 2] = [
    ("monotone", |it, d| {
        monotone(&it.old_d, d, &it.diff, it.grows)
    }),
    ("changes", |it, _| changes(&it.diff, it.changes)),
];

/// Visits this set in every call that the invariants allow, with one choice of payloads.
pub fn each_call(w: &World, visit: &mut dyn FnMut(&World)) {
    let mut w = w.clone();
    w.cells.p = payloads(&w.d, 0);
    let sets = Vec::from_iter((0..1 << w.n).map(|mask| subset(w.n, mask)));
    for (old_d, diff) in sets.iter().flat_map(|a| sets.iter().map(move |b| (a, b))) {
        (w.call.old_d, w.call.diff) = (old_d.clone(), diff.clone());
        for grows in [false, true] {
            for changes in 0..=MAX_TURNS {
                (w.call.grows, w.call.changes) = (grows, changes);
                if OF_THE_RESULT.iter().all(|(_, holds)| holds(&w.call, &w.d)) {
                    each_list(&mut w, visit);
                }
            }
        }
    }
}

fn each_list(w: &mut World, visit: &mut dyn FnMut(&World)) {
    for turns in 0..=MAX_TURNS {
        for hits in (0..1 << turns).map(|mask| subset(turns, mask)) {
            let it = &mut w.call;
            it.had = payloads(&hits, 20);
            (it.hits, it.returned) = it.had.iter().copied().unzip();
            (it.turns, it.count) = (turns, hits.len() as i64);
            visit(w);
        }
    }
}

fn called(w: &World, (old_d, grows): (Set, bool)) -> World {
    let ((hits, count), (had, turns)) = (call::act7(), call::act8());
    let (returned, (changes, diff)) = (call::act6(), call::act9());
    let call = Call {
        returned,
        count,
        hits,
        had,
        turns,
        old_d,
        grows,
        changes,
        diff,
    };
    World { call, ..w.clone() }
}

/// The state after one turn. The five events differ only in act10, and `contains` adds no change.
pub fn turned(event: &str, c: &Case) -> World {
    let (before, mut w) = (c.before, (Event::named(event).actions)(c));
    let (it, p) = (&mut w.call, &before.cells.p);
    hand_back(&mut it.returned, p, c.v());
    (it.hits, it.count) = remove::act7(&it.hits, it.turns, remove::found(&before.d, c.v()));
    (it.had, it.turns) = remove::act8(&it.had, it.turns, p, c.v()).expect("calls are short");
    it.changes = remove::act9(it.changes, changed(&before.d, &w.d)).expect("calls are short");
    let act10 = match event {
        "remove" => remove::act10,
        "bind" => bind::act10,
        "insert" | "put" => insert::act10,
        _ => return w,
    };
    it.diff = act10(&it.diff, &before.d, c.v());
    w
}

fn cases(event: &'static str) -> Sweep {
    Sweep::new(NAME, event, Space::Calls).up_to(CELLS_N)
}

fn keeps(sweep: Sweep, invariants: &[Invariant]) -> Sweep {
    invariants.iter().fold(sweep, |sweep, &(label, holds)| {
        sweep.require(label, Inv, move |c| holds(&c.after.call, &c.after.d))
    })
}

fn keeps_all(sweep: Sweep) -> Sweep {
    keeps(keeps(sweep, &OF_THE_LIST), &OF_THE_RESULT)
}

/// A turn that can change D, with its guard on `grows`.
pub fn turn(
    name: &'static str,
    grd3: fn(bool) -> bool,
    actions: fn(&str, &Case) -> World,
) -> Sweep {
    let extended = Event::named(name).guards;
    let sweep = (cases(name).any(Any::V)).when(move |c| extended(c) && grd3(c.before.call.grows));
    keeps_all(sweep.successors(move |c| vec![actions(name, c)]))
}

pub fn sweeps() -> Vec<Sweep> {
    let start = Sweep::new(NAME, "INITIALISATION", Space::Initial)
        .successors(|c| vec![called(c.before, initialisation::act10(c.n()))]);
    let call = cases("call").successors(|c| {
        Vec::from([false, true].map(|adds| called(c.before, call::act10(&c.before.d, adds))))
    });
    let contains = (cases("contains").any(Any::V)).successors(|c| vec![turned("contains", c)]);
    let reply = cases("reply")
        .require("result", Thm, |c| {
            let it = &c.before.call;
            reply::grd1(it.changes) == result(&it.old_d, &c.before.d)
        })
        .require("returned", Thm, |c| {
            let it = &c.before.call;
            reply::returned(&it.returned, it.count, &it.hits, &it.had)
        });
    vec![
        keeps_all(start),
        keeps_all(call),
        turn("remove", remove::grd3, turned),
        turn("bind", bind::grd3, turned),
        turn("insert", insert::grd3, turned),
        turn("put", put::grd3, turned),
        keeps(contains, &OF_THE_LIST),
        reply,
    ]
}
