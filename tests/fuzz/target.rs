//! The body of a fuzz target.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sparsecheck::arbitrary::{Arbitrary, Unstructured};
use sparsecheck::fuzz::Case;
use sparsecheck::{
    Builtin, Check, Declaration, Event, Level, Subject, Trace, Universe, View, catalog, fuzz,
};

pub fn trials() -> Vec<libtest_mimic::Trial> {
    trials![
        a_case_prints_its_steps,
        a_case_fails_on_a_faulty_set,
        several_cases_share_their_bytes_out,
        a_fault_panics_with_the_trace_up_to_it,
        correct_sets_pass_at_their_level_only,
        a_trace_with_stated_effects_is_a_seed,
        a_large_universe_gets_a_few_looks_and_many_quiet_steps,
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

fn a_trace_with_stated_effects_is_a_seed() {
    let steps = "init_empty 3; add_range 0 2 as addition; pop as removal; insert 2; mark 1 as skip; remove 1; sweep as removal";
    assert_eq!(complaint("set-algebra", Level::Ref1, steps), None);
    let message = complaint("mark-outlives-its-key", Level::Ref1, steps).unwrap();
    assert!(message.contains(steps), "{message}");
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
    let failing = |level| correct().filter_map(move |entry| complaint(entry.name, level, steps));
    assert_eq!(failing(Level::Ref1).next(), None);
    assert!(failing(Level::Ref2).any(|message| message.contains("layout")));
}

fn a_large_universe_gets_a_few_looks_and_many_quiet_steps() {
    let steps = format!(
        "init_empty 65537; {}{}put 0 5; put 65536 6; remove 0",
        "quiet contains 7; ".repeat(5000),
        "sort; ".repeat(20),
    );
    let message = complaint("breaks-payload", Level::Ref1, &steps).unwrap();
    assert!(
        message.contains("65536 has the payload 5; it should have 6"),
        "{message}"
    );
    assert_eq!(complaint("classic", Level::Ref1, &steps), None);
}

fn case_of<S: Subject>(steps: &str) -> Case<S> {
    let bytes = fuzz::encode(&steps.parse().unwrap(), &S::declare()).unwrap();
    Case::arbitrary_take_rest(Unstructured::new(&bytes)).unwrap()
}

fn a_case_prints_its_steps() {
    let steps = "init 3 -1; quiet save; remove 0; restore";
    let case = case_of::<Builtin>(steps).clone();
    assert_eq!(format!("{case:?}"), steps);
    assert_eq!(format!("{case:#?}"), steps.replace("; ", "\n"));
    assert_eq!(case.trace(), steps.parse::<Trace>().unwrap());
    case.check();
}

fn a_case_fails_on_a_faulty_set() {
    struct Stubborn(Universe);
    impl Subject for Stubborn {
        fn declare() -> Declaration {
            Declaration::new("stubborn", &[Event::Clear])
        }
        fn init(universe: Universe) -> Self {
            Self(universe)
        }
        fn size(&self) -> usize {
            self.0.n()
        }
        fn show(&self, view: &mut View<'_>) {
            view.live(self.0.values());
        }
        fn clear(&mut self) {}
    }
    let payload = catch_unwind(|| case_of::<Stubborn>("init 2; clear").check()).unwrap_err();
    let message: String = *payload.downcast().unwrap();
    assert!(message.contains("trace: init 2; clear\n"), "{message}");
}

fn several_cases_share_their_bytes_out() {
    let mut rng = fastrand::Rng::with_seed(0);
    let bytes = Vec::from_iter((0..250).map(|_| rng.u8(..)).chain([100]));
    let cases = <(Case<Builtin>, Case<Builtin>)>::arbitrary_take_rest(Unstructured::new(&bytes));
    let (first, second) = cases.unwrap();
    assert_eq!(
        first.trace(),
        fuzz::decode(&bytes[..100], &Builtin::declare())
    );
    assert_eq!(
        second.trace(),
        fuzz::decode(&bytes[100..250], &Builtin::declare())
    );
}
