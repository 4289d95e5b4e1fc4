//! Findings in pumpkin-core, and in selen as a release build runs it.

#[path = "../../../published/expect.rs"]
mod expect;
mod pumpkin;
#[path = "../../../published/selen_set.rs"]
mod selen_set;

use pumpkin::{Pumpkin3, Pumpkin5};
use selen_set::Selen;
use sparsecheck::{Check, Declaration, Event, Property, Target};

#[test]
fn pumpkin_3_ignores_the_order_of_its_input() {
    let declaration = Declaration::new("pumpkin-core 0.3.0", &[Event::InitWith, Event::Remove]);
    let target = Target::declaring::<Pumpkin3<false>>(declaration);
    expect::finds(&target, "init_with 2 0", Property::Gluing);

    // The same fault with no gap for the adapter to fill.
    let report = Check::new(target)
        .replay_trace(&"init_with 1 0; remove 1".parse().unwrap())
        .unwrap();
    assert_eq!(
        report.failure().unwrap().violations()[0].detail(),
        "the iterator yields 1, which should be absent"
    );
}

#[test]
fn pumpkin_3_inserts_a_temporarily_removed_value_twice() {
    let declaration = Declaration::new("pumpkin-core 0.3.0", &[Event::Remove, Event::Insert]);
    expect::finds(
        &Target::declaring::<Pumpkin3<true>>(declaration),
        "init 1; remove 0; insert 0",
        Property::Typing,
    );
}

/// Its index array reaches from 0 to the greatest value, so the range is kept small.
#[test]
fn pumpkin_5_panics_on_a_value_outside_the_universe() {
    let declaration = Declaration::new("pumpkin-core 0.5.0", &[Event::Remove])
        .unguarded(&[Event::Remove])
        .range(0..=1000);
    expect::finds(
        &Target::declaring::<Pumpkin5<false>>(declaration),
        "init 1; remove 1",
        Property::Crash,
    );
}

#[test]
fn pumpkin_5_conforms_within_the_universe() {
    let without_a_tail = [
        Property::Typing,
        Property::Inverse,
        Property::Tail,
        Property::Bounds,
    ];
    expect::passes(&Target::of::<Pumpkin5<false>>(), &without_a_tail);
}

#[test]
fn pumpkin_5_conforms_with_temporary_removal() {
    expect::passes(&Target::of::<Pumpkin5<true>>(), &[Property::Bounds]);
}

/// Within its guard, so that the fault at `remove_above 2147483647` on other universes is not met first.
#[test]
fn selen_removes_nothing_at_the_top_of_i32() {
    let declaration =
        Declaration::new("selen 0.15.5", &[Event::RemoveAbove]).range(i32::MIN..=i32::MAX);
    expect::finds(
        &Target::declaring::<Selen>(declaration),
        "init 2 2147483646; remove_above 2147483646",
        Property::Gluing,
    );
}
