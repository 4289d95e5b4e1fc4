//! `Store::label` against the proved procedure, on a small constraint problem: every call of
//! `propagate` and `choose`, every solution, and the domains after a drop.

#![no_main]

#[path = "../labeling/mod.rs"]
mod labeling;

use labeling::problem::Problem;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| labeling::check(&Problem::from_bytes(bytes)));
