//! `SparseSet`, as a user's own target has it.

#![no_main]

use sparsecheck::Builtin;
use sparsecheck::fuzz::Case;

libfuzzer_sys::fuzz_target!(|case: Case<Builtin>| case.check());

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    sparsecheck::fuzz::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
});
