//! A third-party set, through the adapter that the tests use.

#![no_main]

#[path = "../../tests/published/contrail_set.rs"]
mod adapter;

libfuzzer_sys::fuzz_target!(|case: sparsecheck::fuzz::Case<adapter::Contrail>| case.check());

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    sparsecheck::fuzz::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
});
