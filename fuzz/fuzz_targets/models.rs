//! The in-place model against the machines, at every step, on correct sets that have every event
//! and every kind of argument between them.

#![no_main]

use sparsecheck::{Check, Judge, Level, catalog};

const SUBJECTS: [(&str, Level); 8] = [
    ("plain", Level::Ref1),
    ("plain", Level::Ref2),
    ("classic", Level::Ref1),
    ("trailing-store", Level::Ref1),
    ("copying-store", Level::Ref1),
    ("undoes-growth", Level::Ref1),
    ("slot-map", Level::Ref1),
    ("component-store", Level::Ref1),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (name, level) in SUBJECTS {
        let check = Check::new(catalog::find(name).unwrap()).level(level);
        check.max_n(5000).judge(Judge::Machines).fuzz(bytes);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    sparsecheck::fuzz::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
});
