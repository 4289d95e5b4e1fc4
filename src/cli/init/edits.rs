//! New files, and additions at the end of old ones: all of them are made, or none.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::text::{joined, shown};

pub(super) struct Edit {
    path: PathBuf,
    text: String,
    /// What sets the text off from a file's own, if it may be added to one.
    separator: Option<&'static str>,
}

impl Edit {
    pub(super) fn file(path: &str, text: &str) -> Self {
        let (path, text, separator) = (path.into(), text.into(), None);
        Self {
            path,
            text,
            separator,
        }
    }

    /// Tables of TOML that the file lacks.
    pub(super) fn tables(path: &str, tables: &[String]) -> Self {
        Self {
            separator: Some("\n"),
            ..Self::file(path, &tables.join("\n"))
        }
    }

    /// Those of `lines` that the file lacks.
    pub(super) fn lines(path: &str, lines: &[String]) -> Result<Self, Error> {
        let old = contents(path.as_ref())?.unwrap_or_default();
        let old = String::from_utf8_lossy(&old);
        let lacks = |line: &&String| !old.lines().any(|it| it.trim() == *line);
        let new = String::from_iter(lines.iter().filter(lacks).map(|line| format!("{line}\n")));
        Ok(Self {
            separator: Some(""),
            ..Self::file(path, &new)
        })
    }

    /// What to write behind `old`, in its line endings; `None` if it would have to be replaced.
    fn addition(&self, old: Option<&[u8]>) -> Option<String> {
        let Some(old) = old.map(String::from_utf8_lossy) else {
            return Some(self.text.clone());
        };
        let Some(separator) = self.separator else {
            return old.lines().eq(self.text.lines()).then(String::new);
        };
        let text = match (self.text.is_empty() || old.is_empty(), old.ends_with('\n')) {
            (true, _) => self.text.clone(),
            (false, true) => format!("{separator}{}", self.text),
            (false, false) => format!("\n{separator}{}", self.text),
        };
        let ending = if old.contains("\r\n") { "\r\n" } else { "\n" };
        Some(text.replace('\n', ending))
    }
}

fn contents(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some).map_err(Error::io(path)),
    }
}

/// Makes the edits, and takes them back if one fails or `verify` does. Returns a line for each.
pub(super) fn apply(
    edits: &[Edit],
    verify: impl FnOnce() -> Result<(), Error>,
) -> Result<String, Error> {
    let (mut writes, mut in_the_way, mut report) = (Vec::new(), Vec::new(), String::new());
    for edit in edits {
        let (old, name) = (contents(&edit.path)?, shown(&edit.path));
        match edit.addition(old.as_deref()) {
            None => in_the_way.push(name),
            Some(text) if text.is_empty() => report += &format!("unchanged  {name}\n"),
            Some(text) => {
                let verb = if old.is_some() { "added to" } else { "wrote" };
                report += &format!("{verb:9}  {name}\n");
                writes.push((&edit.path, text, old.map(|old| old.len() as u64)));
            }
        }
    }
    if !in_the_way.is_empty() {
        return Err(Error::Usage(format!(
            "nothing was written, since it would overwrite {}; move that away, or run this in another folder",
            joined(in_the_way, " and ")
        )));
    }
    let mut journal = Vec::new();
    let written = (writes.iter())
        .try_for_each(|(path, text, length)| write(path, text, *length, &mut journal));
    if let Err(error) = written.and_then(|()| verify()) {
        let undo_policy = journal.iter().rev().try_for_each(Change::undo);
        let outcome = match undo_policy {
            Ok(()) => "Nothing was changed.".into(),
            Err(error) => format!("Not all of it could be taken back: {error}"),
        };
        let cause = error.to_string();
        return Err(Error::Usage(format!("{}\n{outcome}", cause.trim_end())));
    }
    Ok(report)
}

enum Change<'a> {
    Folder(&'a Path),
    File(&'a Path),
    /// With the length that the file had.
    Addition(&'a Path, u64),
}

impl Change<'_> {
    fn undo(&self) -> Result<(), Error> {
        let (path, undo_policy) = match *self {
            Self::Folder(path) => (path, fs::remove_dir(path)),
            Self::File(path) => (path, fs::remove_file(path)),
            Self::Addition(path, length) => {
                let file = File::options().write(true).open(path);
                (path, file.and_then(|file| file.set_len(length)))
            }
        };
        undo_policy.map_err(Error::io(path))
    }
}

fn write<'a>(
    path: &'a Path,
    text: &str,
    length: Option<u64>,
    journal: &mut Vec<Change<'a>>,
) -> Result<(), Error> {
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let missing = Vec::from_iter(path.ancestors().skip(1).take_while(is_missing));
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder).map_err(Error::io(folder))?;
        journal.push(Change::Folder(folder));
    }
    let file = (File::options().append(true).create_new(length.is_none())).open(path);
    let mut file = file.map_err(Error::io(path))?;
    journal.push(length.map_or(Change::File(path), |it| Change::Addition(path, it)));
    file.write_all(text.as_bytes()).map_err(Error::io(path))
}
