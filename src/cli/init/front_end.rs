//! Copies of the front ends, for a project that has no package with its own.

use std::path::Path;

use cargo_metadata::semver::Version;

use super::Language;
use super::journal::Journal;
use super::source::VERSION;
use crate::cli::adapters::{is_an_adapter, project_files, text_of};
use crate::error::Error;
use crate::text::shown;

const NOTICE: &str = "`sparsecheck init --update` renews this copy, so do not edit it.";

struct FrontEnd {
    language: Language,
    name: &'static str,
    comment: &'static str,
    text: &'static str,
}

macro_rules! front_end {
    ($language:ident, $name:literal, $comment:literal, $path:literal) => {
        FrontEnd {
            language: Language::$language,
            name: $name,
            comment: $comment,
            text: include_str!(concat!("../../../frontends/", $path)),
        }
    };
}

const FRONT_ENDS: [FrontEnd; 5] = [
    front_end!(
        Python,
        "sparsecheck.py",
        "#",
        "python/sparsecheck/__init__.py"
    ),
    front_end!(
        Javascript,
        "sparsecheck.mjs",
        "//",
        "javascript/sparsecheck.mjs"
    ),
    front_end!(Java, "SparseCheck.java", "//", "java/SparseCheck.java"),
    front_end!(Cpp, "sparsecheck.hpp", "//", "cpp/sparsecheck.hpp"),
    front_end!(Cpp, "sparsecheck.cmake", "#", "cpp/sparsecheck.cmake"),
];

impl FrontEnd {
    /// With its version and licence. A copy in Java keeps the `package` that its `old` text has.
    fn copy(&self, old: &str) -> String {
        let licence = include_str!("../../../LICENSE-MIT");
        let header = format!(
            "sparsecheck {VERSION}. {NOTICE}\nSPDX-License-Identifier: MIT OR Apache-2.0\n\n{licence}"
        );
        let comment = |line| format!("{} {line}", self.comment).trim_end().to_owned() + "\n";
        let mut lines = old.trim_start_matches('\u{feff}').lines();
        let package = lines.find(|it| it.starts_with("package "));
        let package = package.map_or(String::new(), |it| format!("{it}\n\n"));
        let header = String::from_iter(header.lines().map(comment));
        format!("{header}\n{package}{}", self.text)
    }
}

pub(super) fn copy(language: Language, folder: &Path, journal: &mut Journal) -> Result<(), Error> {
    for front_end in FRONT_ENDS.iter().filter(|it| it.language == language) {
        let written = journal.create(folder.join(front_end.name), front_end.copy(""));
        written.map_err(|error| match error {
            Error::Usage(cause) => {
                Error::Usage(format!("{cause}, or renew it with `init --update`"))
            }
            other => other,
        })?;
    }
    Ok(())
}

/// Renews each copy under the present folder. It may have been edited, so its old text is kept.
pub(super) fn update(language: Option<Language>, journal: &mut Journal) -> Result<(), Error> {
    let mut has_found_one = false;
    for path in project_files() {
        let is_it = |it: &&FrontEnd| {
            path.ends_with(it.name) && language.is_none_or(|wanted| wanted == it.language)
        };
        let Some(front_end) = FRONT_ENDS.iter().find(is_it).filter(|_| is_a_copy(&path)) else {
            continue;
        };
        has_found_one = true;
        let bytes = journal.remember(&path)?.unwrap_or_default();
        let old = String::from_utf8_lossy(&bytes);
        if let Some(newer) =
            version_of(&old).filter(|it| Version::parse(VERSION).ok().as_ref() < Some(it))
        {
            return Err(Error::Usage(format!(
                "{} is from sparsecheck {newer}, and this command is {VERSION}; upgrade the command",
                shown(&path)
            )));
        }
        let new = front_end.copy(&old);
        if !old.lines().eq(new.lines()) {
            journal.create(
                path.with_file_name(format!("{}.orig", front_end.name)),
                &bytes,
            )?;
            journal.update(&path, &new)?;
        }
    }
    let none = "there is no copy of a front end under this folder. \
                One that came with a package is renewed by pip, npm or Cargo";
    has_found_one.then_some(()).ok_or(Error::Usage(none.into()))
}

fn version_of(copy: &str) -> Option<Version> {
    let (header, _) = copy.split_once(&format!(". {NOTICE}"))?;
    header.rsplit(' ').next()?.parse().ok()
}

/// A file of the user's may have the same name. A copy without the notice says what it is in other words.
fn is_a_copy(path: &Path) -> bool {
    let text = text_of(path);
    (text.contains(NOTICE) || text.contains("line protocol")) && !is_an_adapter(path)
}
