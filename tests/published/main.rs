//! Published crates under the default run. Those that take long to build are in `tests/solvers`.

mod contrail_set;
mod expect;
mod selen_set;
mod sparseset_set;

use contrail_set::Contrail;
use selen_set::Selen;
use sparsecheck::{Property, Target};
use sparseset_set::Sparseset;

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
