//! Asking Cargo and its tools about a project.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value;
use toml_edit::DocumentMut;

use crate::error::Error;
use crate::text::{escaped, joined, shown};

pub(super) struct Package {
    /// As `cargo metadata` gives them; null for a workspace that is no package.
    pub(super) fields: Value,
    pub(super) target_folder: PathBuf,
    pub(super) workspace: PathBuf,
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
            workspace: metadata["workspace_root"].as_str().unwrap_or(".").into(),
        })
    }
}

/// A file that is not there is an empty one.
pub(super) fn read_toml(path: &Path) -> Result<DocumentMut, Error> {
    let text = match fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
        read => read.map_err(Error::io(path))?,
    };
    (text.parse()).map_err(|error| Error::Usage(format!("{}: {error}", shown(path))))
}

/// The program that Cargo would run rustc through, here: by its variables, or else by the nearest
/// configuration file that names one. Stable Cargo cannot be asked.
pub(super) fn rustc_wrapper() -> Result<Option<PathBuf>, Error> {
    let variables = ["RUSTC_WRAPPER", "CARGO_BUILD_RUSTC_WRAPPER"];
    if let Some(wrapper) = variables.into_iter().find_map(env::var_os) {
        return Ok(Some(wrapper.into()));
    }
    let here = env::current_dir().map_err(Error::io(".".as_ref()))?;
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
    for folder in here.ancestors().map(|it| it.join(".cargo")).chain(home) {
        let older = Some(folder.join("config")).filter(|it| it.is_file());
        let config = read_toml(&older.unwrap_or(folder.join("config.toml")))?;
        let wrapper = config
            .get("build")
            .and_then(|it| it.get("rustc-wrapper")?.as_str());
        if let Some(wrapper) = wrapper {
            // A bare name is looked for on the PATH, and a path starts beside `.cargo`.
            let is_a_path = wrapper.contains(std::path::is_separator);
            return Ok(Some(if is_a_path {
                folder.with_file_name(wrapper)
            } else {
                wrapper.into()
            }));
        }
    }
    Ok(None)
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
