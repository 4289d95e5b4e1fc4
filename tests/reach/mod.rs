//! What a default run does for each operation, however many others there are.
//!
//! With `SERVING` set, this program is the command line of its faulty sets.

mod bag;
mod faults;
mod record;
mod report;
mod slots;
mod table;

use std::process::ExitCode;

const SERVING: &str = "REACH_SERVING";

pub fn play() -> Option<ExitCode> {
    std::env::var_os(SERVING).map(|_| sparsecheck::cli::main_for_any(faults::targets()))
}

pub fn trials() -> Vec<libtest_mimic::Trial> {
    let trials = [table::trials(), faults::trials(), report::trials()];
    trials.into_iter().flatten().collect()
}
