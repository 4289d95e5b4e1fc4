//! The bindings of the machines for a solver's store.

use super::*;

#[rustfmt::skip]
pub fn delta() -> Vec<Vec<Binding>> {
    use delta::*;
    vec![event("", &[
        ("delta", Predicate(|w| theorem(&w.s.dom_d, w.s.size_d, &w.d, w.depth, &w.sizes, &w.trail))),
        ("look/grd1", Predicate(|w| look::grd1(w.depth))),
        ("look/cells", Predicate(|w| look::cells(&w.s.dom_d, w.s.size_d, w.depth, &w.sizes).as_ref() == Some(&w.members))),
        ("look/lost", Predicate(|w| look::lost(&w.d, w.depth, &w.trail) == w.members)),
    ])]
}

#[rustfmt::skip]
pub fn wipeout() -> Vec<Vec<Binding>> {
    use sparsecheck_model::wipeout::*;
    vec![event("", &[
        ("inv6", Predicate(|w| inv6(w.i, &w.s.dom_d, w.s.size_d, w.j, &w.d))),
        ("inv18", Predicate(|w| inv18(w.i, w.j))),
        ("INITIALISATION/act7", Action(|_| two(initialisation::act7()))),
        ("narrow/grd2", Predicate(|w| narrow::grd2(w.i))),
        ("narrow/grd3", Predicate(|w| narrow::grd3(w.result == 1, w.x))),
        ("narrow/cells", Predicate(|w| (w.result == 1) == narrow::cells(&w.s.dom_d, w.s.size_d, &w.keep))),
        ("narrow/wipeout", Predicate(|w| wipeout(w.result == 1, &narrowing::narrow::act2(&w.d, &w.keep)))),
        ("narrow/act7", Action(|w| two((w.result, w.x)))),
        ("put/grd2", Predicate(|w| put::grd2(w.i))),
        ("save/grd2", Predicate(|w| save::grd2(w.i))),
        ("restore/act7", Action(|_| two(restore::act7()))),
    ])]
}

/// What `Undoing` and `Growth` say alike.
#[rustfmt::skip]
macro_rules! undoes { ($m:ident) => { [
    in_each(&["insert", "save", "restore"], "act1/range", Predicate(|w| ref1::inv3(w.n, w.s_.size_d))),
    event("", &[
        ("insert/grd1", Predicate(|w| $m::insert::grd1(w.n, w.v))),
        ("insert/act1/members", Predicate(|w| $m::insert::members(&w.s.dom_d, w.s.size_d, w.v, &w.s_.dom_d, w.s_.size_d))),
        ("insert/act2", Action(|w| one($m::insert::act2(&w.d, w.v)))),
        ("save/act1/members", Predicate(|w| $m::save::members(&w.d, &w.s_.dom_d, w.s_.size_d))),
        ("save/act2", Action(|w| one($m::save::act2(w.depth)?))),
        ("save/act4", Action(|w| changed(&w.trail, |trail| $m::save::act4(trail, &w.d)))),
        ("restore/grd1", Predicate(|w| $m::restore::grd1(w.depth))),
        ("restore/act2", Action(|w| one($m::restore::act2(w.depth, &w.trail)))),
        ("restore/act3", Action(|w| one($m::restore::act3(w.depth)?))),
        ("restore/act5", Action(|w| changed(&w.trail, $m::restore::act5))),
    ]),
].concat() } }

#[rustfmt::skip]
pub fn undoing() -> Vec<Vec<Binding>> {
    use undoing::*;
    vec![invariants!(undoing), initialisation!(undoing, act3), undoes!(undoing), event("", &[
        ("inv8", Predicate(|w| inv8(w.n, &w.s.dom_d))),
        ("inv9", Predicate(|w| inv9(w.depth))),
        ("inv11", Predicate(|w| inv11(w.n, w.depth, &w.trail))),
        ("INITIALISATION/act4", Action(|_| one(initialisation::act4()))),
        ("INITIALISATION/act6", Action(|_| one(initialisation::act6()))),
        ("narrow/grd1", Predicate(|w| narrow::grd1(&w.keep))),
        ("narrow/act1", Predicate(|w| narrow::act1(w.n, &w.s, &w.keep, &w.s_))),
        ("narrow/act1/range", Predicate(|w| inv3(w.n, w.s_.size_d))),
        ("narrow/act1/members", Predicate(|w| narrow::members(&w.s.dom_d, w.s.size_d, &w.keep, &w.s_.dom_d, w.s_.size_d))),
        ("narrow/act2", Action(|w| one(narrow::act2(&w.d, &w.keep)))),
        ("insert/act1", Predicate(|w| insert::act1(w.n, &w.s, w.v, &w.s_))),
        ("save/act1", Predicate(|w| save::act1(w.n, &w.d, &w.s_))),
        ("restore/act1", Predicate(|w| restore::act1(w.n, w.depth, &w.trail, &w.s_))),
        ("restore/act1/members", Predicate(|w| restore::members(w.depth, &w.trail, &w.s_.dom_d, w.s_.size_d))),
    ])]
}

#[rustfmt::skip]
pub fn listing() -> Vec<Vec<Binding>> {
    use listing::*;
    vec![event("", &[
        ("inv1", Predicate(|w| inv1(w.n, &w.d))),
        ("inv6", Predicate(|w| inv6(&w.members, &w.d))),
        ("bounds", Predicate(|w| bounds(&w.d, w.min_d, w.max_d))),
        ("bounds/min", Predicate(|w| min(&w.d, w.min_d))),
        ("bounds/max", Predicate(|w| max(&w.d, w.max_d))),
        ("INITIALISATION/act7", Action(|w| one(initialisation::act7(w.n)))),
        ("INITIALISATION/act9", Action(|w| two(initialisation::act9(w.n)?))),
        ("narrow/act7", Action(|w| one(narrow::act7(&w.members, &w.keep)))),
        ("narrow/act9", Action(|w| two(narrow::act9(w.n, &w.d, &w.keep)))),
        ("insert/act7", Action(|w| one(insert::act7(&w.members, w.v)))),
        ("insert/act9", Action(|w| two(insert::act9(&w.d, w.v)))),
        ("save/act7", Action(|w| one(save::act7(&w.members)))),
        ("save/act9", Action(|w| two(save::act9(w.min_d, w.max_d)))),
        ("restore/act7", Action(|w| one(restore::act7(w.depth, &w.trail)))),
        ("restore/act9", Action(|w| two(restore::act9(w.n, w.depth, &w.trail)))),
    ])]
}

#[rustfmt::skip]
pub fn growth() -> Vec<Vec<Binding>> {
    use growth::*;
    let head = Predicate(|w| keeps_head(w.depth, &w.sizes, &w.s.dom_d, &w.s_.dom_d));
    vec![undoes!(growth), in_each(&["insert", "contains", "save", "restore"], "act1/head", head), event("", &[
        ("inv10", Predicate(|w| inv10(w.n, w.depth, &w.sizes))),
        ("inv12", Predicate(|w| inv12(w.s.size_d, w.depth, &w.sizes))),
        ("inv13", Predicate(|w| inv13(w.depth, &w.sizes))),
        ("inv14", Predicate(|w| inv14(&w.s.dom_d, w.depth, &w.sizes, &w.trail))),
        ("INITIALISATION/act5", Action(|_| one(initialisation::act5()))),
        ("narrow/grd3", Predicate(|w| narrow::grd3(w.depth))),
        ("insert/act1", Predicate(|w| insert::act1(w.n, &w.s, w.depth, &w.sizes, w.v, &w.s_))),
        ("insert/act1/size", Predicate(|w| insert::size(w.s.size_d, w.s_.size_d))),
        ("contains/S", Predicate(|w| w.keep == contains::act2(&w.d))),
        ("contains/act1", Predicate(|w| contains::act1(w.n, &w.s, w.depth, &w.sizes, &w.d, &w.s_))),
        ("contains/act1/range", Predicate(|w| ref1::inv3(w.n, w.s_.size_d))),
        ("contains/act1/members", Predicate(|w| contains::members(&w.d, &w.s_.dom_d, w.s_.size_d))),
        ("contains/act1/size", Predicate(|w| contains::size(w.s.size_d, w.s_.size_d))),
        ("contains/act2", Action(|w| one(contains::act2(&w.d)))),
        ("save/act1", Predicate(|w| save::act1(w.n, &w.s, w.depth, &w.sizes, &w.d, &w.s_))),
        ("save/act1/size", Predicate(|w| save::size(w.s.size_d, w.s_.size_d))),
        ("save/act3", Action(|w| changed(&w.sizes, |sizes| save::act3(sizes, w.s.size_d)))),
        ("restore/act1", Predicate(|w| restore::act1(w.n, &w.s, w.depth, &w.sizes, &w.s_))),
        ("restore/act1/size", Predicate(|w| restore::size(w.depth, &w.sizes, w.s_.size_d))),
        ("restore/act4", Action(|w| changed(&w.sizes, restore::act4))),
    ])]
}

#[rustfmt::skip]
pub fn iteration() -> Vec<Vec<Binding>> {
    use iteration::*;
    let all = Predicate(|w| w.count.max(0) == w.visited.len() as i64 && visited_all(&w.visited, &w.d));
    vec![in_each(&["clear", "skip"], "visited", all), event("", &[
        ("inv1", Predicate(|w| inv1(w.n, &w.s.dom_d))),
        ("inv2", Predicate(|w| inv2(w.n, &w.s.map_d))),
        ("inv3", Predicate(|w| inv3(w.n, w.s.size_d))),
        ("inv4", Predicate(|w| inv4(w.n, &w.s.dom_d, &w.s.map_d))),
        ("inv5", Predicate(|w| inv5(w.n, &w.s.dom_d, &w.s.map_d))),
        ("inv18", Predicate(|w| inv18(w.n, &w.d))),
        ("cursor", Predicate(|w| cursor(w.s.size_d, w.j))),
        ("once", Predicate(|w| once(&w.visited, w.count, &w.d))),
        ("ahead", Predicate(|w| ahead(&w.s.dom_d, w.j, &w.visited, w.count, &w.d))),
        ("behind", Predicate(|w| behind(&w.s.dom_d, w.j, &w.visited, w.count, &w.d, &w.list, w.v))),
        ("owed", Predicate(|w| owed(&w.s.dom_d, w.j, &w.visited, w.count, &w.d, w.result == 1))),
        ("members", Predicate(|w| members(&w.s.dom_d, w.s.size_d, &w.d, &w.list))),
        ("INITIALISATION/act6", Action(|_| one(initialisation::act6()))),
        ("INITIALISATION/act1", Predicate(|w| initialisation::act1(w.n, &w.s_, &w.d, w.j))),
        ("INITIALISATION/act2", Predicate(|w| initialisation::act2(w.n, w.v))),
        ("INITIALISATION/act3", Action(|_| two(initialisation::act3()))),
        ("INITIALISATION/act5", Action(|_| one(initialisation::act5()))),
        ("next/grd1", Predicate(|w| next::grd1(w.j))),
        ("next/act1", Action(|w| one(next::act1(&w.s.dom_d, w.j, &w.visited)?))),
        ("next/act2", Action(|w| one(next::act2(w.count)?))),
        ("next/act4", Action(|w| one(next::act4(w.j)?))),
        ("remove/grd1", Predicate(|w| remove::grd1(w.n, w.v))),
        ("remove/grd2", Predicate(|w| remove::grd2(&w.s.map_d, w.s.size_d, w.j, w.v))),
        ("remove/act1", Action(|w| one(remove::act1(&w.s.dom_d, &w.s.map_d, w.s.size_d, w.v)?))),
        ("remove/act2", Action(|w| one(remove::act2(&w.s.dom_d, &w.s.map_d, w.s.size_d, w.v)?))),
        ("remove/act3", Action(|w| one(remove::act3(w.s.size_d)?))),
        ("remove/act6", Action(|w| one(remove::act6(&w.list, w.v)))),
        ("pass/grd1", Predicate(|w| pass::grd1(w.n, w.v))),
        ("pass/grd2", Predicate(|w| pass::grd2(&w.s.map_d, w.j, w.v))),
        ("pass/act1", Action(|w| one(pass::act1(&w.s.dom_d, &w.s.map_d, w.j, w.v)?))),
        ("pass/act2", Action(|w| one(pass::act2(&w.s.dom_d, &w.s.map_d, w.j, w.v)?))),
        ("pass/act4", Action(|w| one(pass::act4(w.j)?))),
        ("pass/act5", Action(|_| one(pass::act5()))),
        ("pop/grd1", Predicate(|w| pop::grd1(w.j))),
        ("pop/grd2", Predicate(|w| pop::grd2(w.s.size_d, w.j))),
        ("pop/act1", Action(|w| one(pop::act1(&w.s.dom_d, w.j, &w.visited)?))),
        ("pop/act2", Action(|w| one(pop::act2(w.count)?))),
        ("pop/act3", Action(|w| one(pop::act3(w.s.size_d)?))),
        ("pop/act4", Action(|w| one(pop::act4(w.j)?))),
        ("pop/act6", Action(|w| one(pop::act6(&w.s.dom_d, w.j, &w.list)?))),
        ("clear/grd1", Predicate(|w| clear::grd1(w.s.size_d))),
        ("clear/grd2", Predicate(|w| clear::grd2(w.result == 1))),
        ("skip/grd1", Predicate(|w| skip::grd1(w.j))),
        ("skip/grd2", Predicate(|w| skip::grd2(w.result == 1))),
        ("skip/grd3", Predicate(|w| skip::grd3(&w.s.dom_d, w.s.size_d, &w.d))),
        ("choose/grd1", Predicate(|w| choose::grd1(&w.list, w.v))),
        ("choose/act2", Predicate(|w| choose::act2(w.n, w.v))),
        ("narrow/grd1", Predicate(|w| narrow::grd1(w.j))),
        ("narrow/grd2", Predicate(|w| narrow::grd2(w.result == 1, &w.list, w.v))),
        ("narrow/visited", Predicate(|w| w.count.max(0) == w.visited.len() as i64 && visited(&w.visited, &w.d, &w.list))),
    ])]
}

#[rustfmt::skip]
pub fn store() -> Vec<Vec<Binding>> {
    use store::*;
    vec![
        in_each(&["step", "new"], "holds", Predicate(|w| holds(&w.holds, w.x, &w.list))),
        in_each(&["use", "save", "restore"], "act3", Action(|w| one(w.states.clone()))),
        event("", &[
            ("inv1", Predicate(|w| inv1(w.n, w.count, &w.sets))),
            ("inv2", Predicate(|w| inv2(w.count, w.j))),
            ("inv3", Predicate(|w| inv3(w.count, &w.states))),
            ("inv9", Predicate(|w| inv9(w.depth))),
            ("inv10", Predicate(|w| inv10(w.depth, &w.sizes))),
            ("inv11", Predicate(|w| inv11(w.n, w.depth, &w.sizes, &w.trail_s))),
            ("inv12", Predicate(|w| inv12(w.depth, &w.trail_s))),
            ("glue", Predicate(|w| glue(&w.states, &w.holds, &w.sets))),
            ("INITIALISATION/act1", Action(|w| one(initialisation::act1(w.n)))),
            ("INITIALISATION/act2", Action(|_| two(initialisation::act2()))),
            ("INITIALISATION/act3", Action(|_| one(initialisation::act3()))),
            ("INITIALISATION/act4", Action(|_| { let (depth, counts, trail) = initialisation::act4(); Some(vec![depth.meaning(), counts.meaning(), trail.meaning()]) })),
            ("INITIALISATION/act7", Predicate(|w| initialisation::act7(w.n, &w.holds))),
            ("step/grd1", Predicate(|w| step::grd1(w.n, &w.list))),
            ("step/act1", Action(|w| changed(&w.sets, |sets| step::act1(sets, w.j, &w.list)))),
            ("step/act3", Action(|w| one(step::act3(&w.states, w.j, w.x)?))),
            ("new/grd1", Predicate(|w| new::grd1(w.n, &w.list))),
            ("new/act1", Action(|w| changed(&w.sets, |sets| new::act1(sets, &w.list)))),
            ("new/act2", Action(|w| two(new::act2(w.count)?))),
            ("new/act3", Action(|w| changed(&w.states, |states| new::act3(states, w.x)))),
            ("copy/grd1", Predicate(|w| copy::grd1(w.depth))),
            ("copy/holds", Predicate(|w| holds(&w.holds, w.x, &members(&w.sets, w.j)))),
            ("copy/act1", Action(|w| changed(&w.sets, |sets| copy::act1(sets, w.j)))),
            ("copy/act2", Action(|w| two(copy::act2(w.count)?))),
            ("copy/act3", Action(|w| changed(&w.states, |states| copy::act3(states, w.x)))),
            ("use/grd1", Predicate(|w| use_::grd1(w.count, w.i))),
            ("use/act2", Action(|w| one(use_::act2(w.i)))),
            ("save/holds", Predicate(|w| inv3(w.count, &w.states) && glue(&w.states, &w.holds, &w.sets))),
            ("save/act4", Action(|w| one(save::act4(w.depth)?))),
            ("save/act5", Action(|w| changed(&w.sizes, |counts| save::act5(counts, w.count)))),
            ("save/act6", Action(|w| changed(&w.trail_s, |trail| save::act6(trail, &w.sets)))),
            ("restore/grd1", Predicate(|w| restore::grd1(w.depth))),
            ("restore/holds", Predicate(|w| {
                restore::act2(0, w.depth, &w.sizes).is_some_and(|(count, _)| inv3(count, &w.states))
                    && glue(&w.states, &w.holds, &restore::act1(w.depth, &w.trail_s))
            })),
            ("restore/act1", Action(|w| one(restore::act1(w.depth, &w.trail_s)))),
            ("restore/act2", Action(|w| two(restore::act2(w.j, w.depth, &w.sizes)?))),
            ("restore/act4", Action(|w| one(restore::act4(w.depth)?))),
            ("restore/act5", Action(|w| changed(&w.sizes, restore::act5))),
            ("restore/act6", Action(|w| changed(&w.trail_s, restore::act6))),
        ]),
    ]
}
