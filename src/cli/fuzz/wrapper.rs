//! This program as cargo's `RUSTC_WRAPPER`, to build the harness without instrumentation.
//!
//! cargo-fuzz gives every crate the same flags. In the harness they take most of the time of the
//! build and of a run, and drown the subject's edges and comparisons in its own. Stable Cargo has no flags for one package.

use std::env;
use std::ffi::OsString;
use std::process::{Command, ExitCode};

use crate::cli::cargo::rustc_wrapper;
use crate::error::Error;

/// Its value is the wrapper that cargo would have used otherwise, if any.
const MARK: &str = "SPARSECHECK_FUZZ_WRAPPER";
const HARNESS: [&str; 3] = ["sparsecheck", "sparsecheck_model", "proptest"];
/// libFuzzer's probes, the sanitizer, and a build on one core.
const INSTRUMENTATION: [&str; 3] = [
    "-Cpasses=sancov-module",
    "-Zsanitizer=address",
    "-Ccodegen-units=1",
];

/// Has `cargo` run each rustc through this program.
pub(super) fn put_to(cargo: &mut Command) -> Result<(), Error> {
    let program = env::current_exe().map_err(Error::io("this program".as_ref()))?;
    cargo.env(MARK, rustc_wrapper()?.unwrap_or_default());
    cargo.env("RUSTC_WRAPPER", program);
    Ok(())
}

/// Runs rustc, if that is what this process was started for.
pub(in crate::cli) fn stand_in_for_rustc() -> Option<Result<ExitCode, Error>> {
    let inner = Some(env::var_os(MARK)?).filter(|wrapper| !wrapper.is_empty());
    let words =
        uninstrumented_if_harness(inner.into_iter().chain(env::args_os().skip(1)).collect());
    let (program, arguments) = words.split_first()?;
    let status = Command::new(program).args(arguments).status();
    let code = status.map(|status| status.code().map_or(1, |code| code as u8));
    Some(
        code.map(ExitCode::from)
            .map_err(Error::io(program.as_ref())),
    )
}

fn uninstrumented_if_harness(mut words: Vec<OsString>) -> Vec<OsString> {
    let names_it = |pair: &[OsString]| {
        pair[0] == "--crate-name" && HARNESS.iter().any(|name| pair[1] == *name)
    };
    if words.windows(2).any(names_it) {
        words.retain(|word| !INSTRUMENTATION.iter().any(|flag| word == flag));
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_harness_loses_its_instrumentation() {
        for (name, keeps) in [
            ("sparsecheck", false),
            ("sparsecheck_model", false),
            ("sparsecheck_fuzz", true),
            ("solver", true),
        ] {
            let plain = ["rustc", "--crate-name", name, "-Cdebug-assertions"];
            let words = Vec::from_iter(plain.iter().chain(&INSTRUMENTATION).map(OsString::from));
            let expected = if keeps {
                &words[..]
            } else {
                &words[..plain.len()]
            };
            assert_eq!(uninstrumented_if_harness(words.clone()), expected);
        }
    }
}
