//! What users wrote and stored against each release keeps working. A release's folder is never
//! edited, which `.ci/run` checks against `SHA256SUMS`: if a test here fails, mend the product.

#![cfg(feature = "cli")]

#[path = "0.1.0/mod.rs"]
mod v0_1_0;

mod e1e260d;
