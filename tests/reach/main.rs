//! What a default run does for each operation, however many others there are.
//!
//! With `SERVING` set, this program is the command line of its faulty sets.

#[macro_use]
#[path = "../fuzz/trials.rs"]
mod trials;

mod bag;
mod faults;
mod record;
mod report;
mod slots;
mod table;

use std::process::ExitCode;

const SERVING: &str = "REACH_SERVING";

fn main() -> ExitCode {
    if std::env::var_os(SERVING).is_some() {
        return sparsecheck::cli::main_for_any(faults::targets());
    }
    let trials = [table::trials(), faults::trials(), report::trials()];
    let trials = trials.into_iter().flatten().collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit_code()
}
