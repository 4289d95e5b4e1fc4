//! Where a project gets sparsecheck, or another dependency, from.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cargo_metadata::Dependency;
use serde_json::Value;

use crate::cli::cargo::{output, relative};
use crate::error::Error;
use crate::text::{shell_word, shown};

pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Source {
    /// With the versions that will do.
    Registry(String),
    Git {
        url: String,
        /// `rev`, `tag` or `branch`, and its name.
        pin: Option<(String, String)>,
    },
    /// For pip and npm, it may be the file of a package.
    Folder(PathBuf),
}

impl Source {
    /// The one that is given, or else the one that this program was built from.
    pub(super) fn find(git: Option<&str>, folder: Option<&Path>) -> Result<Self, Error> {
        if let Some(url) = git {
            let (url, pin) = (url.into(), None);
            return Ok(Self::Git { url, pin });
        }
        if let Some(installed) = Self::of_the_installation().filter(|_| folder.is_none()) {
            return Ok(installed);
        }
        let folder = folder.unwrap_or(env!("CARGO_MANIFEST_DIR").as_ref());
        match folder.canonicalize() {
            Ok(folder) if folder.join("Cargo.toml").is_file() => Ok(Self::Folder(folder)),
            _ => Err(Error::Usage(format!(
                "sparsecheck's source is not in {}; say where it is with --path DIR or --git URL",
                shown(folder)
            ))),
        }
    }

    pub(super) fn at_commit(url: &str, commit: &str) -> Self {
        let (url, pin) = (url.into(), Some(("rev".into(), commit.into())));
        Self::Git { url, pin }
    }

    /// `cargo install` keeps a record beside its `bin` folder.
    fn of_the_installation() -> Option<Self> {
        let program = env::current_exe().ok()?;
        let record = fs::read(program.parent()?.with_file_name(".crates2.json")).ok()?;
        let record: Value = serde_json::from_slice(&record).ok()?;
        let mut packages = record["installs"].as_object()?.keys();
        packages.find_map(|package| Self::of_package(package))
    }

    fn of_package(id: &str) -> Option<Self> {
        let place = id.strip_prefix(&format!("sparsecheck {VERSION} ("))?;
        match place.strip_suffix(')')?.split_once('+')? {
            ("git", address) => {
                let (url, commit) = address.rsplit_once('#')?;
                Some(Self::at_commit(url.split('?').next()?, commit))
            }
            ("registry" | "sparse", _) => Some(Self::Registry(VERSION.into())),
            _ => None,
        }
    }

    pub(super) fn of(dependency: &Dependency) -> Self {
        let address = (dependency.source.as_ref()).and_then(|it| it.repr.strip_prefix("git+"));
        match (&dependency.path, address) {
            (Some(path), _) => Self::Folder(path.into()),
            (_, Some(address)) => {
                let (url, pin) = address.split_once('?').unwrap_or((address, ""));
                let pin =
                    (pin.split_once('=')).map(|(key, name)| (key.into(), name.replace("%2F", "/")));
                let url = url.into();
                Self::Git { url, pin }
            }
            _ => Self::Registry(dependency.req.to_string()),
        }
    }

    /// For a manifest or a command in the folder `from`. Cargo has the same names for these in both.
    pub(super) fn settings(&self, from: &Path) -> Vec<(&str, String)> {
        match self {
            Self::Registry(versions) => vec![("version", versions.clone())],
            Self::Git { url, pin } => {
                let pin = pin.iter().map(|(key, name)| (&**key, name.clone()));
                [("git", url.clone())].into_iter().chain(pin).collect()
            }
            Self::Folder(folder) => vec![("path", with_slashes(&relative(folder, from)))],
        }
    }

    pub(super) fn folder(&self) -> Option<&Path> {
        match self {
            Self::Folder(folder) => Some(folder),
            _ => None,
        }
    }

    /// Where it allows several versions, the one that is running.
    fn pinned(&self) -> Self {
        match self {
            Self::Registry(_) => Self::Registry(VERSION.into()),
            Self::Git { url, pin: None } => {
                let pin = Self::own_commit().map(|it| ("rev".into(), it));
                let (url, pin) = (
                    url.clone(),
                    pin.or(Some(("tag".into(), format!("v{VERSION}")))),
                );
                Self::Git { url, pin }
            }
            _ => self.clone(),
        }
    }

    fn own_commit() -> Option<String> {
        if let Some(Self::Git { pin, .. }) = Self::of_the_installation() {
            return Some(pin?.1);
        }
        let repository = concat!("--git-dir=", env!("CARGO_MANIFEST_DIR"), "/.git");
        let commit = output(Command::new("git").args([repository, "rev-parse", "HEAD"]));
        Some(commit.ok()?.trim().into())
    }

    pub(super) fn cargo_command(&self) -> String {
        let option = |(key, value)| format!("--{key} {} ", shell_word(value));
        let (pinned, here) = (self.pinned(), env::current_dir().unwrap_or_default());
        let options = String::from_iter(pinned.settings(&here).into_iter().map(option));
        format!("cargo install --locked {options}sparsecheck")
    }

    pub(super) fn pip_requirement(&self) -> String {
        match self.pinned() {
            Self::Registry(version) => format!("sparsecheck=={version}"),
            Self::Git { url, pin } => format!("git+{url}@{}", pin.unwrap_or_default().1),
            // Without a slash, pip would take a folder for a name in its index.
            Self::Folder(path) => {
                let here = env::current_dir().unwrap_or_default();
                with_slashes(&Path::new(".").join(relative(&path, &here)))
            }
        }
    }

    /// Why a workflow could not get it, if it could not.
    pub(super) fn warning(&self) -> Option<String> {
        let is_local = match self {
            Self::Registry(_) => false,
            Self::Git { url, .. } => url.starts_with("file:"),
            Self::Folder(folder) => !env::current_dir().is_ok_and(|it| folder.starts_with(it)),
        };
        is_local.then(|| {
            "sparsecheck comes from a folder of this machine, which GitHub's will not have. Delete \
             the workflow, and run this again with `--git` and an address that GitHub can reach. \
             Or commit your wheel or npm package to this project, install it from there, and run this again."
                .into()
        })
    }
}

/// A string of TOML or YAML.
pub(super) fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// As it is written in a file that must mean the same on every system.
pub(super) fn with_slashes(path: &Path) -> String {
    (path.to_string_lossy()).replace(std::path::MAIN_SEPARATOR, "/")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn command_for(place: &str) -> Option<String> {
        Source::of_package(&format!("sparsecheck {VERSION} ({place})"))
            .map(|source| source.cargo_command())
    }

    #[test]
    fn an_installed_program_names_its_own_source() {
        assert_eq!(
            command_for("git+https://example.org/a+b.git?branch=main#1f2e").unwrap(),
            "cargo install --locked --git https://example.org/a+b.git --rev 1f2e sparsecheck"
        );
        assert_eq!(
            command_for("registry+https://example.org/index").unwrap(),
            format!("cargo install --locked --version {VERSION} sparsecheck")
        );
        assert_eq!(command_for("path+file:///src/sparsecheck"), None);
        assert_eq!(Source::of_package("other 0.1.0 (git+file:///a#1)"), None);
    }
}
