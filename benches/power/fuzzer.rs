//! The libFuzzer column: the target `faulty` of `fuzz/`, from an empty corpus.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Catch;

/// Where the build goes, and the inputs that fail.
const SCRATCH: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/power-fuzz");

pub struct Fuzzer {
    program: PathBuf,
}

impl Fuzzer {
    /// The target at `program`, or else one built now.
    pub fn new(program: Option<&Path>) -> Result<Self, String> {
        fs::create_dir_all(SCRATCH).map_err(|error| format!("{SCRATCH}: {error}"))?;
        let program = program.map_or_else(build, |program| Ok(program.to_owned()))?;
        let missing = |error| format!("{}: {error}", program.display());
        Ok(Self {
            program: program.canonicalize().map_err(missing)?,
        })
    }

    pub fn run(&self, subject: &str, hangs: bool, seed: u64, seconds: u64) -> Option<Catch> {
        let output = Command::new(&self.program)
            // libFuzzer takes the seed 0 for "any".
            .args([
                format!("-seed={}", seed + 1),
                format!("-max_total_time={seconds}"),
            ])
            .args([
                "-verbosity=0",
                "-print_funcs=0",
                "-len_control=0",
                "-entropic_scale_per_exec_time=1",
                "-exact_artifact_path=failing-input",
            ])
            .args(hangs.then_some("-timeout=1"))
            .envs([("SPARSECHECK_SUBJECT", subject), ("RUST_BACKTRACE", "0")])
            .current_dir(SCRATCH)
            .output()
            .expect("the fuzz target starts");
        if output.status.success() {
            return None;
        }
        let log = String::from_utf8_lossy(&output.stderr);
        let steps = log
            .lines()
            .find_map(|line| line.trim().strip_prefix("steps judged: ")?.parse().ok());
        // In a fuzz target a hang ends the process before the steps are printed.
        assert!(
            steps.is_some() || hangs && log.contains("timeout"),
            "{subject}: {log}"
        );
        Some(Catch {
            steps,
            shrunk: None,
        })
    }
}

fn build() -> Result<PathBuf, String> {
    let status = Command::new(env!("CARGO"))
        .args([
            "fuzz",
            "build",
            "--sanitizer",
            "none",
            "--target-dir",
            SCRATCH,
            "faulty",
        ])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .status();
    if !status.is_ok_and(|status| status.success()) {
        return Err("`cargo fuzz build` failed; `cargo install cargo-fuzz` installs it".into());
    }
    // It builds into a folder named for the host.
    let folders = fs::read_dir(SCRATCH).into_iter().flatten().flatten();
    let mut programs = folders.map(|folder| folder.path().join("release/faulty"));
    programs
        .find(|program| program.is_file())
        .ok_or_else(|| format!("no fuzz target under {SCRATCH}"))
}
