//! Published crates under the default run. Those that take long to build are in `tests/solvers`.

mod contrail_set;
mod cranelift_map;
mod expect;
mod fixedbitset_set;
mod selen_set;
mod slab_map;
mod slotmap_primary;
mod slotmap_secondary;
mod sparse_slot_map;
mod sparseset_set;
mod thunderdome_arena;
mod xsparseset_map;

use contrail_set::Contrail;
use cranelift_map::Cranelift;
use selen_set::Selen;
use sparse_slot_map::Slots;
use sparsecheck::{Property, Target};
use sparseset_set::Sparseset;
use xsparseset_map::Xsparseset;

#[test]
fn selen_conforms_away_from_the_ends_of_i32() {
    let report = expect::passes(&Target::of::<Selen>(), &[]);
    assert!(report.contains("unchecked   inv2, inv4, inv5 (shows no map"));
}

#[test]
fn contrail_conforms_as_far_as_it_shows() {
    let hidden = [
        Property::Typing,
        Property::Inverse,
        Property::Tail,
        Property::Bounds,
    ];
    expect::passes(&Target::of::<Contrail>(), &hidden);
}

#[test]
fn sparseset_panics_on_its_last_element() {
    expect::finds(
        &Target::of::<Sparseset>(),
        "init 2; remove 1",
        Property::Crash,
    );
}

#[test]
fn cranelift_and_xsparseset_conform_with_their_payloads() {
    use Property::*;
    let reports = [
        expect::passes(&Target::of::<Cranelift>(), &[Typing, Inverse, Tail, Bounds]),
        expect::passes(&Target::of::<Xsparseset>(), &[Typing, Tail, Bounds]),
    ];
    assert!(
        reports
            .iter()
            .all(|report| report.contains("crash, hang, payload, result\n"))
    );
}

#[test]
fn sparse_slot_iterates_for_ever_after_a_drain() {
    let shortest = "init_empty 1; insert 0; clear; insert 0";
    expect::finds(&Target::of::<Slots<true>>(), shortest, Property::Gluing);

    let (mut slots, id) = (sparse_slot::SparseSlot::new(1), sparse_slot::Id::new(0, 0));
    slots.try_set(id, ()).unwrap();
    slots.drain().for_each(drop);
    slots.try_set(id, ()).unwrap();
    assert_eq!((slots.len(), slots.iter().take(1000).count()), (1, 1000));

    let by_clear = sparsecheck::Check::of::<Slots<false>>()
        .corpus("no-corpus")
        .max_n(300);
    assert_eq!(
        by_clear.run().unwrap().verdict(),
        sparsecheck::Verdict::Pass
    );
}

#[test]
fn thunderdome_panics_in_get2_mut_beyond_its_storage() {
    let shortest = "init_empty 2; insert 0 1 as put; get2_mut_dangling 0 1 as skip";
    expect::finds(
        &Target::of::<thunderdome_arena::Adapter>(),
        shortest,
        Property::Query,
    );

    let mut arena = thunderdome::Arena::new();
    let (index, dangling) = (arena.insert(1), thunderdome::Index::DANGLING);
    assert_eq!(arena.get_mut(dangling), None);
    assert!(std::panic::catch_unwind(move || _ = arena.get2_mut(index, dangling)).is_err());
}

mod with_every_method {
    use slotmap::{DefaultKey as Key, DenseSlotMap, SecondaryMap, SlotMap, SparseSecondaryMap};
    use sparsecheck::{Check, Subject, Verdict};

    use super::*;

    /// Brief unless built with `--release`, as there are many. A pass says that each operation ran.
    fn passes<S: Subject>() {
        passes_as(Check::of::<S>());
    }

    fn passes_as(check: Check) {
        let check = check.corpus("no-corpus");
        let report = check.brief(cfg!(debug_assertions)).run().unwrap();
        println!("{report}");
        assert_eq!(report.verdict(), Verdict::Pass);
        let mut unchecked = report.unchecked();
        unchecked.retain(|&it| it != Property::Bounds);
        assert_eq!(
            unchecked,
            [Property::Typing, Property::Inverse, Property::Tail]
        );
    }

    #[test]
    fn thunderdome_conforms_on_the_indices_that_it_issued() {
        passes_as(Check::of::<thunderdome_arena::Adapter>().without_operation("get2_mut_dangling"));
    }

    #[test]
    fn fixedbitset_conforms() {
        passes::<fixedbitset_set::Adapter>();
    }

    #[test]
    fn slab_conforms() {
        passes::<slab_map::Adapter>();
    }

    #[test]
    #[expect(deprecated, reason = "`HopSlotMap` is still published")]
    fn the_slot_maps_conform() {
        passes::<slotmap_primary::Adapter<SlotMap<Key, i64>>>();
        passes::<slotmap_primary::Adapter<DenseSlotMap<Key, i64>>>();
        passes::<slotmap_primary::Adapter<slotmap::HopSlotMap<Key, i64>>>();
    }

    #[test]
    fn the_secondary_maps_conform() {
        passes::<slotmap_secondary::Adapter<SecondaryMap<Key, i64>>>();
        passes::<slotmap_secondary::Adapter<SparseSecondaryMap<Key, i64>>>();
    }
}

/// These are panics only where overflow is checked.
#[cfg(debug_assertions)]
mod selen_overflows {
    use sparsecheck::{Declaration, Event};

    use super::*;

    fn over_all_of_i32(event: Event) -> Target {
        Target::declaring::<Selen>(
            Declaration::new("selen 0.15.5", &[event])
                .unguarded(&[event])
                .range(i32::MIN..=i32::MAX),
        )
    }

    #[test]
    fn in_remove_above() {
        expect::finds(
            &over_all_of_i32(Event::RemoveAbove),
            "init 1; remove_above 2147483647",
            Property::Crash,
        );
    }

    #[test]
    fn in_contains() {
        expect::finds(
            &over_all_of_i32(Event::Remove),
            "init 1 -1; remove 2147483647",
            Property::Crash,
        );
    }
}
