//! The states and the obligations of `Store`. The concrete state x holds the values whose bits are
//! clear in it, so that 0 is the full set, as the initialisation asks.

use super::Kind::{Fis, Inv, Wd};
use super::states::{Space, World, subset};
use super::sweep::{Any, Case, Sweep};
use crate::Set;
use crate::store::*;

/// The bound for sweeps over pairs of sets under a checkpoint of another pair.
const STORES_N: i64 = 3;

/// The machine's variables, but for `holds`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Store {
    sets: Vec<Set>,
    count: i64,
    current: i64,
    states: Vec<i64>,
    depth: i64,
    counts: Vec<i64>,
    trail_s: Vec<Vec<Set>>,
}

fn held(n: i64, x: i64) -> Set {
    subset(n, !x as u64)
}

fn table(n: i64) -> Vec<Set> {
    (0..1 << n).map(|x| held(n, x)).collect()
}

/// The one concrete state that the guard `holds` allows.
fn state(n: i64, d: &Set) -> i64 {
    (1 << n) - 1 - d.iter().map(|v| 1 << v).sum::<i64>()
}

/// Visits the stores whose set 0 is in the state `first`. A checkpoint saw full sets, or set 0 empty.
pub fn each_store(mut w: World, first: i64, visit: &mut dyn FnMut(&World)) {
    let (n, full) = (w.n, held(w.n, 0));
    let trails = [
        vec![],
        vec![vec![Set::default()]],
        vec![vec![full.clone(), full]],
    ];
    for states in (0..1 << n).map(|x| vec![first, x]).chain([vec![first]]) {
        let count = states.len() as i64;
        for (current, trail_s) in (0..count).flat_map(|i| trails.clone().map(|it| (i, it))) {
            w.store = Store {
                sets: states.iter().map(|&x| held(n, x)).collect(),
                count,
                current,
                states: states.clone(),
                depth: trail_s.len() as i64,
                counts: trail_s.iter().map(|sets| sets.len() as i64).collect(),
                trail_s,
            };
            visit(&w);
        }
    }
}

fn invariant(label: &str, n: i64, it: &Store) -> bool {
    match label {
        "inv1" => inv1(n, it.count, &it.sets),
        "inv2" => inv2(it.count, it.current),
        "inv3" => inv3(it.count, &it.states),
        "inv9" => inv9(it.depth),
        "inv10" => inv10(it.depth, &it.counts),
        "inv11" => inv11(n, it.depth, &it.counts, &it.trail_s),
        "inv12" => inv12(it.depth, &it.trail_s),
        "glue" => glue(&it.states, &table(n), &it.sets),
        _ => unreachable!("Store has no {label}"),
    }
}

type Actions = fn(&mut Store, &Case) -> Option<()>;

fn started(it: &mut Store, c: &Case) -> Option<()> {
    use initialisation::*;
    (it.sets, (it.count, it.current), it.states) = (act1(c.n()), act2(), act3());
    (it.depth, it.counts, it.trail_s) = act4();
    Some(())
}

fn stepped(it: &mut Store, c: &Case) -> Option<()> {
    step::act1(&mut it.sets, it.current, c.keep());
    it.states = step::act3(&it.states, it.current, state(c.n(), c.keep()))?;
    Some(())
}

fn added(it: &mut Store, c: &Case) -> Option<()> {
    new::act1(&mut it.sets, c.keep());
    new::act3(&mut it.states, state(c.n(), c.keep()));
    (it.count, it.current) = new::act2(it.count)?;
    Some(())
}

fn copied(it: &mut Store, c: &Case) -> Option<()> {
    copy::act3(&mut it.states, state(c.n(), &members(&it.sets, it.current)));
    copy::act1(&mut it.sets, it.current);
    (it.count, it.current) = copy::act2(it.count)?;
    Some(())
}

fn used(it: &mut Store, c: &Case) -> Option<()> {
    it.current = use_::act2(c.v());
    Some(())
}

fn saved(it: &mut Store, _: &Case) -> Option<()> {
    save::act5(&mut it.counts, it.count);
    save::act6(&mut it.trail_s, &it.sets);
    it.depth = save::act4(it.depth)?;
    Some(())
}

fn restored(it: &mut Store, c: &Case) -> Option<()> {
    it.sets = restore::act1(it.depth, &it.trail_s);
    (it.count, it.current) = restore::act2(it.current, it.depth, &it.counts)?;
    it.states = it.sets.iter().map(|d| state(c.n(), d)).collect();
    it.depth = restore::act4(it.depth)?;
    restore::act5(&mut it.counts);
    restore::act6(&mut it.trail_s);
    Some(())
}

pub fn sweeps() -> Vec<Sweep> {
    const ALL: &str = "inv1 inv2 inv3 inv9 inv10 inv11 inv12 glue";
    let cases = |event| Sweep::new(NAME, event, Space::Stores).up_to(STORES_N);
    let start = || Sweep::new(NAME, "INITIALISATION", Space::Initial).up_to(STORES_N);
    let restoring = || cases("restore").when(|c| restore::grd1(c.before.store.depth));
    let counts_defined = |c: &Case| c.before.store.depth <= c.before.store.counts.len() as i64;
    let copying = cases("copy").when(|c| copy::grd1(c.before.store.depth));
    let using = (cases("use").any(Any::V)).when(|c| use_::grd1(c.before.store.count, c.v()));
    vec![
        cases("").require("inv11", Wd, counts_defined),
        start().require("act7", Fis, |c| initialisation::act7(c.n(), &table(c.n()))),
        keeps(start(), started, ALL),
        keeps(cases("step").any(Any::Keep), stepped, "inv1 inv3 glue"),
        keeps(cases("new").any(Any::Keep), added, "inv1 inv2 inv3 glue"),
        keeps(copying, copied, "inv1 inv2 inv3 glue"),
        keeps(using, used, "inv2 inv3 glue"),
        keeps(cases("save"), saved, "inv3 inv9 inv10 inv11 inv12 glue"),
        restoring()
            .require("holds", Wd, counts_defined)
            .require("act2", Wd, counts_defined),
        keeps(restoring(), restored, ALL),
    ]
}

fn keeps(sweep: Sweep, actions: Actions, labels: &'static str) -> Sweep {
    let steps = sweep.successors(move |c| {
        let mut w = c.before.clone();
        actions(&mut w.store, c).expect("the guards make the actions well defined");
        vec![w]
    });
    labels.split(' ').fold(steps, |sweep, label| {
        sweep.require(label, Inv, move |c| invariant(label, c.n(), &c.after.store))
    })
}
