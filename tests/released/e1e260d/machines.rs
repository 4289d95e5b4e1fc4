//! A user's code over the machines that were added to the model's crate.

use sparsecheck_model::{
    Set, abstract_set, backtracking, classic, ctx2, delta, formula, growth, iteration, layout,
    listing, maps, operations, packing, payloads, queries, relations, sets, start, store, swaps,
    undoing, wipeout,
};

fn set(values: &[i64]) -> Set {
    values.iter().copied().collect()
}

#[test]
fn sets_and_relations_can_be_computed() {
    let d = set(&[3, 1]);
    assert_eq!((d.min(), d.max()), (Some(1), Some(3)));
    assert_eq!(d.shifted(-1), Some(set(&[0, 2])));
    assert_eq!(sets::apply_converse(&[5, 7], 7), Some(1));

    let r = relations::relation([(3, 30), (1, 10)]);
    assert!(relations::is_function(&r) && relations::related(&r, 3).eq([30]));
    assert_eq!((relations::dom(&r), relations::at(&r, 1)), (d, Some(10)));
    assert_eq!(relations::restricted(&set(&[3]), &r), [(3, 30)]);
    assert_eq!(relations::updated(&r, 1, 11), [(1, 11), (3, 30)]);
    assert_eq!(relations::positions(&[3, 1, 9], 2), [(1, 1), (3, 0)]);
}

#[test]
fn the_machines_of_a_domain_can_be_called() {
    let before = backtracking::initialisation::state(3);
    assert!(start::initialisation::act1(3, &before) && ctx2::axm2(-4));
    assert_eq!(
        swaps::remove::act1(&before.dom_d, 3, 0),
        Some(vec![2, 1, 0])
    );
    let after = layout::remove::step(&before, 0).unwrap();
    assert!(operations::remove::act1(3, &before, 0, &after));

    let d = abstract_set::remove::act1(&set(&[0, 1, 2]), 0);
    assert!(abstract_set::contains::result(&d, 1) && abstract_set::changed(&d, &set(&[1])));
    assert!(queries::bounds(&d, 1, 2) && !listing::min(&d, 0));
    assert!(undoing::narrow::act1(3, &before, &d, &after));
    assert!(growth::insert::size(2, 3) && !growth::insert::size(3, 2));
    assert!(formula(operations::NAME, "remove/act1").is_some());
}

#[test]
fn the_machines_of_a_map_can_be_called() {
    let (d, p) = (set(&[1, 3]), maps::put::act4(&[(3, 30)], 1, 10));
    assert!(maps::inv15(&d, &p));
    let (dense, sparse) = ([3, 1], [(1, 1), (3, 0)]);
    assert!(classic::inv4(&dense, &sparse, 2, &d) && !classic::inv6(&dense, 1, &d));
    assert!(payloads::payload(&payloads::held(&dense, 2, &[30, 10]), &p));
    assert_eq!(packing::remove::dense(&dense, &sparse, 2, 3).unwrap()[0], 1);
}

#[test]
fn the_machines_of_a_store_can_be_called() {
    let (saved, d) = (set(&[0, 1, 2]), set(&[1]));
    assert!(delta::delta(&[2, 0], &saved, &d) && !delta::delta(&[2], &saved, &d));
    assert!(iteration::visited(&[2, 0], &saved, 1) && !iteration::visited(&[2], &saved, 1));
    assert!(wipeout::wipeout(true, &set(&[])) && !wipeout::wipeout(true, &d));
    assert_eq!(store::restore::act2(2, 1, &[2]), Some((2, 0)));
}

/// Compiles only while each module has these items.
macro_rules! exported {
    ($($($module:ident)::+: $($item:ident)+;)+) => {$(
        #[allow(unused_imports)]
        use sparsecheck_model::$($module)::+::{$($item as _),+};
    )+};
}

exported! {
    abstract_set: inv9 inv11 inv1 NAME changed;
    abstract_set::initialisation: act2 act3 act1;
    abstract_set::init_empty: grd2 act1;
    abstract_set::init_with: grd2 act1 grd1;
    abstract_set::remove: act1 grd1;
    abstract_set::bind: act1 grd1;
    abstract_set::remove_below: act1 grd1;
    abstract_set::remove_above: act1 grd1;
    abstract_set::intersect: act1 grd1;
    abstract_set::clear: act1;
    abstract_set::iterate_remove: act1 grd1;
    abstract_set::subtract: act1 grd1;
    abstract_set::insert: act1 grd1;
    abstract_set::put: act1 grd1;
    abstract_set::contains: grd1 result;
    abstract_set::save: act2 act3;
    abstract_set::restore: act1 act2 act3 grd1;
    backtracking::put: act1 act2 grd1 grd3 members;
    classic: members NAME inv1 inv2 inv3 inv4 inv6 lookup finds cells index fell rose;
    classic::initialisation: act6;
    classic::sort: ranks order;
    ctx2: NAME axm2;
    delta: NAME delta theorem;
    delta::look: grd1 cells lost;
    growth: inv10 inv14 NAME head keeps_head inv12 inv13;
    growth::initialisation: act5;
    growth::narrow: grd3;
    growth::insert: act2 grd1 members act1 size;
    growth::contains: act2 members size act1;
    growth::save: act1 members size act2 act3 act4;
    growth::restore: act2 act3 act4 act5 grd1 size act1;
    iteration: inv18 inv1 inv2 inv3 inv4 inv5 NAME visited cursor once ahead behind;
    iteration::initialisation: act2 act1 act3;
    iteration::next: act4 grd1 act2 act1;
    iteration::remove: act1 act2 act3 grd1 grd2;
    iteration::pass: act4 grd2 act1 act2 grd1;
    iteration::iterate_remove: grd1;
    layout: bind remove NAME;
    layout::initialisation: act1 act2 act4 act5 state;
    layout::save: act2 act3 act1;
    layout::restore: act1 act3 act4 act6 grd1;
    listing: bounds inv1 inv6 max min NAME;
    listing::initialisation: act7 act9;
    listing::narrow: act7 act9;
    listing::insert: act7 act9;
    listing::save: act7 act9;
    listing::restore: act7 act9;
    maps: NAME inv15 inv16 narrowed started;
    maps::initialisation: act5;
    maps::insert: act4;
    maps::put: grd2 act4;
    maps::save: act5;
    maps::restore: act4 act5;
    operations: initialisation insert put inv1 inv2 inv3 inv4 inv5 inv6 inv8 NAME;
    operations::init_with: grd1 grd2 act1 members act2;
    operations::init_empty: act2 members grd2 act1;
    operations::remove: act2 size tail grd1 act1 members;
    operations::bind: grd1 size tail act1 members act2;
    operations::remove_below: grd1 size tail act1 members act2;
    operations::remove_above: grd1 size tail act1 members act2;
    operations::intersect: grd1 size tail act1 members act2;
    operations::clear: size tail act1 members act2;
    operations::iterate_remove: act1 act2 members size tail grd1;
    operations::subtract: grd1 size tail act1 members act2;
    operations::sort: members size tail act1 act2;
    operations::contains: grd1 act1 act2 members size tail;
    operations::save: act2 act3 act4 size tail act1;
    operations::restore: act2 act3 act4 act5 grd1 size tail act1;
    packing: NAME has;
    packing::initialisation: act7 act6;
    packing::put: grd1 grd2 dense sparse size data;
    packing::overwrite: grd1 grd2 data;
    packing::remove: grd1 dense sparse size data;
    packing::clear: size;
    payloads: NAME inv17 held payload follow;
    payloads::initialisation: act7;
    queries: inv1 NAME inv6 offset bounds min max lookup;
    queries::initialisation: act7 act8 act9;
    queries::init_with: act7 act8 act9;
    queries::init_empty: act7 act8;
    queries::remove: act7 act8 act9;
    queries::bind: act7 act8 act9;
    queries::remove_below: act7 act8 act9;
    queries::remove_above: act7 act8 act9;
    queries::intersect: act7 act8 act9;
    queries::clear: act7 act8;
    queries::iterate_remove: act7 act8 act9;
    queries::subtract: act7 act8 act9;
    queries::insert: act7 act8 act9;
    queries::put: act7 act8 act9;
    queries::save: act7 act8 act9;
    queries::restore: act7 act8 act9;
    relations: relation is_function dom related at restricted updated positions;
    sets: apply_converse;
    start: inv1 inv2 inv3 inv4 inv5 inv6 inv8 NAME;
    start::initialisation: act2 act1 size;
    store: inv9 inv1 NAME inv2 inv3 inv10 inv11 inv12 glue holds members;
    store::initialisation: act1 act2 act3 act4 act7;
    store::step: grd1 act1 act3;
    store::new: grd1 act3 act1 act2;
    store::copy: act2 act3 grd1 act1;
    store::use_: grd1 act2;
    store::save: act4 act5 act6;
    store::restore: act4 act5 grd1 act1 act2 act6;
    swaps: NAME;
    swaps::initialisation: act7 act2 act4 act5 act1;
    swaps::remove: act3 grd1 grd2 grd3 guards act1 act2;
    swaps::bind: act3 grd1 grd2 grd3 guards act1 act2;
    swaps::save: act7 act2 act3 act1;
    swaps::restore: act1 act7 act3 act4 grd1 act6;
    undoing: inv9 inv11 inv1 inv2 inv3 inv4 inv5 inv6 inv8 NAME;
    undoing::initialisation: act1 act2 act3 act4 act6 state;
    undoing::narrow: act2 grd1 members act1;
    undoing::insert: act1 act2 grd1 members;
    undoing::save: act2 act4 act1 members;
    undoing::restore: act2 act3 act5 grd1 act1 members;
    wipeout: NAME wipeout inv6 inv18;
    wipeout::initialisation: act7;
    wipeout::narrow: grd2 grd3 cells;
    wipeout::put: grd2;
    wipeout::save: grd2;
    wipeout::restore: act7;
}
