//! Every fault is caught in every view in which it can show, and shrunk to its shortest trace.

use std::time::Duration;

use sparsecheck::catalog::{self, Entry, Exposure};
use sparsecheck::{Driver, Property, Verdict};

use crate::catalog::{broken, check, outline, pinned};

/// Shrinking one view of each of these takes as long as all the other faults together.
const SLOWEST: [&str; 3] = ["stamp-in-u16", "slots-in-u16", "generation-in-12-bits"];

fn faults() -> impl Iterator<Item = &'static Entry> {
    catalog::entries().filter(|entry| entry.is_faulty() && !entry.needs_a_fuzzer)
}

/// Where steps commute, the order that is left depends on the driver.
fn in_any_order(outline: &str) -> Vec<&str> {
    let mut steps = Vec::from_iter(outline.split("; "));
    steps.sort_unstable();
    steps
}

/// Each fault is searched for once in each view. The first view gets the brief run of a program or
/// an unoptimised test, and the others the random driver alone, which gives the shrinker most to do.
fn catches_all_in(view: Exposure) {
    let mut differences = String::new();
    for entry in faults().filter(|entry| entry.views.contains(&view)) {
        if SLOWEST.contains(&entry.name) && view != *entry.views.last().unwrap() {
            continue;
        }
        let name = format!("{}:{view}", entry.name);
        let is_brief = view == entry.views[0];
        let search = match is_brief {
            true => check(&name).brief(true),
            false => check(&name).driver(Driver::Random),
        };
        let report = search.run().unwrap();
        let failure = report
            .failure()
            .unwrap_or_else(|| panic!("{name} is missed"));
        assert!(!failure.is_flaky(), "{report}");
        let broken = broken(&report);
        assert!(
            view != Exposure::Whole || broken.contains(&entry.breaks.unwrap()),
            "{report}"
        );
        let found = format!("{}: {}", broken[0], outline(&report));
        let is_as_pinned =
            |pin: &str| pin == found || is_brief && in_any_order(pin) == in_any_order(&found);
        if !pinned(entry.name, view).is_some_and(is_as_pinned) {
            differences += &format!("{name} = {found}\n");
        }
    }
    assert!(differences.is_empty(), "not as pinned:\n{differences}");
}

#[test]
fn every_fault_is_caught_in_the_whole_view() {
    catches_all_in(Exposure::Whole);
}

#[test]
fn every_fault_that_an_iterator_shows_is_caught() {
    catches_all_in(Exposure::Live);
}

#[test]
fn every_fault_that_contains_shows_is_caught() {
    catches_all_in(Exposure::Members);
}

#[test]
fn a_brief_run_catches_the_slowest_faults_too() {
    for name in SLOWEST {
        let unshrunk = check(name).brief(true).shrink_time(Duration::ZERO);
        assert_eq!(unshrunk.run().unwrap().verdict(), Verdict::Fail, "{name}");
    }
}

#[test]
fn a_brief_pass_says_that_it_was_brief() {
    let [brief, full] = [true, false].map(|it| {
        check("plain")
            .brief(it)
            .driver(Driver::Exhaustive)
            .run()
            .unwrap()
    });
    assert!(5 * brief.steps() < full.steps());
    assert!(brief.to_string().contains("brief run") && !full.to_string().contains("brief"));
}

#[test]
fn a_view_that_hides_a_fault_passes() {
    for entry in faults() {
        for view in Exposure::ALL
            .iter()
            .filter(|view| !entry.views.contains(view))
        {
            let check = check(&format!("{}:{view}", entry.name));
            let report = check.driver(Driver::Random).steps(5000).run().unwrap();
            assert_eq!(report.verdict(), Verdict::Pass, "{report}");
        }
    }
}

#[test]
fn each_property_has_a_fault_named_for_it_that_every_driver_finds() {
    for &property in Property::ALL {
        for driver in [Driver::Exhaustive, Driver::Proptest] {
            let report = check(&format!("breaks-{property}"))
                .driver(driver)
                .run()
                .unwrap();
            assert!(broken(&report).contains(&property), "{report}");
        }
    }
}

#[test]
fn a_fault_at_one_constant_escapes_the_default_run() {
    let hidden = Vec::from_iter(catalog::entries().filter(|entry| entry.needs_a_fuzzer));
    assert!(hidden.len() >= 3);
    for entry in hidden {
        let report = check(&format!("{}:members", entry.name))
            .driver(Driver::Random)
            .run()
            .unwrap();
        assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    }
}

#[test]
fn reading_the_set_hides_a_stale_cache() {
    let (entry, _) = catalog::lookup("dirty-flag-is-not-saved").unwrap();
    let looking = "init 2; remove 0; save; restore".parse().unwrap();
    assert_eq!(
        check(entry.name).replay_trace(&looking).unwrap().verdict(),
        Verdict::Pass
    );
    let report = check(entry.name).driver(Driver::Exhaustive).run().unwrap();
    assert_eq!(outline(&report), "init 2; quiet remove 0; save; restore");
    let report = check("minds-only-the-latest-removal").run().unwrap();
    assert!(report.to_string().contains("last look   dom"), "{report}");
}
