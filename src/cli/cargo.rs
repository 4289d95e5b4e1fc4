//! Asking Cargo and its tools about a project.

use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use cargo_metadata::{Metadata, MetadataCommand, Package};
use toml_edit::DocumentMut;

use crate::error::Error;
use crate::text::{escaped, joined, shown};

/// The workspace of `manifest`, and its package unless it is only a workspace.
pub(super) fn read(manifest: &Path) -> Result<(Metadata, Option<Package>), Error> {
    let mut cargo = MetadataCommand::new();
    let text = output(&mut cargo.no_deps().manifest_path(manifest).cargo_command())?;
    let workspace = MetadataCommand::parse(text)
        .map_err(|error| Error::Usage(format!("{}: {error}", shown(manifest))))?;
    let real = manifest.canonicalize().map_err(Error::io(manifest))?;
    let is_it = |it: &&Package| it.manifest_path.canonicalize().is_ok_and(|it| it == real);
    let package = workspace.packages.iter().find(is_it).cloned();
    Ok((workspace, package))
}

pub(super) fn folder_of(package: &Package) -> &Path {
    let manifest = package.manifest_path.as_std_path();
    manifest.parent().expect("it is a file")
}

/// The way from `base` to `path`, if they share more than the root: it survives a move of both.
pub(super) fn relative(path: &Path, base: &Path) -> PathBuf {
    let pairs = path.components().zip(base.components());
    let shared = Vec::from_iter(pairs.take_while(|(left, right)| left == right));
    if !matches!(shared.last(), Some((Component::Normal(_), _))) {
        return path.into();
    }
    let up = (base.components().skip(shared.len())).map(|_| Component::ParentDir);
    let way = PathBuf::from_iter(up.chain(path.components().skip(shared.len())));
    if way.as_os_str().is_empty() {
        ".".into()
    } else {
        way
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
            program.file_stem().unwrap_or_default().display()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_nearby_is_named_from_the_manifest() {
        let way = |path: &str, base: &str| relative(path.as_ref(), base.as_ref());
        assert_eq!(way("/a/tool", "/a/set/fuzz"), Path::new("../../tool"));
        assert_eq!(way("/a/tool", "/a/tool"), Path::new("."));
        assert_eq!(way("/a/tool", "/b/set"), Path::new("/a/tool"));
    }
}
