//! The bindings of the machines for a call of several turns.

use super::*;

/// What INITIALISATION and `call` do alike.
#[rustfmt::skip]
macro_rules! begins { ($name:literal, $e:ident) => { event($name, &[
    ("act6", Action(|_| one($e::act6()))),
    ("act7", Action(|_| two($e::act7()))),
    ("act8", Action(|_| two($e::act8()))),
    ("act9", Action(|_| two($e::act9()))),
]) } }

#[rustfmt::skip]
macro_rules! turn { ($e:ident) => { event(stringify!($e), &[
    ("found", Predicate(|w| (w.found == 1) == $e::found(&w.d, w.v))),
    ("act6", Action(|w| changed(&w.visited, |returned| $e::act6(returned, &w.p, w.v)))),
    ("act7", Action(|w| two($e::act7(&w.hits, w.j, w.found == 1)))),
    ("act8", Action(|w| two($e::act8(&w.had, w.j, &w.p, w.v)?))),
]) } }

/// A turn that can change D.
#[rustfmt::skip]
macro_rules! changing { ($e:ident) => { [turn!($e), event(stringify!($e), &[
    ("grd3", Predicate(|w| $e::grd3(w.grows == 1))),
    ("act9", Action(|w| one($e::act9(w.i, w.result == 1)?))),
    ("act10", Action(|w| one($e::act10(&w.members, &w.d, w.v)))),
])].concat() } }

#[rustfmt::skip]
pub fn batches() -> Vec<Vec<Binding>> {
    use batches::*;
    vec![
        begins!("INITIALISATION", initialisation), begins!("call", call),
        changing!(remove), changing!(bind), changing!(insert), changing!(put), turn!(contains),
        event("", &[
            ("list", Predicate(|w| list(&w.visited, w.count))),
            ("hits", Predicate(|w| hits(&w.hits, w.count, w.j))),
            ("order", Predicate(|w| order(&w.hits))),
            ("had", Predicate(|w| had(&w.visited, &w.hits, &w.had))),
            ("monotone", Predicate(|w| monotone(&w.keep, &w.d, &w.members, w.grows == 1))),
            ("changes", Predicate(|w| changes(&w.members, w.i))),
            ("INITIALISATION/act10", Action(|w| two(initialisation::act10(w.n)))),
            ("call/grd1", Predicate(|w| call::grd1(w.grows == 1))),
            ("call/act10", Action(|w| two(call::act10(&w.d, w.grows == 1)))),
            ("reply/grd1", Predicate(|w| (w.result == 1) == reply::grd1(w.i))),
            ("reply/result", Predicate(|w| (w.result == 1) == result(&w.keep, &w.d))),
            ("reply/returned", Predicate(|w| reply::returned(&w.visited, w.count, &w.hits, &w.had))),
        ]),
    ]
}

#[rustfmt::skip]
pub fn removals() -> Vec<Vec<Binding>> {
    use removals::*;
    vec![event("", &[
        ("old", Predicate(|w| old(w.n, &w.s_.dom_d, w.s_.size_d, w.s.size_d))),
        ("keys", Predicate(|w| keys(&w.s_.dom_d, w.s_.size_d, &w.list, &w.d))),
        ("kept", Predicate(|w| kept(w.n, &w.s_.dom_d, w.s_.size_d, &w.s.map_d))),
        ("INITIALISATION/act7", Action(|w| two(initialisation::act7(w.n)))),
        ("INITIALISATION/act8", Action(|_| one(initialisation::act8()))),
        ("call/act7", Action(|w| two(call::act7(&w.s.dom_d, w.s.size_d)))),
        ("call/act8", Action(|_| one(call::act8()))),
        ("remove/act8", Action(|w| one(remove::act8(&w.list, w.v)))),
        ("reply/members", Predicate(|w| reply::members(&w.s_.dom_d, w.s_.size_d, &w.list, &w.s.dom_d, w.s.size_d))),
        ("reply/size", Predicate(|w| reply::size(w.s_.size_d, w.s.size_d))),
        ("reply/tail", Predicate(|w| reply::tail(w.n, &w.s_.dom_d, w.s_.size_d, &w.s.dom_d))),
    ])]
}
