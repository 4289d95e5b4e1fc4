#[path = "../../tests/conformance.rs"]
mod adapter;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use sparsecheck::fuzz::{self, Case};

fuzz_target!(|case: Case<adapter::Adapter>| case.check());

// With this the fuzzer edits whole steps, and finds far more.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    fuzz::mutate(data, size, max_size, seed, fuzzer_mutate)
});
