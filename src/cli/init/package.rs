//! The wheel or the npm package, if the project has one, and how a workflow installs sparsecheck.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use super::Arguments;
use super::source::{Source, VERSION};
use crate::cli::adapters::text_of;
use crate::cli::cargo::output;
use crate::error::Error;
use crate::text::shell_word;

const FILE: &str = "file://";
pub(super) const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };

pub(super) fn npm_has_it() -> bool {
    let here = env::current_dir().unwrap_or_default();
    (here.ancestors()).any(|it| it.join("node_modules/sparsecheck/package.json").exists())
}

/// Where `package.json` takes it from, if that is a file.
fn npm_package_file() -> Option<PathBuf> {
    let manifest: Value =
        serde_json::from_str(text_of("package.json").trim_start_matches('\u{feff}')).ok()?;
    let mut sources = (manifest.as_object()?.values()).filter_map(|it| it["sparsecheck"].as_str());
    let path = sources.find_map(|it| it.strip_prefix("file:"))?;
    Path::new(path).canonicalize().ok()
}

/// `None` unless `python` has the wheel. Otherwise it is the installer's record of where that came from.
pub(super) fn record_of_the_wheel(python: impl AsRef<Path>) -> Option<Value> {
    const ASK: &str = "import importlib.metadata as m, urllib.parse as u; \
        print(u.unquote(m.distribution('sparsecheck').read_text('direct_url.json') or '{}'))";
    let record = output(Command::new(python.as_ref()).args(["-c", ASK])).ok()?;
    serde_json::from_str(&record).ok()
}

/// What a workflow runs to get the version of sparsecheck that is here.
pub(super) struct Installation {
    pub(super) commands: Vec<String>,
    /// How it is called after them.
    pub(super) program: &'static str,
    /// `None` if any machine can get it.
    pub(super) source: Option<Source>,
}

impl Installation {
    pub(super) fn find(arguments: &Arguments) -> Result<Self, Error> {
        let mut it = Self {
            commands: Vec::from_iter(npm_has_it().then(|| "npm ci".into())),
            program: "sparsecheck",
            source: None,
        };
        // A tool such as pipx gives the command a Python of its own.
        let beside = || record_of_the_wheel(env::current_exe().ok()?.with_file_name(PYTHON));
        let wheel = record_of_the_wheel(PYTHON).or_else(beside);
        let source = match &wheel {
            _ if arguments.names_a_source() => arguments.source()?,
            None if npm_has_it() => {
                it.program = "npx --no-install sparsecheck";
                it.source = npm_package_file().map(Source::Folder);
                return Ok(it);
            }
            None => arguments.source()?,
            Some(record) => match (
                record["url"].as_str(),
                record["vcs_info"]["commit_id"].as_str(),
            ) {
                (None, _) => Source::Registry(VERSION.into()),
                (Some(url), Some(commit)) => Source::at_commit(url, commit),
                (Some(url), None) if url.starts_with(FILE) => {
                    Source::Folder(url[FILE.len()..].into())
                }
                (Some(url), None) => {
                    it.commands.push(pip_install(url));
                    return Ok(it);
                }
            },
        };
        it.commands.push(match wheel {
            Some(_) => pip_install(&source.pip_requirement()),
            None => source.cargo_command(),
        });
        it.source = Some(source);
        Ok(it)
    }
}

fn pip_install(requirement: &str) -> String {
    format!("python3 -m pip install {}", shell_word(requirement))
}
