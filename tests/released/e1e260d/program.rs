//! A user's tests of a map and a store, over the harness's API.

use std::time::Duration;

use serde_json::{Value, json};
use sparsecheck::catalog::{self, Specimen};
use sparsecheck::{
    Answer, Builtin, Check, Corner, Declaration, Error, Event, Failure, Field, Property, Step,
    Subject, Target, Trace, Undoes, Universe, Wipeout,
};

use super::{map, passes, short, store, trace};

fn broken(failure: &Failure) -> Property {
    failure.violations()[0].property()
}

#[test]
fn a_map_is_sent_what_it_declares() {
    let check = Check::of::<map::Sound>().corpus("no-corpus");
    let report = passes(check.brief(true));
    let coverage = report.coverage();
    assert!(map::EVENTS.iter().all(|&event| coverage.event(event) > 0));
    assert_eq!(coverage.event(Event::Init), 0);
    for corner in [Corner::Overwrite, Corner::ShortSort, Corner::AfterQuiet] {
        assert!(coverage.corner(corner) > 0, "{corner}");
    }
    for property in [Property::Payload, Property::Result, Property::Order] {
        assert!(!report.unchecked().contains(&property), "{property}");
    }
    assert!(report.failures().is_empty() && report.partly_checked().is_empty());
    assert_eq!(report.too_slow_above(), None::<usize>);
}

#[test]
fn a_store_is_sent_what_it_declares() {
    let check = Check::of::<store::Sound>().corpus("no-corpus");
    let report = passes(check.brief(true));
    let coverage = report.coverage();
    assert!(store::EVENTS.iter().all(|&event| coverage.event(event) > 0));
    for corner in [Corner::GrowthUndone, Corner::CurrentDropped] {
        assert!(coverage.corner(corner) > 0, "{corner}");
    }
    for property in [Property::Delta, Property::Iteration, Property::Wipeout] {
        assert!(!report.unchecked().contains(&property), "{property}");
    }
}

#[test]
fn a_declaration_decides_which_traces_are_skipped() {
    let skips = |declaration: Declaration, steps: &str| {
        let check = Check::new(Target::declaring::<store::Sound>(declaration));
        let report = check.replay_trace(&trace(steps)).unwrap();
        assert!(report.failure().is_none(), "{report}");
        report.skipped() == 1
    };
    let all = store::Sound::declare;
    let (narrows, grows) = ("init 2; save; remove 0", "init 2; remove 0; save; insert 0");
    for (narrower, steps) in [
        (all().undoes(Undoes::Growth), narrows),
        (all().undoes(Undoes::Narrowing), grows),
        (all().wipeout(Wipeout::Never), "init 1; remove 0"),
        (all().max_depth(1), "init 1; save; save"),
        (all().min_n(3), "init 2; remove 0"),
        (all().starts_at(5), "init 2; remove 0"),
        (all().quiet(false), "init 2; quiet remove 0; save"),
    ] {
        assert!(!skips(all(), steps) && skips(narrower, steps), "{steps}");
    }
    assert!(!skips(all().starts_at(5), "init 2 5; remove 6"));
}

#[test]
fn a_declaration_is_held_against_the_subject() {
    let verdict = |declaration: Declaration| {
        let check = Check::new(Target::declaring::<store::Sound>(declaration));
        let report = check.replay_trace(&trace("init 1; remove 0")).unwrap();
        report.failure().map(broken)
    };
    let all = store::Sound::declare;
    assert_eq!(verdict(all().shows(&[Field::Live])), None);
    assert!(verdict(all().shows(&[Field::Dom])).is_some());
    let empties = all().wipeout(Wipeout::Empties);
    assert_eq!(verdict(empties), Some(Property::Wipeout));
}

#[test]
fn a_field_that_comes_and_goes_is_partly_checked() {
    let report = passes(short(Target::of::<map::Iterated>()));
    assert_eq!(report.coverage().corner(Corner::AfterQuiet), 0);
    assert!(!report.unchecked().contains(&Property::Payload));
    assert_eq!(report.partly_checked(), [Property::Bounds]);
    let missing: Vec<(Field, &Trace)> = report.missing().collect();
    let [(Field::Min, witness)] = missing[..] else {
        panic!("{missing:?}");
    };
    let object: Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!(object["partly_checked"], json!(["bounds"]));
    let steps: Vec<String> = serde_json::from_value(object["missing"]["min"].clone()).unwrap();
    assert_eq!(trace(&steps.join("; ")), *witness);
    assert!(format!("{report:#}").contains(Corner::Overwrite.name()));
}

#[test]
fn a_run_keeps_going_past_a_fault() {
    let check = short(Target::of::<map::Faulty>());
    assert_eq!(check.run().unwrap().failures().len(), 1);
    let report = check.keep_going(true).run().unwrap();
    let mut properties = Vec::from_iter(report.failures().iter().map(broken));
    properties.sort_by_key(|property| property.name());
    properties.dedup();
    assert_eq!(properties, [Property::Order, Property::Payload]);
    let first: &Failure = &report.failures()[0];
    assert_eq!(report.failure().unwrap().trace(), first.trace());
    assert_eq!(first.set(), None);
    assert!(!first.violations()[0].headline().is_empty());
}

#[test]
fn a_run_is_narrowed_past_a_fault() {
    let check = short(Target::of::<map::Faulty>()).without(Event::Sort);
    let report = check.run().unwrap();
    let violation = &report.failure().unwrap().violations()[0];
    assert_eq!(violation.obligation(), "remove/payload/INV");
    let report = passes(check.without(Event::Remove));
    assert_eq!(report.coverage().event(Event::Remove), 0);
    let untried: &[String] = report.untried();
    assert!(!untried.is_empty());

    let check = Check::of::<map::Sound>().max_n(4).range(0..=9);
    let skipped = |steps| check.replay_trace(&trace(steps)).unwrap().skipped();
    assert_eq!(skipped("init_empty 4; remove 9"), 0);
    assert_eq!(skipped("init_empty 5; remove 9"), 1);
    assert_eq!(skipped("init_empty 4; remove 10"), 1);
    assert!(matches!(check.max_n(1).run(), Err(Error::Usage(_))));
}

#[test]
fn a_timed_run_has_many_rounds() {
    let check = short(Target::of::<map::Sound>()).steps(200).brief(false);
    let report = passes(check.time(Duration::from_secs(1)));
    assert!(report.steps() > 200);
}

#[test]
fn a_failure_names_its_set() {
    let report = short(Target::of::<store::Faulty>()).run().unwrap();
    let failure = report.failure().unwrap();
    assert_eq!(broken(failure), Property::Gluing);
    assert_eq!(failure.set(), Some(1));
}

#[test]
fn a_mistake_of_the_adapter_gets_a_hint() {
    // The map does not take N = 1, and this does not say so.
    let too_much = Declaration::new("map", &map::EVENTS).unguarded(&map::EVENTS);
    let check = Check::new(Target::declaring::<map::Sound>(too_much));
    let report = check.replay_trace(&trace("init_empty 1")).unwrap();
    let hints: &[String] = report.failure().unwrap().hints();
    assert!(!hints.is_empty(), "{report}");
}

#[test]
fn steps_are_taken_without_the_harness() {
    let mut map = map::Sound::init_empty(Universe::new(4, 0).unwrap());
    Step::Put([3, 30]).apply_to(&mut map);
    assert_eq!(Step::Insert(1).call_method(&mut map), Answer::NONE);
    assert_eq!((map.get(3), map.get(1)), (Some(30), Some(0)));
    assert_eq!(map.answer(&Step::Contains(3)), Answer::from(true));
    Step::InitEmpty(Universe::new(2, 0).unwrap()).apply_to(&mut map);
    assert_eq!(map.size(), 0);

    let mut store = store::Sound::init(Universe::new(2, 0).unwrap());
    let answer = store.answer(&Step::IterateRemove([0, 1]));
    assert_eq!(answer.visits(), Some(&[0, 1][..]));
    assert_eq!(answer.clone(), Answer::NONE.visited([0_u8, 1]));
    assert_eq!(store.answer(&Step::Remove(0)), Answer::FAILED);
    assert_eq!(Answer::from(Ok::<_, ()>(false)), false.into());
    assert_eq!(Answer::from(Err::<(), _>("empty")), Answer::FAILED);
    assert_eq!(Answer::NONE.visits(), None);
}

#[test]
fn the_built_in_set_takes_contains_on_request() {
    assert!(!Builtin::declare().has(Event::Contains));
    let check = short(Target::declaring::<Builtin>(Builtin::declare_all()));
    let report = passes(check.n(9));
    assert!(report.coverage().event(Event::Contains) > 0);
    assert!(!report.unchecked().contains(&Property::Delta));
}

#[test]
fn the_catalogue_has_maps_and_stores() {
    let entry = |name: &str| catalog::lookup(name).unwrap().0;
    let universe = Universe::new(3, 0).unwrap();
    let mut map: Specimen = entry("classic").start(&Step::InitEmpty(universe));
    Step::Put([2, 20]).apply_to(&mut map);
    assert_eq!((map.payload(2), map.payload(1)), (Some(20), None));
    assert_eq!(map.entries(), [(2, 20)]);

    let mut store = entry("trailing-store").start(&Step::Init(universe));
    store.save();
    store.remove(1);
    assert_eq!(store.removed(), Some(vec![1]));

    for name in ["classic", "copying-store", "undoes-growth"] {
        assert!(!entry(name).is_faulty() && !entry(name).needs_a_fuzzer());
    }
    for name in "payload result order delta iteration wipeout".split(' ') {
        let faulty = entry(&format!("breaks-{name}"));
        assert_eq!(faulty.breaks().map(Property::name), Some(name));
    }
    assert!(catalog::entries().any(catalog::Entry::needs_a_fuzzer));
    assert!(catalog::entries().filter(|it| it.is_faulty()).count() >= 119);
}

const _: fn(Target) -> std::process::ExitCode = sparsecheck::cli::main_for;
