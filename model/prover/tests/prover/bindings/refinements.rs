//! The bindings of `Start`, and of the machines that refine `Backtracking`.

use super::*;

/// What each refinement of `narrow` has, given its new D.
#[rustfmt::skip]
macro_rules! new_d { ($e:ident, |$w:ident| $d:expr) => { event(stringify!($e), &[
    ("S", Predicate(|$w| $w.keep == $d)),
    ("act2", Action(|w| { let d: fn(&World) -> _ = |$w| $d; one(d(w)) })),
]) } }

/// A narrowing event with one parameter. `$n` is there if its new D depends on N.
#[rustfmt::skip]
macro_rules! narrowing { ($name:literal, $e:ident, |$w:ident| $x:expr $(, $n:ident)?) => { [
    shrinking!($name, operations::$e),
    new_d!($e, |$w| operations::$e::act2($($w.$n,)? &$w.d, $x)),
    event($name, &[
        ("grd1", Predicate(|$w| operations::$e::grd1($x))),
        ("act1", Predicate(|$w| operations::$e::act1($w.n, &$w.s, $x, &$w.s_))),
        ("act1/members", Predicate(|$w| operations::$e::members($($w.$n,)? &$w.s.dom_d, $w.s.size_d, $x, &$w.s_.dom_d, $w.s_.size_d))),
    ]),
].concat() } }

/// An event that leaves D as it is.
#[rustfmt::skip]
macro_rules! still { ($name:literal, $e:ident) => { [
    shrinking!($name, operations::$e),
    new_d!($e, |w| operations::$e::act2(&w.d)),
    event($name, &[
        ("act1", Predicate(|w| operations::$e::act1(w.n, &w.s, &w.d, &w.s_))),
        ("act1/members", Predicate(|w| operations::$e::members(&w.d, &w.s_.dom_d, w.s_.size_d))),
    ]),
].concat() } }

#[rustfmt::skip]
pub fn start() -> Vec<Vec<Binding>> {
    use start::initialisation::*;
    vec![invariants!(start), event("", &[
        ("inv8", Predicate(|w| start::inv8(w.n, &w.s.dom_d))),
        ("INITIALISATION/act1", Predicate(|w| act1(w.n, &w.s_))),
        ("INITIALISATION/act1/size", Predicate(|w| size(w.n, w.s_.size_d))),
        ("INITIALISATION/act2", Action(|w| one(act2(w.n)))),
    ])]
}

#[rustfmt::skip]
pub fn operations() -> Vec<Vec<Binding>> {
    use operations::*;
    let range = Predicate(|w| inv3(w.n, w.s_.size_d));
    vec![
        invariants!(operations), checkpoints!(operations),
        narrowing!("remove", remove, |w| w.v),
        narrowing!("bind", bind, |w| w.v),
        narrowing!("remove_below", remove_below, |w| w.v, n),
        narrowing!("remove_above", remove_above, |w| w.v),
        narrowing!("intersect", intersect, |w| &w.list),
        narrowing!("subtract", subtract, |w| &w.list),
        new_d!(iterate_remove, |w| iterate_remove::act2(&w.d, w.v)), shrinking!("iterate_remove", operations::iterate_remove),
        new_d!(init_with, |w| init_with::act2(&w.list)),
        new_d!(init_empty, |_w| init_empty::act2()),
        still!("sort", sort), still!("skip", skip), still!("contains", contains),
        new_d!(clear, |_w| clear::act2()), shrinking!("clear", operations::clear),
        event("", &[
            ("inv8", Predicate(|w| inv8(w.n, &w.s.dom_d))),
            ("init_with/grd1", Predicate(|w| init_with::grd1(w.n, &w.list))),
            ("init_with/grd2", Predicate(|w| init_with::grd2(w.n, w.s.size_d))),
            ("init_with/act1", Predicate(|w| init_with::act1(w.n, &w.list, &w.s_))),
            ("init_with/act1/members", Predicate(|w| init_with::members(&w.list, &w.s_.dom_d, w.s_.size_d))),
            ("init_empty/grd2", Predicate(|w| init_empty::grd2(w.n, w.s.size_d))),
            ("init_empty/act1", Predicate(|w| init_empty::act1(w.n, &w.s_))),
            ("init_empty/act1/members", Predicate(|w| init_empty::members(&w.s_.dom_d, w.s_.size_d))),
            ("init_empty/act1/range", range),
            ("iterate_remove/grd1", Predicate(|w| iterate_remove::grd1(&w.d, w.i, w.v))),
            ("iterate_remove/act1", Predicate(|w| iterate_remove::act1(w.n, &w.s, w.v, &w.s_))),
            ("iterate_remove/act1/members", Predicate(|w| iterate_remove::members(&w.s.dom_d, w.s.size_d, w.v, &w.s_.dom_d, w.s_.size_d))),
            ("contains/grd1", Predicate(|w| contains::grd1(w.v))),
            ("clear/act1", Predicate(|w| clear::act1(w.n, &w.s, &w.s_))),
            ("clear/act1/members", Predicate(|w| clear::members(&w.s_.dom_d, w.s_.size_d))),
            ("init_with/act1/range", range), ("save/act1/range", range), ("restore/act1/range", range),
        ]),
    ]
}

#[rustfmt::skip]
pub fn queries() -> Vec<Vec<Binding>> {
    use queries::*;
    vec![event("", &[
        ("inv1", Predicate(|w| inv1(w.n, &w.d))),
        ("inv6", Predicate(|w| inv6(&w.members, &w.d))),
        ("offset", Predicate(|w| offset(w.lo, &w.values, &w.d))),
        ("bounds", Predicate(|w| bounds(&w.d, w.min_d, w.max_d))),
        ("bounds/min", Predicate(|w| min(&w.d, w.min_d))),
        ("bounds/max", Predicate(|w| max(&w.d, w.max_d))),
        ("lookup", Predicate(|w| lookup(w.n, w.lo, &w.values, &w.s.map_d, w.s.size_d))),
        ("INITIALISATION/act7", Action(|w| one(initialisation::act7(w.n)))),
        ("INITIALISATION/act8", Action(|w| one(initialisation::act8(w.n, w.lo)?))),
        ("INITIALISATION/act9", Action(|w| two(initialisation::act9(w.n)?))),
        ("init_with/act7", Action(|w| one(init_with::act7(&w.list)))),
        ("init_with/act8", Action(|w| one(init_with::act8(w.lo, &w.list)?))),
        ("init_with/act9", Action(|w| two(init_with::act9(w.n, &w.list)))),
        ("remove/act7", Action(|w| one(remove::act7(&w.members, w.v)))),
        ("remove/act8", Action(|w| one(remove::act8(w.lo, &w.values, w.v)?))),
        ("remove/act9", Action(|w| two(remove::act9(w.n, &w.d, w.v)))),
        ("bind/act7", Action(|w| one(bind::act7(&w.members, w.v)))),
        ("bind/act8", Action(|w| one(bind::act8(w.lo, &w.values, w.v)?))),
        ("bind/act9", Action(|w| two(bind::act9(w.v)))),
        ("remove_below/act7", Action(|w| one(remove_below::act7(w.n, &w.members, w.v)))),
        ("remove_below/act8", Action(|w| one(remove_below::act8(w.lo, &w.values, w.v)?))),
        ("remove_below/act9", Action(|w| one(remove_below::act9(w.n, &w.d, w.v)))),
        ("remove_above/act7", Action(|w| one(remove_above::act7(&w.members, w.v)))),
        ("remove_above/act8", Action(|w| one(remove_above::act8(w.lo, &w.values, w.v)?))),
        ("remove_above/act9", Action(|w| one(remove_above::act9(&w.d, w.v)))),
        ("intersect/act7", Action(|w| one(intersect::act7(&w.members, &w.list)))),
        ("intersect/act8", Action(|w| one(intersect::act8(w.lo, &w.values, &w.list)?))),
        ("intersect/act9", Action(|w| two(intersect::act9(w.n, &w.d, &w.list)))),
        ("clear/act7", Action(|_| one(clear::act7()))),
        ("clear/act8", Action(|_| one(clear::act8()))),
        ("iterate_remove/act7", Action(|w| one(iterate_remove::act7(&w.members, w.v)))),
        ("iterate_remove/act8", Action(|w| one(iterate_remove::act8(w.lo, &w.values, w.v)?))),
        ("iterate_remove/act9", Action(|w| two(iterate_remove::act9(w.n, &w.d, w.v)))),
        ("subtract/act7", Action(|w| one(subtract::act7(&w.members, &w.list)))),
        ("subtract/act8", Action(|w| one(subtract::act8(w.lo, &w.values, &w.list)?))),
        ("subtract/act9", Action(|w| two(subtract::act9(w.n, &w.d, &w.list)))),
        ("insert/act7", Action(|w| one(insert::act7(&w.members, w.v)))),
        ("insert/act8", Action(|w| one(insert::act8(w.lo, &w.values, w.v)?))),
        ("insert/act9", Action(|w| two(insert::act9(&w.d, w.v)))),
        ("init_empty/act7", Action(|_| one(init_empty::act7()))),
        ("init_empty/act8", Action(|_| one(init_empty::act8()))),
        ("put/act7", Action(|w| one(put::act7(&w.members, w.v)))),
        ("put/act8", Action(|w| one(put::act8(w.lo, &w.values, w.v)?))),
        ("put/act9", Action(|w| two(put::act9(&w.d, w.v)))),
        ("save/act7", Action(|w| one(save::act7(&w.members)))),
        ("save/act8", Action(|w| one(save::act8(&w.values)))),
        ("save/act9", Action(|w| two(save::act9(w.min_d, w.max_d)))),
        ("restore/act7", Action(|w| one(restore::act7(w.depth, &w.trail)))),
        ("restore/act8", Action(|w| one(restore::act8(w.lo, w.depth, &w.trail)?))),
        ("restore/act9", Action(|w| two(restore::act9(w.n, w.depth, &w.trail)))),
    ])]
}

#[rustfmt::skip]
pub fn swaps() -> Vec<Vec<Binding>> {
    use swaps::*;
    vec![guards!("remove", swaps::remove), guards!("bind", swaps::bind), save!(swaps), restore!(swaps), event("", &[
        ("INITIALISATION/act1", Action(|w| one(initialisation::act1(w.n)))),
        ("INITIALISATION/act2", Action(|w| one(initialisation::act2(w.n)))),
        ("INITIALISATION/act4", Action(|_| one(initialisation::act4()))),
        ("INITIALISATION/act5", Action(|_| one(initialisation::act5()))),
        ("INITIALISATION/act7", Action(|w| one(initialisation::act7(w.n)))),
        ("remove/act1", Action(|w| one(remove::act1(&w.s.dom_d, w.s.size_d, w.v)?))),
        ("remove/act2", Action(|w| one(remove::act2(&w.s.dom_d, &w.s.map_d, w.s.size_d, w.v)?))),
        ("remove/act3", Action(|w| one(remove::act3(w.s.size_d)?))),
        ("bind/act1", Action(|w| one(bind::act1(&w.s.dom_d, w.v)?))),
        ("bind/act2", Action(|w| one(bind::act2(&w.s.dom_d, &w.s.map_d, w.v)?))),
        ("bind/act3", Action(|_| one(bind::act3()))),
        ("save/act1", Action(|w| one(save::act1(&w.s.dom_d)))),
        ("save/act7", Action(|w| one(save::act7(&w.s.map_d)))),
        ("restore/act1", Action(|w| one(restore::act1(&w.s.dom_d)))),
        ("restore/act6", Action(|w| one(restore::act6(w.depth, &w.sizes)?))),
        ("restore/act7", Action(|w| one(restore::act7(&w.s.map_d)))),
    ])]
}

#[rustfmt::skip]
pub fn layout() -> Vec<Vec<Binding>> {
    use layout::*;
    vec![initialisation!(layout), remove!("remove", layout::remove), bind!(layout), save!(layout), restore!(layout), event("", &[
        ("INITIALISATION/act4", Action(|_| one(initialisation::act4()))),
        ("INITIALISATION/act5", Action(|_| one(initialisation::act5()))),
        ("save/act1", Action(|w| two(save::act1(&w.s.dom_d, &w.s.map_d)))),
        ("restore/act1", Action(|w| two(restore::act1(&w.s.dom_d, &w.s.map_d)))),
        ("restore/act6", Action(|w| one(restore::act6(w.depth, &w.sizes)?))),
    ])]
}
