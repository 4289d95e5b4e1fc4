//! The tests that start this program again in another role: as a user's test, a user's command line
//! or a fuzz target. That takes a `main` of their own.

/// The functions as tests under their own names.
macro_rules! trials {
    ($($test:ident),* $(,)?) => {
        vec![$(libtest_mimic::Trial::test(stringify!($test), || {
            $test();
            Ok(())
        })),*]
    };
}

mod aborts;
mod fuzz;
mod reach;

use std::process::ExitCode;

fn main() -> ExitCode {
    if let Some(status) = fuzz::play().or_else(aborts::play).or_else(reach::play) {
        return status;
    }
    // Targets panic on purpose, and this runner captures no output; it prints a test's own failure.
    std::panic::set_hook(Box::new(|_| {}));
    let trials = [reach::trials(), aborts::trials(), fuzz::trials()];
    let trials = trials.into_iter().flatten().collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit_code()
}
