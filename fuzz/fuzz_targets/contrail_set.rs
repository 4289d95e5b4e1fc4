//! A third-party set, through the adapter that the tests use.

#![no_main]

#[path = "../../tests/published/contrail_set.rs"]
mod adapter;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sparsecheck::fuzz::run::<adapter::Contrail>(bytes));
