//! A cargo-fuzz project: which targets it has, and building them.

use std::collections::HashMap;
use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use clap::ValueEnum;

use super::{child, note, wrapper};
use crate::cli::cargo::{self, output};
use crate::error::Error;
use crate::process::signals::is_interrupted;
use crate::text::{escaped, unknown};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Sanitizer {
    /// AddressSanitizer if a nightly toolchain is installed that has it
    Auto,
    /// AddressSanitizer, which needs a nightly toolchain
    Address,
    /// No sanitizer; works on stable Rust
    None,
}

pub(super) struct Project {
    folder: PathBuf,
    target_folder: PathBuf,
    targets: Vec<String>,
    /// Targets that run only if they are named.
    on_request: Vec<String>,
    /// Targets whose subject is part of sparsecheck, which therefore keeps its probes.
    probe_harness: Vec<String>,
}

pub(super) struct Build {
    /// As cargo-fuzz names it.
    pub(super) sanitizer: &'static str,
    /// By target.
    pub(super) binaries: HashMap<String, PathBuf>,
}

impl Project {
    pub(super) fn open(folder: &Path) -> Result<Self, Error> {
        let manifest = folder.join("Cargo.toml");
        let shown = escaped(&manifest.to_string_lossy());
        let found = manifest.exists().then(|| cargo::read(&manifest));
        let Some((workspace, Some(package))) = found.transpose()? else {
            return Err(Error::Usage(format!(
                "there is no cargo-fuzz project at {shown}; `sparsecheck init rust --fuzz` makes one at the root of a crate, or give --fuzz-dir"
            )));
        };
        if output(Command::new("cargo").args(["fuzz", "--version"])).is_err() {
            return Err(Error::Usage(
                "cargo-fuzz is not installed; install it with `cargo install --locked cargo-fuzz`"
                    .into(),
            ));
        }
        let binaries = package.targets.iter().filter(|target| target.is_bin());
        let listed = |key: &str| {
            let names = package.metadata["sparsecheck"][key].as_array();
            let names = names.into_iter().flatten().filter_map(|it| it.as_str());
            names.map(str::to_owned).collect()
        };
        let project = Self {
            folder: folder.to_owned(),
            target_folder: workspace.target_directory.into(),
            targets: binaries.map(|target| target.name.clone()).collect(),
            on_request: listed("on-request"),
            probe_harness: listed("probe-harness"),
        };
        for (key, names) in [
            ("on-request", &project.on_request),
            ("probe-harness", &project.probe_harness),
        ] {
            let known = names.iter().try_for_each(|name| project.has(name));
            known.map_err(|error| Error::Usage(format!("{shown}: `{key}`: {error}")))?;
        }
        Ok(project)
    }

    /// cargo-fuzz has no `--locked` of its own.
    pub(super) fn require_a_current_lock_file(&self) -> Result<(), Error> {
        let mut cargo = Command::new("cargo");
        cargo.args(["update", "--workspace", "--locked", "--manifest-path"]);
        output(cargo.arg(self.folder.join("Cargo.toml"))).map(drop)
    }

    /// The targets in `named`, or the usual ones if it is empty.
    pub(super) fn choose(&self, named: &[String]) -> Result<Vec<String>, Error> {
        named.iter().try_for_each(|name| self.has(name))?;
        let mut chosen = self.targets.clone();
        chosen.retain(|name| match named {
            [] => !self.on_request.contains(name),
            _ => named.contains(name),
        });
        if chosen.is_empty() {
            let folder = escaped(&self.folder.to_string_lossy());
            return Err(Error::Usage(format!(
                "{folder} has no fuzz target to run; `cargo fuzz add NAME` makes one"
            )));
        }
        Ok(chosen)
    }

    fn has(&self, name: &str) -> Result<(), Error> {
        if self.targets.iter().any(|target| target == name) {
            return Ok(());
        }
        Err(Error::Usage(unknown("fuzz target", name, &self.targets)))
    }

    pub(super) fn build(&self, names: &[String], sanitizer: Sanitizer) -> Result<Build, Error> {
        if sanitizer == Sanitizer::None {
            return self.build_with(names, Toolchain::Current, "none");
        }
        // The sanitizer is tried by itself, so that a mistake in a target is never blamed on it.
        let nightly = Toolchain::nightly().map(|tools| tools.try_the_sanitizer().map(|()| tools));
        match (nightly, sanitizer) {
            (Some(Ok(tools)), _) => self.build_with(names, tools, "address"),
            (Some(Err(error)), Sanitizer::Auto) => {
                note(format_args!("building without AddressSanitizer, which does not work here: {error}"));
                self.build(names, Sanitizer::None)
            }
            (Some(Err(error)), _) => Err(error),
            (None, Sanitizer::Auto) => self.build(names, Sanitizer::None),
            (None, _) => Err(Error::Usage(
                "AddressSanitizer needs a nightly toolchain; install one with `rustup toolchain install nightly`".into(),
            )),
        }
    }

    fn build_with(
        &self,
        names: &[String],
        toolchain: Toolchain,
        sanitizer: &'static str,
    ) -> Result<Build, Error> {
        let host = toolchain.fact("host")?;
        let mut binaries = HashMap::new();
        for name in names {
            // Each kind of build gives its files the same names.
            let mut folder = self.target_folder.clone();
            folder.extend((sanitizer != "none").then_some(sanitizer));
            let mut cargo = toolchain.command("cargo");
            if !self.probe_harness.contains(name) {
                folder.push("subject-only");
                wrapper::put_to(&mut cargo)?;
            }
            cargo.args(["fuzz", "build", "--sanitizer", sanitizer, "--target", &host]);
            cargo.arg("--fuzz-dir").arg(&self.folder);
            cargo.arg("--target-dir").arg(&folder).arg(name);
            let ending = child::run(&mut cargo, is_interrupted)?;
            if !ending.succeeded() {
                let outcome = ending.status.map_or("was interrupted", |_| "failed");
                return Err(Error::Usage(format!("the build of `{name}` {outcome}")));
            }
            let folder = folder.join(&host).join("release");
            binaries.insert(name.clone(), folder.join(format!("{name}{EXE_SUFFIX}")));
        }
        Ok(Build {
            sanitizer,
            binaries,
        })
    }
}

#[derive(Clone, Copy)]
enum Toolchain {
    Current,
    RustupNightly,
}

impl Toolchain {
    fn nightly() -> Option<Self> {
        let is_nightly =
            |tools: &Self| tools.fact("release").is_ok_and(|it| it.contains("nightly"));
        [Self::Current, Self::RustupNightly]
            .into_iter()
            .find(is_nightly)
    }

    fn command(self, tool: &str) -> Command {
        let Self::RustupNightly = self else {
            return Command::new(tool);
        };
        let mut rustup = Command::new("rustup");
        rustup
            .args(["run", "nightly", tool])
            .env("RUSTUP_AUTO_INSTALL", "0");
        rustup
    }

    /// Builds an empty program with it. The edition rules out a toolchain too old for sparsecheck.
    fn try_the_sanitizer(self) -> Result<(), Error> {
        let folder = tempfile::tempdir().map_err(Error::io(&env::temp_dir()))?;
        let source = folder.path().join("empty.rs");
        fs::write(&source, "fn main() {}").map_err(Error::io(&source))?;
        let mut rustc = self.command("rustc");
        rustc.args(["--edition=2024", "-Zsanitizer=address", "--out-dir"]);
        output(rustc.arg(folder.path()).arg(source)).map(drop)
    }

    /// A field of `rustc -vV`.
    fn fact(self, name: &str) -> Result<String, Error> {
        let facts = output(self.command("rustc").arg("-vV"))?;
        let mut lines = facts.lines();
        let fact = lines.find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        (fact.map(str::to_owned))
            .ok_or_else(|| Error::Usage(format!("`rustc -vV` does not give its {name}")))
    }
}
