//! The bindings of `Sets` and its refinements.

use sparsecheck_model::Set;

use super::*;

/// Hands each event but INITIALISATION to a macro, with its new D.
#[rustfmt::skip]
macro_rules! each_new_d { ($each:ident) => {{
    use abstract_set::*;
    [
        $each!("init_empty", |_w| init_empty::act1()),
        $each!("init_with", |w| init_with::act1(&w.list)),
        $each!("remove", |w| remove::act1(&w.d, w.v)),
        $each!("bind", |w| bind::act1(&w.d, w.v)),
        $each!("remove_below", |w| remove_below::act1(w.n, &w.d, w.v)),
        $each!("remove_above", |w| remove_above::act1(&w.d, w.v)),
        $each!("intersect", |w| intersect::act1(&w.d, &w.list)),
        $each!("clear", |_w| clear::act1()),
        $each!("iterate_remove", |w| iterate_remove::act1(&w.d, w.v)),
        $each!("subtract", |w| subtract::act1(&w.d, &w.list)),
        $each!("insert", |w| insert::act1(&w.d, w.v)),
        $each!("put", |w| put::act1(&w.d, w.v)),
        $each!("sort", |w| w.d.clone()),
        $each!("skip", |w| w.d.clone()),
        $each!("contains", |w| w.d.clone()),
        $each!("save", |w| w.d.clone()),
        $each!("restore", |w| restore::act1(w.depth, &w.trail)),
    ]
}} }

const NARROWING: [&str; 7] = [
    "remove",
    "bind",
    "remove_below",
    "remove_above",
    "intersect",
    "iterate_remove",
    "subtract",
];
const GROWING: [&str; 2] = ["insert", "put"];
const STILL: [&str; 4] = ["sort", "skip", "contains", "save"];

/// The bindings of those events that are named in `events`.
fn only(events: &[&str], all: [(&str, Rust); 17], label: &str) -> Vec<Binding> {
    let named = all.into_iter().filter(|(name, _)| events.contains(name));
    named
        .flat_map(|(name, rust)| event(name, &[(label, rust)]))
        .collect()
}

const ACT6: Rust = Action(|w| {
    let new = &w.c_;
    Some(vec![
        new.dense.meaning(),
        new.sparse.meaning(),
        new.size.meaning(),
    ])
});
const ACT7: Rust = Action(|w| one(w.c_.data.clone()));

#[rustfmt::skip]
pub fn sets() -> Vec<Vec<Binding>> {
    use abstract_set::*;
    macro_rules! act1 { ($name:literal, |$w:ident| $d:expr) => { ($name, Action(|$w| one($d))) } }
    macro_rules! result { ($name:literal, |$w:ident| $d:expr) => {
        ($name, Predicate(|$w| ($w.result == 1) == abstract_set::changed(&$w.d, &$d)))
    } }
    let on_values = [&NARROWING[..], &GROWING].concat();
    let assigning = [&on_values[..], &["init_empty", "init_with", "clear", "restore"]].concat();
    vec![only(&assigning, each_new_d!(act1), "act1"), only(&on_values, each_new_d!(result), "result"), event("", &[
        ("inv1", Predicate(|w| inv1(w.n, &w.d))),
        ("inv9", Predicate(|w| inv9(w.depth))),
        ("inv11", Predicate(|w| inv11(w.n, w.depth, &w.trail))),
        ("INITIALISATION/act1", Action(|w| one(initialisation::act1(w.n)))),
        ("INITIALISATION/act2", Action(|_| one(initialisation::act2()))),
        ("INITIALISATION/act3", Action(|_| one(initialisation::act3()))),
        ("init_empty/grd2", Predicate(|w| init_empty::grd2(w.depth))),
        ("init_with/grd1", Predicate(|w| init_with::grd1(w.n, &w.list))),
        ("init_with/grd2", Predicate(|w| init_with::grd2(w.depth))),
        ("remove/grd1", Predicate(|w| remove::grd1(w.v))),
        ("bind/grd1", Predicate(|w| bind::grd1(w.v))),
        ("remove_below/grd1", Predicate(|w| remove_below::grd1(w.v))),
        ("remove_above/grd1", Predicate(|w| remove_above::grd1(w.v))),
        ("intersect/grd1", Predicate(|w| intersect::grd1(&w.list))),
        ("iterate_remove/grd1", Predicate(|w| iterate_remove::grd1(&w.d, w.i, w.v))),
        ("subtract/grd1", Predicate(|w| subtract::grd1(&w.list))),
        ("insert/grd1", Predicate(|w| insert::grd1(w.n, w.v))),
        ("put/grd1", Predicate(|w| put::grd1(w.n, w.v))),
        ("skip/result", Predicate(|w| (w.result == 1) == skip::result())),
        ("contains/grd1", Predicate(|w| contains::grd1(w.v))),
        ("contains/result", Predicate(|w| (w.result == 1) == contains::result(&w.d, w.v))),
        ("save/act2", Action(|w| one(save::act2(w.depth)?))),
        ("save/act3", Action(|w| super::changed(&w.trail, |trail| save::act3(trail, &w.d)))),
        ("restore/grd1", Predicate(|w| restore::grd1(w.depth))),
        ("restore/act2", Action(|w| one(restore::act2(w.depth)?))),
        ("restore/act3", Action(|w| super::changed(&w.trail, restore::act3))),
    ])]
}

#[rustfmt::skip]
pub fn maps() -> Vec<Vec<Binding>> {
    use maps::*;
    macro_rules! started { ($name:literal, |$w:ident| $d:expr) => { ($name, Action(|$w| one(started(&$d)))) } }
    macro_rules! narrowed { ($name:literal, |$w:ident| $d:expr) => { ($name, Action(|$w| one(narrowed(&$w.p, &$d)))) } }
    vec![
        only(&["init_empty", "init_with"], each_new_d!(started), "act4"),
        only(&[&NARROWING[..], &["clear"]].concat(), each_new_d!(narrowed), "act4"),
        event("", &[
            ("inv15", Predicate(|w| inv15(&w.d, &w.p))),
            ("inv16", Predicate(|w| inv16(&w.trail, &w.trail_p))),
            ("INITIALISATION/act4", Action(|w| one(started(&Set::from_iter(0..w.n))))),
            ("INITIALISATION/act5", Action(|_| one(initialisation::act5()))),
            ("insert/act4", Action(|w| one(insert::act4(&w.p, w.v)))),
            ("put/grd2", Predicate(|w| put::grd2(w.x))),
            ("put/act4", Action(|w| one(put::act4(&w.p, w.v, w.x)))),
            ("save/act5", Action(|w| changed(&w.trail_p, |trail| save::act5(trail, &w.p)))),
            ("restore/act4", Action(|w| one(restore::act4(w.depth, &w.trail_p)))),
            ("restore/act5", Action(|w| changed(&w.trail_p, restore::act5))),
        ]),
    ]
}

#[rustfmt::skip]
pub fn classic() -> Vec<Vec<Binding>> {
    use sparsecheck_model::classic::*;
    macro_rules! guards { ($name:literal, |$w:ident| $d:expr) => { event($name, &[
        ("cells", Predicate(|w| cells(&w.c_.dense, &w.c_.sparse, w.c_.size))),
        ("index", Predicate(|w| index(&w.c_.dense, &w.c_.sparse, w.c_.size))),
        ("members", Predicate(|$w| members(&$w.c_.dense, $w.c_.size, &$d))),
        ("act6", ACT6),
    ]) } }
    vec![
        each_new_d!(guards).concat(),
        in_each(&[&NARROWING[..], &["skip"]].concat(), "answer", Predicate(|w| fell(w.c.size, w.c_.size, w.result == 1))),
        in_each(&GROWING, "answer", Predicate(|w| rose(w.c.size, w.c_.size, w.result == 1))),
        event("", &[
            ("inv1", Predicate(|w| inv1(&w.c.dense))),
            ("inv2", Predicate(|w| inv2(&w.c.sparse))),
            ("inv3", Predicate(|w| inv3(&w.c.dense, w.c.size))),
            ("inv4", Predicate(|w| inv4(&w.c.dense, &w.c.sparse, w.c.size, &w.d))),
            ("inv6", Predicate(|w| inv6(&w.c.dense, w.c.size, &w.d))),
            ("lookup", Predicate(|w| lookup(&w.c.dense, &w.c.sparse, w.c.size, &w.d))),
            ("INITIALISATION/act6", Predicate(|w| initialisation::act6(w.n, &w.c_.dense, &w.c_.sparse, w.c_.size))),
            ("sort/ranks", Predicate(|w| sort::ranks(&w.d, &w.c_.sparse))),
            ("sort/order", Predicate(|w| sort::order(&w.c_.dense, w.c_.size))),
            ("contains/answer", Predicate(|w| finds(&w.c.dense, &w.c.sparse, w.c.size, w.v) == Some(w.result == 1))),
        ]),
    ]
}

#[rustfmt::skip]
pub fn payloads() -> Vec<Vec<Binding>> {
    use payloads::*;
    macro_rules! follow { (|$w:ident| $p:expr) => { Predicate(|$w| follow(&$w.c_.dense, $w.c_.size, &$p, &$w.c_.data)) } }
    let adding_none = [&NARROWING[..], &STILL, &["init_empty", "clear"]].concat();
    let all = [&adding_none[..], &GROWING, &["init_with", "restore"]].concat();
    vec![in_each(&all, "act7", ACT7), in_each(&adding_none, "follow", follow!(|w| w.p)), event("", &[
        ("inv17", Predicate(|w| inv17(&w.c.data))),
        ("payload", Predicate(|w| payload(&held(&w.c.dense, w.c.size, &w.c.data), &w.p))),
        ("INITIALISATION/act7", Action(|w| one(initialisation::act7(w.n)))),
        ("init_with/follow", follow!(|w| maps::started(&w.list))),
        ("insert/follow", follow!(|w| maps::insert::act4(&w.p, w.v))),
        ("put/follow", follow!(|w| maps::put::act4(&w.p, w.v, w.x))),
        ("restore/follow", follow!(|w| maps::restore::act4(w.depth, &w.trail_p))),
    ])]
}

#[rustfmt::skip]
pub fn packing() -> Vec<Vec<Binding>> {
    use packing::*;
    let (all, unmoved) = (["insert", "put", "overwrite", "remove", "clear"], ["overwrite", "clear"]);
    vec![
        in_each(&all, "act6", ACT6), in_each(&all, "act7", ACT7),
        in_each(&GROWING, "grd1", Predicate(|w| put::grd1(w.n, w.v))),
        in_each(&GROWING, "absent", Predicate(|w| !has(&w.c.dense, w.c.size, w.v) && w.result == 1)),
        in_each(&GROWING, "dense", Predicate(|w| put::dense(&w.c.dense, w.c.size, w.v).as_ref() == Some(&w.c_.dense))),
        in_each(&GROWING, "sparse", Predicate(|w| put::sparse(&w.c.sparse, w.c.size, w.v) == w.c_.sparse)),
        in_each(&GROWING, "size", Predicate(|w| put::size(w.c.size) == Some(w.c_.size))),
        in_each(&unmoved, "dense", Predicate(|w| w.c.dense == w.c_.dense)),
        in_each(&unmoved, "sparse", Predicate(|w| w.c.sparse == w.c_.sparse)),
        event("", &[
            ("INITIALISATION/act6", Action(|w| { let (d, s, size) = initialisation::act6(w.n); Some(vec![d.meaning(), s.meaning(), size.meaning()]) })),
            ("INITIALISATION/act7", Action(|w| one(initialisation::act7(w.n)))),
            ("insert/data", Predicate(|w| put::data(&w.c.data, w.c.size, 0).as_ref() == Some(&w.c_.data))),
            ("put/grd2", Predicate(|w| put::grd2(w.x))),
            ("put/data", Predicate(|w| put::data(&w.c.data, w.c.size, w.x).as_ref() == Some(&w.c_.data))),
            ("overwrite/grd1", Predicate(|w| overwrite::grd1(w.n, w.v))),
            ("overwrite/grd2", Predicate(|w| overwrite::grd2(w.x))),
            ("overwrite/present", Predicate(|w| has(&w.c.dense, w.c.size, w.v) && w.result == 0)),
            ("overwrite/size", Predicate(|w| w.c.size == w.c_.size)),
            ("overwrite/data", Predicate(|w| overwrite::data(&w.c.sparse, &w.c.data, w.v, w.x).as_ref() == Some(&w.c_.data))),
            ("remove/grd1", Predicate(|w| remove::grd1(w.v))),
            ("remove/present", Predicate(|w| has(&w.c.dense, w.c.size, w.v) && w.result == 1)),
            ("remove/dense", Predicate(|w| remove::dense(&w.c.dense, &w.c.sparse, w.c.size, w.v).as_ref() == Some(&w.c_.dense))),
            ("remove/sparse", Predicate(|w| remove::sparse(&w.c.dense, &w.c.sparse, w.c.size, w.v).as_ref() == Some(&w.c_.sparse))),
            ("remove/size", Predicate(|w| remove::size(w.c.size) == Some(w.c_.size))),
            ("remove/data", Predicate(|w| remove::data(&w.c.data, &w.c.sparse, w.c.size, w.v).as_ref() == Some(&w.c_.data))),
            ("clear/size", Predicate(|w| clear::size() == w.c_.size)),
            ("clear/data", Predicate(|w| w.c.data == w.c_.data)),
        ]),
    ]
}
