//! What users stored with any release still opens, and what the latest release's manual and `init`
//! gave them still works. A release's folder is never edited, which `.ci/run` checks against
//! `SHA256SUMS`: if a test here fails, mend the product.

mod adapters;
mod manual;
mod traces;
