//! The set of the catalogue that `SPARSECHECK_SUBJECT` names, to show a fault being found.

#![no_main]

use std::sync::LazyLock;
use std::{env, process};

use sparsecheck::{Check, catalog};

static CHECK: LazyLock<Check> = LazyLock::new(|| {
    let name = env::var("SPARSECHECK_SUBJECT").unwrap_or("swaps-with-array-end".into());
    let (entry, view) = catalog::lookup(&name).unwrap_or_else(|error| {
        eprintln!("error: SPARSECHECK_SUBJECT: {error}");
        process::exit(2)
    });
    Check::new(entry.target(view)).level(entry.level())
});

// A wrong name must end the process before libFuzzer can blame an input for it.
libfuzzer_sys::fuzz_target!(init: LazyLock::force(&CHECK), |bytes: &[u8]| CHECK.fuzz(bytes));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    sparsecheck::fuzz::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
});
