//! A third-party set, through the adapter that the tests use.

#![no_main]

#[path = "../../tests/published/contrail_set.rs"]
mod adapter;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sparsecheck::fuzz::run::<adapter::Contrail>(bytes));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    sparsecheck::fuzz::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
});
