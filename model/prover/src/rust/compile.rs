//! Has rustc compile a copy of the crate, with the modules of `model/rust/` added, to LLVM IR.

use std::fs;
use std::io;
use std::path::Path;
use std::process::Command;

use super::module::Module;
use crate::Result;

/// One unit, so that every function that the entries call is in one file. The lints are off
/// because the crate forbids `no_mangle`.
const OPTIONS: &str = "--edition 2024 --crate-type rlib --crate-name sparsecheck --cap-lints allow \
    -O -C overflow-checks=on -C codegen-units=1 --emit llvm-ir -o set.ll src/lib.rs";

/// These leave each loop as one plain loop in the entry's own function, where an invariant fits it.
const PLAIN_LOOPS: &str = "-C no-vectorize-loops -C no-vectorize-slp \
    -C llvm-args=-unroll-runtime=false -C llvm-args=-inline-threshold=1000";

/// Each module of `model/rust/`, and the file that it goes inside.
const ADDED: [(&str, &str); 3] = [
    ("entries", "src/lib.rs"),
    ("stack", "src/set/checkpoint.rs"),
    ("window", "src/set/backtrack.rs"),
];

/// A change to the copy.
pub struct Edit {
    /// From the root of the repository.
    pub file: &'static str,
    /// Must occur exactly once.
    pub old: &'static str,
    /// Takes its place.
    pub new: &'static str,
}

/// The IR of the crate at `root`, without its features.
pub fn compile(root: &Path, edit: Option<&Edit>) -> Result<Module> {
    let failed = |error| format!("cannot copy the crate at {}: {error}", root.display());
    let folder = tempfile::tempdir().map_err(failed)?;
    let copy = folder.path();
    copy_crate(root, copy).map_err(failed)?;
    if let Some(Edit { file, old, new }) = edit {
        let text = fs::read_to_string(copy.join(file)).map_err(failed)?;
        if text.matches(old).count() != 1 {
            return Err(format!(
                "{file} must have `{old}` once: update model/prover/src/rust/mutants.rs"
            ));
        }
        fs::write(copy.join(file), text.replace(old, new)).map_err(failed)?;
    }
    rustc(&format!("{OPTIONS} {PLAIN_LOOPS}"), copy)?;
    let text = fs::read_to_string(copy.join("set.ll"))
        .map_err(|error| format!("cannot read what rustc wrote: {error}"))?;
    Ok(Module::parse(&text))
}

/// Names the compiler and its target.
pub fn compiler() -> Result<String> {
    let about = rustc("-vV", &std::env::temp_dir())?;
    let field = |name| about.lines().find_map(|line| line.strip_prefix(name));
    let [release, llvm, host] =
        ["release: ", "LLVM version: ", "host: "].map(|name| field(name).unwrap_or("unknown"));
    Ok(format!("rustc {release}, LLVM {llvm}, {host}"))
}

fn rustc(arguments: &str, folder: &Path) -> Result<String> {
    let output = Command::new("rustc")
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .output()
        .map_err(|error| format!("cannot run rustc: {error}"))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => Err(format!(
            "rustc failed on the crate with model/rust/ added:\n{}",
            String::from_utf8_lossy(&output.stderr)
        )),
    }
}

fn copy_crate(root: &Path, copy: &Path) -> io::Result<()> {
    copy_folder(&root.join("src"), &copy.join("src"))?;
    for (name, parent) in ADDED {
        let module = fs::read_to_string(root.join(format!("model/rust/{name}.rs")))?;
        let text = fs::read_to_string(copy.join(parent))?;
        fs::write(
            copy.join(parent),
            format!("{text}\nmod {name} {{\n{module}}}\n"),
        )?;
    }
    Ok(())
}

fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let to = to.join(entry.file_name());
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to)?,
            false => drop(fs::copy(entry.path(), to)?),
        }
    }
    Ok(())
}
