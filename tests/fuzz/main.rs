//! Fuzz targets and `sparsecheck fuzz`, without cargo-fuzz or libFuzzer: under the name of a target,
//! this program [stands in](stand_in) for one. `.ci/steps/fuzz` runs the real ones.

#[macro_use]
mod trials;

mod assertions;
mod bytes;
mod guards;
#[cfg(unix)]
mod night;
#[cfg(unix)]
mod project;
mod stand_in;
mod target;

use std::process::ExitCode;

fn main() -> ExitCode {
    if let Some(target) = stand_in::named_by_this_program() {
        return stand_in::run(target);
    }
    // Targets panic on purpose, and this runner captures no output; it prints a test's own failure.
    std::panic::set_hook(Box::new(|_| {}));
    let trials = [
        assertions::trials(),
        bytes::trials(),
        target::trials(),
        #[cfg(unix)]
        night::trials(),
    ];
    let trials = trials.into_iter().flatten().collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit_code()
}
