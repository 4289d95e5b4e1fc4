//! Where a project gets sparsecheck from.

use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use serde_json::Value;

use crate::error::Error;
use crate::text::{shell_word, shown};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug, PartialEq)]
pub(super) enum Source {
    Registry,
    Git { url: String, commit: Option<String> },
    Folder(PathBuf),
}

impl Source {
    /// The one that is given, or else the one that this program was built from.
    pub(super) fn find(git: Option<&str>, folder: Option<&Path>) -> Result<Self, Error> {
        if let Some(url) = git {
            let (url, commit) = (url.into(), None);
            return Ok(Self::Git { url, commit });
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
                let (url, commit) = (url.split('?').next()?.into(), Some(commit.into()));
                Some(Self::Git { url, commit })
            }
            ("registry" | "sparse", _) => Some(Self::Registry),
            _ => None,
        }
    }

    pub(super) fn folder(&self) -> Option<&Path> {
        match self {
            Self::Folder(folder) => Some(folder),
            _ => None,
        }
    }

    /// Cargo has the same names for these in a manifest and on its command line.
    fn settings(&self, from: &Path) -> Vec<(&'static str, String)> {
        match self {
            Self::Registry => vec![("version", VERSION.into())],
            Self::Git { url, commit } => {
                let pin = commit.clone().map(|commit| ("rev", commit));
                [("git", url.clone())].into_iter().chain(pin).collect()
            }
            Self::Folder(folder) => {
                vec![("path", relative(folder, from).to_string_lossy().into())]
            }
        }
    }

    /// The lines of a dependency, for a manifest in the folder `from`.
    pub(super) fn keys(&self, from: &Path) -> String {
        let line = |(key, value): (_, String)| format!("{key} = {}\n", quoted(&value));
        self.settings(from).into_iter().map(line).collect()
    }

    pub(super) fn install_command(&self) -> String {
        let option = |(key, value)| format!("--{key} {} ", shell_word(value));
        let settings = self.settings(&env::current_dir().unwrap_or_default());
        let options = String::from_iter(settings.into_iter().map(option));
        format!("cargo install --locked {options}sparsecheck")
    }

    /// Why a workflow could not get it, if it could not.
    pub(super) fn warning(&self) -> Option<String> {
        let is_local = match self {
            Self::Registry => false,
            Self::Git { url, .. } => url.starts_with("file:"),
            Self::Folder(folder) => !env::current_dir().is_ok_and(|it| folder.starts_with(it)),
        };
        is_local.then(|| {
            "sparsecheck comes from a folder of this machine, which GitHub's will not have. Name \
             its repository in the files above instead, as `init --git URL` does."
                .into()
        })
    }
}

/// A string of TOML or YAML.
pub(super) fn quoted(text: &str) -> String {
    Value::from(text).to_string()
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

#[cfg(test)]
mod tests {
    use super::*;

    fn keys_of(place: &str) -> Option<String> {
        Source::of_package(&format!("sparsecheck {VERSION} ({place})"))
            .map(|source| source.keys("/".as_ref()))
    }

    #[test]
    fn an_installed_program_names_its_own_source() {
        assert_eq!(
            keys_of("git+https://example.org/a+b.git?branch=main#1f2e").unwrap(),
            "git = \"https://example.org/a+b.git\"\nrev = \"1f2e\"\n"
        );
        assert_eq!(
            keys_of("registry+https://example.org/index").unwrap(),
            format!("version = \"{VERSION}\"\n")
        );
        assert_eq!(keys_of("path+file:///src/sparsecheck"), None);
        assert_eq!(Source::of_package("other 0.1.0 (git+file:///a#1)"), None);
    }

    #[test]
    fn a_folder_nearby_is_named_from_the_manifest() {
        let way = |path: &str, base: &str| relative(path.as_ref(), base.as_ref());
        assert_eq!(way("/a/tool", "/a/set/fuzz"), Path::new("../../tool"));
        assert_eq!(way("/a/tool", "/a/tool"), Path::new("."));
        assert_eq!(way("/a/tool", "/b/set"), Path::new("/a/tool"));
    }
}
