//! The Rust adapters that `init` wrote. `.ci/steps/adapters` runs those in other languages.

#[path = "314813e/init/rust/domain.rs"]
mod domain;
#[path = "314813e/init/rust/map.rs"]
mod map;
#[path = "314813e/init/rust/slots.rs"]
mod slots;
#[path = "314813e/init/rust/store.rs"]
mod store;

use sparsecheck::arbitrary::{Arbitrary, Unstructured};
use sparsecheck::fuzz::{self, Case};
use sparsecheck::{Check, Subject, Verdict};

// The manifest that `init rust` wrote asks for these features.
const _: () = assert!(cfg!(all(feature = "in-process", feature = "cli")));

fn passes<S: Subject>() {
    let check = Check::of::<S>().corpus("no-corpus").max_n(300);
    let report = check.brief(true).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
}

#[test]
fn each_shape_passes() {
    passes::<domain::Adapter>();
    passes::<map::Adapter>();
    passes::<slots::Adapter>();
    passes::<store::Adapter>();
}

#[test]
fn the_fuzz_target_runs_what_its_mutator_makes() {
    let (mut data, mut size, mut steps) = ([0; 256], 0, 0);
    for seed in 0..200 {
        size = fuzz::mutate(&mut data, size, 256, seed, |_, size, _| size);
        let input = Unstructured::new(&data[..size]);
        let case = Case::<domain::Adapter>::arbitrary_take_rest(input).unwrap();
        case.check();
        steps += case.trace().steps().len();
    }
    assert!(steps > 400, "{steps}");
}
