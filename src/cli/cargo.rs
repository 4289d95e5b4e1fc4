//! Asking Cargo and its tools about a project.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::error::Error;
use crate::text::{escaped, joined};

pub(super) struct Package {
    /// As `cargo metadata` gives them; null for a workspace that is no package.
    pub(super) fields: Value,
    pub(super) target_folder: PathBuf,
}

impl Package {
    pub(super) fn read(manifest: &Path) -> Result<Self, Error> {
        let manifest = manifest.canonicalize().map_err(Error::io(manifest))?;
        let mut cargo = Command::new("cargo");
        cargo.args(["metadata", "--no-deps", "--format-version=1"]);
        let metadata = output(cargo.arg("--manifest-path").arg(&manifest))?;
        let metadata: Value = serde_json::from_str(&metadata).unwrap_or_default();
        let package = items(&metadata["packages"]).find(|package| {
            let path = Path::new(package["manifest_path"].as_str().unwrap_or_default());
            path.canonicalize().is_ok_and(|path| path == manifest)
        });
        let target_folder = metadata["target_directory"].as_str().unwrap_or("target");
        Ok(Self {
            fields: package.cloned().unwrap_or_default(),
            target_folder: target_folder.into(),
        })
    }
}

pub(super) fn output(command: &mut Command) -> Result<String, Error> {
    let program = PathBuf::from(command.get_program());
    let output = command.stdin(Stdio::null()).output();
    let output = output.map_err(Error::io(&program))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        let complaint = joined(complaint.lines().map(escaped), "\n");
        return Err(Error::Usage(format!(
            "{} failed:\n{complaint}",
            program.display()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub(super) fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}
