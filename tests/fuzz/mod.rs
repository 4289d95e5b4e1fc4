//! Fuzz targets and `sparsecheck fuzz`, without cargo-fuzz or libFuzzer: under the name of a target,
//! this program [stands in](stand_in) for one. `.ci/steps/fuzz` runs the real ones.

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

/// Plays the target that this program is named after, if there is one.
pub fn play() -> Option<ExitCode> {
    stand_in::named_by_this_program().map(stand_in::run)
}

pub fn trials() -> Vec<libtest_mimic::Trial> {
    let trials = [
        assertions::trials(),
        bytes::trials(),
        target::trials(),
        #[cfg(unix)]
        night::trials(),
    ];
    trials.into_iter().flatten().collect()
}
