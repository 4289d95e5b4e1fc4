//! The body of a fuzz target.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sparsecheck::{Check, Event, Level, catalog, fuzz};

pub fn trials() -> Vec<libtest_mimic::Trial> {
    trials![
        a_fault_panics_with_the_trace_up_to_it,
        correct_sets_pass_at_their_level_only,
        a_large_universe_gets_a_few_steps,
        a_set_that_starts_empty_gets_many_steps_on_a_large_universe,
    ]
}

/// What the target for `subject` says of `steps`, if it fails.
fn complaint(subject: &str, level: Level, steps: &str) -> Option<String> {
    let target = catalog::find(subject).unwrap();
    let bytes = fuzz::encode(&steps.parse().unwrap(), target.declaration()).unwrap();
    let check = Check::new(target).level(level);
    let payload = catch_unwind(AssertUnwindSafe(|| check.fuzz(&bytes))).err()?;
    Some(*payload.downcast().unwrap())
}

fn a_fault_panics_with_the_trace_up_to_it() {
    let steps = "init 3; remove 1; remove 0; save";
    let message = complaint("swaps-with-array-end", Level::Ref1, steps).unwrap();
    assert!(message.contains("remove/inv6/INV"), "{message}");
    assert!(message.contains("trace: init 3; remove 1; remove 0\n  steps judged: "));
}

fn correct_sets_pass_at_their_level_only() {
    let steps = "init 5; save; remove 1; remove 0; bind 3; restore";
    let correct = || {
        catalog::entries().filter(|entry| {
            !entry.is_faulty()
                && entry
                    .target(Default::default())
                    .declaration()
                    .has(Event::Bind)
        })
    };
    let failing = |level| correct().filter_map(move |entry| complaint(entry.name(), level, steps));
    assert_eq!(failing(Level::Ref1).next(), None);
    assert!(failing(Level::Ref2).any(|message| message.contains("layout")));
}

fn a_large_universe_gets_a_few_steps() {
    let after = |saves| {
        let steps = format!("init 65537; {}remove 0; remove 1", "save; ".repeat(saves));
        complaint("swaps-with-array-end", Level::Ref1, &steps)
    };
    assert!(after(10).is_some());
    assert_eq!(after(20), None);
}

fn a_set_that_starts_empty_gets_many_steps_on_a_large_universe() {
    let steps = format!(
        "init_empty 65537; {}put 0 5; put 65536 6; remove 0",
        "sort; ".repeat(500)
    );
    let message = complaint("breaks-payload", Level::Ref1, &steps).unwrap();
    assert!(
        message.contains("65536 has the payload 5; it should have 6"),
        "{message}"
    );
    assert_eq!(complaint("classic", Level::Ref1, &steps), None);
}
