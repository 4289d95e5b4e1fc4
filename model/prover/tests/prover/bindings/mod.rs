//! Which Rust function transcribes which label. A macro stands for labels that several machines
//! share, and reaches each machine's function through that machine's own module.

use sparsecheck_model::{
    State, abstract_set, backtracking, batches, ctx, ctx1, ctx2, delta, domain, growth, insertion,
    iteration, layout, listing, maps, narrowing, operations, packing, payloads, queries, ref1,
    ref2, ref3, removals, start, store, swaps, undoing, wipeout,
};

use crate::evaluate::Value;
use crate::samples::{Meaning, World};

#[derive(Clone, Copy)]
pub enum Rust {
    Predicate(fn(&World) -> bool),
    /// The new values, in the order of the text.
    Action(fn(&World) -> Option<Vec<Value>>),
}
use Rust::{Action, Predicate};

/// Labels joined by `+` stand for a function that does several at once.
pub type Binding = (String, Rust);

fn one(value: impl Meaning) -> Option<Vec<Value>> {
    Some(vec![value.meaning()])
}

fn two((a, b): (impl Meaning, impl Meaning)) -> Option<Vec<Value>> {
    Some(vec![a.meaning(), b.meaning()])
}

fn three(s: State) -> Vec<Value> {
    vec![s.dom_d.meaning(), s.map_d.meaning(), s.size_d.meaning()]
}

fn changed<T: Meaning + Clone>(value: &T, change: impl FnOnce(&mut T)) -> Option<Vec<Value>> {
    let mut value = value.clone();
    change(&mut value);
    one(value)
}

fn event(name: &str, labels: &[(&str, Rust)]) -> Vec<Binding> {
    let full = |labels: &str| {
        Vec::from_iter(
            labels
                .split('+')
                .map(|label| format!("{name}/{label}").trim_start_matches('/').to_owned()),
        )
        .join("+")
    };
    labels
        .iter()
        .map(|&(labels, rust)| (full(labels), rust))
        .collect()
}

/// One binding, for each of these events.
fn in_each(events: &[&str], label: &str, rust: Rust) -> Vec<Binding> {
    let bind = |name: &&str| event(name, &[(label, rust)]);
    events.iter().flat_map(bind).collect()
}

#[rustfmt::skip]
macro_rules! invariants { ($m:ident) => { event("", &[
    ("inv1", Predicate(|w| $m::inv1(w.n, &w.s.dom_d))),
    ("inv2", Predicate(|w| $m::inv2(w.n, &w.s.map_d))),
    ("inv3", Predicate(|w| $m::inv3(w.n, w.s.size_d))),
    ("inv4", Predicate(|w| $m::inv4(w.n, &w.s.dom_d, &w.s.map_d))),
    ("inv5", Predicate(|w| $m::inv5(w.n, &w.s.dom_d, &w.s.map_d))),
    ("inv6", Predicate(|w| $m::inv6(&w.s.dom_d, w.s.size_d, &w.d))),
]) } }

#[rustfmt::skip]
macro_rules! initialisation { ($m:ident $(, $act3:ident)?) => { event("INITIALISATION", &[
    ("act1", Action(|w| { let (map_d, dom_d) = $m::initialisation::act1(w.n); Some(vec![map_d.meaning(), dom_d.meaning()]) })),
    ("act2", Action(|w| one($m::initialisation::act2(w.n)))),
    ("act1+act2", Action(|w| Some(three($m::initialisation::state(w.n))))),
    $(("act3", Action(|w| one($m::initialisation::$act3(w.n)))),)?
]) } }

#[rustfmt::skip]
macro_rules! guards { ($name:literal, $m:ident::$e:ident) => { event($name, &[
    ("grd1", Predicate(|w| $m::$e::grd1(w.n, w.v))),
    ("grd2", Predicate(|w| $m::$e::grd2(w.s.size_d))),
    ("grd3", Predicate(|w| $m::$e::grd3(&w.s.map_d, w.s.size_d, w.v))),
    ("grd1+grd2+grd3", Predicate(|w| $m::$e::guards(w.n, &w.s, w.v))),
]) } }

#[rustfmt::skip]
macro_rules! shrinking { ($name:literal, $m:ident::$e:ident) => { event($name, &[
    ("act1/range", Predicate(|w| $m::inv3(w.n, w.s_.size_d))),
    ("act1/size", Predicate(|w| $m::$e::size(w.s.size_d, w.s_.size_d))),
    ("act1/tail", Predicate(|w| $m::$e::tail(w.n, &w.s.dom_d, w.s.size_d, &w.s_.dom_d))),
]) } }

#[rustfmt::skip]
macro_rules! remove { ($name:literal, $m:ident::$e:ident) => { [guards!($name, $m::$e), event($name, &[
    ("act1", Action(|w| one($m::$e::act1(&w.s.dom_d, &w.s.map_d, w.s.size_d, w.v)?))),
    ("act2", Action(|w| one($m::$e::act2(&w.s.dom_d, &w.s.map_d, w.s.size_d, w.v)?))),
    ("act3", Action(|w| one($m::$e::act3(w.s.size_d)?))),
    ("act1+act2+act3", Action(|w| $m::$e::step(&w.s, w.v).map(three))),
])].concat() } }

#[rustfmt::skip]
macro_rules! bind { ($m:ident) => { [guards!("bind", $m::bind), event("bind", &[
    ("act1", Action(|w| one($m::bind::act1(&w.s.dom_d, &w.s.map_d, w.v)?))),
    ("act2", Action(|w| one($m::bind::act2(&w.s.dom_d, &w.s.map_d, w.v)?))),
    ("act3", Action(|_| one($m::bind::act3()))),
    ("act1+act2+act3", Action(|w| $m::bind::step(&w.s, w.v).map(three))),
])].concat() } }

#[rustfmt::skip]
macro_rules! narrow { ($m:ident) => { [shrinking!("narrow", $m::narrow), event("narrow", &[
    ("grd1", Predicate(|w| $m::narrow::grd1(&w.keep))),
    ("act1", Predicate(|w| $m::narrow::act1(w.n, &w.s, &w.keep, &w.s_))),
    ("act1/members", Predicate(|w| $m::narrow::members(&w.s.dom_d, w.s.size_d, &w.keep, &w.s_.dom_d, w.s_.size_d))),
    ("act2", Action(|w| one($m::narrow::act2(&w.d, &w.keep)))),
])].concat() } }

#[rustfmt::skip]
macro_rules! insert { ($m:ident) => { event("insert", &[
    ("grd1", Predicate(|w| $m::insert::grd1(w.n, w.v))),
    ("grd2", Predicate(|w| $m::insert::grd2(&w.d, w.v))),
    ("act1", Predicate(|w| $m::insert::act1(w.n, &w.s, w.v, &w.s_))),
    ("act1/range", Predicate(|w| $m::inv3(w.n, w.s_.size_d))),
    ("act1/members", Predicate(|w| $m::insert::members(&w.s.dom_d, w.s.size_d, w.v, &w.s_.dom_d, w.s_.size_d))),
    ("act2", Action(|w| one($m::insert::act2(&w.d, w.v)))),
]) } }

#[rustfmt::skip]
macro_rules! save { ($m:ident) => { event("save", &[
    ("act2", Action(|w| one($m::save::act2(w.depth)?))),
    ("act3", Action(|w| changed(&w.sizes, |sizes| $m::save::act3(sizes, w.s.size_d)))),
]) } }

#[rustfmt::skip]
macro_rules! restore { ($m:ident) => { event("restore", &[
    ("grd1", Predicate(|w| $m::restore::grd1(w.depth))),
    ("act3", Action(|w| one($m::restore::act3(w.depth)?))),
    ("act4", Action(|w| changed(&w.sizes, $m::restore::act4))),
]) } }

#[rustfmt::skip]
macro_rules! checkpoints { ($m:ident) => { [save!($m), restore!($m), event("", &[
    ("save/act1", Predicate(|w| $m::save::act1(w.n, &w.s, &w.s_))),
    ("save/act1/size", Predicate(|w| $m::save::size(w.s.size_d, w.s_.size_d))),
    ("save/act1/tail", Predicate(|w| $m::save::tail(w.n, &w.s.dom_d, w.s.size_d, &w.s_.dom_d))),
    ("save/act4", Action(|w| changed(&w.trail, |trail| $m::save::act4(trail, &w.d)))),
    ("restore/act1", Predicate(|w| $m::restore::act1(w.n, &w.s, w.depth, &w.sizes, &w.s_))),
    ("restore/act1/size", Predicate(|w| $m::restore::size(w.depth, &w.sizes, w.s_.size_d))),
    ("restore/act1/tail", Predicate(|w| $m::restore::tail(w.n, &w.s.dom_d, &w.s_.dom_d, w.s_.size_d))),
    ("restore/act2", Action(|w| one($m::restore::act2(w.depth, &w.trail)))),
    ("restore/act5", Action(|w| changed(&w.trail, $m::restore::act5))),
])].concat() } }

// After the macros, which they use.
mod calls;
mod classic;
mod refinements;
mod solver;

/// A component's Rust file, and its bindings.
#[rustfmt::skip]
pub fn bindings(component: &str) -> (&'static str, Vec<Binding>) {
    let (file, groups) = match component {
        ctx::NAME => ("ctx", vec![event("", &[("axm1", Predicate(|w| ctx::axm1(w.n)))])]),
        ctx1::NAME => ("ctx1", vec![event("", &[
            ("thm1", Predicate(|w| ctx1::thm1(w.n, &w.s.dom_d, &w.s.map_d))),
            ("thm2", Predicate(|w| ctx1::thm2(w.n, &w.s.dom_d, &w.s.map_d, w.i, w.j))),
        ])]),
        domain::NAME => ("domain", vec![event("", &[
            ("inv1", Predicate(|w| domain::inv1(w.n, &w.d))),
            ("INITIALISATION/act1", Action(|w| one(domain::initialisation::act1(w.n)))),
            ("remove/grd1", Predicate(|w| domain::remove::grd1(&w.d, w.v))),
            ("remove/act1", Action(|w| one(domain::remove::act1(&w.d, w.v)))),
            ("bind/grd1", Predicate(|w| domain::bind::grd1(&w.d, w.v))),
            ("bind/act1", Action(|w| one(domain::bind::act1(w.v)))),
        ])]),
        ref1::NAME => ("ref1", vec![
            invariants!(ref1), initialisation!(ref1),
            guards!("remove", ref1::remove), shrinking!("remove", ref1::remove),
            guards!("bind", ref1::bind), shrinking!("bind", ref1::bind),
            event("", &[
                ("inv7", Predicate(|w| ref1::inv7(w.n, &w.s.dom_d, &w.s.map_d))),
                ("inv8", Predicate(|w| ref1::inv8(w.n, &w.s.dom_d))),
                ("remove/act1", Predicate(|w| ref1::remove::act1(w.n, &w.s, w.v, &w.s_))),
                ("remove/act1/members", Predicate(|w| ref1::remove::members(&w.s.dom_d, w.s.size_d, w.v, &w.s_.dom_d, w.s_.size_d))),
                ("bind/act1", Predicate(|w| ref1::bind::act1(w.n, &w.s, w.v, &w.s_))),
                ("bind/act1/members", Predicate(|w| ref1::bind::members(w.v, &w.s_.dom_d, w.s_.size_d))),
            ]),
        ]),
        ref2::NAME => ("ref2", vec![initialisation!(ref2), remove!("remove", ref2::remove), bind!(ref2)]),
        ref3::NAME => ("ref3", vec![
            initialisation!(ref3), bind!(ref3),
            remove!("removeLastButOne", ref3::remove_last_but_one), guards!("removeLast", ref3::remove_last),
            event("", &[
                ("thm1", Predicate(|w| ref3::thm1(w.n, &w.s, w.v))),
                ("removeLast/act3", Action(|w| one(ref3::remove_last::act3(w.s.size_d)?))),
                ("removeLast/act3", Action(|w| one(ref3::remove_last::step(&w.s)?.size_d))),
            ]),
        ]),
        narrowing::NAME => ("narrowing", vec![invariants!(narrowing), initialisation!(narrowing, act3), narrow!(narrowing)]),
        insertion::NAME => ("insertion", vec![invariants!(insertion), initialisation!(insertion, act3), insert!(insertion)]),
        backtracking::NAME => ("backtracking", vec![
            invariants!(backtracking), initialisation!(backtracking, act3), narrow!(backtracking), insert!(backtracking),
            checkpoints!(backtracking), stack(),
        ]),
        ctx2::NAME => ("ctx2", vec![event("", &[("axm2", Predicate(|w| ctx2::axm2(w.lo)))])]),
        start::NAME => ("start", refinements::start()),
        operations::NAME => ("operations", refinements::operations()),
        queries::NAME => ("queries", refinements::queries()),
        swaps::NAME => ("swaps", refinements::swaps()),
        layout::NAME => ("layout", refinements::layout()),
        abstract_set::NAME => ("abstract_set", classic::sets()),
        maps::NAME => ("maps", classic::maps()),
        sparsecheck_model::classic::NAME => ("classic", classic::classic()),
        payloads::NAME => ("payloads", classic::payloads()),
        packing::NAME => ("packing", classic::packing()),
        delta::NAME => ("delta", solver::delta()),
        wipeout::NAME => ("wipeout", solver::wipeout()),
        undoing::NAME => ("undoing", solver::undoing()),
        listing::NAME => ("listing", solver::listing()),
        growth::NAME => ("growth", solver::growth()),
        iteration::NAME => ("iteration", solver::iteration()),
        store::NAME => ("store", solver::store()),
        batches::NAME => ("batches", calls::batches()),
        removals::NAME => ("removals", calls::removals()),
        _ => panic!("{component} has no Rust transcription"),
    };
    (file, groups.concat())
}

#[rustfmt::skip]
fn stack() -> Vec<Binding> {
    use backtracking::*;
    event("", &[
        ("inv9", Predicate(|w| inv9(w.depth))),
        ("inv10", Predicate(|w| inv10(w.n, w.depth, &w.sizes))),
        ("inv11", Predicate(|w| inv11(w.n, w.depth, &w.trail))),
        ("inv12", Predicate(|w| inv12(w.s.size_d, w.depth, &w.sizes))),
        ("inv13", Predicate(|w| inv13(w.depth, &w.sizes))),
        ("inv14", Predicate(|w| inv14(&w.s.dom_d, w.depth, &w.sizes, &w.trail))),
        ("INITIALISATION/act4", Action(|_| one(initialisation::act4()))),
        ("INITIALISATION/act5", Action(|_| one(initialisation::act5()))),
        ("INITIALISATION/act6", Action(|_| one(initialisation::act6()))),
        ("insert/grd3", Predicate(|w| insert::grd3(w.depth))),
        ("put/grd1", Predicate(|w| put::grd1(w.n, w.v))),
        ("put/grd3", Predicate(|w| put::grd3(w.depth))),
        ("put/act1", Predicate(|w| put::act1(w.n, &w.s, w.v, &w.s_))),
        ("put/act1/range", Predicate(|w| inv3(w.n, w.s_.size_d))),
        ("put/act1/members", Predicate(|w| put::members(&w.s.dom_d, w.s.size_d, w.v, &w.s_.dom_d, w.s_.size_d))),
        ("put/act2", Action(|w| one(put::act2(&w.d, w.v)))),
    ])
}
